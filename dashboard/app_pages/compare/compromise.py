"""Choosing a plan by weights and a rule, and searching further around it."""

from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard import state
from dashboard.search.best_worst import ask_best_worst
from dashboard.search.rule_settings import Keep, ask_details, ask_weights, fit_to_objectives
from dashboard.state.jobs import Job, running_job, start_job
from dashboard.state.search import save_run
from dashboard.state.tab import this_tab, workspace
from dashboard.status.progress import follow_job, show_failure
from dashboard.ui.text import duration, objective_value, plain
from dashboard.ui.widgets import bound
from engine.methods import compromise
from engine.options.rules import RULES, USUAL_RULE
from engine.options.search import Options
from engine.plan.front import Progress
from engine.plan.wording import counted
from engine.scenario.objectives import OBJECTIVES
from engine.workspace.runs import Run

JOB = "further"


def show_compromise(run: Run) -> None:
    front, index = run.front, state.plan_in_view(run)
    if len(front.plans) < 2:
        return
    tab = this_tab()
    is_set = tab.rule_for == front.objectives
    rule = fit_to_objectives(tab.rule, front.objectives) if is_set else Options(method=USUAL_RULE)

    def keep(changed: Options) -> None:
        tab.rule, tab.rule_for = changed, front.objectives
        state.choose_plan(run, compromise.pick(front, changed))

    with st.expander("Choose by what matters to you", icon=":material/balance:", key="choosing"):
        left, right = st.columns(2, gap="large")
        with left:
            _ask(run, rule, keep)
        with right:
            _show_satisfactions(run, index, rule, keep)
            _offer_further(run, index)
    if job := running_job(JOB):
        follow_job(job, lambda _: "Searching around the chosen plan…", every=0.5)
    show_failure(JOB)


def _ask(run: Run, rule: Options, keep: Keep) -> None:
    front = run.front
    st.caption(plain(f"{RULES[rule.method].title}. {RULES[rule.method].help}"))
    ask_weights("choice", rule, front.objectives, keep)
    if rule.method != USUAL_RULE or rule.scale != Options.scale:
        _ask_details(run, rule, keep)
    with st.container(horizontal=True):
        with st.popover("Help me with the weights", disabled="weights" not in RULES[rule.method].reads):
            weights = ask_best_worst("choice", [OBJECTIVES[name].label for name in front.objectives])
            weighed = replace(rule, weights=tuple(round(100 * weight) for weight in weights))
            st.button("Use these weights", type="primary", on_click=keep, args=(weighed,))
        with st.popover("Other rules"):
            st.radio(
                "Rule",
                list(RULES),
                format_func=lambda name: f"{RULES[name].title} ({RULES[name].name})",
                **bound("choice_rule", rule.method, lambda name: keep(replace(rule, method=name))),
            )
            if rule.method == USUAL_RULE and rule.scale == Options.scale:
                _ask_details(run, rule, keep)


def _ask_details(run: Run, rule: Options, keep: Keep) -> None:
    objective_scale = compromise.ObjectiveScale.of(run.front)
    ideal = dict(
        zip(run.front.objectives, (objective_scale.best * objective_scale.signs).tolist(), strict=True)
    )
    ask_details("choice", rule, run.front.objectives, keep, ideal)


def _show_satisfactions(run: Run, index: int, rule: Options, keep: Keep) -> None:
    front = run.front
    liked = compromise.pick(front, rule)
    if liked == index:
        st.markdown(f"**Plan {index + 1}** fits these settings best.")
    else:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**Plan {index + 1}** is shown; plan {liked + 1} fits these settings best.")
            st.button(f"Show plan {liked + 1}", on_click=keep, args=(rule,))
    for name, share in compromise.satisfactions_of(front, index).items():
        value = objective_value(name, front.plans[index].values[name], front.scenario.settings.currency)
        st.progress(share, plain(f"{OBJECTIVES[name].label}: {value}, {share * 100:.0f} % satisfied"))
    st.caption("100 % is the best value among these plans, and 0 % the worst.")
    if compromise.misses_least(front, rule):
        st.warning("No plan reaches all these minimums, so the nearest is picked. Lower one of them.")
    elif rule.method != USUAL_RULE and compromise.is_weighted_sum(rule):
        how = {"fgp": "raise a minimum", "goal-programming": "change a goal", "so": "raise φ above 0.5"}
        st.info(
            "With these settings this rule picks the same plan as the weighted sum. "
            f"To see it differ, {how.get(rule.method, 'raise φ')}."
        )


def _offer_further(run: Run, index: int) -> None:
    options = replace(this_tab().options.with_method("hybrid"), exact=False)
    length = duration(options.time_limit) if options.time_limit else f"{options.generations} generations"
    st.button(
        "Search further here",
        icon=":material/travel_explore:",
        help=f"Spends {length} on plans like this one, and saves them with these as a new run.",
        disabled=run.front.complete or running_job(JOB) is not None,
        on_click=partial(_start_further, run, index, options),
    )


def _start_further(run: Run, index: int, options: Options) -> None:
    runs, tab = workspace().runs, this_tab()

    def search(job: Job) -> str:
        from engine.editing.front_names import named_as
        from engine.solving.compromise import search_further

        def report(progress: Progress) -> None:
            job.share = progress.share

        front = run.front
        # The seed that made these plans would retrace their steps.
        found = search_further(front, index, replace(options, seed=options.seed + run.id), report, job.stop)
        new = sum(not any(plan is old for old in front.plans) for plan in found.plans)
        if not new:
            return "The search found nothing better here."
        found = named_as(found, front.plans[index].plan)
        job.run = save_run(runs, job.scenario, found, f"{run.label}, further at plan {index + 1}").id
        tab.plan = (job.run, compromise.successor(front, index, found))
        return f"The search found {counted(new, 'new plan')}."

    start_job(JOB, "Searching further", search)
