"""The Variants page: a changed copy of a scenario, beside its original."""

import streamlit as st

from dashboard import state
from dashboard.app_pages.variants.comparison import show_comparison
from dashboard.app_pages.variants.forms import WhatIf, ask_what_if
from dashboard.app_pages.variants.solve import PAGE, fresh_run, original, solve_variant
from dashboard.navigation import go_to, link_to
from dashboard.search.live_front import show_search
from dashboard.search.options import show_length
from dashboard.state.jobs import running_job
from dashboard.status.preconditions import show_infeasibilities, usable_scenario
from dashboard.status.progress import show_failure
from dashboard.ui.text import bullets, counted, objective_value, plain
from engine.experiments.changes import describe_changes
from engine.scenario.build import build_scenario
from engine.scenario.objectives import OBJECTIVES
from engine.scenario.problems import InputError
from engine.scenario.scenario import Scenario
from engine.workspace.runs import Run
from engine.workspace.scenarios import Revision, name_of


def show() -> None:
    if (scenario := usable_scenario()) is None:
        return
    if (parent := original()) is None:
        with st.container(border=True):
            _offer_what_ifs(scenario)
    else:
        _show_variant(scenario, parent)
    _list_variants()


def _offer_what_ifs(scenario: Scenario) -> None:
    what_if = ask_what_if(scenario)
    with st.container(horizontal=True):
        if st.button("Make the variant and solve it", type="primary", disabled=not what_if) and what_if:
            _open_variant(what_if)
            _solve_if_possible()
            st.rerun()
        if st.button("Make a copy to change by hand"):
            _open_variant(WhatIf("variant", state.current_draft))
            go_to("map")


def _open_variant(what_if: WhatIf) -> None:
    revision = state.current_revision()
    draft = what_if.make().with_settings({"name": f"{name_of(revision.draft)} – {what_if.name}"})
    state.open_new(draft, parent=revision.scenario)


def _solve_if_possible() -> None:
    if state.current_scenario() is not None and not state.current_infeasibilities():
        solve_variant()


def _show_variant(scenario: Scenario, parent: Revision) -> None:
    before, after = fresh_run(parent), fresh_run(state.current_revision())
    with st.container(border=True):
        st.markdown(f"**What differs from “{plain(name_of(parent.draft))}”**")
        st.markdown(_changes(parent, scenario))
        with st.container(horizontal=True, vertical_alignment="center"):
            back = "Back to the original"
            st.button(back, icon=":material/arrow_back:", on_click=_open, args=(parent.scenario,))
            link_to("map", "Change it on the map")
            link_to("scenario", "Change its tables")
        with st.expander("Add another what-if"):
            what_if = ask_what_if(scenario)
            if st.button("Apply and solve", disabled=not what_if) and what_if:
                state.edit(what_if.make())
                _solve_if_possible()
                st.rerun()
    if (job := running_job(PAGE)) is not None:
        st.subheader(job.title, anchor=False)
        show_search(job)
        return
    if show_infeasibilities():
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        is_solved = before is not None and after is not None
        st.button(
            "Search further" if is_solved else "Solve from the earlier plans",
            type="secondary" if is_solved else "primary",
            icon=":material/play_arrow:",
            on_click=solve_variant,
        )
        with st.container(width=280):
            show_length()
    show_failure(PAGE)
    if before is not None and after is not None:
        show_comparison(before, after)


def _changes(parent: Revision, scenario: Scenario) -> str:
    try:
        changes = describe_changes(build_scenario(parent.draft), scenario)
    except InputError:
        return "The original has problems to mend, so the two cannot be compared."
    return bullets(changes) or "Nothing yet."


def _list_variants() -> None:
    saved, revision = state.workspace().scenarios, state.current_revision()
    variants = [saved.latest(entry.id) for entry in saved.entries() if entry.parent == revision.scenario]
    if variants:
        st.subheader("Its variants", anchor=False)
        st.caption(plain(f"This scenario itself: {_best(fresh_run(revision))}"))
    for variant in filter(None, variants):
        with st.container(horizontal=True, vertical_alignment="center"):
            name = plain(name_of(variant.draft))
            st.button(name, key=f"variant_{variant.scenario}", on_click=_open, args=(variant.scenario,))
            st.caption(plain(_best(fresh_run(variant))))


def _best(run: Run | None) -> str:
    if run is None or not run.plan_count:
        return "no valid plan" if run else "not solved yet"
    objective, currency = run.front.objectives[0], run.front.scenario.settings.currency
    value = objective_value(objective, run.front.plans[0].values[objective], currency)
    return f"{counted(run.plan_count, 'plan')}, best {OBJECTIVES[objective].label.lower()} {value}"


def _open(scenario: int) -> None:
    state.open_saved(scenario)
