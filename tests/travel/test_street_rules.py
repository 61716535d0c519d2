"""Each rule of driving on streets, worked out by hand. A km takes a minute."""

import subprocess
import sys
from math import inf

import pytest

from engine.audits.routed import audit_routes
from engine.feasibility.routed import routed_infeasibilities
from engine.options.search import Options
from engine.scenario.build import revise
from engine.scenario.problems import InputError
from engine.solving.solve import solve
from engine.travel.choose import travel_for
from engine.travel.streets.diagnostics import diagnose_streets, street_notes
from tests.support.scenarios import customer, depot, plan_of, plant, scenario_of
from tests.support.streets import on_streets

SQUARE = {"a": (0, 0), "b": (4, 0), "c": (4, 3), "d": (0, 3), "e": (9, 0)}
RING = ["ab", "bc", "cd", "da"]


def call(name):
    return name.lstrip("~"), name.startswith("~")


def leg(scenario, start, end, speed=60):
    """Km and minutes, after checking that the table agrees."""
    travel, calls = travel_for(scenario), [call(start), call(end)]
    found, table = travel.leg(*calls, speed), travel.table(calls, speed)
    minutes = table.km * 60 / speed if table.minutes is None else table.minutes
    assert (table.km[0, 1], minutes[0, 1]) == pytest.approx(found)
    return pytest.approx(tuple(found))


def test_a_point_is_served_at_the_nearest_place_along_a_street():
    scenario = on_streets(SQUARE, RING, [customer("bin", 1.5, -0.2), customer("other", 3.9, 1)])
    assert leg(scenario, "depot", "bin") == (1.5, 1.5)
    assert leg(scenario, "bin", "other", 30) == (3.5, 7)
    assert travel_for(scenario).path(call("bin"), call("other"), 60) == [(1.5, 0), (4, 0), (4, 1)]
    assert diagnose_streets(scenario).far[0].id == "bin"
    assert "bin (200 m)" in next(street_notes(scenario))


def test_a_one_way_street_means_going_round_the_block():
    scenario = on_streets(SQUARE, ["a>b", *RING[1:]], [customer("first", 1, 0), customer("second", 3, 0)])
    assert leg(scenario, "first", "second") == (2, 2)
    assert leg(scenario, "second", "first") == (12, 12)


def test_the_quickest_way_is_taken_and_of_equally_quick_ones_the_shorter():
    def to_c(speed):
        streets = [("ac", {"speed_kmh": speed}), *RING]
        return on_streets(SQUARE, streets, [customer("bin", 4, 3)])

    assert leg(to_c(30), "depot", "bin") == (7, 7)
    assert leg(to_c(30), "depot", "bin", 20) == (5, 10)
    assert leg(to_c(40), "depot", "bin", 56) == (5, 7.5)


@pytest.mark.parametrize(("u_turn", "expected"), [(0, (1, 1)), (5, (1, 6)), (20, (13, 13))])
def test_turning_round_at_a_stop_takes_time(u_turn, expected):
    scenario = on_streets(SQUARE, RING, [customer("bin", 1, 0)], settings={"u_turn_min": u_turn})
    assert leg(scenario, "bin", "depot") == expected
    assert leg(scenario, "~bin", "depot") == (1, 1)


def test_turning_round_at_the_end_of_a_street_takes_time_but_not_in_a_yard():
    streets = [("ab", {"waste_mixed": 1}), ("be", {"waste_mixed": 1})]
    scenario = on_streets(SQUARE, streets, sites=[depot(), plant(x=6)], settings={"u_turn_min": 3})
    assert leg(scenario, "be", "~ab") == (5, 8)
    assert leg(scenario, "ab", "plant") == (2, 2)
    assert leg(scenario, "plant", "~ab") == (2, 2)
    (route,) = audit_routes(scenario, plan_of("ab be plant")).routes
    assert (route.km, route.hours * 60) == pytest.approx((18, 21))


@pytest.mark.parametrize(("side", "south", "north"), [("right", False, True), ("left", True, False)])
def test_bins_are_served_from_their_own_kerb(side, south, north):
    bins = [customer("south", 1, -0.01), customer("north", 1, 0.01), customer("oneway", 3.99, 1)]
    scenario = on_streets(
        SQUARE, ["ab", "b>c", "cd", "da"], bins, settings={"kerb_side": side, "u_turn_min": 2}
    )
    travel = travel_for(scenario)
    assert [travel.directions(bin["id"]) for bin in bins] == [(south,), (north,), (False,)]
    assert travel.leg(("south", south), ("north", north), 60) == pytest.approx((0, 2))


