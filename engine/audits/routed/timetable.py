"""When a route starts and where it takes its break, so that it is on time and as short as can be."""

from collections.abc import Sequence
from itertools import accumulate
from math import inf
from typing import NamedTuple

from engine.scenario.clock import ALWAYS, DAY, Window
from engine.scenario.settings import FLOAT_NOISE, TOLERANCE

USUAL_START = 6 * 60  # where the base has no hours, and any start is as good


class Step(NamedTuple):
    """A drive, and then work that must begin within a window. A route's first step is leaving its base."""

    drive: float
    window: Window
    work: float
    is_same_address: bool = False  # as the step before


class Pause(NamedTuple):
    minutes: float
    window: Window  # in which it begins


class Timetable(NamedTuple):
    arrivals: list[float]  # one for each step
    beginnings: list[float]
    ends: float
    break_starts: float | None
    time_warp: float


class DurationSegment(NamedTuple):
    """Consecutive steps, summed up as by Vidal et al. (2013)."""

    minutes: float  # the least that they take, with waiting
    time_warp: float  # how far the clock would have to be put back to keep their windows
    earliest: float  # the starts that achieve both
    latest: float

    def merge(self, other: "DurationSegment") -> "DurationSegment":
        reached = self.minutes - self.time_warp
        wait = max(other.earliest - reached - self.latest, 0.0)
        time_warp = max(self.earliest + reached - other.latest, 0.0)
        return DurationSegment(
            self.minutes + other.minutes + wait,
            self.time_warp + other.time_warp + time_warp,
            max(other.earliest - reached, self.earliest) - wait,
            min(other.latest - reached, self.latest) + time_warp,
        )


def best_timetable(steps: Sequence[Step], pause: Pause | None) -> Timetable:
    """Where no timetable keeps every window, the one that is least late.

    The break falls within an address only where any other place would make the route later or longer.
    """
    if pause is None and all(step.window == ALWAYS for step in steps):
        return _follow(USUAL_START, steps, None, None, 0.0)
    segments = [_segment(step) for step in steps]
    heads = list(accumulate(segments, DurationSegment.merge))
    whole, break_before = heads[-1], None
    if pause:
        whole = whole.merge(DurationSegment(0.0, 0.0, -inf, pause.window.closes))
    if pause and (whole.time_warp > TOLERANCE or whole.minutes > heads[-1].minutes):
        tail = DurationSegment(0.0, 0.0, *ALWAYS)
        for index in range(len(steps) - 1, 0, -1):
            step = steps[index]
            # The break may interrupt the drive, so it is as if taken on arriving, that much later.
            rest = Step(
                step.drive, Window(pause.window.opens, pause.window.closes + step.drive), pause.minutes
            )
            rested = (
                heads[index - 1].merge(_segment(rest)).merge(_segment(step._replace(drive=0.0))).merge(tail)
            )
            if break_before is None:
                wins_tie = False
            elif step.is_same_address != steps[break_before].is_same_address:
                wins_tie = not step.is_same_address
            else:
                wins_tie = rested.earliest <= whole.earliest + TOLERANCE
            if _is_better(rested, whole, wins_tie):
                whole, break_before = rested, index
            tail = segments[index].merge(tail)
    # Where the working day began the evening before its break, the usual start is on the break's morning.
    usual = USUAL_START + DAY * bool(pause and pause.window.closes > USUAL_START + DAY)
    wanted = usual if steps[0].window == ALWAYS else whole.earliest
    start = min(max(wanted, whole.earliest), whole.latest)
    return _follow(start, steps, pause, break_before, whole.time_warp)


def _follow(
    start: float, steps: Sequence[Step], pause: Pause | None, break_before: int | None, time_warp: float
) -> Timetable:
    clock, break_starts = start, None
    arrivals, beginnings = [], []
    for index, step in enumerate(steps):
        arrives = clock + step.drive
        if pause and index == break_before:
            break_starts = max(clock, pause.window.opens)
            arrives = max(arrives, pause.window.opens) + pause.minutes
        begins = max(arrives, step.window.opens)
        arrivals.append(arrives)
        beginnings.append(begins)
        clock = begins + step.work
    return Timetable(arrivals, beginnings, clock, break_starts, time_warp)


def _segment(step: Step) -> DurationSegment:
    return DurationSegment(
        step.drive + step.work, 0.0, step.window.opens - step.drive, step.window.closes - step.drive
    )


def _is_better(one: DurationSegment, other: DurationSegment, wins_tie: bool) -> bool:
    if abs(one.time_warp - other.time_warp) > TOLERANCE:
        return one.time_warp < other.time_warp
    if abs(one.minutes - other.minutes) > FLOAT_NOISE:
        return one.minutes < other.minutes
    return wins_tie
