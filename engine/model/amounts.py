"""The planned and expected tonnes of each stop."""

from collections.abc import Mapping
from typing import NamedTuple

from engine.scenario.cache import per_scenario
from engine.scenario.scenario import Scenario


class Tonnes(NamedTuple):
    planned: float = 0.0  # for limits
    expected: float = 0.0  # for costs and least throughputs

    def plus(self, more: "Tonnes") -> "Tonnes":
        return Tonnes(self.planned + more.planned, self.expected + more.expected)


NOTHING = Tonnes()
Load = dict[str, Tonnes]  # by waste type; a type is there only if there may be some of it


def add_to(load: Load, more: Mapping[str, Tonnes]) -> None:
    for waste, tonnes in more.items():
        load[waste] = load[waste].plus(tonnes) if waste in load else tonnes


def total(load: Mapping[str, Tonnes]) -> Tonnes:
    planned = expected = 0.0
    for tonnes in load.values():
        planned += tonnes.planned
        expected += tonnes.expected
    return Tonnes(planned, expected)


@per_scenario
def stop_loads(scenario: Scenario) -> Mapping[str, Mapping[str, Tonnes]]:
    confidence = scenario.settings.confidence.waste
    return {
        stop.id: {
            waste: Tonnes(amount.planned_demand(confidence), amount.expected)
            for waste, amount in stop.waste.items()
            if amount.most > 0
        }
        for stop in scenario.stops
    }


@per_scenario
def whole_load(scenario: Scenario) -> Mapping[str, Tonnes]:
    """All that the stops make in a cycle."""
    whole: Load = {}
    for load in stop_loads(scenario).values():
        add_to(whole, load)
    return whole
