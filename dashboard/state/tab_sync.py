"""Which scenario a tab opens on, and how it keeps in step with its address and with other tabs."""

import threading

import streamlit as st

from dashboard.state.jobs import own_jobs
from dashboard.state.samples import open_sample
from dashboard.state.scenario import current_revision, open_saved
from dashboard.state.tab import notify, this_tab, workspace
from engine.workspace.scenarios import name_of
from sample_data import samples

_first_opening = threading.Lock()  # two first tabs would otherwise each save the sample


def sync_tab() -> None:
    """Run before each page."""
    tab = this_tab()
    if tab.revision is None:
        _open_from_address()
    elif not workspace().scenarios.is_latest(tab.revision):
        if (latest := workspace().scenarios.latest(tab.revision.scenario)) is not None:
            tab.revision = latest
            notify("This scenario was changed in another tab. You now see that change.")
        else:
            notify(f"“{name_of(tab.revision.draft)}” is deleted. The Workspace page can restore it.")
            open_last_edited()


def write_address() -> None:
    """With these in the address, a reload comes back to the same work."""
    tab = this_tab()
    for name, value in {"scenario": current_revision().scenario, "run": tab.run, "job": tab.job}.items():
        if value is None:
            st.query_params.pop(name, None)
        elif st.query_params.get(name) != str(value):
            st.query_params[name] = str(value)


def open_last_edited() -> None:
    with _first_opening:
        if entries := workspace().scenarios.entries():
            open_saved(entries[0].id)
        else:
            open_sample(samples()[0])


def _open_from_address() -> None:
    tab, wanted = this_tab(), _whole("scenario")
    if wanted is not None and open_saved(wanted):
        tab.run, tab.job = _whole("run"), st.query_params.get("job")
        tab.options = next((job.options for job in reversed(own_jobs())), tab.options)
        return
    if "scenario" in st.query_params:
        notify("The scenario in this address is not in the workspace, so the last edited one is open.")
    open_last_edited()


def _whole(name: str) -> int | None:
    written = st.query_params.get(name, "")
    return int(written) if written.isdecimal() and len(written) < 18 else None
