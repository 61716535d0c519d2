"""A variant's plans beside its original's."""

import streamlit as st

from dashboard import state
from dashboard.app_pages.variants.solve import kept_draft, solve_with_sites_kept
from dashboard.charts.front import FrontChart, Pick
from dashboard.plans.labelled_plan import LabelledPlan
from dashboard.plans.plan_view import show_two
from dashboard.state.cache import cached
from dashboard.status.preconditions import explain_no_plan
from dashboard.ui.text import plain, site_names
from engine.analysis.differences import beats, headline
from engine.experiments.variants import counterpart
from engine.solving.studies import audit
from engine.workspace.runs import Run

_KEY = "variant_plans"  # by the id of a run: the plan that was clicked

_audited = cached(audit)


def show_comparison(original: Run, variant: Run) -> None:
    if not variant.plan_count or not original.plan_count:
        st.subheader("The original" if variant.plan_count else "The variant", anchor=False)
        explain_no_plan((original if variant.plan_count else variant).front)
        return
    clicked: dict[int, int] = st.session_state.setdefault(_KEY, {})
    first = clicked.get(original.id, state.chosen_plan(original) or 0)
    second = clicked.get(variant.id, counterpart(original.front.plans[first], variant.front))
    before = LabelledPlan(f"Original plan {first + 1}", original.front.scenario, original.front.plans[first])
    after = LabelledPlan(f"Variant plan {second + 1}", variant.front.scenario, variant.front.plans[second])
    draft = kept_draft(variant, before.audit.open_sites)
    kept = state.workspace().runs.newest_for(draft)

    def choose(pick: Pick) -> None:
        if pick.front == 1:
            clicked.pop(variant.id, None)
        if pick.front < 2:
            clicked[(variant, original)[pick.front].id] = pick.plan

    fronts = [("Variant", variant.front), ("Original", original.front)]
    fronts += [("Sites kept", kept.front)] if kept and kept.plan_count and kept.id != variant.id else []
    st.subheader("Both fronts", anchor=False)
    FrontChart(fronts, chosen=Pick(0, second), other=Pick(1, first), height=340).show("both_fronts", choose)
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
    _show_luck(before, after)
    show_two(before, after, variant.front.objectives, "variant")


def _show_luck(before: LabelledPlan, after: LabelledPlan) -> None:
    """The variant's search goes on from the original's, so even closing a site can seem to save money."""
    there = _audited(before.scenario, after.plan.plan)
    if beats(there, before.audit, before.scenario.settings.objectives):
        st.info(
            f"**Not all of the difference comes from the change.** {after.label} works in the original too, "
            f"and there it {plain(headline(before.scenario, there, before.audit))}. "
            "The original's search had not found it yet.",
            icon=":material/info:",
        )


def _show_kept(kept: Run, afresh: LabelledPlan) -> None:
    if not kept.plan_count:
        explain_no_plan(kept.front)
        return
    plan = kept.front.plans[counterpart(afresh.plan, kept.front)]
    words = headline(kept.front.scenario, plan.audit, afresh.audit, afresh.scenario)
    st.markdown(f"Against choosing afresh ({plain(afresh.label.lower())}), **keeping them {plain(words)}.**")
