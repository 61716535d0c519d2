"""One plan in full, and two side by side."""

from collections.abc import Sequence

import streamlit as st

from dashboard.map.component import Event, Picked
from dashboard.map.layers import Layer
from dashboard.map.plan_map import open_positions, show_plan
from dashboard.map.routes import route_name, route_summary
from dashboard.plans import flow_view
from dashboard.plans.figures import show_breaches, show_breakdown, show_headline
from dashboard.plans.labelled_plan import LabelledPlan
from dashboard.plans.pickers import cached_confidence_words
from dashboard.plans.stream_chart import show_streams
from dashboard.plans.tables import plan_tables, stop_table
from dashboard.ui.tables import show_table
from dashboard.ui.text import bullets, plain
from engine.analysis.differences import details, headline
from engine.scenario.records import Position

ALL = "All routes"


def show_one(labelled: LabelledPlan, objectives: Sequence[str], key: str) -> None:
    show_headline(labelled, objectives)
    left, right = st.container(key="map_and_panel").columns([5, 2])
    with right:
        route = _show_route_choice(labelled, key)
        layers = flow_view.choose_flow_layers(labelled, key)
        show_breakdown([labelled], key)
    with left:
        _show_map(labelled, key, layers, height=600)
    _show_tables(labelled, route)
    show_streams(labelled, key)
    flow_view.show_flow_charts(labelled, key, side_by_side=True)


def show_two(one: LabelledPlan, other: LabelledPlan, objectives: Sequence[str], key: str) -> None:
    with st.container(border=True):
        words = headline(other.scenario, other.audit, one.audit, one.scenario)
        st.markdown(
            f"Against {plain(one.label[0].lower() + one.label[1:])}, **{plain(other.label)} {plain(words)}.**"
        )
        st.markdown(bullets(details(other.scenario, other.audit, one.audit)))
    both = [*open_positions(one.scenario, one.plan), *open_positions(other.scenario, other.plan)]
    # Row by row, so that the two maps stand level.
    sides = ((one, None, f"{key}-a"), (other, one, f"{key}-b"))
    for column, (labelled, beside, _) in zip(st.columns(2), sides, strict=True):
        with column:
            st.subheader(plain(labelled.label), anchor=False)
            show_headline(labelled, objectives, beside, narrow=True)
    for column, (labelled, _, side) in zip(st.columns(2), sides, strict=True):
        with column:
            route = _show_route_choice(labelled, side)
            _show_map(
                labelled,
                side,
                flow_view.choose_flow_layers(labelled, side),
                height=500,
                link=key,
                beside=both,
            )
            show_breaches(labelled)
            _show_tables(labelled, route)
            show_streams(labelled, side)
            flow_view.show_flow_charts(labelled, side, side_by_side=False)
    show_breakdown([one, other], key)


def _views(labelled: LabelledPlan) -> dict[str, list[int] | None]:
    """The routes that each choice shows, by its words."""
    routes = labelled.audit.routes
    days = sorted({route.day for route in routes})
    return {
        ALL: None,
        **{f"Day {day}": [at for at, one in enumerate(routes) if one.day == day] for day in days if days[1:]},
        **{route_name(index): [index] for index in range(len(routes))},
    }


def _choice_key(labelled: LabelledPlan, key: str) -> str:
    """Another plan starts on all its routes."""
    return f"{key}-routes-{labelled.label}"


def _show_route_choice(labelled: LabelledPlan, key: str) -> int | None:
    if not labelled.audit.routes:
        return None
    views = _views(labelled)
    named = {route_name(at): f"{route_name(at)}: {name}" for at, name in enumerate(labelled.route_names)}
    view = st.selectbox(
        "Show", views, format_func=lambda one: named.get(one, one), key=_choice_key(labelled, key)
    )
    routes = views[view]
    if routes is None or len(routes) > 1:
        st.caption("Click a route on the map for its stops and times.")
        return None
    st.caption(plain(route_summary(routes[0], labelled.audit.routes[routes[0]])))
    return routes[0]


def _show_map(
    labelled: LabelledPlan,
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
                for index, route in enumerate(labelled.audit.routes)
                if index in event.ids or any(one.id in event.ids and not one.unloads for one in route.visits)
            ]
            st.session_state[_choice_key(labelled, key)] = route_name(found[0]) if found else ALL

    routes = _views(labelled).get(st.session_state.get(_choice_key(labelled, key), ALL))
    on_event = choose if labelled.audit.routes else None
    show_plan(
        f"{key}-map",
        labelled.scenario,
        labelled.plan,
        routes=routes,
        layers=layers,
        on_event=on_event,
        height=height,
        link=link,
        beside=beside,
    )


def _show_tables(labelled: LabelledPlan, route: int | None) -> None:
    tables = plan_tables(labelled)
    if route is not None:
        st.markdown(f"**Stops of {route_name(route).lower()}**")
        show_table(stop_table(labelled, route))
    if not tables:
        return
    for tab, rows in zip(st.tabs(list(tables)), tables.values(), strict=True):
        with tab:
            show_table(rows)
    confidence = cached_confidence_words(labelled.scenario)
    if labelled.audit.flows:
        st.caption(plain(f"Tonnes are planned {confidence}, and costs and risks are on those tonnes."))
    else:
        st.caption(plain(f"Tonnes and times are planned {confidence}; costs are the expected ones."))
