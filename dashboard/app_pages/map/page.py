"""The Map page: add, move, select, edit and delete places, and have sites suggested."""

from dataclasses import dataclass

import streamlit as st

from dashboard import state
from dashboard.app_pages.map.area_panel import add_drawn, drawing
from dashboard.app_pages.map.suggest_panel import show_suggesting, suggestion_layers
from dashboard.guide.checklist import show_next_step
from dashboard.map.component import Dragged, Drawn, Event, Picked, Placed, Tool, show_map
from dashboard.map.editor import label_of, show_editor
from dashboard.map.places import ROLE_NAMES, customers_layer, sites_layer, spot_of, streets_layer, title_of
from dashboard.map.regions import districts_layer, rules_layer
from dashboard.navigation import link_to
from dashboard.state.cache import cached
from dashboard.status.saving import show_undo_and_redo
from dashboard.ui.text import bullets, plain
from dashboard.ui.widgets import bound, choose_from
from engine.plan.wording import counted
from engine.scenario.headers import COORDINATES
from engine.scenario.map_places import Places, add_place, change_places, move_places, readable_places
from engine.scenario.records import Position
from engine.scenario.spelling import quoted
from engine.scenario.studies import StudyKind, study_kind

SELECT, SUGGEST = "select", "suggest"
TOOL_NAMES = {
    SELECT: "Select",
    "customer": "+ Customer",
    **{role: f"+ {name}" for role, name in ROLE_NAMES.items()},
    SUGGEST: "Suggest sites",
}

_readable_places = cached(readable_places)


@dataclass
class Selection:
    ids: tuple[str, ...] = ()
    tool: str = SELECT
    copied_from: str = ""  # of a place that was just added


def show() -> None:
    places, selection, scenario = _places(), _selection(), state.current_scenario()
    if not any(str(key).startswith("map_tool#") for key in st.session_state):  # back from another page
        selection.tool = SELECT
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        tool = _choose_tool(selection)
        show_undo_and_redo()
    left, right = st.container(key="map_and_panel").columns([5, 2])
    suggesting = scenario if tool == SUGGEST and scenario and scenario.stops else None
    with right:
        panel, progress = st.container(), st.container()
    with progress:
        under, over = suggestion_layers(suggesting) if suggesting else ([], [])
    with left:
        show_map(
            "places",
            [
                districts_layer(places.customers, places.geographic, True),
                *under,
                rules_layer(scenario.areas if scenario else (), places.geographic, tool == SUGGEST),
                streets_layer(places.streets),
                customers_layer(places.customers, tool != SUGGEST),
                sites_layer(places.sites, draggable=True),
                *over,
            ],
            geographic=places.geographic,
            subject=state.current_revision().scenario,
            tool=_clicks(tool),
            selected=selection.ids,
            on_event=lambda event: _handle(event, tool),
            height=640,
        )
    with panel:
        if not suggesting:
            _show_panel(places, selection)
        elif show_suggesting(suggesting, selection.ids):
            selection.tool, selection.ids = SELECT, ()
            st.rerun()


def _clicks(tool: str) -> Tool:
    if tool == SUGGEST:
        return "draw" if drawing() else "pick"
    return "select" if tool == SELECT else "place"


def _show_panel(places: Places, selection: Selection) -> None:
    with st.container():  # one element whatever it holds, so that the fields below are not made anew
        _show_next_step(places)
    if selection.tool == SUGGEST:
        st.info("Sites can be suggested once the scenario has customers, and no problems.")
    elif selection.tool != SELECT:
        _show_adding(selection.tool, places.geographic)
    _show_others_at_spot(places, selection)
    _show_own_warnings(selection)
    if selection.ids and show_editor(selection.ids, places.geographic):
        if selection.copied_from:
            st.caption(plain(f"Its figures are copied from {selection.copied_from}."))
    else:
        _show_overview(places)


def _show_own_warnings(selection: Selection) -> None:
    """Such as for a site that has been dragged into a forbidden area."""
    starts = tuple(f"{quoted(id)} " for id in selection.ids)
    found = [
        one.message for one in state.current_problems() if one.is_warning and one.message.startswith(starts)
    ]
    if found:
        st.warning(bullets(found) if found[1:] else plain(f"{found[0]}."))


def _selection() -> Selection:
    return st.session_state.setdefault(f"selection-{state.current_revision().scenario}", Selection())


