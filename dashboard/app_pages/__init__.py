"""One module for each page, with a `show`. Streamlit keeps the name `pages` for its older navigation."""
