"""Stops and sites that the streets do not join."""

from collections.abc import Iterator, Sequence
from math import inf

from engine.feasibility.routed.resources import Resources
from engine.plan.wording import called, listed
from engine.scenario.problems import Problem
from engine.scenario.records import Site, Stop, Street
from engine.travel.choose import travel_for
from engine.travel.streets.diagnostics import diagnose_streets

ADVICE = 'Decide on the Streets page, or set snap_to = "reachable" to use the nearest street that works.'


def stranded_stops(resources: Resources) -> Iterator[Problem]:
    scenario = resources.scenario
    if not scenario.streets or scenario.links:
        return
    survey, travel, speed = diagnose_streets(scenario), travel_for(scenario), resources.trucks[0].speed_kmh
    stranded = {place.id for place in survey.stranded_places} | {one.id for one in survey.stranded_streets}
    tips = list({tip.id: tip for base in resources.bases for tip in resources.tips_of(base)}.values())
    ends = [*resources.bases, *(tips if any(not truck.returns for truck in resources.trucks) else ())]

    def joins(sites: Sequence[Site], stop: Stop, towards_site: bool) -> bool:
        legs = (((site.id, False), (stop.id, way)) for site in sites for way in travel.directions(stop.id))
        return any(travel.leg(*(leg[::-1] if towards_site else leg), speed).km < inf for leg in legs)

    def is_cut_off(stop: Stop) -> bool:
        must_unload = any(amount.most for amount in stop.waste.values())
        unloads = not must_unload or joins(tips, stop, True)
        return not (
            joins(resources.bases, stop, False) and unloads and (not must_unload or joins(ends, stop, True))
        )

    apart = next((sites for sites in (resources.bases, tips) if all(one.id in stranded for one in sites)), ())
    cut_off = [stop for stop in scenario.stops if (apart or stop.id in stranded) and is_cut_off(stop)]
    if apart and any(stop.id not in stranded for stop in cut_off):
        names = listed(map(called, apart))
        yield Problem(f"No street leads both to and from {names}. {ADVICE}", "sites")
        return
    for stop in cut_off:
        yield resources.stop_problem(
            f"{called(stop)} cannot be reached from a depot, and left again, along the streets", stop
        )
    if any(not stop.junction for stop in cut_off if not isinstance(stop, Street)):
        yield Problem(ADVICE)
