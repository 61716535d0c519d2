"""Where each waste type goes in a routed plan."""

from collections import defaultdict
from typing import NamedTuple

from engine.plan.findings import Audit
from engine.scenario.scenario import Scenario
from engine.scenario.settings import TOLERANCE


class Stream(NamedTuple):
    waste: str
    start: str | None  # a station, or None for the stops
    end: str
    tonnes: float  # planned


def waste_streams(scenario: Scenario, audit: Audit) -> list[Stream]:
    hauled: defaultdict[tuple[str, str, str], float] = defaultdict(float)
    arrived: defaultdict[tuple[str, str], float] = defaultdict(float)
    for haul in audit.hauls:
        for station, tonnes in haul.fetched.items():
            hauled[haul.waste, station, haul.plant] += tonnes
            arrived[haul.waste, haul.plant] += tonnes
    collected = [
        Stream(waste, None, site.id, tonnes - arrived[waste, site.id])
        for site in audit.sites
        if site.unloadings
        for waste, tonnes in site.by_waste.items()
    ]
    streams = [*collected, *(Stream(*leg, tonnes) for leg, tonnes in hauled.items())]
    order = {waste: place for place, waste in enumerate(scenario.wastes)}
    return sorted((one for one in streams if one.tonnes > TOLERANCE), key=lambda one: order[one.waste])
