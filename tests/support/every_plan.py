"""The true front of a tiny routed scenario, by putting every plan to the audit."""

from collections import defaultdict
from functools import partial
from itertools import combinations, permutations, product

from engine.audits.routed import audit_routes
from engine.audits.routed.hauls import dispatch, haulers
from engine.audits.routed.loads import is_station, may_unload
from engine.exact.bounds import efficient
from engine.model.amounts import stop_loads
from engine.plan.plan import Haul, Plan, Route, Visit
from engine.scenario.objectives import minimised
from engine.travel.choose import travel_for


def true_points(scenario):
    audits = map(partial(audit_routes, scenario), every_plan(scenario))
    objectives = scenario.settings.objectives
    return efficient([minimised(audit.values, objectives) for audit in audits if audit.feasible])


def every_plan(scenario):
    for groups in partitions([stop.id for stop in scenario.stops]):
        for routes in product(*(list(_routes(scenario, group)) for group in groups)):
            for hauls in _hauls(scenario, routes):
                yield Plan(routes, hauls)


def partitions(items):
    if not items:
        yield []
        return
    for size in range(len(items)):
        for others in combinations(items[1:], size):
            for rest in partitions([item for item in items[1:] if item not in others]):
                yield [[items[0], *others], *rest]


def _routes(scenario, stops):
    sites = [site for site in scenario.sites if site.status != "excluded"]
    for vehicle, base in product(scenario.vehicles, sites):
        if vehicle.duty == "collect" and base.is_base:
            tips = [site for site in sites if may_unload(scenario, base, site)]
            for order in permutations(stops):
                for visits in _visits(scenario, order, set(), tips):
                    yield Route(vehicle.id, base.id, visits)


def _visits(scenario, stops, on_board, tips):
    if not stops:
        yield from _emptyings(on_board, tips)
        return
    for backwards in travel_for(scenario).directions(stops[0]):
        visit, wastes = Visit(stops[0], backwards), on_board | set(stop_loads(scenario)[stops[0]])
        for rest in _visits(scenario, stops[1:], wastes, tips):
            yield visit, *rest
        for unloading in _emptyings(wastes, tips) if stops[1:] and wastes else ():
            for rest in _visits(scenario, stops[1:], set(), tips):
                yield visit, *unloading, *rest


def _emptyings(on_board, tips):
    if not on_board:
        yield ()
    for site in tips:
        if taken := {waste for waste in on_board if site.takes(waste)}:
            for rest in _emptyings(on_board - taken, tips):
                yield Visit(site.id), *rest


def _hauls(scenario, routes):
    piles = defaultdict(lambda: defaultdict(float))
    for site in audit_routes(scenario, Plan(routes)).sites if scenario.settings.study == "transfer" else ():
        for waste, tonnes in (
            site.by_waste.items() if is_station(scenario, scenario.site_by_id[site.id]) else ()
        ):
            piles[waste][site.id] = tonnes
    for hauls in product(*(list(_hauls_of(scenario, waste, piles[waste])) for waste in piles)):
        yield tuple(haul for some in hauls for haul in some)


def _hauls_of(scenario, waste, piles):
    plants = [site.id for site in scenario.sites if site.is_plant and site.takes(waste)]
    splits = {station: dispatch(scenario, waste, tonnes) for station, tonnes in piles.items()}
    for chosen in product(plants, repeat=len(piles)):
        plant_of = dict(zip(piles, chosen, strict=True))
        shuttles = [
            Haul(
                haulers(scenario, waste, "shuttle")[0].id,
                plant_of[station],
                (Visit(station),),
                split.shuttles,
            )
            for station, split in splits.items()
            if split.shuttles
        ]
        for groups in partitions([station for station, split in splits.items() if split.by_tour]):
            tours = [
                [
                    Haul(vehicle.id, plant_of[group[0]], tuple(map(Visit, order)))
                    for vehicle in haulers(scenario, waste, "tour")
                    for order in permutations(group)
                ]
                for group in groups
            ]
            for some in product(*tours):
                yield [*shuttles, *some]
