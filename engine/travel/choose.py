"""The one way of travelling that a scenario describes."""

from engine.scenario.cache import per_scenario
from engine.scenario.scenario import Scenario
from engine.travel.lines import StraightLines
from engine.travel.links import WithLinks, mirrored
from engine.travel.streets.along_streets import AlongStreets
from engine.travel.travel import Travel


@per_scenario
def travel_for(scenario: Scenario) -> Travel:
    travel = AlongStreets(scenario) if scenario.streets else StraightLines(scenario)
    links = [
        link for link in scenario.links if link.start != link.end and (link.km, link.minutes) != (None, None)
    ]
    if scenario.settings.links_both_ways:
        links = mirrored(links)
    return WithLinks(travel, links) if links else travel
