"""The tables of a hazardous plan."""

from collections.abc import Mapping, Sequence

from engine.analysis.flow_summaries import exposed_groups, leg_totals
from engine.listings.sites import sites
from engine.listings.tables import (
    COST,
    TONNES,
    Field,
    Listing,
    Listings,
    Value,
    objective_field,
    position_fields,
)
from engine.plan.findings import AuditedPlan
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
BASIS = Field("basis", "Population", str)


def flows(scenario: Scenario, plan: AuditedPlan) -> Listing:
    """Where each type of waste goes, period by period."""
    fields = [
        Field("period", "Period", int),
        Field("from", "From", str),
        Field("to", "To", str),
        Field("waste", "Waste", str),
        Field("stream", "Stream", str),
        TONNES,
    ]
    return Listing(fields, list(plan.plan.flows.each_flow()) if plan.plan.flows else [])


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
        BASIS._replace(in_files=False),
    ]
    rows: list[list[Value]] = []
    for leg in leg_totals(scenario, plan):
        figures = [leg.tonnes, leg.km, leg.tonnes * leg.cost_per_t, leg.people, leg.tonnes * leg.people]
        rows.append(
            [leg.start, leg.end, leg.stream, *figures, _basis(leg.is_estimated) if leg.people else None]
        )
    return Listing(fields, rows)


def risk(scenario: Scenario, plan: AuditedPlan) -> Listing:
    fields = [
        Field("who", "Who", str),
        Field("people", "People"),
        objective_field("transport_risk"),
        objective_field("site_risk"),
    ]
    rows: list[list[Value]] = [
        [one.who, one.people, one.transport_risk, one.site_risk, _basis(one.is_estimated)]
        for one in exposed_groups(scenario, plan)
    ]
    return Listing([*fields, BASIS], rows)


def mass_balance(scenario: Scenario, plan: AuditedPlan) -> Listing:
    """What is made is destroyed, recovered, disposed of or left. The other columns are steps on the way."""
    fields = [Field(key, label, float, "t") for key, label in BALANCE.items()]
    # Only a plan that breaks a limit leaves any, and no file reports on such a plan.
    fields.append(Field("left", "Left over", float, "t", in_files=False))
    balances = plan.audit.flows.balances if plan.audit.flows else {}
    rows = [[waste, *(getattr(one, field.key) for field in fields)] for waste, one in balances.items()]
    return Listing([Field("waste", "Waste", str), *fields], rows)


def processed(scenario: Scenario, plan: AuditedPlan) -> Listing:
    return _by_period(plan.audit.flows.processed if plan.audit.flows else {}, "Processed")


def stocks(scenario: Scenario, plan: AuditedPlan) -> Listing:
    return _by_period(plan.audit.flows.stocks if plan.audit.flows else {}, "In store at its end")


def sources(scenario: Scenario) -> Listing:
    fields = [Field("id", "Id", str), Field("name", "Name", str), *position_fields(scenario)]
    return Listing(fields, [[one.id, one.name, *one.position] for one in scenario.customers])


def _by_period(tonnes: Mapping[str, Sequence[float]], label: str) -> Listing:
    fields = [Field("id", "Place", str), Field("period", "Period", int), Field("tonnes", label, float, "t")]
    return Listing(fields, [[place, *row] for place, each in tonnes.items() for row in enumerate(each, 1)])


def _basis(is_estimated: bool) -> str:
    return "estimated" if is_estimated else "given"


LISTINGS: Listings = {
    "sites": sites,
    "flows": flows,
    "legs": legs,
    "processed": processed,
    "stocks": stocks,
    "mass_balance": mass_balance,
    "risk": risk,
}
