"""The Today page: how the work is done now, and what the plans save against that."""

import re
from collections.abc import Sequence

import streamlit as st

from dashboard import state
from dashboard.app_pages.today.measured import show_measured
from dashboard.charts.front import FrontChart, Pick
from dashboard.map.places import site_title
from dashboard.navigation import go_to, link_to
from dashboard.plans.figures import show_breaches
from dashboard.plans.pairing import TODAYS, put_beside
from dashboard.plans.pickers import cached_confidence_words, show_picker
from dashboard.plans.plan_view import show_one
from dashboard.plans.renaming import show_renaming
from dashboard.plans.today import (
    TODAY,
    cached_todays_plan,
    doubt_saving,
    labelled_today,
    saving_rows,
    todays_scenario,
)
from dashboard.state.cache import cached
from dashboard.state.search import start_search
from dashboard.status.preconditions import explain_no_plan, routed_scenario
from dashboard.ui.tables import show_table
from dashboard.ui.text import plain
from dashboard.ui.widgets import bound, show_error
from engine.editing.today import Today, has_today, todays_sites, with_round_renamed
from engine.formats.route_list import read_route_list
from engine.formats.scenario_files.reading import TABLE_SUFFIXES
from engine.formats.sheets.limits import MEGABYTE, MOST_BYTES
from engine.model.pickups import passes
from engine.scenario.draft import Table
from engine.scenario.headers import NOTE
from engine.scenario.problems import InputError
from engine.scenario.scenario import Scenario
from engine.scenario.today_columns import RouteColumns, own_columns, with_todays_routes, with_todays_sites

# Headers that are offered first. The planner still confirms them.
LIKE_ROUTE = re.compile(r"route|ruta|rota|tour|round|circuit|itin|trasa|giro", re.IGNORECASE)
LIKE_ORDER = re.compile(r"order|orden|ordre|ordem|seq|secuencia|reihenfolge", re.IGNORECASE)
LIKE_DAYS = re.compile(r"(?<![a-z])(week)?(days?|d[ií]as?|jours?|tage?|dag(en)?)(?![a-z])", re.IGNORECASE)
NO_DAYS, USUAL_DAYS = "Not in these columns", "As the other wastes"
NO_ORDER, ROW_ORDER = "Not known: assume a short one", "As the rows stand"

_own_columns = cached(own_columns)


def show() -> None:
    if (scenario := routed_scenario("it has no plan of today's to load")) is None:
        return
    with st.expander("Today's routes", expanded=not has_today(scenario)):
        _ask_for_routes(scenario)
    _ask_for_sites(scenario)
    if not has_today(scenario):
        return
    try:
        with st.spinner("Following today's routes…"):
            today = cached_todays_plan(todays_scenario(scenario))
    except InputError as error:
        st.info("\n\n".join(f"{plain(problem)}." for problem in error.problems), icon=":material/info:")
        link_to("map", "Add a missing site on the map")
        return
    scored = f"Today's plan is scored {cached_confidence_words(today.scenario)}."
    st.caption(plain(" ".join([scored, *today.assumptions])))
    show_breaches(labelled_today(today))
    show_measured(scenario, today)
    _show_savings(scenario, today)
    with st.container(horizontal=True):
        st.subheader("Today's routes and costs", anchor=False)
        _show_renaming(scenario, today)
    show_one(labelled_today(today), scenario.settings.objectives, "today")


def _show_renaming(scenario: Scenario, today: Today) -> None:
    show_renaming(
        "rename_today",
        (route.round for route in today.audited.audit.routes),
        lambda old, typed: state.edit(with_round_renamed(scenario, old, typed)),
        "This changes the name in the scenario, and so in its plans. A run that counted the stops moved "
        "will be marked as outdated.",
    )


def _ask_for_routes(scenario: Scenario) -> None:
    upload = st.file_uploader(
        "A list of stops with their routes, if the scenario has no such column",
        TABLE_SUFFIXES,
        max_upload_size=MOST_BYTES // MEGABYTE,
    )
    try:
        table = _own_columns(state.current_draft())
        if upload:
            table, remarks = read_route_list(upload.name, upload.getvalue())
            for remark in remarks:
                st.warning(plain(remark))
        if len(table.columns) < 2:
            st.caption(
                "The stops have no column that could name their routes. Upload a list with each stop's id "
                "and route, or fill in the column today\\_route on the Scenario page."
            )
            return
        columns = _ask_for_columns(scenario, table, ask_for_stop=upload is not None)
        if st.button("Load today's routes", type="primary", disabled=columns is None) and columns:
            state.edit(with_todays_routes(state.current_draft(), table, columns))
            st.rerun()
    except InputError as error:
        show_error(error)


