"""The script that Streamlit runs."""

from dashboard.shell import show_app

show_app()
