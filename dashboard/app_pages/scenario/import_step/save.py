"""The trucks that are offered, and the buttons that put the rows into a scenario."""

from typing import Any, NamedTuple

import streamlit as st

from dashboard import state
from dashboard.app_pages.scenario.import_step.upload import Upload
from dashboard.ui.text import counted, plain, with_unit
from dashboard.ui.widgets import show_error
from engine.formats.city_files import drafts
from engine.formats.city_files.conversion import Imported, import_rows
from engine.scenario.draft import Draft, Table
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


class Trucks(NamedTuple):
    offered: Table = Table()  # with the planner's changes
    changed: Table = Table()  # only those that have any

    def joining(self, draft: Draft) -> Table:
        """A scenario that has trucks has no need of a guess."""
        if not draft.study_kind.has_routes:
            return Table()
        return self.changed if draft.table("vehicles").rows else self.offered


def offer_trucks(upload: Upload, imported: Imported) -> Trucks:
    if not imported.tonnes:
        return Trucks()
    offered = drafts.offered_trucks(imported)
    with st.container(border=True):
        st.markdown("**Which trucks?**")
        st.caption(
            f"These suit the waste. Their figures are rough guesses in {drafts.CURRENCY}: "
            "double-click to put in "
            "your own, now or later. Where “How many” is blank, the plan says how many are needed."
        )
        rows = [row | upload.truck_changes.get(row["id"], {}) for row in offered.records()]
        edited = upload.grid(
            f"trucks-{offered.fingerprint}",
            rows,
            column_order=list(TITLES),
            column_config={header: _column(header) for header in TITLES},
        )
    for before, shown, now in zip(offered.records(), rows, edited, strict=True):
        if changes := {header: cell for header, cell in now.items() if cell != shown[header]}:
            upload.truck_changes.setdefault(before["id"], {}).update(changes)
    changed = [now for before, now in zip(offered.records(), edited, strict=True) if now != before]
    return Trucks(Table.from_records(edited), Table.from_records(changed))


def finish(upload: Upload, imported: Imported, trucks: Trucks) -> bool:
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
    else:
        _say_what_joins(draft, imported, trucks)
    try:
        if new:
            imported = drafts.with_service_min(imported, upload.minutes_at_a_stop)
            state.open_new(drafts.new_draft(upload.name, imported, trucks.offered))
        elif add or replacing:
            state.edit(_joined(draft, upload, trucks.joining(draft), replacing))
        else:
            return False
    except InputError as error:
        show_error(error)
        return False
    state.notify(f"{counted(len(imported.table.rows), table[:-1])} imported.")
    return True


def _say_what_joins(draft: Draft, imported: Imported, trucks: Trucks) -> None:
    notes = []
    if (factor := drafts.rate_factor(draft, imported, replacing=False)) != 1:
        notes.append(drafts.rate_note(draft, imported, factor))
    if trucks.offered.rows and draft.study_kind.has_routes and draft.table("vehicles").rows:
        joining = " and ".join(f"“{row['id']}”" for row in trucks.changed.records())
        notes.append(
            f"It keeps its trucks, and gains {joining}."
            if joining
            else "It keeps its trucks; one from above joins them only if you change it."
        )
    if notes:
        show = st.caption if factor == 1 else st.info
        show(plain(" ".join([f"If you add to “{name_of(draft)}”:", *notes])))


def _joined(draft: Draft, upload: Upload, trucks: Table, replacing: bool) -> Draft:
    taken = drafts.taken_ids(draft, upload.choices.table if replacing else "")
    imported = import_rows(upload.listing, upload.choices, taken)
    if draft.study_kind.has_routes:
        imported = drafts.with_service_min(imported, upload.minutes_at_a_stop)
    if (factor := drafts.rate_factor(draft, imported, replacing=replacing)) != 1:
        imported = imported.times(factor)
    draft = drafts.into_draft(draft, imported, replacing=replacing)
    return drafts.with_trucks(draft, trucks) if trucks.rows else draft


def _column(header: str) -> Any:
    column = column_for("vehicles", header)
    assert column is not None
    return st.column_config.TextColumn(
        with_unit(TITLES[header], column.unit, drafts.CURRENCY), help=column.help
    )
