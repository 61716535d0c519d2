"""A variant's plans beside its original's."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from dashboard import state
from dashboard.app_pages.variants.solve import is_hand_edit, kept_draft, solve_with_sites_kept
from dashboard.charts.front import FrontChart, Pick
from dashboard.plans.labelled_plan import LabelledPlan
from dashboard.plans.pickers import ask_plan, show_picker
from dashboard.plans.plan_view import show_one, show_two
from dashboard.state.cache import cached
from dashboard.state.tab import this_tab
from dashboard.status.preconditions import explain_no_plan
from dashboard.ui.text import plain, site_names
from engine.analysis.differences import beats, headline
from engine.analysis.yearly import cycles_differ
from engine.experiments.variants import counterpart
from engine.plan.wording import counted
from engine.solving.studies import audit
from engine.workspace.runs import Run

_CLICKED = "original_clicked"
_audited = cached(audit)


def show_comparison(runs: Sequence[Run], original: Run, variant: Run) -> None:
    """`runs` are the original's, of which any may take the place of `original`."""
    tab = this_tab()
    held = tab.original[1] if tab.original and tab.original[0] == original.id else None
    first = held if held is not None and held < len(original.front.plans) else state.plan_in_view(original)

    def compare_with(run: Run, plan: int | None = None) -> None:
        tab.original, tab.plan = (run.id, plan), None  # the variant's closest match is chosen anew
        st.session_state[_CLICKED] = True

    if original.front.plans and variant.front.plans and state.chosen_plan(variant) is None:
        # A variant that asks another question, as going electric does, opens on its own best balance.
        is_new = (
            not st.session_state.pop(_CLICKED, False)
            and variant.front.objectives != original.front.objectives
        )
        match = counterpart(original.front.plans[first], variant.front, original.front.scenario)
        state.choose_plan(variant, state.plan_in_view(variant) if is_new else match)
    labels = ("Original's run", "Original's plan")
    ask_plan(labels, runs, original, first, compare_with, partial(compare_with, original))
    second = show_picker(variant)
    if cycles_differ(scenarios := (original.front.scenario, variant.front.scenario)):
        ours, theirs = (counted(one.settings.cycle_days, "working day") for one in scenarios)
        st.caption(
            f"These lists give the original's totals for {ours}, and the variant's for {theirs}. "
            "Below, both are for a year."
        )
    if not variant.front.plans or not original.front.plans:
        st.subheader("The original" if variant.front.plans else "The variant", anchor=False)
        explain_no_plan((original if variant.front.plans else variant).front)
        if variant.front.plans:
            label = f"Variant plan {second + 1}"
            alone = LabelledPlan(label, variant.front.scenario, variant.front.plans[second])
            show_one(alone, variant.front.objectives, "variant")
        return
    before = LabelledPlan(f"Original plan {first + 1}", original.front.scenario, original.front.plans[first])
    after = LabelledPlan(f"Variant plan {second + 1}", variant.front.scenario, variant.front.plans[second])
    draft = kept_draft(variant, before.audit.open_sites)
    kept = state.workspace().runs.newest_for(draft)

    def choose(pick: Pick) -> None:
        if pick.front == 0:
            state.choose_plan(variant, pick.plan)
        elif pick.front == 1:
            compare_with(original, pick.plan)

    fronts = [(f"Variant: {variant.label}", variant.front), (f"Original: {original.label}", original.front)]
    fronts += [("Sites kept", kept.front)] if kept and kept.plan_count and kept.id != variant.id else []
    st.subheader("Both fronts", anchor=False)
    chart = FrontChart(fronts, chosen=Pick(0, second), other=Pick(1, first), height=340)
    chart.show(f"both_fronts-{first}-{second}", choose)
    st.caption("Click a plan of the original to see the variant's closest match, or click one of each.")
    with st.container(border=True):
        st.markdown(
            f"**Would the original's network do?** Its plan {first + 1} opens "
            f"{plain(site_names(before.scenario, before.audit.open_sites))}."
        )
        if kept is None:
            hint = "Plan new routes for just these sites under the variant's conditions."
            st.button(
                "Keep these sites", help=hint, on_click=solve_with_sites_kept, args=(draft, before.plan.plan)
            )
        else:
            _show_kept(kept, after)
    _show_luck(before, after, original)
    show_two(before, after, variant.front.objectives, "variant")


def _show_luck(before: LabelledPlan, after: LabelledPlan, original: Run) -> None:
    """The variant's search goes on from the original's, so even closing a site can seem to save money."""
    if before.scenario.settings.calendar != after.scenario.settings.calendar:
        return  # its days mean nothing in the original
    there = _audited(before.scenario, after.plan.plan)
    if beats(there, before.audit, before.scenario.settings.objectives):
        why = "was edited by hand" if is_hand_edit(original) else "comes from a search that had not found it"
        st.info(
            f"**Not all of the difference comes from the change.** {after.label} works in the original too, "
            f"and there it {plain(headline(before.scenario, there, before.audit))}. "
            f"The original's plan {why}.",
            icon=":material/info:",
        )


def _show_kept(kept: Run, afresh: LabelledPlan) -> None:
    if not kept.plan_count:
        explain_no_plan(kept.front)
        return
    plan = kept.front.plans[counterpart(afresh.plan, kept.front)]
    words = headline(kept.front.scenario, plan.audit, afresh.audit, afresh.scenario)
    st.markdown(f"Against choosing afresh ({plain(afresh.label.lower())}), **keeping them {plain(words)}.**")
