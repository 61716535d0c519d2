"""What a sweep has found."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard import state
from dashboard.app_pages.sweeps.charts import line_chart, open_sites_chart, site_shares_chart, tornado_chart
from dashboard.charts.frame import chart_columns, show_chart
from dashboard.navigation import go_to
from dashboard.ui.tables import show_table
from dashboard.ui.text import bullets, objective_title, plain, site_names
from engine.experiments.sensitivity import Sensitivity
from engine.experiments.sweep_table import sweep_csv
from engine.plan.findings import Audit
from engine.plan.wording import counted
from engine.workspace.scenarios import name_of


def show_sweep_results(found: Sensitivity) -> None:
    _show_failures(found)
    if not found.best:
        return
    if found.sweep.separately:
        _show_tornado(found)
    else:
        _show_lines(found)
    st.subheader("Where the best sites change", anchor=False)
    same = f"The same sites are best in all {counted(len(found.best), 'run')} with a valid plan."
    st.markdown(bullets([found.switch_words(switch) for switch in found.switches]) or same)
    if found.switches and any(trial.key not in found.known for trial in found.follow_ups):
        st.caption(
            "These changes have not all been checked against the search's luck, and some may be level."
        )
    if found.levels:
        st.caption(plain(found.level_words))
        st.markdown(bullets(found.levels))
    if not found.sweep.separately:
        show_chart(open_sites_chart(found), "open_sites")
        if len(found.sweep.axes) > 1:
            _show_tornado(found)
    st.subheader("How often each site is open", anchor=False)
    st.caption("A site that is open nearly everywhere is a safe choice, whatever happens.")
    show_chart(site_shares_chart(found), "site_shares")
    _show_runs(found)


def _show_failures(found: Sensitivity) -> None:
    failed = {point: outcome for point, outcome in found.outcomes.items() if point not in found.best}
    if not failed:
        return
    st.warning(f"**{counted(len(failed), 'run')} found no valid plan.** Open one to see why.")
    with st.container(gap="xsmall", height=320 if len(failed) > 6 else "content"):
        for point, outcome in failed.items():
            with st.expander(plain(found.sweep.words(point))):
                st.markdown(bullets(outcome.failure.splitlines(), 6))


def _measures(found: Sensitivity) -> dict[str, Callable[[Audit], float]]:
    settings = found.sweep.scenario.settings
    measures: dict[str, Callable[[Audit], float]] = {
        objective_title(name, settings.currency): partial(_value, name)
        for name in dict.fromkeys([found.objective, *settings.objectives])
    }
    if "trucks" not in (found.objective, *settings.objectives) and any(
        plan.audit.routes for plan in found.best.values()
    ):
        measures["Trucks needed"] = lambda audit: audit.trucks
    return {**measures, "Sites open": lambda audit: len(audit.sites)}


def _value(objective: str, audit: Audit) -> float:
    return audit.values[objective]


def _show_lines(found: Sensitivity) -> None:
    measures = list(_measures(found).items())
    for first in range(0, len(measures), 2):
        for column, (title, measure) in zip(
            chart_columns(f"lines_{first}"), measures[first : first + 2], strict=False
        ):
            with column:
                show_chart(line_chart(found, title, measure), f"line_{title}")


def _show_tornado(found: Sensitivity) -> None:
    if (centre := found.value_at(found.centre)) is not None and found.swings:
        st.subheader("How much each input matters", anchor=False)
        st.caption(f"The line in the middle: {plain(found.sweep.words(found.centre))}.")
        show_chart(tornado_chart(found, centre), "tornado")


def _show_runs(found: Sensitivity) -> None:
    st.subheader("Each run's best plan", anchor=False)
    sweep, points = found.sweep, list(found.best)
    measures = _measures(found)
    show_table(
        [
            {
                "Run": sweep.words(point),
                **{title: measure(plan.audit) for title, measure in measures.items()},
                "Open sites": site_names(sweep.scenario, plan.audit.open_sites),
            }
            for point, plan in found.best.items()
        ]
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        point = st.selectbox("Look closer at", points, format_func=sweep.words, width=300)
        if st.button("Open as a variant") and (front := found.outcomes[point].front) is not None:
            name = f"{name_of(state.current_draft())} – {sweep.words(point)}"
            state.open_new(
                front.scenario.draft.with_settings({"name": name}), parent=state.current_revision().scenario
            )
            run = state.add_run(found.front_at(point), "From a sweep")
            state.choose_plan(run, run.front.plans.index(found.best[point]))
            go_to("variants")
        st.download_button(
            "Download as CSV",
            lambda: sweep_csv(found),
            "sweep.csv",
            on_click="ignore",
            icon=":material/download:",
        )
