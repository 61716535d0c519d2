"""The tables under a plan's map, against hand arithmetic and against the workbook."""

import io

import openpyxl
import pytest

from dashboard.plans.labelled_plan import LabelledPlan
from dashboard.plans.tables import plan_tables, stop_table
from engine.plan.findings import AuditedPlan
from engine.plan.flows import Flow, Flows, Processing
from engine.plan.plan import Plan, Route, Visit
from engine.reports import formats
from engine.reports.report import Report
from engine.solving.studies import audit
from tests.support.reported import front_of
from tests.support.scenarios import customer, depot, plant, scenario_of, truck


def labelled(scenario, plan):
    return LabelledPlan("Plan", scenario, AuditedPlan(plan, audit(scenario, plan)))


@pytest.fixture(scope="module")
def works():
    """It makes 100 t of acid and 10 t of oil. The kiln removes 60 %, and sends half the rest to recycling."""
    sites = [
        plant("kiln", 3, role="treatment", technology="burning"),
        plant("mill", 5, role="recycling", recovery=0.75),
        plant("pit", 3, 4),
    ]
    burning = {"technology": "burning", "mass_reduction": 0.6, "recyclable_share": 0.5}
    return scenario_of(
        [customer("works", waste={"acid": 100, "oil": 10})],
        sites,
        [],
        {"study": "hazardous", "periods": 1},
        technologies=[{**burning, "waste": waste} for waste in ("acid", "oil")],
    )


def burnt(**tonnes):
    moved, processed = [], []
    for waste, sent in tonnes.items():
        moved += [
            Flow(1, "works", "kiln", waste, "hazardous", sent),
            Flow(1, "kiln", "mill", waste, "recyclable", 0.2 * sent),
            Flow(1, "kiln", "pit", waste, "residue", 0.2 * sent),
            Flow(1, "mill", "pit", waste, "residue", 0.05 * sent),
        ]
        shares = {"kiln": 1, "mill": 0.2, "pit": 0.25}
        processed += [Processing(1, site, waste, share * sent) for site, share in shares.items()]
    return Plan(open=("kiln", "mill", "pit"), flows=Flows.of(moved, processed))


def balance_of(scenario, plan):
    rows = plan_tables(labelled(scenario, plan))["Mass balance"]
    return {row["Waste"]: list(row.values())[1:] for row in rows}


def test_the_page_and_the_workbook_have_one_mass_balance(works):
    # Of 100 t, 60 are removed. The mill recovers 15 of its 20, and the pit gets 20 + 5.
    plan = burnt(acid=100, oil=10)
    assert balance_of(works, plan) == {
        "acid": pytest.approx([100, 60, 15, 25, 0]),
        "oil": pytest.approx([10, 6, 1.5, 2.5, 0]),
        "All types": pytest.approx([110, 66, 16.5, 27.5, 0]),
    }
    book = openpyxl.load_workbook(io.BytesIO(formats.WORKBOOK.render(Report(front_of(works, plan)))))
    header, acid, _ = book["Mass balance"].values
    assert dict(zip(header[2:], acid[2:], strict=True)) == pytest.approx(
        {
            "Made (t)": 100,
            "Set apart (t)": 0,
            "Treated (t)": 100,
            "Destroyed (t)": 60,
            "Recycled (t)": 20,
            "Recovered (t)": 15,
            "Disposed of (t)": 25,
        }
    )


def test_the_balance_of_a_plan_that_leaves_waste_still_adds_up(works):
    assert balance_of(works, burnt(acid=80, oil=10))["acid"] == pytest.approx([100, 48, 12, 20, 20])


def test_a_route_runs_from_its_start_to_its_end():
    scenario = scenario_of(
        [customer("a", 10, waste=2), customer("b", 20, waste=3)],
        [depot("yard", 0), plant("tip", 30)],
        [truck()],
    )
    route = Route(scenario.vehicles[0].id, "yard", (Visit("a"), Visit("b"), Visit("tip")))
    rows = stop_table(labelled(scenario, Plan(routes=(route,))), 0)
    assert [
        (row["Stop"], row["What"], row["Where"], row["On board (t)"], row["So far (km)"]) for row in rows
    ] == [
        (None, "Start", "yard", None, None),
        ("1", "Collect", "a", 2, 10),
        ("2", "Collect", "b", 5, 20),
        (None, "Unload", "tip", 0, 30),
        (None, "End", "yard", None, 60),
    ]
