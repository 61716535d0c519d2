"""The tables that only a hazardous plan has."""

from collections.abc import Mapping, Sequence

from engine.analysis.flow_summaries import leg_totals, risk_bearers
from engine.plan.findings import AuditedPlan, FlowFinding
from engine.reports.tables import (
    COST,
    TONNES,
    Field,
    Listing,
    Value,
    objective_field,
    position_fields,
)
from engine.scenario.scenario import Scenario

BALANCE = {
    "generated": "Made",
    "set_apart": "Set apart",
    "treated": "Treated",
    "destroyed": "Destroyed",
    "recycled": "Recycled",
    "recovered": "Recovered",
    "disposed": "Disposed of",
}


def legs(scenario: Scenario, plan: AuditedPlan) -> Listing:
    """All periods and waste types together, the heaviest first."""
    fields = [
        Field("from", "From", str),
        Field("to", "To", str),
        Field("stream", "Stream", str),
        TONNES,
        Field("km", "Length", float, "km"),
        COST,
        Field("people", "People passed"),
        objective_field("transport_risk"),
    ]
    rows: list[list[Value]] = []
    for leg in leg_totals(scenario, plan):
        figures = [leg.tonnes, leg.km, leg.tonnes * leg.cost_per_t, leg.people, leg.tonnes * leg.people]
        rows.append([leg.start, leg.end, leg.stream, *figures])
    return Listing(fields, rows)


def bearers(scenario: Scenario, plan: AuditedPlan) -> Listing:
    fields = [
        Field("who", "Who", str),
        Field("people", "People"),
        objective_field("transport_risk"),
        objective_field("site_risk"),
    ]
    rows: list[list[Value]] = [
        [one.who, one.people, one.transport_risk, one.site_risk, "estimated" if one.is_estimated else "given"]
        for one in risk_bearers(scenario, plan)
    ]
    return Listing([*fields, Field("basis", "Population", str)], rows)


def balance(found: FlowFinding) -> Listing:
    fields = [
        Field("waste", "Waste", str),
        *(Field(key, label, float, "t") for key, label in BALANCE.items()),
    ]
    return Listing(
        fields, [[waste, *(getattr(one, key) for key in BALANCE)] for waste, one in found.balances.items()]
    )


def by_period(tonnes: Mapping[str, Sequence[float]], label: str) -> Listing:
    fields = [Field("id", "Place", str), Field("period", "Period", int), Field("tonnes", label, float, "t")]
    return Listing(fields, [[place, *row] for place, each in tonnes.items() for row in enumerate(each, 1)])


def sources(scenario: Scenario) -> Listing:
    fields = [Field("id", "Id", str), Field("name", "Name", str), *position_fields(scenario)]
    return Listing(fields, [[one.id, one.name, *one.position] for one in scenario.customers])