def _places() -> Places:
    if scenario := state.current_scenario():
        return Places(scenario.geographic, scenario.customers, scenario.streets, scenario.sites)
    return _readable_places(state.current_draft())


def _study() -> StudyKind:
    return study_kind(state.current_draft().settings.get("study"))


def _choose_tool(selection: Selection) -> str:
    tools = [SELECT, "customer", *_study().roles, SUGGEST]
    selection.tool = selection.tool if selection.tool in tools else SELECT
    st.segmented_control(
        "What a click does",
        tools,
        format_func=lambda tool: plain(TOOL_NAMES[tool]),
        label_visibility="collapsed",
        wrap=True,
        **bound("map_tool", selection.tool, lambda tool: setattr(selection, "tool", tool or SELECT)),
    )
    return selection.tool


def _handle(event: Event, tool: str) -> None:
    selection = _selection()
    selection.copied_from = ""
    match event:
        case Picked(ids):
            selection.ids = tuple(map(str, ids))
        case Dragged(ids, position):
            state.edit(move_places(state.current_draft(), ids, position, _places().geographic))
            selection.ids = ids
        case Drawn(corners):
            add_drawn(corners)
        case Placed(position) if tool not in (SELECT, SUGGEST):
            draft, new, selection.copied_from = add_place(
                state.current_draft(), tool, position, _places().geographic
            )
            question = state.current_settings().asked
            if question and not question.chooses_sites:
                draft = change_places(draft, [new], {"status": "required"})
            state.edit(draft)
            selection.ids = (new,)


def _show_others_at_spot(places: Places, selection: Selection) -> None:
    """A click reaches only the topmost."""
    spot = next((spot_of(one) for one in places.customers if (one.id,) == selection.ids), None)
    here = {one.id: title_of(one) for one in places.customers if spot and spot_of(one) == spot}
    if len(here) > 1:
        label = f"{counted(len(here), 'customer')} are at this spot"
        choose_from(label, "at_spot", here, selection.ids[0], lambda id: setattr(selection, "ids", (id,)))


def _show_adding(tool: str, geographic: bool) -> None:
    with st.expander("Click the map, or type a position"), st.form("position", border=False):
        typed = {
            header: st.number_input(
                label_of(header, COORDINATES[header]),
                float(COORDINATES[header].low) if geographic else None,
                float(COORDINATES[header].high) if geographic else None,
                value=None,
                format="%.5f",
                key=f"new-{header}",
            )
            for header in (("lat", "lon") if geographic else ("x", "y"))
        }
        if st.form_submit_button("Add there"):
            east, north = (typed[header] for header in (("lon", "lat") if geographic else ("x", "y")))
            if east is None or north is None:
                st.error("Give both figures.")
            else:
                _handle(Placed(Position(east, north)), tool)
                st.rerun()


def _show_overview(places: Places) -> None:
    st.subheader("On the map", anchor=False)
    counts = {"customer": len(places.customers), "street": len(places.streets)}
    counts |= {
        name.lower(): sum(site.role == role for site in places.sites) for role, name in ROLE_NAMES.items()
    }
    st.markdown(
        "  \n".join(counted(count, name) for name, count in counts.items() if count) or "Nothing yet."
    )
    st.caption(
        "**Add** a place: choose its kind above the map, then click.\n\n"
        "**Edit** or delete one: click it. For several, hold Shift, or draw round them with the lasso.\n\n"
        "**Move** a site: drag it. A customer: click it, then drag its ring.\n\n"
        "No plots in mind yet? Press **Suggest sites**."
    )


def _show_next_step(places: Places) -> None:
    faults = [problem for problem in state.current_problems() if not problem.is_warning]
    usable = [site for site in places.sites if site.status != "excluded"]
    if faults:
        st.warning(
            f"The scenario has {counted(len(faults), 'problem')}, and a place with a faulty position is not "
            f"shown. The first: {plain(faults[0])}"
        )
        link_to("scenario", "Mend the scenario")
    elif not places.customers and not places.streets:
        link_to("scenario", "Next: load your collection points from a file, or add customers here")
    elif _study().has_routes and not any(site.is_base for site in usable):
        st.info("Next: add a depot, where the trucks start. Press “+ Depot” above the map and click.")
    elif _study().has_routes and not any(site.is_plant for site in places.sites):
        st.info("Next: add the plants that could take the waste. Without any, trucks unload at their depot.")
        link_to("optimise", "Or optimise as it is")
    else:
        show_next_step()
