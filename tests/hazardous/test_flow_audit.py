import pytest

from engine.analysis.flow_summaries import exposed_groups, leg_totals
from engine.model.hazardous.exposure import homes_of
from engine.plan.findings import AuditedPlan
from engine.plan.flows import Flow, Flows, Processing
from engine.plan.plan import Plan
from engine.scenario.build import build_scenario
from engine.scenario.from_rows import draft_of
from engine.scenario.records import Position
from engine.solving.studies import audit
from tests.support.hazardous import SETTINGS, chain, chain_plan, chain_rows

TRANSPORT = 80 * 10 + 20 * 20 + 10 * 10 + 30 * 30 + 3 * 20
COST = 500 - 4 * 30 + 3 * 33 + TRANSPORT


def broken(scenario, plan):
    return {(breach.rule, breach.subject) for breach in audit(scenario, plan).breaches}


def test_the_chain_has_the_values_worked_out_by_hand():
    found = audit(chain(), chain_plan())

    assert found.feasible and found.warnings == () and found.open_sites == ("kiln", "mill", "pit")
    assert found.values == pytest.approx(
        {"cost": COST, "transport_risk": 80 * 5 + 30 * 11, "site_risk": 80 * 7 + 33 * 2}
    )
    assert found.flows.balances["oil"] == pytest.approx((100, 20, 80, 40, 10, 30, 27, 33, 0))


def test_a_link_replaces_the_length_or_the_price_of_its_leg():
    links = [
        {"from": "works", "to": "kiln", "km": 12},
        {"from": "mill", "to": "pit", "km": 99, "cost_per_t": 5},
    ]

    assert audit(chain(links=links), chain_plan()).values["cost"] == pytest.approx(COST + 80 * 2 - 3 * 15)


def test_flows_are_planned_tonnes_and_sites_planned_capacity():
    cells = {"works": {"waste_oil": "80|100|150"}, "kiln": {"capacity": "100|150|160"}}
    sure, even = (chain({"confidence": {"waste": 0.9, "site": level}}, cells=cells) for level in (0.9, 0.5))

    assert broken(even, chain_plan(1.4)) == set()
    assert broken(sure, chain_plan(1.4)) == {("capacity", "kiln")}  # 112 t against 110
    assert broken(even, chain_plan()) == {("unserved", "works")}


def test_a_customer_pays_for_its_stock_and_keeps_within_its_store():
    roomy, tight = (
        chain({"periods": 2}, cells={"works": {"storage": t, "holding_cost": 2}}) for t in (25, 24)
    )
    found = audit(roomy, chain_plan(0.75, 1.25))

    assert found.feasible and found.cost_parts["Holding"] == pytest.approx(50)
    assert found.flows.stocks == {"works": pytest.approx((25, 0))}
    assert broken(tight, chain_plan(0.75, 1.25)) == {("storage", "works")}
    assert broken(roomy, chain_plan(1.25, 0.75)) == {("balance", "works")}


def test_a_site_holds_what_it_has_not_processed():
    (first, work), (second, later) = chain_rows(1), chain_rows(2)
    work[2], later[2] = Processing(1, "pit", "oil", 23), Processing(2, "pit", "oil", 43)
    plan = Plan(flows=Flows.of(first + second, work + later))

    assert audit(chain({"periods": 2}, cells={"pit": {"storage": 10, "holding_cost": 3}}), plan).values[
        "cost"
    ] == pytest.approx(2 * COST - 500 + 30)
    assert broken(chain({"periods": 2}), plan) == {("storage", "pit")}
    assert broken(chain({"periods": 2}, cells={"pit": {"storage": 10, "min_throughput": 24}}), plan) == {
        ("min_throughput", "pit")
    }


