import pytest

from engine.feasibility.routed import fixed_objectives, routed_infeasibilities
from engine.formats.scenario_files import read_scenario, write_folder
from tests.support.scenarios import customer, depot, plant, scenario_of, station, truck

PAIR = [customer("a", 30, waste=2), customer("b", 60, waste=3)]
SORTED = [customer(name, waste={"paper": 1, "glass": 26}) for name in "ab"]
TRANSFER = {"study": "transfer"}


def messages(*tables, **named):
    return [problem.message for problem in routed_infeasibilities(scenario_of(*tables, **named))]


# Each scenario has a plan at the first figure and none at the second.
EDGES = {
    "b holds 3 t; the largest truck takes 2.9 t. If it may leave in several loads, set divisible to yes": (
        lambda t: (PAIR, None, [truck(capacity=t)]),
        3,
        2.9,
    ),
    "the trucks can collect 4.5 t; the stops make 5 t": (
        lambda t: (PAIR, None, [truck(count=1, max_trips=1, capacity=t)]),
        5,
        4.5,
    ),
    "the trucks can collect 40 t of glass in 2 days; the stops make 52 t": (
        lambda t: (SORTED, None, [truck(count=1, max_trips=1, capacity_glass=t)], {"cycle_days": 2}),
        26,
        20,
    ),
    "the 1 truck that the bases have room for (max_vehicles) can serve 1 stop; there are 2": (
        lambda n: (PAIR, [depot(max_vehicles=n)], [truck(max_stops=1)]),
        2,
        1,
    ),
    "the trucks can work 1.5 h; serving the stops takes 2 h, without any driving": (
        lambda h: ([customer(name, service_min=60) for name in "ab"], None, [truck(count=1, max_hours=h)]),
        2,
        1.5,
    ),
    "the plants take 40 t of glass; the stops make 52 t": (
        lambda t: (
            SORTED,
            [depot(), plant(accepts="paper"), *(plant(n, accepts="glass", capacity=t) for n in "yz")],
        ),
        26,
        20,
    ),
    "the plants take 3 t; the stops make 5 t": (
        lambda plot: (PAIR, [depot(), plant(place="quay", capacity=3), plant("two", place=plot, capacity=3)]),
        "hill",
        "quay",
    ),
    "the largest plant takes 3 t; the stops make 5 t, and only one plant may take it": (
        lambda one: (
            PAIR,
            [depot(), *(plant(n, capacity=3) for n in "yz")],
            None,
            {"one_plant_per_waste": one},
        ),
        False,
        True,
    ),
    "the depots take 4 t; the stops make 5 t": (lambda t: (PAIR, [depot(capacity=t), plant()]), 5, 4),
    "b holds 3 t; the largest plant for it takes 2.5 t": (
        lambda t: (PAIR, [depot(), *(plant(n, capacity=t) for n in "yz")]),
        3,
        2.5,
    ),
    "plant needs at least 6 t; the stops make 5 t that it takes, and it is required": (
        lambda t: (PAIR, [depot(), plant(status="required", min_throughput=t), plant("two")]),
        5,
        6,
    ),
    "plant needs at least 6 t; the stops make 5 t that it takes, and no other site for mixed can open": (
        lambda t: (PAIR, [depot(), plant(min_throughput=t), plant("two", min_throughput=9)]),
        5,
        6,
    ),
    "the required plants need at least 6 t; the stops make 5 t": (
        lambda t: (PAIR, [depot(), *(plant(n, status="required", min_throughput=t) for n in "yz")]),
        2,
        3,
    ),
    "y and z are required, but the plot quay has room for one": (
        lambda plot: (PAIR, [depot(), *(plant(n, status="required", place=plot) for n in "yz")]),
        "",
        "quay",
    ),
    "the bays can unload fewer than 2 truckloads; 2 arrive, so the queue never ends": (
        lambda m: (PAIR, [depot(unload_min=m)], [truck(capacity=3)], {"queue": "trucks", "queue_hours": 1}),
        29,
        30,
    ),
    "b is too far for any shift: serving it alone takes 2 h; truck may work 1.9 h": (
        lambda h: (PAIR, None, [truck(max_hours=h)]),
        2,
        1.9,
    ),
    "b is too far for any truck: serving it alone takes 140 km; truck may drive 139 km": (
        lambda km: (PAIR, [depot(), plant(x=70), plant("far", x=90)], [truck(max_km=km)]),
        140,
        139,
    ),
    "a closes at 08:20; no truck can be there before 08:30": (
        lambda at: ([customer("a", 30, opens="07:00", closes=at)], [depot(opens="08:00", closes="16:00")]),
        "08:30",
        "08:20",
    ),
    "a leaves no time to get to depot: it closes at 16:00, and the truck comes at 16:10": (
        lambda at: ([customer("a", 30, opens=at, closes="17:00")], [depot(opens="08:00", closes="16:00")]),
        "15:30",
        "15:40",
    ),
    "the tours can fetch 4 t of mixed from the stations; the stops make 5 t, so add a shuttle": (
        lambda t: (
            PAIR,
            [station(), plant()],
            [truck(), truck("tour", duty="tour", carries="mixed", capacity=t)],
            TRANSFER,
        ),
        5,
        4,
    ),
}


