"""The trucks that are offered, and the buttons that put the rows into a scenario."""

from typing import Any

import streamlit as st

from dashboard import state
from dashboard.app_pages.scenario.import_step.upload import Upload
from dashboard.ui.text import counted, plain, with_unit
from dashboard.ui.widgets import show_error
from engine.formats.city_files import drafts
from engine.formats.city_files.conversion import Imported, import_rows
from engine.scenario.draft import Table
from engine.scenario.headers import column_for
from engine.scenario.problems import InputError
from engine.workspace.scenarios import name_of

TITLES = {
    "id": "Truck",
    "count": "How many",
    "capacity": "Load",
    "fixed_cost": "For a day",
    "cost_per_km": "Driving",
    "cost_per_hour": "Crew",
    "co2_per_km": "Emissions",
    "speed_kmh": "Speed",
    "max_hours": "Shift",
}


def offer_trucks(upload: Upload, imported: Imported) -> Table | None:
    if not imported.tonnes:
        return None
    offered = drafts.offered_trucks(imported)
    with st.container(border=True):
        st.markdown("**Which trucks?**")
        st.caption(
            f"These suit the waste. Their figures are rough guesses in {drafts.CURRENCY}: "
            "double-click to put in "
            "your own, now or later. Where “How many” is blank, the plan says how many are needed."
        )
        edited = st.data_editor(
            offered.records(),
            key=upload.key(f"trucks-{offered.fingerprint}"),
            column_order=list(TITLES),
            column_config={header: _column(header) for header in TITLES},
            hide_index=True,
        )
    return Table.from_records(
        {header: (cell or "").strip() for header, cell in row.items()} for row in edited
    )


def finish(upload: Upload, imported: Imported, trucks: Table | None) -> bool:
    draft, table = state.current_draft(), imported.choices.table
    name, count = plain(f"“{name_of(draft)}”"), len(draft.table(table).rows)
    waiting = table == "customers" and not imported.choices.amounts.are_known
    # Sites are for the scenario at hand, and so are customers where it has none yet.
    into_open = table == "sites" or not any(draft.table(stops).rows for stops in ("customers", "streets"))
    with st.container(horizontal=True):
        new = st.button(
            "Start a new scenario", type="secondary" if into_open else "primary", disabled=waiting
        )
        add = st.button(f"Add to {name}", type="primary" if into_open else "secondary", disabled=waiting)
        replacing = bool(count) and st.button(f"Replace its {counted(count, table[:-1])}", disabled=waiting)
    if waiting:
        st.caption("Give the amounts and their unit first.")
    try:
        if new:
            state.open_new(
                drafts.new_draft(
                    upload.name, drafts.with_service_min(imported, upload.minutes_at_a_stop), trucks
                )
            )
        elif add or replacing:
            imported = import_rows(
                upload.listing, upload.choices, drafts.taken_ids(draft, table if replacing else "")
            )
            if state.current_settings().study_kind.has_routes:
                imported = drafts.with_service_min(imported, upload.minutes_at_a_stop)
            state.edit(drafts.into_draft(draft, imported, replacing=replacing, trucks=trucks))
        else:
            return False
    except InputError as error:
        show_error(error)
        return False
    state.notify(f"{counted(len(imported.table.rows), table[:-1])} imported.")
    return True


def _column(header: str) -> Any:
    column = column_for("vehicles", header)
    assert column is not None
    return st.column_config.TextColumn(
        with_unit(TITLES[header], column.unit, drafts.CURRENCY), help=column.help
    )