@pytest.mark.parametrize(
    ("cells", "breach"),
    [
        ({"pit": {"status": "excluded"}}, ("status", "pit")),
        ({"pit": {"place": "p"}, "mill": {"place": "p"}}, ("place", "pit")),
        ({"pit": {"accepts": "acid"}, "works": {"waste_acid": 0}}, ("accepts", "pit")),
        ({"kiln": {"technology": "steam"}}, ("technology", "kiln")),
        ({"mill": {"recovery": 0.8}}, ("residue", "mill")),
    ],
)
def test_each_rule_of_a_site_is_checked(cells, breach):
    assert breach in broken(chain(cells=cells), chain_plan())


@pytest.mark.parametrize(
    ("row", "rule"),
    [
        (Flow(1, "works", "moon", "oil", "hazardous", 1), "unknown"),
        (Flow(1, "works", "kiln", "tar", "hazardous", 1), "unknown"),
        (Flow(2, "works", "kiln", "oil", "hazardous", 1), "periods"),
        (Flow(1, "works", "kiln", "oil", "hazardous", -1), "tonnes"),
        (Flow(1, "works", "kiln", "oil", "hazardous", float("nan")), "tonnes"),
        (Flow(1, "works", "pit", "oil", "hazardous", 1), "role"),
        (Flow(1, "works", "pit", "oil", "residue", 1), "unreachable"),
        (Flow(1, "kiln", "works", "oil", "residue", 1), "role"),
    ],
)
def test_a_senseless_row_is_named(row, rule):
    moved, processed = chain_rows()

    assert [one for one, _ in broken(chain(), Plan(flows=Flows.of([*moved, row], processed)))] == [rule]


def test_a_site_that_is_listed_as_open_is_paid_for():
    scenario = chain(more_sites=[{"id": "spare", "x": 5, "role": "disposal", "fixed_cost": 70}])

    assert audit(scenario, Plan(open=("spare",), flows=chain_plan().flows)).values["cost"] == pytest.approx(
        COST + 70
    )


def test_blank_populations_are_estimated_and_traced_to_the_residents():
    homes = [(5, 1.9, 100), (5, 2.1, 9000), (-2, 0, 10), (11, 1, 1), (43, 0, 7000)]
    residents = [{"x": x, "y": y, "population": people} for x, y, people in homes]
    links = [{"from": "kiln", "to": "pit", "population": 11}]
    scenario = chain(cells={"kiln": {"population": None}}, links=links, residents=residents)
    found = audit(scenario, chain_plan())
    plan = AuditedPlan(chain_plan(), found)

    assert found.values["transport_risk"] == pytest.approx(80 * 111 + 30 * 11)
    assert found.values["site_risk"] == pytest.approx(80 * 1 + 33 * 2)
    assert "are estimates" in found.warnings[0]
    assert {one.who: one[2:] for one in exposed_groups(scenario, plan)} == {
        "Residents near works": (111, 80 * 111, 80, True),
        "People between kiln and pit": (11, 330, 0, False),
        "People around pit": (2, 0, 66, False),
    }
    assert leg_totals(scenario, plan)[0] == ("works", "kiln", "hazardous", (80,), 10, 10, 111, True)


def test_on_the_globe_nearness_is_to_the_great_circle_and_crosses_the_180th_meridian():
    """A degree on the equator is 111.2 km, so 2 km are 0.018 of one."""
    homes = [(180, 0.017), (180, 0.019), (-176.99, 0), (-176.9, 0), (0, 0)]
    draft = draft_of(
        SETTINGS,
        customers=[{"id": "works", "lon": 177, "lat": 0, "waste_oil": 1}],
        sites=[{"id": "pit", "lon": -177, "lat": 0, "role": "disposal"}],
        technologies=[{"technology": "burn", "waste": "oil"}],
        residents=[{"lon": lon, "lat": lat} for lon, lat in homes],
    )
    near = homes_of(build_scenario(draft)).near_path([Position(177, 0), Position(-177, 0)])

    assert near.tolist() == [True, False, True, False, False]
