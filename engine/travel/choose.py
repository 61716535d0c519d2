"""The one way of travelling that a scenario describes."""

from weakref import WeakKeyDictionary

from engine.scenario.scenario import Scenario
from engine.travel.lines import StraightLines
from engine.travel.travel import Travel

_made: WeakKeyDictionary[Scenario, Travel] = WeakKeyDictionary()


def travel_for(scenario: Scenario) -> Travel:
    if scenario not in _made:
        _made[scenario] = StraightLines(scenario)
    return _made[scenario]
