"""Lays out the memory of one search, and switches off what its scenario does not use."""

import numpy as np

from engine.compiling.memory import Record
from engine.routing.kernel.incumbent import OBJECTIVES
from engine.routing.kernel.moves.new_trip import OPENINGS
from engine.routing.kernel.state import layout
from engine.routing.kernel.state.layout import FACTS, HUGE, NEVER, STATION, TOTALS
from engine.routing.kernel.state.search import Search
from engine.routing.problem_data import ProblemData

ARCHIVE_SIZE = 200


def new_search(problem: ProblemData, archives: bool) -> Record:
    search = Record(Search)
    _describe(search, problem)
    _switch_features(search, problem)
    stops, sites, wastes = search.stop_count, search.site_count + 1, search.waste_count
    trips = stops + 3  # a move may open a trip before it drops another
    visits = stops + trips * (2 + search.most_tips)
    consignments = wastes * int((problem.sites["kind"] == STATION).sum()) + 1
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


def _describe(search: Record, problem: ProblemData) -> None:
    nodes, scenario, settings = problem.nodes, problem.scenario, problem.scenario.settings
    near, near_km = nodes.neighbours
    flat = layout.BLOCKS if settings.metric == "manhattan" else layout.PLANE
    typical = max(problem.stops["tonnes"].mean(), 1e-4)
    search.update(
        stop_count=len(nodes.stops),
        free_stops=nodes.free_stops,
        waste_count=problem.kinds.count,
        site_count=len(nodes.sites),
        vehicle_count=len(problem.fleet),
        collectors=len(problem.collectors),
        node_count=len(nodes.calls),
        first_site_node=nodes.first_site_node,
        most_tips=problem.most_tips,
        near_count=near.shape[1],
        far=problem.far,
        detour=scenario.detour,
        shape=layout.GLOBE if scenario.geographic else flat,
        rounding={"none": layout.EXACT, "nearest": layout.NEAREST, "up": layout.UP}[settings.rounding],
        queue={"off": layout.NO_QUEUE, "trucks": layout.TRUCKS, "tonnes": layout.TONNES}[settings.queue],
        queue_minutes=settings.queue_hours * settings.cycle_days * 60,
        step=0.05 * typical,
        curve=1 / typical,
        points=problem.points,
        stops=problem.stops.copy(),
        amounts=problem.amounts,
        stop_of=nodes.stop_of,
        near=near.ravel(),
        near_km=near_km.astype(np.float32).ravel(),
        vehicles=problem.vehicles.copy(),
        shuttles=problem.shuttles,
    )


def _switch_features(search: Record, problem: ProblemData) -> None:
    sites, collectors = problem.sites, problem.trucks
    windows = (problem.stops["closes"] < NEVER).any() or (sites["closes"] < NEVER).any()
    timed = windows or (collectors["break_min"] > 0).any()
    capped = (collectors["max_km"] < HUGE).any() or (collectors["max_minutes"] < HUGE).any()
    binding = sites["capacity"] < problem.stops["tonnes"].sum() * 1.001
    weighs = (
        problem.hauling or search.queue > 0 or (binding | (sites["minimum"] > 0) | (sites["fee"] != 0)).any()
    )
    compartments = (problem.compartments < HUGE).any()
    tips_weighed = weighs and (sites["kind"][:-1] != layout.DEPOT).any()
    search.update(
        tabled=bool(problem.nodes.tables),
        one_table=len(problem.nodes.tables) == 1 and not problem.own_minutes,
        own_minutes=problem.own_minutes,
        symmetric=problem.nodes.straight,
        two_way=problem.nodes.first_site_node > len(problem.stops),
        has_plants=problem.scenario.has_plants,
        hauling=problem.hauling,
        compartments=compartments,
        tasked=any(tasks.view(float).any() for tasks in problem.tasks),
        timed=timed,
        limited=timed or capped or "longest_route" in problem.scenario.settings.objectives,
        weighs=weighs,
        by_waste=compartments or tips_weighed,
    )
