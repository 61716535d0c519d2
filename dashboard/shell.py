"""What surrounds every page."""

import streamlit as st

from dashboard import state
from dashboard.navigation import build_pages
from dashboard.state.arrival import arrive
from dashboard.state.tab import this_tab
from dashboard.text import plain
from engine.scenario.problems import ProblemsError
from engine.workspace.scenarios import name_of


def show_app() -> None:
    st.set_page_config(page_title="Wasteplan", layout="wide")
    page = st.navigation(build_pages())
    try:
        arrive()
        st.sidebar.text(name_of(state.current_draft()))
        _show_notices()
        page.run()
    except ProblemsError as error:
        st.error("\n\n".join(plain(line) for line in str(error).splitlines()), icon=":material/error:")


def _show_notices() -> None:
    tab = this_tab()
    while tab.notices:
        st.toast(plain(tab.notices.pop(0)))
