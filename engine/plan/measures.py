"""What crews notice of a plan's rounds, as pages, reports and commands name and round it."""

from collections import Counter
from collections.abc import Mapping

from engine.plan.findings import Audit
from engine.plan.wording import counted, figure
from engine.scenario.cells import significant
from engine.scenario.objectives import OBJECTIVES
from engine.scenario.scenario import Scenario

SHARES = ("overlap", "changed", "day_changes")  # objectives too, in % of the stops
DAY = "Working day"
NOTICED_OVERLAP = 5  # % of the stops


def shares_in(measures: Mapping[str, float]) -> list[str]:
    return [name for name in SHARES if name in measures]


def labelled_shares(measures: Mapping[str, float]) -> dict[str, float]:
    return {OBJECTIVES[name].label: measures[name] for name in shares_in(measures)}


def share_figure(share: float) -> str:
    """Whole, but one stop in a thousand is not none, and all but one are not all."""
    if 99 < share < 100:
        return figure(100 - significant(100 - share, 1), 100)
    return figure(round(share) if share >= 1 else significant(share, 1))


def percent(share: float) -> str:
    return f"{share_figure(share)} %"


def day_figures(measures: Mapping[str, float]) -> str:
    """The hours of the shortest working day and the longest, such as "6.5–7.9"."""
    return "–".join(dict.fromkeys(f"{measures[name]:,.1f}" for name in ("shortest_day", "longest_day")))


def day_range(measures: Mapping[str, float]) -> str:
    return f"{day_figures(measures)} h"


def measures_words(measures: Mapping[str, float]) -> str:
    """Such as "17 trucks, days of 6.5–7.9 h, overlap 4 %, stops moved 12 %"."""
    shares = (f"{label.lower()} {percent(share)}" for label, share in labelled_shares(measures).items())
    return ", ".join([counted(measures["trucks"], "truck"), f"days of {day_range(measures)}", *shares])


def trucks_by_day(scenario: Scenario, audit: Audit) -> str:
    """Such as "trucks out: 2 on Mon, 3 on Tue"; blank without a calendar of several days."""
    calendar, out = scenario.settings.calendar, Counter(route.day for route in audit.routes)
    if not (scenario.has_calendar and calendar.count > 1 and out):
        return ""
    name = calendar.label if calendar.weekdays else calendar.name
    return "trucks out: " + ", ".join(f"{out[day]} on {name(day)}" for day in sorted(out))
