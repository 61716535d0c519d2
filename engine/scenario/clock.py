"""Clock times recur daily; a plan needs them on one line of minutes."""

from math import inf
from typing import NamedTuple

from engine.scenario.cache import per_scenario
from engine.scenario.scenario import Scenario

DAY = 24 * 60


class Window(NamedTuple):
    """Minutes from the midnight before the working day begins. They may be negative, or more than a day."""

    opens: float
    closes: float


ALWAYS = Window(-inf, inf)
CALENDAR_DAY = Window(0, DAY)


def working_day(scenario: Scenario) -> Window:
    """On which plans are made."""
    return possible_days(scenario)[0]


@per_scenario
def possible_days(scenario: Scenario) -> tuple[Window, ...]:
    """The working day. Where that is only inferred, a given route may instead keep to the calendar day."""
    sites = [site for site in scenario.sites if site.status != "excluded"]
    bases = [_first_occurrence(site.opens, site.closes) for site in sites if site.is_base]
    if given := [hours for hours in bases if hours != ALWAYS]:
        return (_covering(given),)
    stops = {_first_occurrence(stop.opens, stop.closes) for stop in scenario.stops} - {ALWAYS}
    plants = {_first_occurrence(site.opens, site.closes) for site in sites if site.is_plant}
    days = [Window(start, start + DAY) for start in range(0, DAY, 60) if stops]
    tightest = min(days, key=lambda day: _spread(stops, plants, day), default=CALENDAR_DAY)
    return tuple(dict.fromkeys((tightest, CALENDAR_DAY)))


def _spread(stops: set[Window], plants: set[Window], day: Window) -> tuple[float, float]:
    """On this day, the longest that a load must wait for a plant, and the least time to meet every window."""
    placed = [_best_occurrence(hours, day) for hours in stops]
    first, last = min(hours.closes for hours in placed), max(hours.opens for hours in placed)
    wait = 0.0
    if plants and ALWAYS not in plants:
        opens, closes = zip(*(_best_occurrence(hours, day) for hours in plants), strict=True)
        wait = max(min(opens) - first, 0.0) if last <= max(closes) else inf
    return wait, max(last - first, 0.0)


def _covering(given: list[Window]) -> Window:
    """From the first opening to the last closing."""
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
