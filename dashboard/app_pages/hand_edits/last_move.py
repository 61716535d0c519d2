"""The hours of the rounds that the last edit touched, and the plan's cost, overlap and moved stops."""

from collections.abc import Iterator

import streamlit as st

from dashboard.ui.text import objective_title, plain, short_number
from engine.editing.day_choices import days_text
from engine.editing.edited_plan import EditedPlan
from engine.editing.effect import RoundChange, changed_rounds
from engine.plan.measures import labelled_shares
from engine.plan.wording import counted, round_title, shortened
from engine.scenario.calendar import Calendar

MOST_ROUNDS = 4


def show_last_move(previous: EditedPlan, current: EditedPlan) -> None:
    before, after, calendar = (
        previous.audited.audit,
        current.audited.audit,
        current.scenario.settings.calendar,
    )
    changes = changed_rounds(before, after, current.has_days)
    if not changes and before.measures == after.measures:
        return
    # The round that gained the stops, and those that lost most.
    rest = changes[1 : 1 - MOST_ROUNDS]
    rows = [row for change in changes if change not in rest for row in _rows(change, calendar)]
    if calendar.count > 1 and before.trucks != after.trucks:
        rows.append(("Trucks", str(before.trucks), str(after.trucks)))
    cost = objective_title("cost", current.scenario.settings.currency)
    rows.append((cost, short_number(before.values["cost"]), short_number(after.values["cost"])))
    was, now = labelled_shares(before.measures), labelled_shares(after.measures)
    rows += [(label, f"{was[label]:.1f} %", f"{now[label]:.1f} %") for label in now if label in was]
    lines = [f"| {plain(what)} | {plain(old)} | **{plain(new)}** |" for what, old, new in rows]
    with st.container(key="last_move", gap=None):
        st.markdown("\n".join(["| Last edit | Before | After |", "|---|--:|--:|", *lines]))
        if rest:
            st.caption(f"It also changed {counted(len(rest), 'more round')}.")


def _rows(change: RoundChange, calendar: Calendar) -> Iterator[tuple[str, ...]]:
    title = shortened(round_title(change.round))
    if change.days:
        yield title, days_text(calendar, change.days_before), days_text(calendar, change.days)
    if not change.days or change.hours != change.hours_before:
        yield (
            title,
            "new" if change.hours_before is None else hours_text(change.hours_before),
            "gone" if change.hours is None else hours_text(change.hours),
        )


def hours_text(hours: float) -> str:
    """A round with a stop that no street leads to has no end."""
    return f"{hours:.2f}\u00a0h" if hours < float("inf") else "–"
