"""The Hand edits page: move stops between routes, rename and lock routes, and optimise the rest."""

from collections.abc import Collection, Sequence

import streamlit as st

from dashboard import state
from dashboard.app_pages.hand_edits.edit_session import EditSession
from dashboard.app_pages.hand_edits.last_move import show_last_move
from dashboard.app_pages.hand_edits.moving import apply_move, round_titles, show_moving
from dashboard.app_pages.hand_edits.toolbar import choose_session
from dashboard.map.component import Dragged, Event, Picked
from dashboard.map.plan_map import show_plan
from dashboard.navigation import go_to
from dashboard.plans.figures import show_breaches, show_headline
from dashboard.plans.labelled_plan import LabelledPlan
from dashboard.plans.renaming import show_renaming
from dashboard.plans.tables import plan_tables, stop_table
from dashboard.state.jobs import running_job
from dashboard.state.search import PAGE as SEARCH_PAGE
from dashboard.state.search import start_search
from dashboard.status.preconditions import routed_scenario
from dashboard.ui.callbacks import queued
from dashboard.ui.tables import show_table
from dashboard.ui.text import plain
from dashboard.ui.widgets import bound
from engine.plan.wording import as_people_sort, counted
from engine.scenario.scenario import Scenario


def show() -> None:
    if (scenario := routed_scenario("there is no stop to move")) is None:
        return
    session = choose_session(scenario)
    if session is None:
        return
    scored = session.current.scenario
    labelled = LabelledPlan("Edited", scored, session.current.audited)
    left, right = st.container(key="map_and_panel").columns([5, 2])
    titles = round_titles(session.current)
    with right:  # first, since the map takes longer
        with st.container():  # so that the controls below keep their state
            show_last_move(session.previous, session.current)
        with st.container():
            show_moving(session, titles)
        with st.container():
            if labelled.audit.feasible:
                st.success("Every limit is kept.", icon=":material/check_circle:")
            show_breaches(labelled)
        _show_locking(session, scenario, titles)
        _show_renaming(session)
    with left:
        show_plan(
            "hand-map",
            scored,
            session.current.audited,
            on_event=lambda event: _handle(session, event),
            routes=set(range(len(labelled.audit.routes))) - session.current.locked
            if session.current.locked
            else None,
            editable=True,
            selected=session.selected,
            height=600,
        )
    show_headline(labelled, scored.settings.objectives, LabelledPlan("Before", scored, session.start.audited))
    if (route := session.route) is not None:
        st.subheader(plain(f"Stops of {labelled.round_titles[route]}"), anchor=False)
        show_table(stop_table(labelled, route))
    _show_tables(labelled, session.current.locked)


def _show_tables(labelled: LabelledPlan, locked: Collection[int]) -> None:
    tables = plan_tables(labelled)
    tables["Routes"] = [{**row, "Locked": at in locked} for at, row in enumerate(tables.get("Routes", []))]
    for tab, rows in zip(st.tabs(list(tables)), tables.values(), strict=True):
        with tab:
            show_table(rows)


def _handle(session: EditSession, event: Event) -> None:
    match event:
        case Picked(ids):
            # A lasso also takes in sites and routes' lines, which the planner does not mean.
            stops = tuple(id for id in ids if id in session.current.scenario.stop_by_id)
            session.selected = stops or tuple(id for id in ids if isinstance(id, int))
        case Dragged((stop,), _, onto):
            pass_name = session.pass_among([stop])
            if isinstance(onto, int):
                apply_move(session, lambda plan: plan.move([stop], onto, pass_name))
            elif onto in session.current.route_of:
                apply_move(session, lambda plan: plan.move_after(stop, onto, pass_name))
            else:
                state.notify("Drop the ring on a route's area, its line or one of its stops.")


def _show_renaming(session: EditSession) -> None:
    def rename(old: str, typed: str) -> None:
        if (step := session.current.rename(old, typed)).names != session.current.names:
            session.push(step)

    names, about = session.current.names, "The name is kept with this plan."
    if session.current.scenario.todays_rounds:
        about += (
            " No stop counts as moved for it, unless you bring back a dissolved round by taking its name."
        )
    chosen = None if session.route is None else names[session.route]
    show_renaming("rename_edited", names, rename, about, chosen)


def _show_locking(session: EditSession, scenario: Scenario, titles: Sequence[str]) -> None:
    plan = session.current

    def lock(routes: Collection[int]) -> None:
        session.push(session.current.with_locks(routes))

    def choose(chosen: Collection[str]) -> None:
        lock([index for index, title in enumerate(titles) if title in chosen])

    st.multiselect(
        "Locked routes",
        sorted(set(titles), key=as_people_sort),
        placeholder="None",
        help="These keep their stops, day and name, here and in the search. They are grey on the map.",
        **bound("locked", list(dict.fromkeys(titles[index] for index in sorted(plan.locked))), choose),
    )
    if unlocked := set(session.routes) - plan.locked:
        rounds = len({titles[index] for index in unlocked})
        words = plain(titles[min(unlocked)]) if rounds == 1 else counted(rounds, "route")
        st.button(
            f"Lock {words}", icon=":material/lock:", on_click=queued(lambda: lock(plan.locked | unlocked))
        )
    is_busy = running_job(SEARCH_PAGE) is not None
    if st.button("Optimise the rest", type="primary", disabled=is_busy or bool(plan.locked_breaches)):
        start_search(scenario, start=[plan.audited.plan], locked=plan.locked_routes)
        go_to("optimise")
    if is_busy:
        st.caption("A search is running. Wait for it to end, or stop it on the Optimise page.")
    if plan.locked_breaches:
        st.caption("A locked route breaks a limit, which no search can mend. Change it, or unlock it.")
