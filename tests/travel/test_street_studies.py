"""Transfer and hazardous studies drive on the streets too."""

import pytest

from engine.options.search import Options
from engine.solving.solve import solve
from engine.solving.studies import audit
from tests.support.hazardous import chain, chain_plan
from tests.support.scenarios import customer, plant, station, truck
from tests.support.streets import on_streets


def test_hauls_go_round_a_one_way_block():
    scenario = on_streets(
        {"a": (0, 0), "b": (4, 0), "c": (4, 3), "d": (0, 3)},
        ["a>b", "b>c", "c>d", "d>a"],
        [customer("bin", 1, 0, waste=2)],
        [station(), plant(y=1)],
        {"study": "transfer"},
        [truck(), truck("lorry", duty="shuttle", carries="mixed", capacity=1)],
    )
    (plan,) = solve(scenario, Options(generations=1)).plans
    assert plan.audit.values["cost"] == pytest.approx(3 * 14)


def test_hazardous_flows_pay_for_road_km():
    junctions = [{"id": f"j{x}", "x": x, "y": 0} for x in (0, 10, 20, 40)]
    ends = [(0, 10, 15), (10, 20, 10), (20, 40, 20)]
    streets = [{"id": f"s{start}", "from": f"j{start}", "to": f"j{end}", "km": km} for start, end, km in ends]
    straight, winding = (
        audit(scenario, chain_plan()).values["cost"]
        for scenario in (chain(), chain(junctions=junctions, streets=streets))
    )
    assert winding - straight == pytest.approx(100 * 5)  # all 100 t leave by the street that is 5 km longer
