"""The buttons that put a file's tables into a scenario."""

from collections.abc import Sequence
from contextlib import suppress

import streamlit as st

from dashboard import state
from dashboard.app_pages.scenario.import_step.part import Part
from dashboard.app_pages.scenario.import_step.trucks import Trucks, offer_trucks
from dashboard.app_pages.scenario.import_step.upload import Upload
from dashboard.ui.text import plain
from dashboard.ui.widgets import show_error
from engine.formats.city_files import drafts, saving
from engine.formats.city_files.days.calendars import widened
from engine.formats.city_files.kinds import target_of
from engine.formats.starters import without_starter_trucks
from engine.plan.wording import counted, listed
from engine.scenario.blank import blank_draft
from engine.scenario.draft import Draft
from engine.scenario.problems import InputError
from engine.solving.questions import likely_question, with_question
from engine.workspace.scenarios import name_of

NEW = "Start a new scenario"
AMOUNTS = "Give the amounts and their unit first."
QUESTION = "It has a question. Choose it under “Sheet or layer”, or take its tick away."
# What each target's rows are called, and the scenario's table that has them.
ROWS = {
    "customers": ("customer", "customers"),
    "residents": ("resident", "residents"),
    "sites": ("site", "sites"),
    "fleet": ("truck type", "vehicles"),
    "distances": ("link", "links"),
}


def scenario_before(upload: Upload, part: Part) -> Draft:
    """The one whose places a table names: the file's own if it has stops, and otherwise the open one."""
    earlier = [one for one in upload.together if one is not part and one.is_places and not _obstacle(one)]
    has_stops = any(one.choices.table == "customers" for one in earlier)
    start = _new_draft(upload) if has_stops or upload.question else state.current_draft()
    asked = (start, [(one, one.choices) for one in earlier])
    if upload.previewed is None or upload.previewed[0] != asked:
        try:
            upload.previewed = asked, _filled(start, earlier, Trucks(), replacing=False)
        except InputError:  # said when the planner finishes
            upload.previewed = asked, start
    return upload.previewed[1]


def finish(upload: Upload) -> bool:
    parts = upload.together
    obstacles = [(part, words) for part in parts if (words := _obstacle(part, upload))]
    if not parts or any(part is upload.shown and words != AMOUNTS for part, words in obstacles):
        return False
    stops = [part for part in parts if target_of(part.kind) == "customers" and part not in dict(obstacles)]
    has_fleet, trucks = any(part.kind == "fleet" for part in parts), Trucks()
    needs_trucks = not has_fleet and _new_draft(upload).study_kind.has_routes
    if stops and stops[0].imported().tonnes and needs_trucks:
        trucks = offer_trucks(stops[0], stops[0].imported())
    draft = state.current_draft()
    draft = without_starter_trucks(draft) if trucks.offered.rows or has_fleet else draft
    if upload.question:
        new, add, replacing = st.button(NEW, type="primary", disabled=bool(obstacles)), False, False
    else:
        new, add, replacing = _buttons(draft, parts, is_waiting=bool(obstacles))
    for part, words in obstacles:
        st.caption(plain(words if part is upload.shown else f"{part.listing.name}: {words}"))
    if stops and not obstacles and not upload.question:
        _say_what_joins(draft, stops[0], trucks)
    try:
        if new:
            filled = _filled(_new_draft(upload), parts, trucks, replacing=False)
            state.open_new(with_question(filled, upload.question or likely_question(filled)))
            upload.question = None  # its other tables join that scenario
        elif add or replacing:
            state.edit(_filled(draft, parts, trucks, replacing))
        else:
            return False
    except InputError as error:
        show_error(error)
        return False
    state.notify(f"{listed(_imported(part) for part in parts)} imported.")
    return True


def _new_draft(upload: Upload) -> Draft:
    draft = Draft(saving.first_settings(upload.name))
    if upload.question and not upload.question.suits(draft.study_kind):
        return blank_draft(name_of(draft), upload.question.study)
    return draft


def _obstacle(part: Part, upload: Upload | None = None) -> str:
    if part.has_question:
        return QUESTION
    try:
        read = (
            part.outcome(scenario_before(upload, part)) if upload and not part.is_places else part.imported()
        )
    except InputError:
        return QUESTION
    if not read.rows_read:
        return "No row can be read. Correct it under “Sheet or layer”, or take its tick away."
    amounts = part.choices.amounts
    return AMOUNTS if (part.kind == "customers" or amounts.columns) and not amounts.are_known else ""


def _buttons(draft: Draft, parts: Sequence[Part], is_waiting: bool) -> tuple[bool, bool, bool]:
    """Whether to start a new scenario, to add to the open one, or to replace its rows."""
    name, targets = plain(f"“{name_of(draft)}”"), list(dict.fromkeys(target_of(part.kind) for part in parts))
    held = [
        counted(len(draft.table(ROWS[one][1]).rows), ROWS[one][0])
        for one in targets
        if one in ROWS and draft.table(ROWS[one][1]).rows
    ]
    has_stops = any(draft.table(stops).rows for stops in ("customers", "streets"))
    # Stops are for the scenario at hand only where it has none yet, and a fleet list is the whole fleet.
    first = (
        "new" if "customers" in targets and has_stops else "replace" if held and "fleet" in targets else "add"
    )

    def button(label: str, role: str) -> bool:
        return st.button(label, type="primary" if role == first else "secondary", disabled=is_waiting)

    with st.container(horizontal=True):
        new = ("join" not in targets or "customers" in targets) and button(NEW, "new")
        add = button(f"Add to {name}", "add")
        return new, add, bool(held) and button(f"Replace its {listed(held)}", "replace")


def _filled(draft: Draft, parts: Sequence[Part], trucks: Trucks, replacing: bool) -> Draft:
    joining, seen = trucks.joining(draft), set()
    for part in parts:
        is_first = replacing and target_of(part.kind) not in seen
        seen.add(target_of(part.kind))
        if part.is_places:
            minutes = part.minutes_at_a_stop if draft.study_kind.has_routes else 0
            draft = saving.into_scenario(draft, part.listing, part.choices, minutes, replacing=is_first).draft
        else:
            draft = part.outcome(draft, is_first).draft
    return drafts.with_trucks(draft, joining) if joining.rows else draft


def _imported(part: Part) -> str:
    if part.is_places:
        return counted(
            len(part.imported().table.rows),
            "district" if part.kind == "districts" else ROWS[part.choices.table][0],
        )
    return (
        counted(part.rows_made, ROWS[part.kind][0])
        if part.kind in ROWS
        else f"more about {counted(part.rows_made, 'stop')}"
    )


def _say_what_joins(draft: Draft, part: Part, trucks: Trucks) -> None:
    imported, notes = part.imported(), []
    if not imported.week and (factor := drafts.rate_factor(draft, imported, replacing=False)) != 1:
        notes.append(drafts.rate_note(draft, imported, factor))
    if imported.week and draft.study_kind.has_routes and draft.table("customers").rows:
        with suppress(InputError):  # said if the planner does add them
            wider = widened(draft, imported.week)
            notes += [saving.calendar_note(wider)] * (wider.settings != draft.settings)
    show = st.info if notes else st.caption
    if trucks.offered.rows and draft.study_kind.has_routes and draft.table("vehicles").rows:
        joining = " and ".join(f"“{row['id']}”" for row in trucks.changed.records())
        notes.append(
            f"It keeps its trucks, and gains {joining}."
            if joining
            else "It keeps its trucks; one from above joins them only if you change it."
        )
    if notes:
        show(plain(" ".join([f"If you add to “{name_of(draft)}”:", *notes])))