def test_a_forbidden_turn_is_not_taken():
    def with_turns(turns):
        sites, bins = [depot(x=1)], [customer("bin", 4, 1)]
        return on_streets(SQUARE, ["a>b", "bc", "be"], bins, sites, {"u_turn_min": 1}, turns=turns)

    assert leg(with_turns([]), "depot", "bin") == (4, 4)
    assert leg(with_turns([{"from": "a>b", "to": "bc"}]), "depot", "bin") == (14, 15)


def test_a_turn_over_several_streets_binds_only_who_drives_them_all():
    junctions = {**SQUARE, "f": (9, 3)}
    streets = ["a>b", "b>c", "c>d", "d>a", "e>b", "c>f", "f>e"]
    bins = [customer("east", 5, 0), customer("goal", 3, 3), customer("middle", 4, 1)]
    turns = [{"from": "a>b", "via": "b>c", "to": "c>d"}]
    scenario = on_streets(junctions, streets, bins, turns=turns)
    assert leg(scenario, "east", "goal") == (5, 5)
    assert leg(scenario, "depot", "goal") == (24, 24)
    # Stopping on the way does not make the turn lawful.
    travel = travel_for(scenario)
    assert (
        sum(travel.leg(call(a), call(b), 60).km for a, b in [("depot", "middle"), ("middle", "goal")]) == 24
    )


def test_faulty_turns_are_named():
    with pytest.raises(InputError, match="turns, row 1, to: there is no street"):
        on_streets(SQUARE, RING, turns=[{"from": "ab", "to": "zz"}])
    (warning,) = on_streets(SQUARE, RING, turns=[{"from": "ab", "to": "cd"}]).warnings
    assert "do not meet" in str(warning)


def test_no_point_is_served_in_a_tunnel():
    scenario = on_streets(SQUARE, [("ac", {"stopping": False}), *RING], [customer("bin", 1.6, 1.2)])
    assert diagnose_streets(scenario).snaps["bin"].position == pytest.approx((1.6, 0))


def test_a_stranded_point_is_an_infeasibility_until_the_planner_decides():
    scenario = on_streets(SQUARE, [*RING, "b>e"], [customer("fine", 2, 0), customer("lost", 4.05, -0.01)])
    assert [street.id for street in diagnose_streets(scenario).stranded_streets] == ["b>e"]
    assert leg(scenario, "lost", "depot") == (inf, inf)
    assert "customers, row 2: lost cannot be reached" in str(routed_infeasibilities(scenario)[0])
    front = solve(revise(scenario, {"snap_to": "reachable"}), Options(generations=1))
    assert front.plans[0].audit.values["cost"] == pytest.approx(8)
    assert any("lost (51 m)" in note for note in front.notes)


def test_a_stranded_depot_is_named_once():
    scenario = on_streets(SQUARE, [*RING, "b>e"], [customer("c1", 2, 0), customer("c2", 3, 0)], [depot(x=8)])
    (infeasibility,) = routed_infeasibilities(scenario)
    assert "No street leads both to and from depot" in str(infeasibility)


def test_points_and_streets_share_a_route():
    streets = ["ab", ("bc", {"waste_mixed": 1, "service_min": 6}), "cd", "da"]
    scenario = on_streets(SQUARE, streets, [customer("bin", 2, 3.02)], settings={"u_turn_min": 2})
    (route,) = solve(scenario, Options(generations=2)).plans[0].audit.routes
    assert (route.stops, route.km, route.hours * 60) == pytest.approx((2, 14, 20))


@pytest.mark.parametrize("streets", [False, True])
def test_a_link_replaces_one_leg_in_one_direction_and_is_never_chained(streets):
    bins = [customer("near", 1, 0), customer("far", 3, 0)]
    links = [
        {"from": "depot", "to": "near", "km": 0.5},
        {"from": "near", "to": "far", "minutes": 9},
        {"from": "far", "to": "depot", "km": 7, "minutes": 2},
    ]
    scenario = on_streets(SQUARE, RING, bins, links=links) if streets else scenario_of(bins, links=links)
    assert leg(scenario, "depot", "near", 30) == (0.5, 1)
    assert leg(scenario, "near", "depot", 30) == (1, 2)
    assert leg(scenario, "near", "far") == (2, 9)
    assert leg(scenario, "depot", "far") == (3, 3)
    assert leg(scenario, "far", "depot") == (7, 2)


def test_too_many_stops_for_a_table_are_refused_in_words():
    travel = travel_for(on_streets(SQUARE, RING))
    with pytest.raises(InputError, match="district by district"):
        travel.table([call("depot")] * 25_001, 60)


def test_reading_and_surveying_need_no_numba():
    modules = "engine.travel.choose, engine.travel.streets.diagnostics"
    code = f"import sys, {modules}; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
