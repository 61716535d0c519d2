"""Which scenario a tab opens on, and how it keeps in step with its address and with other tabs."""

import threading

import streamlit as st

from dashboard.state.address import read_selection, read_settings, whole
from dashboard.state.results import current_run
from dashboard.state.samples import open_sample
from dashboard.state.scenario import open_saved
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
    _hold_run()


def open_last_edited() -> None:
    with _first_opening:
        if entries := workspace().scenarios.entries():
            open_saved(entries[0].id)
        else:
            open_sample(samples()[0])


def _open_from_address() -> None:
    read_settings()
    if (wanted := whole("scenario")) is not None and open_saved(wanted):
        read_selection()
        return
    if "scenario" in st.query_params:
        notify("The scenario in this address is not in the workspace, so the last edited one is open.")
    open_last_edited()


def _hold_run() -> None:
    """A run that another tab makes must not take the place of the one that is shown here."""
    tab, run = this_tab(), current_run()
    if run is not None and tab.run not in (None, run.id):
        notify(f"The chosen run is no longer among this scenario's, so “{run.label}” is shown.")
    tab.run = run.id if run else None
