"""Parts of a route, how two are joined, and when one makes another needless."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from engine.plan.plan import Visit
from engine.scenario.settings import TOLERANCE

NOISE = 1e-9  # a route and its reverse differ by this much


class Span(NamedTuple):
    """Work that, begun at t, ends at max(t + minutes, soonest_end). It must be begun by `latest_start`."""

    minutes: float = 0.0
    soonest_end: float = -inf
    latest_start: float = inf

    @property
    def shortest(self) -> float:
        """With the waiting that no choice of start avoids."""
        return max(self.minutes, self.soonest_end - self.latest_start)


def span_of(drive: float, opens: float, closes: float, work: float) -> Span:
    return Span(drive + work, opens + work, closes - drive)


def in_turn(first: Span, second: Span) -> Span | None:
    """None where the second cannot be reached in time."""
    if first[1] > second[2] + TOLERANCE:
        return None
    return Span(
        first[0] + second[0], max(first[1] + second[0], second[1]), min(first[2], second[2] - first[0])
    )


class Part(NamedTuple):
    """A figure that no limit or objective reads is left at nothing, so that it tells no two parts apart."""

    money: float = 0.0
    km: float = 0.0
    trips: int = 0
    span: Span = Span()  # with no waiting in any queue
    breaks: int = 0
    sites: int = 0  # a bit for each that it needs open
    marks: int = 0  # a bit for each site, waste and stop, where it matters whose tonnes go where
    queues: tuple[int, ...] = ()  # the sites at which its wait depends on the other routes, in order
    between: tuple[Span, ...] = ()  # where those waits can make it late: the work before, between and after
    visits: tuple[Visit, ...] = ()


def joined(first: Part, second: Part) -> Part | None:
    span = in_turn(first.span, second.span)
    if span is None or (first.breaks and second.breaks):
        return None
    between: tuple[Span, ...] = ()
    if first.between or second.between:
        before, after = first.between or (first.span,), second.between or (second.span,)
        if (middle := in_turn(before[-1], after[0])) is None:
            return None
        between = (*before[:-1], middle, *after[1:])
    return Part(
        first.money + second.money,
        first.km + second.km,
        first.trips + second.trips,
        span,
        first.breaks + second.breaks,
        first.sites | second.sites,
        first.marks | second.marks,
        first.queues + second.queues,
        between,
        first.visits + second.visits,
    )


def keep(rivals: list[Part], part: Part) -> None:
    """Add it, unless a rival is as good. Rivals do the same work, so that either can stand for the other."""
    for rival in rivals:
        if is_as_good(rival, part):
            return
    rivals[:] = [rival for rival in rivals if not is_as_good(part, rival)]
    rivals.append(part)


def is_as_good(one: Part, other: Part) -> bool:
    return (
        one.money <= other.money + NOISE
        and one.km <= other.km + NOISE
        and one.trips <= other.trips
        and not one.sites & ~other.sites
        and _is_as_quick(one.span, other.span)
        and all(map(_is_as_quick, one.between, other.between))
    )


def _is_as_quick(one: Span, other: Span) -> bool:
    return one[0] <= other[0] + NOISE and one[1] <= other[1] + NOISE and one[2] >= other[2] - NOISE


Waits = tuple[int, ...]  # the sum of the waits at these sites, sorted; one may come twice


def room_for_waits(part: Part) -> dict[Waits, float]:
    """The minutes that each run of waits may take before a window is missed."""
    room: dict[Waits, float] = {}
    for first, earlier in enumerate(part.between):
        ready = earlier.soonest_end
        for last, later in enumerate(part.between[first + 1 :], first + 1):
            waits = tuple(sorted(part.queues[first:last]))
            room[waits] = min(room.get(waits, inf), later.latest_start - ready + TOLERANCE)
            ready += later.minutes
    return room


def lengths_with_waits(part: Part) -> dict[Waits, float]:
    """The route lasts the greatest of these minutes, each with its waits added."""
    lengths = {tuple(sorted(part.queues)): part.span.minutes}
    lengths[()] = part.span.shortest
    for hurried, early in enumerate(part.between):
        start = early.latest_start - _minutes(part.between[:hurried])
        for held, late in enumerate(part.between[hurried:], hurried):
            end = late.soonest_end + _minutes(part.between[held + 1 :])
            waits = tuple(sorted(part.queues[:hurried] + part.queues[held:]))
            lengths[waits] = max(lengths.get(waits, -inf), end - start)
    return lengths


def _minutes(spans: Sequence[Span]) -> float:
    return sum(span.minutes for span in spans)
