"""The Variants page: a changed copy of a scenario, beside its original."""

import streamlit as st

from dashboard import state
from dashboard.app_pages.variants.comparison import show_comparison
from dashboard.app_pages.variants.electric import show_rounds
from dashboard.app_pages.variants.forms import WhatIf, ask_what_if
from dashboard.app_pages.variants.solve import (
    PAGE,
    comparable_runs,
    fresh_run,
    original,
    original_run,
    run_to_vary,
    solve_variant,
)
from dashboard.navigation import go_to, link_to
from dashboard.plans.pickers import show_picker
from dashboard.search.live_front import show_search
from dashboard.search.options import show_length
from dashboard.state.cache import cached
from dashboard.state.jobs import running_job
from dashboard.state.tab import this_tab
from dashboard.status.preconditions import located_message, show_infeasibilities, usable_scenario
from dashboard.status.progress import show_failure
from dashboard.ui.text import bullets, objective_value, plain
from engine.analysis.yearly import TOTALS, cycles_differ, yearly
from engine.experiments.changes import describe_changes
from engine.plan.wording import counted
from engine.scenario.build import build_scenario
from engine.scenario.draft import Draft
from engine.scenario.objectives import OBJECTIVES
from engine.scenario.problems import InputError
from engine.scenario.scenario import Scenario
from engine.workspace.runs import Run
from engine.workspace.scenarios import Revision, name_of


def show() -> None:
    parent = original()
    if (scenario := usable_scenario()) is None:
        if parent is not None:
            _offer_way_back(parent)
        return
    if parent is None:
        with st.container(border=True):
            _offer_what_ifs(scenario)
        show_rounds(scenario, None)
    else:
        _show_variant(scenario, parent)
    _list_variants()


def _offer_what_ifs(scenario: Scenario) -> None:
    what_if = ask_what_if(scenario)
    with st.container(horizontal=True):
        is_pressed = st.button("Make the variant and solve it", type="primary", disabled=not what_if)
        if st.button("Make a copy to change by hand"):
            _open_variant(_named(state.current_draft(), "variant"))
            go_to("map")
    if is_pressed and what_if and (draft := _changed(what_if)):
        _open_variant(draft)
        _solve_if_possible()
        st.rerun()


def _changed(what_if: WhatIf) -> Draft | None:
    """The open scenario with the what-if; or None, after saying what is wrong with that."""
    draft = state.current_draft()
    try:
        draft = _named(what_if.make(), what_if.name)
        build_scenario(draft)
    except InputError as error:
        problems = [located_message(problem, draft) for problem in error.problems]
        st.error(f"**Nothing was changed.**\n\n{bullets(problems)}", icon=":material/error:")
        return None
    return draft


def _named(draft: Draft, change: str) -> Draft:
    return draft.with_settings({"name": f"{name_of(state.current_draft())} – {change}"})


def _open_variant(draft: Draft) -> None:
    run = run_to_vary()
    compared = (run.id, state.chosen_plan(run)) if run else None
    state.open_new(draft, parent=state.current_revision().scenario)
    this_tab().original = compared


def _offer_way_back(parent: Revision) -> None:
    st.button("Back to the original", icon=":material/arrow_back:", on_click=_open, args=(parent.scenario,))


def _solve_if_possible() -> None:
    if state.current_scenario() is not None and not state.current_infeasibilities():
        solve_variant()


def _show_variant(scenario: Scenario, parent: Revision) -> None:
    before, after = original_run(parent), state.current_run()
    is_solved = before is not None and after is not None and not state.is_outdated(after)
    with st.container(border=True):
        st.markdown(f"**What differs from “{plain(name_of(parent.draft))}”**")
        st.markdown(_changes(parent, scenario))
        with st.container(horizontal=True, vertical_alignment="center"):
            _offer_way_back(parent)
            link_to("map", "Change it on the map")
            link_to("scenario", "Change its tables")
        with st.expander("Add another what-if"):
            what_if = ask_what_if(scenario)
            if (
                st.button("Apply and solve", disabled=not what_if)
                and what_if
                and (draft := _changed(what_if))
            ):
                state.edit(draft)
                _solve_if_possible()
                st.rerun()
    show_rounds(scenario, parent)
    if (job := running_job(PAGE)) is not None:
        st.subheader(job.title, anchor=False)
        show_search(job)
        return
    if show_infeasibilities():
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        st.button(
            "Search further" if is_solved else "Solve from the earlier plans",
            type="secondary" if is_solved else "primary",
            icon=":material/play_arrow:",
            on_click=solve_variant,
        )
        with st.container(width=280):
            show_length(scenario)
    show_failure(PAGE)
    if before and after and is_solved:
        show_comparison(comparable_runs(parent), before, after)
    elif after:
        show_picker(after)


def _changes(parent: Revision, scenario: Scenario) -> str:
    try:
        changes = _described(parent.draft, scenario)
    except InputError:
        return "The original has problems to mend, so the two cannot be compared."
    return bullets(changes) or "Nothing yet."


@cached
def _described(original: Draft, scenario: Scenario) -> list[str]:
    return describe_changes(build_scenario(original), scenario)


def _list_variants() -> None:
    saved, revision = state.workspace().scenarios, state.current_revision()
    variants = [saved.latest(entry.id) for entry in saved.entries() if entry.parent == revision.scenario]
    runs = [fresh_run(one) for one in (revision, *variants) if one]
    is_yearly = cycles_differ(run.front.scenario for run in runs if run and run.plan_count)
    if variants:
        st.subheader("Its variants", anchor=False)
        st.caption(plain(f"This scenario itself: {_best(runs[0], is_yearly)}"))
    for variant, run in zip(filter(None, variants), runs[1:], strict=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            name = plain(name_of(variant.draft))
            st.button(name, key=f"variant_{variant.scenario}", on_click=_open, args=(variant.scenario,))
            st.caption(plain(_best(run, is_yearly)))


def _best(run: Run | None, is_yearly: bool) -> str:
    if run is None or not run.plan_count:
        return "no valid plan" if run else "not solved yet"
    objective, currency = run.front.objectives[0], run.front.scenario.settings.currency
    audit = yearly(run.front.scenario, run.front.plans[0].audit) if is_yearly else run.front.plans[0].audit
    value = objective_value(objective, audit.values[objective], currency)
    value += " a year" * (is_yearly and objective in TOTALS)
    return f"{counted(run.plan_count, 'plan')}, best {OBJECTIVES[objective].label.lower()} {value}"


def _open(scenario: int) -> None:
    state.open_saved(scenario)
