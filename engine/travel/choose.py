"""The one way of travelling that a scenario describes."""

from weakref import WeakKeyDictionary

from engine.scenario.scenario import Scenario
from engine.travel.lines import StraightLines
from engine.travel.links import WithLinks
from engine.travel.streets.along_streets import AlongStreets
from engine.travel.travel import Travel

_made: WeakKeyDictionary[Scenario, Travel] = WeakKeyDictionary()


def travel_for(scenario: Scenario) -> Travel:
    if scenario not in _made:
        _made[scenario] = _choose(scenario)
    return _made[scenario]


def _choose(scenario: Scenario) -> Travel:
    travel = AlongStreets(scenario) if scenario.streets else StraightLines(scenario)
    links = [
        link for link in scenario.links if link.start != link.end and (link.km, link.minutes) != (None, None)
    ]
    return WithLinks(travel, links) if links else travel
