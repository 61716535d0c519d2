"""Clock times recur daily; a plan needs them on one line of minutes."""

from math import inf
from typing import NamedTuple

from engine.scenario.scenario import Scenario

DAY = 24 * 60


class Window(NamedTuple):
    """Minutes from the midnight before the bases open. They may be negative, or more than a day."""

    opens: float
    closes: float


ALWAYS = Window(-inf, inf)


def working_day(scenario: Scenario) -> Window:
    """From the first opening to the last closing of the bases that have hours."""
    given = [
        _first_occurrence(site.opens, site.closes)
        for site in scenario.sites
        if site.is_base and site.status != "excluded"
    ]
    given = [hours for hours in given if hours != ALWAYS]
    if not given:
        return Window(0, DAY)
    longest = max(given, key=lambda hours: hours.closes - hours.opens)
    aligned = [_best_occurrence(hours, longest) for hours in given]
    return Window(min(hours.opens for hours in aligned), max(hours.closes for hours in aligned))


def window(opens: float | None, closes: float | None, day: Window) -> Window:
    """The occurrence of these clock times that overlaps most with the working day."""
    hours = _first_occurrence(opens, closes)
    return hours if hours == ALWAYS else _best_occurrence(hours, day)


def break_window(earliest: float | None, latest: float | None, day: Window) -> Window:
    """When a break may begin. Unlike a window's, equal ends mean that very minute."""
    if earliest is not None and earliest == latest:
        return _best_occurrence(Window(earliest, earliest), day)
    return window(earliest, latest, day)


def clock_text(minutes: float) -> str:
    hour, minute = divmod(round(minutes) % DAY, 60)
    return f"{hour:02d}:{minute:02d}"


def _first_occurrence(opens: float | None, closes: float | None) -> Window:
    if opens is None or closes is None or opens % DAY == closes % DAY:
        return ALWAYS
    return Window(opens, closes if closes > opens else closes + DAY)


def _best_occurrence(hours: Window, day: Window) -> Window:
    # Where none overlaps, the "overlap" is minus the gap, so the nearest wins.
    occurrences = [Window(hours.opens + shift, hours.closes + shift) for shift in (0, DAY, -DAY)]
    return max(occurrences, key=lambda one: min(one.closes, day.closes) - max(one.opens, day.opens))
