import json
import threading
from dataclasses import replace

import pytest

import engine
from engine.formats.inputs import read_input
from engine.options.search import Options
from engine.plan.front import Front
from engine.scenario.build import build_scenario, revise
from engine.scenario.generators import generate
from engine.solving.nsga2 import search_baseline
from engine.solving.solve import Request, search_hybrid, solve
from tests.support.scenarios import customer, depot, plan_of, random_scenario, route, scenario_of, truck

QUICK = Options(generations=2, population=4)
CASES = ["plants", "tipping", "queue-trucks", "queue-tonnes", "transfer"]


def points(rows):
    return sorted(tuple(round(value, 4) for value in row) for row in rows)


@pytest.mark.parametrize("case", CASES)
def test_the_true_front_is_found(cases, case):
    scenario = engine.read_scenario(cases / case)
    expected = json.loads((cases / case / "expected.json").read_text())
    front = solve(scenario, Options(generations=10))
    found = points([plan.values[name] for name in front.objectives] for plan in front.plans)
    true = points([plan["values"][name] for name in front.objectives] for plan in expected["plans"])
    assert found == [pytest.approx(point, abs=2e-4) for point in true]


@pytest.mark.parametrize("objectives", [("cost",), ("cost", "clearance", "longest_route")])
def test_a_seed_gives_one_result_on_any_number_of_threads(objectives):
    scenario = random_scenario(
        5, {"plants", "wastes", "windows", "break", "fleet"}, customers=55, objectives=objectives
    )
    one, three = (
        solve(scenario, replace(QUICK, threads=threads), on_progress=listener)
        for threads, listener in ((1, None), (3, id))
    )
    assert one.plans
    assert [plan.plan for plan in one.plans] == [plan.plan for plan in three.plans]


def test_without_crossover_or_mutation_no_new_choice_of_sites_is_tried(monkeypatch):
    from engine.methods.hybrid.routed import RoutedStudy

    # Six sites are open, so that two parents have something to mix.
    scenario = revise(build_scenario(generate("collection", 13)), {"objectives": ["cost"]})
    improve = RoutedStudy.improve

    def tried(**settings):
        fresh = []

        def noting(study, task, monitor):
            fresh.append(all(task.sites != parent.sites for parent in task.parents))
            return improve(study, task, monitor)

        monkeypatch.setattr(RoutedStudy, "improve", noting)
        assert solve(scenario, Options(generations=4, population=6, threads=1, **settings)).generations == 4
        return sum(fresh[6:])

    assert tried(crossover_rate=0, mutation_rate=0) == 0
    assert 0 < tried(crossover_rate=1, mutation_rate=0) < tried(crossover_rate=0, mutation_rate=1)


@pytest.mark.parametrize("seed", range(1, 6))
def test_one_large_depot_replaces_the_two_small_ones_that_it_takes_to_hold_the_waste(seed):
    small = [depot(f"small{at}", y=at / 100, capacity=2, fixed_cost=100) for at in range(12)]
    large = depot("large", y=5, capacity=4, fixed_cost=150)
    customers = [customer(f"c{at}", x=1) for at in range(4)]
    scenario = scenario_of(customers, [*small, large], settings={"objectives": ["cost"]})
    front = solve(scenario, Options(generations=1, population=2, seed=seed))
    assert front.plans[0].audit.open_sites == ("large",)


@pytest.mark.parametrize("search", [search_hybrid, search_baseline])
@pytest.mark.parametrize(("road_seconds", "counted"), [(2000, 2000), (90_000, 5000)])
def test_road_distances_count_against_the_deadline_up_to_half_of_it(cases, search, road_seconds, counted):
    empty = Front(scenario=read_input(cases / "streets"), options=replace(QUICK, seconds=10_000))
    front = search(Request(empty, None, threading.Event(), (), (), road_seconds))
    assert front.plans
    assert counted <= front.seconds < counted + 1000


def test_stop_ends_a_long_run_with_the_plans_so_far():
    stop = threading.Event()
    scenario = random_scenario(2, {"plants"}, customers=60)
    front = solve(
        scenario, Options(seconds=3600), stop=stop, on_progress=lambda now: now.front.plans and stop.set()
    )
    assert front.stopped
    assert front.plans[0].audit.feasible


def test_locked_routes_stay_as_they_are_and_the_rest_is_optimised():
    customers = [customer(f"c{x}", x) for x in range(1, 7)]
    scenario = scenario_of(customers, vehicles=[truck(capacity=3)])
    clumsy = route("c5 c1 c6 depot")
    [best] = solve(scenario, QUICK, locked=[clumsy]).plans
    assert best.plan.routes[0] == clumsy
    assert best.values["cost"] == pytest.approx((5 + 4 + 5 + 6) + 2 * 4)


def test_a_start_from_another_version_of_the_scenario_is_mended():
    scenario = scenario_of([customer("a", 1), customer("b", 2), customer("new", 3)])
    old = plan_of(route("b gone b depot depot"), route("a closed", vehicle="sold", base="closed"))
    [best] = solve(scenario, QUICK, start=[old]).plans
    assert best.values["cost"] == pytest.approx(6)


def test_where_no_plan_is_feasible_the_nearest_is_given_with_its_breaches():
    # Three loads of 2 t fit 6 t of trucks by arithmetic, but not two trucks of 3 t.
    customers = [customer(name, 1, waste=2) for name in "abc"]
    front = solve(scenario_of(customers, [depot()], [truck(capacity=3, count=2, max_trips=1)]), QUICK)
    assert front.plans == ()
    assert {breach.rule for breach in front.nearest.audit.breaches} <= {"capacity", "count"}
    assert not front.nearest.audit.feasible


def test_the_longest_route_is_traded_against_trucks():
    corners = [
        customer("east", 30),
        customer("west", -30),
        customer("north", 0, 30),
        customer("south", 0, -30),
    ]
    settings = {"objectives": ["fleet_cost", "longest_route"]}
    front = solve(
        scenario_of(corners, vehicles=[truck(fixed_cost=100)], settings=settings), Options(generations=4)
    )
    side = 2**0.5 / 2  # hours between two corners
    assert points(
        (plan.values["fleet_cost"], plan.values["longest_route"]) for plan in front.plans
    ) == points([(100, 1 + 3 * side), (200, 1 + side), (400, 1)])


def test_every_public_name_can_be_imported():
    assert all(callable(getattr(engine, name)) for name in engine.__all__)
    with pytest.raises(AttributeError):
        _ = engine.Searcher
