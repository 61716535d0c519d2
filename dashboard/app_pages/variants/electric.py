"""Going electric: the questions, and the rounds that a battery truck could already drive."""

from collections.abc import Callable

import streamlit as st

from dashboard import state
from dashboard.app_pages.variants.solve import original_run
from dashboard.state.cache import cached
from dashboard.ui.tables import show_table
from dashboard.ui.text import plain, with_unit
from dashboard.ui.widgets import bound
from engine.editing.today import has_today, todays_plan
from engine.experiments.electric import Electric, going_electric, trucks_to_replace, usual_electric
from engine.listings.electric import battery_trucks, summary, trials, trials_listing
from engine.plan.findings import AuditedPlan
from engine.scenario.draft import Draft
from engine.scenario.problems import InputError
from engine.scenario.scenario import Scenario
from engine.workspace.scenarios import Revision

QUESTIONS = {
    "battery": ("Usable battery", "kWh", 10.0, "About 80 % of the maker's figure."),
    "extra_price": ("Dearer to buy by", "money", 1000.0, "With its charger, and less any grant."),
    "kwh_price": ("Electricity", "money/kWh", 0.01, None),
    "kwh_co2": ("Its emissions", "kg CO₂e/kWh", 0.01, "Your grid's, or your supplier's."),
    "lost_tonnes": ("Carries less by", "t", 0.1, "Batteries are heavy."),
}

_trials, _todays_plan = cached(trials), cached(todays_plan)


def ask_electric(scenario: Scenario) -> tuple[str, Callable[[], Draft]]:
    trucks = {one.id: one for one in trucks_to_replace(scenario)}
    truck = trucks[st.selectbox("An electric twin of", list(trucks), key="electric_truck", width=200)]
    usual, answers = usual_electric(scenario, truck), {}
    for field, (words, unit, step, hint) in QUESTIONS.items():
        answers[field] = st.number_input(
            with_unit(words, unit, plain(scenario.settings.currency)),
            min_value=1.0 if field == "battery" else 0.0,
            value=getattr(usual, field),
            step=step,
            format="%.10g",
            help=hint,
            key=f"electric-{field}-{truck.id}-{usual}",
            width=175,
        )
    st.caption(
        "The variant may buy any number of them, and weighs cost against emissions. "
        "Figures that you leave as they are stay marked as guesses."
    )
    chosen = Electric(**answers)
    return f"electric, {chosen.battery:g} kWh", lambda: going_electric(scenario, truck, chosen)


def show_rounds(scenario: Scenario, parent: Revision | None) -> None:
    """Today's; or where those are not known, the original's."""
    trucks = battery_trucks(scenario)
    if not trucks or (known := _known_rounds(scenario, parent)) is None:
        return
    whose, own, plan = known
    with st.container(border=True):
        st.markdown(f"**Could a battery truck drive {whose} rounds?**")
        for truck in trucks:
            found = _trials(own, plan, truck)
            st.markdown(plain(" ".join(summary(scenario, truck, found, whose))))
            fields, rows = trials_listing(found)
            with st.expander(plain(f"Each round with “{truck.id}”")):
                show_table(
                    [{field.title(""): cell for field, cell in zip(fields, row, strict=True)} for row in rows]
                )
        st.number_input(
            "More energy in winter (%)",
            0,
            100,
            step=5,
            help="For the cab's heating and a cold battery. Plans are checked against it, not made for it.",
            width=220,
            **bound("winter_allowance", round(100 * scenario.settings.winter_allowance), _set_allowance),
        )


def _known_rounds(scenario: Scenario, parent: Revision | None) -> tuple[str, Scenario, AuditedPlan] | None:
    if has_today(scenario):
        try:
            today = _todays_plan(scenario)
        except InputError:  # the Today page says why
            return None
        return "today's", today.scenario, today.audited
    run = original_run(parent) if parent else None
    if run is None or not run.plan_count:
        return None
    plan = run.front.plans[state.plan_in_view(run)]
    places = {*plan.audit.open_sites, *(visit.id for route in plan.plan.routes for visit in route.visits)}
    return ("the original's", scenario, plan) if places <= scenario.place_by_id.keys() else None


def _set_allowance(percent: int) -> None:
    state.edit_settings({"winter_allowance": percent / 100})
