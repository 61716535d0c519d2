"""What surrounds every page."""

from pathlib import Path

import streamlit as st

from dashboard import state
from dashboard.navigation import build_pages
from dashboard.state.arrival import arrive
from dashboard.state.tab import this_tab
from dashboard.text import plain
from engine.scenario.problems import ProblemsError
from engine.workspace.scenarios import name_of

HERE = Path(__file__).parent


def show_app() -> None:
    # Unless an icon is set first, the page's own is fetched from the internet for the browser's tab.
    st.set_page_config(page_icon=str(HERE / "icon.svg"), layout="wide")
    page = st.navigation(build_pages())
    st.set_page_config(page_title=f"{page.title} · Wasteplan")
    st.logo(str(HERE / "logo.svg"), icon_image=str(HERE / "icon.svg"), size="large")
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
