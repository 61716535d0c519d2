"""The script that Streamlit runs for each view of a page."""

from dashboard.shell import show_app

show_app()
