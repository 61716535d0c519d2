"""A hazardous plan's flows, and those who bear its risks, as layers."""

from math import sqrt

from dashboard import palette
from dashboard.map.layers import Key, Layer, Shape, Style, shapes_layer
from dashboard.map.places import CUSTOMER, title_of
from dashboard.state.cache import cached
from dashboard.ui.text import number
from engine.analysis.flow_summaries import exposed_groups, leg_totals
from engine.model.hazardous.legs import path_of
from engine.plan.findings import AuditedPlan
from engine.scenario.scenario import Scenario
from engine.scenario.settings import TOLERANCE

# Each stream has the colour of the sites that it goes to.
STREAMS = {
    "hazardous": ("To treatment", palette.ROLES["treatment"]),
    "recyclable": ("To recycling", palette.ROLES["recycling"]),
    "residue": ("To disposal", palette.ROLES["disposal"]),
}
THINNEST, WIDEST, LARGEST_DOT = 1.0, 14.0, 44.0  # pixels
MOST_WITH_ARROWS = 150

cached_legs = cached(leg_totals)
cached_bearers = cached(exposed_groups)


def flow_layers(scenario: Scenario, plan: AuditedPlan, period: int = 0) -> list[Layer]:
    """Of one period, counted from 1, or with 0 of all. Every single period has the same scale of widths."""
    legs, places = cached_legs(scenario, plan), {**scenario.stop_by_id, **scenario.site_by_id}
    heaviest = max((max(leg.by_period) if period else leg.tonnes for leg in legs), default=1.0)
    when, lines = f"in period {period}" if period else "in all periods", []
    for leg in legs:
        if (tonnes := leg.by_period[period - 1] if period else leg.tonnes) > TOLERANCE:
            words, colour = STREAMS[leg.stream]
            width = round(2 * (THINNEST + (WIDEST - THINNEST) * tonnes / heaviest)) / 2
            ends = f"{title_of(places[leg.start])} → {title_of(places[leg.end])}"
            label = f"{ends}\n{words}: {number(tonnes)} t {when}"
            style = Style(colour, width, 0.75, arrows=len(legs) <= MOST_WITH_ARROWS)
            lines.append(Shape(None, path_of(scenario, leg.start, leg.end), style, label))
    stocks, dots = plan.audit.flows.stocks if plan.audit.flows and period else {}, []
    for customer in scenario.customers:
        held = stocks[customer.id][period - 1] if customer.id in stocks else 0.0
        label = title_of(customer) + (
            f"\nHolds {number(held)} t at the period's end" if held > TOLERANCE else ""
        )
        dots.append(Shape(customer.id, (customer.position,), CUSTOMER, label))
    return [
        shapes_layer(lines, [Key(words, colour, "line") for words, colour in STREAMS.values()], framed=False),
        shapes_layer(dots, [Key("Customer", CUSTOMER.colour, "dot")]),
    ]


def risk_layer(scenario: Scenario, plan: AuditedPlan) -> Layer:
    """A dot's area is its share of the transport risk plus its share of the site risk."""
    bearers, totals = cached_bearers(scenario, plan), plan.values
    shares = [
        (one.transport_risk / (totals["transport_risk"] or 1), one.site_risk / (totals["site_risk"] or 1))
        for one in bearers
    ]
    dots = []
    for one, (transport, site) in zip(bearers, shares, strict=True):
        width = max(round(LARGEST_DOT * sqrt((transport + site) / sum(shares[0]))), 4)
        parts = f"{transport:.1%} of the transport risk, {site:.1%} of the site risk"
        label = f"{one.who}\n{number(one.people)} people{' (estimate)' * one.is_estimated}\n{parts}"
        dots.append(Shape(None, (one.position,), Style(palette.BROKEN, width, 0.45), label))
    return shapes_layer(dots, [Key("People at risk", palette.BROKEN, "dot")], framed=False)
