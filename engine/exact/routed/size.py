"""Whether a scenario's routes can be listed, judged in a moment from a few of its stops."""

from collections.abc import Callable, Sequence
from math import log
from typing import NamedTuple

from engine.exact.model import TooLargeError
from engine.exact.routed.enumeration import Effort, OutOfEffortError, list_options
from engine.exact.routed.hauls import check_tours, most_stops_for_piles
from engine.exact.routed.instance import Instance
from engine.plan.wording import counted
from engine.scenario.records import Stop
from engine.scenario.scenario import Scenario

MOST_EFFORT = 3_000_000
MOST_OPTIONS = 60_000
MOST_STOPS = 60
TRIAL_EFFORT = 50_000
FEWER_SITES = "fewer candidate sites or types of truck"


class Trial(NamedTuple):
    stops: int
    effort: int
    options: int


def check_size(scenario: Scenario, stops: Sequence[Stop]) -> None:
    """Refuses only what is too large even if the work grows no faster than it has in the trials."""
    check_tours(Instance(scenario, ()))
    trials = _trials(scenario, stops)
    reach = _reach(trials, _as_a_power) if len(trials) > 1 else MOST_STOPS
    if len(stops) > min(reach, _most_by_piles(scenario, stops)):
        raise too_large(scenario, stops, trials)


def too_large(scenario: Scenario, stops: Sequence[Stop], trials: list[Trial] | None = None) -> TooLargeError:
    trials = _trials(scenario, stops) if trials is None else trials
    size = min(_reach(trials, _by_a_factor) if len(trials) > 1 else len(trials), len(stops) - 1)
    size = int(min(size, _most_by_piles(scenario, stops)))
    has = f"This scenario is too large for the exact method: it has {counted(len(stops), 'stop')} to route"
    if size < 1:
        return TooLargeError(f"{has}, and too many ways to unload. It would need {FEWER_SITES}.")
    return TooLargeError(
        f"{has}. With these sites and trucks about {size} would work, and more with {FEWER_SITES}."
    )


def _most_by_piles(scenario: Scenario, stops: Sequence[Stop]) -> float:
    """The stops of locked routes add to the piles too."""
    return most_stops_for_piles(Instance(scenario, ())) - (len(scenario.stops) - len(stops))


def _trials(scenario: Scenario, stops: Sequence[Stop]) -> list[Trial]:
    trials: list[Trial] = []
    effort = Effort(TRIAL_EFFORT)
    # Neighbours in a table are often alike, so take them from all over it.
    mixed = [stop for offset in range(7) for stop in stops[offset::7]]
    for count in range(1, min(len(stops), MOST_STOPS) + 1):
        before = effort.spent
        try:
            options = list_options(Instance(scenario, mixed[:count]), (1 << count) - 1, effort)
            listed = sum(1 for _ in options)
        except OutOfEffortError:
            break
        trials.append(Trial(count, max(effort.spent - before, 1), max(listed, 1)))
    return trials


def _reach(trials: list[Trial], measure: Callable[[float], float]) -> int:
    """The most stops within the limits, if the logarithm of the work is a straight line in this measure."""
    earlier, last = trials[max(len(trials) - 3, 0)], trials[-1]
    for count in range(last.stops + 1, MOST_STOPS + 1):
        ahead = (measure(count) - measure(last.stops)) / (measure(last.stops) - measure(earlier.stops))
        effort = log(last.effort) + ahead * log(last.effort / earlier.effort)
        options = log(last.options) + ahead * log(last.options / earlier.options)
        if effort > log(MOST_EFFORT) or options > log(MOST_OPTIONS):
            return count - 1
    return MOST_STOPS


def _as_a_power(stops: float) -> float:
    return log(stops)


def _by_a_factor(stops: float) -> float:
    return stops
