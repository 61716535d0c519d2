"""What surrounds every page."""

import importlib
import threading
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from dashboard import state
from dashboard.navigation import START, PageEntry, build_pages, go_to
from dashboard.state.address import names_scenario_page, write_address
from dashboard.state.tab import this_tab
from dashboard.state.tab_sync import sync_tab
from dashboard.status.progress import announce_ended_jobs, follow_in_sidebar
from dashboard.status.saving import show_saving
from dashboard.ui.callbacks import finish_callbacks
from dashboard.ui.text import plain
from dashboard.ui.widgets import show_error
from engine.scenario.draft import Draft
from engine.scenario.problems import ProblemsError
from engine.workspace.scenarios import name_of

HERE = Path(__file__).parent
SIDEBAR_PIXELS = 210
TO_THE_TOP = "<script>document.querySelector('[data-testid=stMain]').scrollTo(0, 0)</script>"


def show_app() -> None:
    # Unless an icon is set first, the page's own is fetched from the internet for the browser's tab.
    st.set_page_config(page_icon=str(HERE / "icon.svg"), layout="wide", initial_sidebar_state=SIDEBAR_PIXELS)
    st.logo(str(HERE / "logo.svg"), icon_image=str(HERE / "icon.svg"), size="large")
    st.html(HERE / "style.css")
    try:
        page = _choose_page()
        announce_ended_jobs()
        show_saving()
        write_address()
        st.sidebar.caption("Open scenario")
        st.sidebar.text(name_of(state.current_draft()))
        follow_in_sidebar(page.url_path)
        _show_notices()
        page.run()
        _scroll_if_asked()
        write_address()  # the page may have chosen a plan, or begun a job
        _compile_in_background(state.current_settings().study)
    except ProblemsError as error:
        show_error(error)


def _choose_page() -> Any:
    """Which pages are listed depends on the scenario, so the tab first catches up with that."""
    tab = this_tab()
    is_bookmark = tab.revision is None and names_scenario_page()
    try:
        finish_callbacks()
        sync_tab()
    except ProblemsError:
        st.navigation(build_pages(_show_page, Draft()), expanded=True)
        raise
    page = st.navigation(build_pages(_show_page, state.current_draft()), expanded=True)
    st.set_page_config(page_title=f"{page.title} · Wasteplan")
    tab.page = page.url_path or START.name
    if is_bookmark and tab.page == START.name:
        go_to("scenario", st.query_params.to_dict())
    return page


def _show_page(entry: PageEntry) -> None:
    with st.container(key="page_title", horizontal=True, vertical_alignment="bottom"):
        st.title(entry.title, anchor=False, width="content")
        st.caption(entry.purpose, width="content")
    # Imported only now, so that the first page does not wait for the libraries of the others.
    importlib.import_module(f"dashboard.app_pages.{entry.name}.page").show()


def _scroll_if_asked() -> None:
    """Streamlit goes to the top only for another page."""
    if (tab := this_tab()).scrolls_to_top:
        tab.scrolls_to_top = False
        st.html(TO_THE_TOP, unsafe_allow_javascript=True)


def _show_notices() -> None:
    tab = this_tab()
    while tab.notices:
        st.toast(plain(tab.notices.pop(0)))
    if tab.warning:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(plain(tab.warning), icon=":material/call_split:")
            st.button("Dismiss", on_click=lambda: setattr(tab, "warning", ""))


@cache
def _compile_in_background(study: str) -> None:
    """Once a study, and only after the first page, which would otherwise wait for numba to be imported."""

    def compile_search() -> None:
        from engine.solving.warmup import start_compiling

        start_compiling(study)

    threading.Thread(target=compile_search, name="warm-up", daemon=True).start()
