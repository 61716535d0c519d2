"""One plan in full, and two side by side."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from dashboard.compare import flows
from dashboard.compare.figures import show_breakdown, show_headline, show_verdict
from dashboard.compare.flow_rows import balance_rows, flow_rows, processed_rows, risk_rows
from dashboard.compare.route_rows import haul_rows, route_rows, site_rows, stop_rows
from dashboard.compare.shown import Shown
from dashboard.compare.streams import show_streams
from dashboard.map.component import Event, Picked
from dashboard.map.layers import Layer
from dashboard.map.plan_map import open_positions, show_plan
from dashboard.map.routes import route_name, route_summary
from dashboard.tables import show_table
from dashboard.text import plain
from dashboard.verdicts import bullets
from engine.analysis.differences import details, headline
from engine.scenario.records import Position

ALL = "All routes"

# The tabs under a plan's map. One without rows is left out.
TABLES: Mapping[str, Callable[[Shown], Sequence[Mapping[str, Any]]]] = {
    "Routes": route_rows,
    "Sites": site_rows,
    "Hauls": haul_rows,
    "Flows": flow_rows,
    "Processed": processed_rows,
    "Mass balance": balance_rows,
    "Risk": risk_rows,
}


def show_one(shown: Shown, objectives: Sequence[str], key: str) -> None:
    show_headline(shown, objectives)
    left, right = st.container(key="map_and_panel").columns([5, 2])
    with right:
        route = _show_route_choice(shown, key)
        layers = flows.choose_flow_layers(shown, key)
        show_breakdown([shown], key)
    with left:
        _show_map(shown, key, layers, height=600)
    _show_tables(shown, route)
    show_streams(shown, key)
    flows.show_flow_charts(shown, key, side_by_side=True)


def show_two(one: Shown, other: Shown, objectives: Sequence[str], key: str) -> None:
    with st.container(border=True):
        words = headline(other.scenario, other.audit, one.audit, one.scenario)
        st.markdown(
            f"Against {plain(one.label[0].lower() + one.label[1:])}, **{plain(other.label)} {plain(words)}.**"
        )
        st.markdown(bullets(details(other.scenario, other.audit, one.audit)))
    both = [*open_positions(one.scenario, one.plan), *open_positions(other.scenario, other.plan)]
    # Row by row, so that the two maps stand level.
    sides = ((one, None, f"{key}-a"), (other, one, f"{key}-b"))
    for column, (shown, beside, _) in zip(st.columns(2), sides, strict=True):
        with column:
            st.subheader(plain(shown.label), anchor=False)
            show_headline(shown, objectives, beside, narrow=True)
    for column, (shown, _, side) in zip(st.columns(2), sides, strict=True):
        with column:
            route = _show_route_choice(shown, side)
            _show_map(shown, side, flows.choose_flow_layers(shown, side), height=500, link=key, beside=both)
            show_verdict(shown)
            _show_tables(shown, route)
            show_streams(shown, side)
            flows.show_flow_charts(shown, side, side_by_side=False)
    show_breakdown([one, other], key)


def _views(shown: Shown) -> dict[str, list[int] | None]:
    """The routes that each choice shows, by its words."""
    routes = shown.audit.routes
    days = sorted({route.day for route in routes})
    return {
        ALL: None,
        **{f"Day {day}": [at for at, one in enumerate(routes) if one.day == day] for day in days if days[1:]},
        **{route_name(index): [index] for index in range(len(routes))},
    }


def _choice_key(shown: Shown, key: str) -> str:
    """Another plan starts on all its routes."""
    return f"{key}-routes-{shown.label}"


def _show_route_choice(shown: Shown, key: str) -> int | None:
    if not shown.audit.routes:
        return None
    views = _views(shown)
    named = {route_name(at): f"{route_name(at)}: {name}" for at, name in enumerate(shown.route_names)}
    view = st.selectbox(
        "Show", views, format_func=lambda one: named.get(one, one), key=_choice_key(shown, key)
    )
    routes = views[view]
    if routes is None or len(routes) > 1:
        st.caption("Click a route on the map for its stops and times.")
        return None
    st.caption(plain(route_summary(routes[0], shown.audit.routes[routes[0]])))
    return routes[0]


def _show_map(
    shown: Shown,
    key: str,
    layers: list[Layer] | None,
    height: int,
    link: str = "",
    beside: Sequence[Position] = (),
) -> None:
    def choose(event: Event) -> None:
        if isinstance(event, Picked):
            found = [
                index
                for index, route in enumerate(shown.audit.routes)
                if index in event.ids or any(one.id in event.ids and not one.unloads for one in route.visits)
            ]
            st.session_state[_choice_key(shown, key)] = route_name(found[0]) if found else ALL

    routes = _views(shown).get(st.session_state.get(_choice_key(shown, key), ALL))
    on_event = choose if shown.audit.routes else None
    show_plan(
        f"{key}-map",
        shown.scenario,
        shown.plan,
        routes=routes,
        layers=layers,
        on_event=on_event,
        height=height,
        link=link,
        beside=beside,
    )


def _show_tables(shown: Shown, route: int | None) -> None:
    tables = {title: rows for title, make in TABLES.items() if (rows := make(shown))}
    if route is not None:
        st.markdown(f"**Stops of {route_name(route).lower()}**")
        show_table(stop_rows(shown, route))
    if not tables:
        return
    for tab, rows in zip(st.tabs(list(tables)), tables.values(), strict=True):
        with tab:
            show_table(rows)
    st.caption("Tonnes and times are planned at the chosen confidence; costs are the expected ones.")