@pytest.mark.parametrize("message", EDGES)
def test_an_infeasibility_is_named_just_past_the_edge_and_not_at_it(message):
    tables, possible, impossible = EDGES[message]
    assert messages(*tables(possible)) == []
    assert message in messages(*tables(impossible))


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ((SORTED, [depot(), plant(accepts="paper")]), "no plant that may open accepts the 52 t of glass"),
        ((SORTED, None, [truck(capacity_glass=0)]), "no truck may carry the 52 t of glass"),
        ((PAIR, [depot(), plant(status="excluded")]), "every plant is excluded"),
        ((PAIR, None, [truck(count=0)]), "is 0 for truck"),
        ((PAIR, [depot(), depot("old", status="excluded")], [truck(depot="old")]), "only work from old"),
        ((PAIR, [station(), plant()], None, TRANSFER), "no shuttle or tour vehicle carries the 5 t of mixed"),
        (
            (SORTED[:1], None, [truck(capacity_glass=0), truck("van", capacity_paper=0)]),
            "no one truck takes them",
        ),
    ],
)
def test_one_missing_thing_is_one_message(tables, words):
    (message,) = messages(*tables)
    assert words in message


def test_an_infeasibility_names_the_file_the_row_and_the_confidence(tmp_path):
    stops = [customer("a"), {**customer("c17", waste="6|8|9.5"), "name": "Quay"}]
    write_folder(scenario_of(stops, vehicles=[truck(capacity=8)]).draft, tmp_path / "town")
    (problem,) = routed_infeasibilities(read_scenario(tmp_path / "town"))
    assert str(problem).endswith(
        "customers.csv, row 3, waste_mixed: "
        "c17 (Quay) holds 9.2 t at 90 % confidence; the largest truck takes 8 t"
        ". If it may leave in several loads, set divisible to yes"
    )


def test_the_one_far_stop_of_a_large_town_is_found():
    stops = [customer(f"c{number}", number % 30, number // 30) for number in range(600)]
    stops.insert(300, customer("farm", 500))
    assert [message.split()[0] for message in messages(stops, None, [truck(max_hours=8)])] == ["farm"]


def test_a_required_plant_that_is_nearest_fixes_clearance_but_not_exposure():
    def fixed(status):
        sites = [depot(), plant("old", 30, 1, status=status), plant("new", 60, 1.5)]
        return fixed_objectives(scenario_of(PAIR, sites))

    assert "old is always open, and at 1 km it is the nearest" in fixed("required")["clearance"]
    assert "exposure" not in fixed("required")
    assert "clearance" not in fixed("candidate")


def test_objectives_without_figures_are_fixed():
    bare = fixed_objectives(scenario_of(PAIR, [depot(fixed_cost=9, impact_noise=9)]))
    assert set(bare) == {
        "site_cost",
        "investment",
        "fleet_cost",
        "impact",
        "clearance",
        "exposure",
        "changed",
        "day_changes",
    }
    sites = [depot(fixed_cost=9, impact_noise=9), depot("two")]
    assert set(fixed_objectives(scenario_of(PAIR, sites, [truck(fixed_cost=1)]))) == {
        "investment",
        "clearance",
        "exposure",
        "changed",
        "day_changes",
    }


@pytest.mark.parametrize(("days", "is_fixed"), [("Mon", True), ("", False)])
def test_days_cannot_change_where_each_stop_allows_only_todays(days, is_fixed):
    stops = [customer("known", 1, today_days="Mon", days=days), customer("new", 2)]
    town = scenario_of(stops, settings={"cycle_days": 2, "working_days": "Mon+Tue"})
    assert ("day_changes" in fixed_objectives(town)) == is_fixed
