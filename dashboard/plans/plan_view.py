"""One plan in full, and two side by side."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from dashboard.charts.frame import chart_columns, show_chart
from dashboard.charts.hours import hours_figure
from dashboard.map.component import Event, Picked
from dashboard.map.layers import Layer
from dashboard.map.look import Look, ask_look
from dashboard.map.plan_map import one_of_each_round, open_positions, routes_at, show_plan
from dashboard.plans import flow_view
from dashboard.plans.figures import show_breaches, show_breakdown, show_headline, span_of
from dashboard.plans.labelled_plan import LabelledPlan
from dashboard.plans.pickers import cached_confidence_words
from dashboard.plans.route_choice import RouteChoice
from dashboard.plans.stream_chart import show_streams
from dashboard.plans.tables import fleet_table, plan_tables, stop_table
from dashboard.plans.week_grid import has_week, show_week
from dashboard.ui.tables import show_table
from dashboard.ui.text import bullets, plain
from engine.analysis.differences import details, headline
from engine.analysis.fleet import BINDING, fleet_words
from engine.analysis.hours import hours_chart
from engine.analysis.yearly import cycles_differ, yearly_details
from engine.listings.electric import winter_words
from engine.listings.fleet import fleet, fleet_note
from engine.plan.wording import round_title
from engine.scenario.records import Position

FEW_ROUTES = 8  # whose hours leave room beside the map for the costs


def show_one(labelled: LabelledPlan, objectives: Sequence[str], key: str) -> None:
    show_headline(labelled, objectives)
    left, right = st.container(key="map_and_panel").columns([5, 2])
    choice, is_panel_full = RouteChoice(labelled, key), len(labelled.audit.routes) > FEW_ROUTES
    with left:
        look = ask_look(f"{key}-map", labelled.scenario, labelled.plan)
    with right:
        choice.ask()
        layers = flow_view.choose_flow_layers(labelled, key)
        _show_hours([choice], [st.container()], look)
        if not is_panel_full:
            show_breakdown([labelled], key)
    with left:
        _show_map(choice, layers, 600, look)
    _show_fleet(labelled)
    _show_week(labelled, look)
    _show_tables(labelled, choice.route)
    if is_panel_full:
        show_breakdown([labelled], key)
    show_streams(labelled, key)
    flow_view.show_flow_charts(labelled, key, side_by_side=True)


def show_two(one: LabelledPlan, other: LabelledPlan, objectives: Sequence[str], key: str) -> None:
    if cycles_differ([one.scenario, other.scenario]):
        one, other = one._replace(is_yearly=True), other._replace(is_yearly=True)
    with st.container(border=True):
        words = headline(other.scenario, other.totals, one.totals, one.scenario)
        st.markdown(
            f"Against {plain(one.label[0].lower() + one.label[1:])}, **{plain(other.label)} {plain(words)}.**"
        )
        if one.is_yearly:
            st.markdown(bullets(yearly_details(other.scenario, other.audit, one.scenario, one.audit)))
            st.caption("The two plans repeat after different numbers of days, so totals are those of a year.")
        else:
            st.markdown(bullets(details(other.scenario, other.audit, one.audit)))
            st.caption(f"Totals are those of {span_of(one)}.")
    both = [*open_positions(one.scenario, one.plan), *open_positions(other.scenario, other.plan)]
    # Row by row, so that the two maps stand level.
    sides = ((one, None, f"{key}-a"), (other, one, f"{key}-b"))
    for column, (labelled, beside, _) in zip(st.container(key="headlines").columns(2), sides, strict=True):
        with column:
            st.subheader(plain(labelled.label), anchor=False)
            show_headline(labelled, objectives, beside, narrow=True)
    look = ask_look(key, other.scenario, other.plan)
    choices = [RouteChoice(labelled, side) for labelled, _, side in sides]
    choices[0].twin, choices[1].twin = choices[1], choices[0]
    for column, choice in zip(chart_columns(f"{key}-maps"), choices, strict=True):
        with column:
            st.markdown(f"**{plain(choice.labelled.label)}**")  # a narrow window stacks the maps
            layers = flow_view.choose_flow_layers(choice.labelled, choice.key)
            _show_map(choice, layers, 600 if look.areas else 500, look, key, both)
            choice.ask()
    _show_hours(choices, chart_columns(f"{key}-hours"), look)
    for column, choice in zip(chart_columns(f"{key}-tables"), choices, strict=True):
        with column:
            st.markdown(f"**{plain(choice.labelled.label)}**")
            show_breaches(choice.labelled)
            _show_fleet(choice.labelled)
            _show_week(choice.labelled, look)
            _show_tables(choice.labelled, choice.route)
            show_streams(choice.labelled, choice.key)
            flow_view.show_flow_charts(choice.labelled, choice.key, side_by_side=False)
    show_breakdown([one, other], key)


def _show_map(
    choice: RouteChoice,
    layers: list[Layer] | None,
    height: int,
    look: Look,
    link: str = "",
    beside: Sequence[Position] = (),
) -> None:
    labelled = choice.labelled

    def choose(event: Event) -> None:
        if isinstance(event, Picked):
            shown = look.within(labelled.scenario).routes(labelled.scenario, labelled.plan)
            found = (at for at in routes_at(labelled.plan, event.ids) if at in shown)
            choice.pick(*one_of_each_round(labelled.plan, found))

    show_plan(
        f"{choice.key}-map",
        labelled.scenario,
        labelled.plan,
        routes=choice.routes,
        layers=layers,
        on_event=choose if labelled.audit.routes else None,
        height=height,
        link=link,
        beside=beside,
        look=look,
    )


def _show_hours(choices: Sequence[RouteChoice], places: Sequence[Any], look: Look) -> None:
    plans = [(choice.labelled.scenario, choice.labelled.audit) for choice in choices]
    if not all(audit.routes for _, audit in plans) or max(len(audit.routes) for _, audit in plans) < 2:
        return
    chart = hours_chart(plans)
    for choice, bars, place in zip(choices, chart.plans, places, strict=True):
        with place:
            whose = f": {plain(choice.labelled.label)}" if choice.twin else ""
            st.markdown(f"**Hours of each round{whose}**")
            # A new key clears the chart's own selection, so that any bar can be clicked again.
            key = f"{choice.key}-hours-{hash(choice.routes)}"
            show_chart(
                hours_figure(chart, bars, choice.routes, _colours(choice.labelled, look)), key, choice.pick
            )


def _colours(labelled: LabelledPlan, look: Look) -> dict[int, str]:
    return look.within(labelled.scenario).colours(labelled.scenario, labelled.plan).routes


def _show_fleet(labelled: LabelledPlan) -> None:
    if not labelled.audit.routes:
        return
    st.markdown(f"**The fleet: {plain(fleet_words(labelled.audit))}**")
    types = fleet(labelled.scenario, labelled.plan)
    show_table(fleet_table(labelled, types))
    notes = (
        fleet_note(types),
        f"A limit binds a route that uses {100 * BINDING:.0f} % of it.",
        *winter_words(labelled.scenario, labelled.audit),
    )
    st.caption(plain(" ".join(notes)))


def _show_week(labelled: LabelledPlan, look: Look) -> None:
    if has_week(labelled):
        show_week(labelled, _colours(labelled, look))


def _show_tables(labelled: LabelledPlan, route: int | None) -> None:
    tables = plan_tables(labelled)
    if route is not None:
        name, day = labelled.audit.routes[route].round, labelled.on_day(route)
        st.markdown(f"**Stops of {plain(round_title(name).lower() if name.isdecimal() else name)}{day}**")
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
