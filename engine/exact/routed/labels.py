"""Parts of a route, how two are joined, and when one makes another needless."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from engine.plan.plan import Visit
from engine.routing.duration_segment import DurationSegment, earliest_end, merge
from engine.scenario.settings import TOLERANCE

NOISE = 1e-9  # a route and its reverse differ by this much
INSTANT = DurationSegment(0.0, 0.0, -inf, inf)


def span_of(drive: float, opens: float, closes: float, work: float) -> DurationSegment:
    return DurationSegment(drive + work, 0.0, opens - drive, closes - drive)


def in_turn(first: DurationSegment, second: DurationSegment) -> DurationSegment | None:
    """None where the second cannot be reached in time."""
    both = merge(first, 0.0, second)
    return both if both.time_warp <= TOLERANCE else None


class Label(NamedTuple):
    """A figure that no limit or objective reads is left at nothing, so that it tells no two parts apart."""

    money: float = 0.0
    km: float = 0.0
    trips: int = 0
    span: DurationSegment = INSTANT  # with no waiting in any queue
    breaks: int = 0
    sites: int = 0  # a bit for each that it needs open
    marks: int = 0  # a bit for each site, waste and stop, where it matters whose tonnes go where
    queues: tuple[int, ...] = ()  # the sites at which its wait depends on the other routes, in order
    between: tuple[
        DurationSegment, ...
    ] = ()  # where those waits can make it late: the work before, between and after
    visits: tuple[Visit, ...] = ()
    opens_late: bool = False  # its base or first stop, after the break is over; such a route takes none


def joined(first: Label, second: Label) -> Label | None:
    span = in_turn(first.span, second.span)
    if span is None or (first.breaks and second.breaks):
        return None
    between: tuple[DurationSegment, ...] = ()
    if first.between or second.between:
        before, after = first.between or (first.span,), second.between or (second.span,)
        if (middle := in_turn(before[-1], after[0])) is None:
            return None
        between = (*before[:-1], middle, *after[1:])
    return Label(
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
        first.opens_late or (second.opens_late and not first.visits),
    )


def keep(rivals: list[Label], label: Label) -> None:
    """Add it, unless a rival is as good. Rivals do the same work, so that either can stand for the other."""
    for rival in rivals:
        if is_as_good(rival, label):
            return
    rivals[:] = [rival for rival in rivals if not is_as_good(label, rival)]
    rivals.append(label)


def is_as_good(one: Label, other: Label) -> bool:
    return (
        one.money <= other.money + NOISE
        and one.km <= other.km + NOISE
        and one.trips <= other.trips
        and not one.sites & ~other.sites
        and _is_as_quick(one.span, other.span)
        and all(map(_is_as_quick, one.between, other.between))
    )


def _is_as_quick(one: DurationSegment, other: DurationSegment) -> bool:
    return (
        one.duration <= other.duration + NOISE
        and one.latest_start >= other.latest_start - NOISE
        and earliest_end(one) <= earliest_end(other) + NOISE
    )


Waits = tuple[int, ...]  # the sum of the waits at these sites, sorted; one may come twice


def room_for_waits(label: Label) -> dict[Waits, float]:
    """The minutes that each run of waits may take before a window is missed."""
    room: dict[Waits, float] = {}
    for first, earlier in enumerate(label.between):
        ready = earliest_end(earlier)
        for last, later in enumerate(label.between[first + 1 :], first + 1):
            waits = tuple(sorted(label.queues[first:last]))
            room[waits] = min(room.get(waits, inf), later.latest_start - ready + TOLERANCE)
            ready += later.duration
    return room


def lengths_with_waits(label: Label) -> dict[Waits, float]:
    """The route lasts the greatest of these minutes, each with its waits added."""
    lengths = {tuple(sorted(label.queues)): _minutes(label.between or (label.span,))}
    lengths[()] = label.span.duration
    for hurried, early in enumerate(label.between):
        start = early.latest_start - _minutes(label.between[:hurried])
        for held, late in enumerate(label.between[hurried:], hurried):
            end = earliest_end(late) + _minutes(label.between[held + 1 :])
            waits = tuple(sorted(label.queues[:hurried] + label.queues[held:]))
            lengths[waits] = max(lengths.get(waits, -inf), end - start)
    return lengths


def _minutes(spans: Sequence[DurationSegment]) -> float:
    return sum(span.duration for span in spans)
