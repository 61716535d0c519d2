"""The Stress test page."""

from functools import cache

import streamlit as st

from dashboard.choices import ask_plan
from dashboard.compare.shown import Shown
from dashboard.navigation import link_to
from dashboard.stress_page.curve import show_curve
from dashboard.stress_page.findings import is_hazardous, show_rates, show_weak_spots, stress_of
from dashboard.text import plain
from dashboard.verdicts import explain_no_plan, usable_run, warn_if_outdated
from engine.stress import DAYS, USUAL_CORRELATION, is_uncertain
from engine.workspace.runs import Run

METHOD = f"""
The plan is worked on {DAYS:,} simulated days, with the same routes and starting times. Nobody reorders
stops or adds a trip.

- Each amount of waste, service time and capacity that you gave as a range is drawn from its trapezoid:
  equally likely between the two middle figures, and less so towards the ends.
- Amounts of waste share the day's ups and downs, as after a holiday, as strongly as the slider says.
  Times and capacities vary on their own.
- Driving times and queues stay as planned, and hauls take whatever the stations have.
- In a cycle of several days, each is simulated {DAYS:,} times and held against a site's daily capacity.
"""
HAZARDOUS_METHOD = f"""
The plan's periods are simulated {DAYS:,} times. Each period is drawn anew, and stocks carry over.

- Each amount of waste and capacity that you gave as a range is drawn from its trapezoid. Amounts share a
  period's ups and downs as strongly as the slider says.
- Each place sends, processes and keeps the same shares of what it really has as in the plan. Nobody redirects
  waste.
"""


def show() -> None:
    if (run := usable_run("to test a plan")) is None:
        return
    if not run.front.plans:
        explain_no_plan(run.front)
    elif not is_uncertain(run.front.scenario):
        st.info(
            "These plans were made from single figures, so every day would be the same. Give a ± % spread "
            "under the confidence sliders, or write amounts as ranges such as 0.8|1|1.3, and optimise again.",
            icon=":material/info:",
        )
        link_to("optimise", "Set a spread")
    else:
        warn_if_outdated(run)
        _show_test(run)


def _show_test(run: Run) -> None:
    plans, together, method = st.columns([3, 2, 1.2], vertical_alignment="bottom", gap="medium")
    with plans:
        index = ask_plan(run, plain(f"Plan of {run.label}"), "stress-plan")
    shown = Shown(f"Plan {index + 1}", run.front.scenario, run.front.plans[index])
    percent = together.slider(
        "How far the stops' waste varies together",
        0,
        100,
        round(USUAL_CORRELATION * 100),
        step=10,
        format="%d %%",
        help="At 0 % one stop's heavy day says nothing about the next stop's, and a truckload evens out. "
        "At 100 % all stops are heavy on the same days, which is the worst case.",
    )
    how = HAZARDOUS_METHOD if is_hazardous(shown.scenario) else METHOD
    method.popover("Method", icon=":material/info:", type="tertiary").markdown(how)
    with st.spinner("Simulating…"):
        stress = stress_of(shown.scenario, shown.plan, _same(percent))
    show_rates(shown.scenario, stress)
    show_weak_spots(shown, stress)
    show_curve(shown, stress, _same(percent))


@cache
def _same(percent: int) -> float:
    """One object for each share, since results are remembered by identity."""
    return percent / 100
