"""A folder for each page, named by its address, in which `page.show` draws it.

Streamlit keeps the name `pages` for its older navigation.
"""
