"""Queues, and the route times that depend on them.

A queue's wait is not linear in its traffic, but it is convex, and the traffic takes only so many values. So
the chords between those values bound the wait from below, and meet it at each of them.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from math import isfinite
from typing import NamedTuple

from engine.exact.model import ROW_TOLERANCE, TooLargeError
from engine.exact.routed.enumeration import Option, first_stop
from engine.exact.routed.instance import members
from engine.exact.routed.labels import Waits, lengths_with_waits, room_for_waits
from engine.exact.routed.linear_sums import COUNTS, LinearSums, Sum, sums
from engine.plan.wording import called
from engine.scenario.settings import FLOAT_NOISE, RELATIVE_TOLERANCE, TOLERANCE

MOST_CHORDS = 5000
Chosen = Sequence[tuple[int, Option]]  # each option with its variable


class Wait(NamedTuple):
    variable: int  # the minutes of one visit
    most: float


def add_times(linear_sums: LinearSums, options: Chosen) -> None:
    visits: defaultdict[int, defaultdict[float, Sum]] = defaultdict(sums)  # by site and the crew's rate
    for variable, option in options:
        for site in option.label.queues:
            visits[site][option.truck.per_minute][variable] += 1
    waits = {site: _add_queue(linear_sums, site, by_rate) for site, by_rate in visits.items()}
    _add_lateness(linear_sums, options, waits)
    if linear_sums.longest is not None:
        _add_longest(linear_sums, linear_sums.longest, options, waits)


def _add_queue(linear_sums: LinearSums, number: int, visits: Mapping[float, Sum]) -> Wait:
    instance, model, site = linear_sums.instance, linear_sums.model, linear_sums.instance.sites[number]
    if instance.settings.queue == "trucks":
        terms = [term for some in visits.values() for term in some.items()]
        levels = [float(count) for count in range(len(instance.stops) + 1)]
    else:
        terms = linear_sums.of_all_wastes(linear_sums.expected, number)
        levels = _possible_tonnes(linear_sums, number)
    curve = [(level, minutes) for level in levels if isfinite(minutes := instance.wait(site, level))]
    traffic = model.add_variable(f"traffic_{site.id}", high=curve[-1][0] + ROW_TOLERANCE)
    model.add_row(f"traffic_{site.id}", [*terms, (traffic, -1.0)], 0, 0)
    most = curve[-1][1] * (1 + RELATIVE_TOLERANCE) + TOLERANCE
    wait = Wait(model.add_variable(f"wait_{site.id}", high=most), most)
    for (level, low), (above, high) in pairwise(curve):
        slope = (high - low) / (above - level)
        if above - level > ROW_TOLERANCE and slope > FLOAT_NOISE:
            model.add_row(f"queue_{site.id}", {wait.variable: 1.0, traffic: -slope}, low=low - slope * level)
    most_visits = int(curve[-1][0]) if instance.settings.queue == "trucks" else len(instance.stops)
    for rate, some in visits.items():
        if rate:
            _pay_for_waiting(linear_sums, site.id, wait, rate, some, most_visits)
    return wait


def _possible_tonnes(linear_sums: LinearSums, number: int) -> list[float]:
    totals, site = {0.0}, linear_sums.instance.sites[number]
    for count, amounts in enumerate(linear_sums.amounts[number].values()):
        totals |= {round(total + amount, 9) for total in totals for amount in amounts}
        if len(totals) > MOST_CHORDS:
            stops = len(linear_sums.amounts[number])
            raise TooLargeError(
                f"This scenario is too large for the exact method: waste of {stops} "
                f"stops can queue at {called(site)}. About {count} would work, and more if trucks queue."
            )
    return sorted(totals)


def _pay_for_waiting(
    linear_sums: LinearSums, site: str, wait: Wait, rate: float, visits: Sum, most_visits: int
) -> None:
    """Visits times the wait, made linear by counting the visits one by one."""
    model = linear_sums.model
    made = [model.add_choice(f"visit_{count}_{site}") for count in range(1, most_visits + 1)]
    model.ranks |= dict.fromkeys(made, COUNTS)
    model.add_row(f"visits_{site}", [*visits.items(), *((visit, -1.0) for visit in made)], 0, 0)
    for earlier, later in pairwise(made):
        model.add_row(f"visit_order_{site}", {earlier: 1.0, later: -1.0}, low=0)
    for count, visit in enumerate(made, 1):
        paid = model.add_variable(f"paid_wait_{count}_{site}")
        model.add_row(
            f"paid_wait_{site}", {paid: 1.0, wait.variable: -1.0, visit: -wait.most}, low=-wait.most
        )
        linear_sums.charge(paid, "transport_cost", rate)


def _add_lateness(linear_sums: LinearSums, options: Chosen, waits: Mapping[int, Wait]) -> None:
    """A chosen route caps each run of its waits. With none chosen, the cap is the most that they can be."""
    caps: defaultdict[tuple[int, Waits], Sum] = sums()
    for variable, option in options:
        if not option.label.queues:
            continue
        room = room_for_waits(option.label)
        for run, minutes in lengths_with_waits(option.label).items():
            left = option.truck.most_minutes - minutes
            room[run] = min(room.get(run, left), left)
        for run, minutes in room.items():
            if run and (cut := _most(run, waits) - minutes) > 0:
                caps[first_stop(option), run][variable] = cut
    for (stop, run), cuts in caps.items():
        terms = [*cuts.items(), *_terms(run, waits, 1.0)]
        linear_sums.model.add_row(
            f"in_time_{linear_sums.instance.stops[stop].id}", terms, high=_most(run, waits)
        )


def _add_longest(linear_sums: LinearSums, longest: int, options: Chosen, waits: Mapping[int, Wait]) -> None:
    lengths: defaultdict[tuple[int, Waits], Sum] = sums()
    for variable, option in options:
        linear_sums.model.floors["longest_route"][variable] = option.label.span.duration / 60 - FLOAT_NOISE
        for run, minutes in lengths_with_waits(option.label).items():
            for stop in (first_stop(option),) if run else members(option.stops):
                if isfinite(minutes):
                    lengths[stop, run][variable] = -minutes - _most(run, waits)
    for (stop, run), minutes_of in lengths.items():
        terms = [(longest, 1.0), *minutes_of.items(), *_terms(run, waits, -1.0)]
        linear_sums.model.add_row(
            f"longest_{linear_sums.instance.stops[stop].id}", terms, low=-_most(run, waits)
        )


def _most(run: Waits, waits: Mapping[int, Wait]) -> float:
    return sum(waits[site].most for site in run)


def _terms(run: Waits, waits: Mapping[int, Wait], sign: float) -> Iterable[tuple[int, float]]:
    return [(waits[site].variable, sign * times) for site, times in Counter(run).items()]