def _ask_for_columns(scenario: Scenario, table: Table, ask_for_stop: bool) -> RouteColumns | None:
    def first(headers: Sequence[str], like: re.Pattern[str]) -> int | None:
        return next((at for at, header in enumerate(headers) if like.search(header)), None)

    with st.container(horizontal=True):
        stop = "id"
        if ask_for_stop:
            stop = st.selectbox(
                "Stop's id", table.columns, first(table.columns, re.compile("^id$", re.I)) or 0
            )
        headers = [header for header in table.columns if header != stop]
        route = st.selectbox("Route", headers, first(headers, LIKE_ROUTE), _named, placeholder="Its column")
        orders = [NO_ORDER, ROW_ORDER, *(header for header in headers if header != route)]
        numbered = first(orders[2:], LIKE_ORDER)
        order = st.selectbox("Order of the stops", orders, 0 if numbered is None else numbered + 2, _named)
    days = _ask_for_days(scenario, orders[2:]) if scenario.settings.cycle_days > 1 else ()
    if route is None:
        return None
    return RouteColumns(stop, route, order if order in orders[2:] else None, order == ROW_ORDER, days)


def _ask_for_days(scenario: Scenario, headers: Sequence[str]) -> tuple[tuple[str, str], ...]:
    """Only separate passes can have days of their own."""
    wastes = scenario.wastes if len(set(passes(scenario).values())) > 1 else ()
    # Without working_days a column of weekdays cannot be read, so none is proposed.
    likely = [header for header in headers if scenario.settings.working_days and LIKE_DAYS.search(header)]
    proposed = {next((one for one in wastes if one in header.lower()), ""): header for header in likely}
    chosen = {}
    with st.container(horizontal=True):
        for waste in ("", *wastes):
            options = [USUAL_DAYS if waste else NO_DAYS, *headers]
            chosen[f"today_days_{waste}" if waste else "today_days"] = st.selectbox(
                plain(f"Days for {waste}") if waste else "Days",
                options,
                options.index(proposed[waste]) if waste in proposed else 0,
                _named,
                help=None if waste else "Such as Mon+Thu, Tue A or 2. A list may have a row for each day.",
            )
    return tuple((header, column) for header, column in chosen.items() if column in headers)


def _named(header: str) -> str:
    return header.removeprefix(NOTE)


def _ask_for_sites(scenario: Scenario) -> None:
    sites = scenario.site_by_id
    st.multiselect(
        "Sites that are open today",
        list(sites),
        format_func=lambda site: site_title(sites[site]),
        placeholder="The depots and plants in use now",
        help="Where none is chosen, the required sites count as open.",
        **bound(
            "open_today",
            [site.id for site in todays_sites(scenario)],
            lambda chosen: state.edit(with_todays_sites(state.current_draft(), chosen)),
        ),
    )


def _show_savings(scenario: Scenario, today: Today) -> None:
    run = state.current_run()
    is_comparable = run is not None and bool(run.front.plans) and not state.is_outdated(run)
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button(
            "Optimise, starting from today's plan", type="secondary" if is_comparable else "primary"
        ):
            start_search(scenario, start=[today.audited.plan])
            go_to("optimise")
        if is_comparable and st.button("Put a plan beside today's", icon=":material/compare_arrows:"):
            put_beside(TODAYS)
            go_to("compare")
    if run is None:
        return
    st.subheader(f"What the plans of {plain(run.label)} save", anchor=False)
    index = show_picker(run)
    if is_comparable:
        marks = {TODAY: today.audited.audit}
        chart = FrontChart([(run.label, run.front)], Pick(0, index), marks=marks, height=320)
        chart.show(f"today-front-{run.id}-{index}", lambda pick: state.choose_plan(run, pick.plan))
        show_table(saving_rows(labelled_today(today), run.front))
        st.caption("A negative saving is a loss. Today's plan is scored with the same figures as the others.")
        doubt_saving(labelled_today(today), run.front.plans[index].audit)
    elif run.front.plans:
        st.caption("No savings are shown, since these plans and today's would rest on different figures.")
    else:
        explain_no_plan(run.front)
