"""Lays out the memory of one search, and switches off what its scenario does not use."""

import numpy as np

from engine.compiling.memory import Record
from engine.routing.kernel import layout
from engine.routing.kernel.keeping import OBJECTIVES
from engine.routing.kernel.layout import FACTS, HUGE, NEVER, STATION, TOTALS
from engine.routing.kernel.openings import OPENINGS
from engine.routing.kernel.search import Search
from engine.routing.network import Network

ARCHIVE_SIZE = 200


def new_search(network: Network, archives: bool) -> Record:
    search = Record(Search)
    _describe(search, network)
    _switch_features(search, network)
    stops, sites, wastes = search.stop_count, search.site_count + 1, search.waste_count
    trips = stops + 3  # a move may open a trip before it drops another
    visits = stops + trips * (2 + search.most_tips)
    consignments = wastes * int((network.sites["kind"] == STATION).sum()) + 1
    slots = ARCHIVE_SIZE if archives else 0
    search.update(
        first_tip=stops + 2 * trips, tour_size=stops * (3 + search.most_tips) + 2, archive_size=slots, stamp=1
    )
    for prefix in ("", "old_"):
        lengths = {"visits": visits, "trips": trips, "loads": trips * wastes, "routes": trips, "sites": sites}
        lengths |= {"stocks": sites * wastes, "consignments": consignments, "totals": TOTALS, "hauls": TOTALS}
        search.allocate(**{prefix + name: length for name, length in lengths.items()})
    search.allocate(
        **dict.fromkeys(("weights", "least_weights", "most_weights", "feasible_for"), TOTALS),
        **dict.fromkeys(("best_visits", "changed", "is_changed"), visits),
        **dict.fromkeys(("removed", "keys", "turns", "focus"), stops + 1),
        **dict.fromkeys(("chain", "old_chain", "path", "path_left", "path_price", "cargo"), wastes + 1),
        ends=4 * stops + 16,
        least_fees=wastes,
        bases=sites,
        outlets=sites,
        spans=4 * visits if search.timed else 0,
        timing_known=2 * visits if search.timed else 0,
        best_vehicles=trips,
        best_consignments=consignments,
        archive_mix=OBJECTIVES * FACTS,
        archive_values=(slots + 1) * OBJECTIVES,
        archive_facts=slots * FACTS,
        archive_tours=slots * search.tour_size,
        archive_consignments=slots * consignments,
        tour=search.tour_size,
        facts=FACTS,
        piece=2 * stops + 1,
        pieces=2,
        openings=OPENINGS,
        site_figures=2 * sites,
        tour_counts=search.vehicle_count,
    )
    search.visits["trip"] = search.trips["route"] = search.routes["vehicle"] = search.best_vehicles[:] = -1
    search.trips["index"] = search.routes["index"] = np.arange(trips)
    return search


def _describe(search: Record, network: Network) -> None:
    ground, scenario, settings = network.ground, network.scenario, network.scenario.settings
    near, near_km = ground.neighbours
    flat = layout.BLOCKS if settings.metric == "manhattan" else layout.PLANE
    typical = max(network.stops["tonnes"].mean(), 1e-4)
    search.update(
        stop_count=len(ground.stops),
        free_stops=ground.free_stops,
        waste_count=network.kinds.count,
        site_count=len(ground.sites),
        vehicle_count=len(network.fleet),
        collectors=len(network.collectors),
        node_count=len(ground.calls),
        first_site_node=ground.first_site_node,
        most_tips=network.most_tips,
        near_count=near.shape[1],
        far=network.far,
        detour=scenario.detour,
        shape=layout.GLOBE if scenario.geographic else flat,
        rounding={"none": layout.EXACT, "nearest": layout.NEAREST, "up": layout.UP}[settings.rounding],
        queue={"off": layout.NO_QUEUE, "trucks": layout.TRUCKS, "tonnes": layout.TONNES}[settings.queue],
        queue_minutes=settings.queue_hours * settings.cycle_days * 60,
        step=0.05 * typical,
        curve=1 / typical,
        points=network.points,
        stops=network.stops.copy(),
        amounts=network.amounts,
        stop_of=ground.stop_of,
        near=near.ravel(),
        near_km=near_km.astype(np.float32).ravel(),
        vehicles=network.vehicles.copy(),
        shuttles=network.shuttles,
    )


def _switch_features(search: Record, network: Network) -> None:
    sites, collectors = network.sites, network.trucks
    windows = (network.stops["closes"] < NEVER).any() or (sites["closes"] < NEVER).any()
    timed = windows or (collectors["break_min"] > 0).any()
    capped = (collectors["max_km"] < HUGE).any() or (collectors["max_minutes"] < HUGE).any()
    binding = sites["capacity"] < network.stops["tonnes"].sum() * 1.001
    weighs = (
        network.hauling or search.queue > 0 or (binding | (sites["minimum"] > 0) | (sites["fee"] != 0)).any()
    )
    compartments = (network.compartments < HUGE).any()
    tips_weighed = weighs and (sites["kind"][:-1] != layout.DEPOT).any()
    search.update(
        tabled=bool(network.ground.tables),
        one_table=len(network.ground.tables) == 1 and not network.own_minutes,
        own_minutes=network.own_minutes,
        symmetric=network.ground.straight,
        two_way=network.ground.first_site_node > len(network.stops),
        has_plants=network.scenario.has_plants,
        hauling=network.hauling,
        compartments=compartments,
        tasked=any(tasks.view(float).any() for tasks in network.tasks),
        timed=timed,
        limited=timed or capped or "longest_route" in network.scenario.settings.objectives,
        weighs=weighs,
        by_waste=compartments or tips_weighed,
    )
