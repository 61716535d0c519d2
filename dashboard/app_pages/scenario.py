"""The Scenario page."""

import streamlit as st

from dashboard import state


def show() -> None:
    for name, table in state.current_draft().tables.items():
        st.subheader(name.capitalize(), anchor=False)
        st.dataframe(table.records())
