"""A hazardous plan's flows, mass balance and risk as the rows of tables."""

from typing import Any

from dashboard.compare.shown import Shown
from dashboard.map.flows import STREAMS, bearers_in, legs_in
from dashboard.map.places import ROLE_NAMES
from dashboard.text import with_unit
from engine.plan.findings import Balance


def flow_rows(shown: Shown) -> list[dict[str, Any]]:
    return [
        {
            "From": shown.place_name(leg.start),
            "To": shown.place_name(leg.end),
            "Stream": STREAMS[leg.stream][0],
            "Waste (t)": leg.tonnes,
            "Length (km)": leg.km,
            with_unit("Cost", "money", shown.currency): leg.tonnes * leg.cost_per_t,
            "People along it": leg.people or None,
            "Population": _origin(leg.is_estimated) if leg.people else None,
        }
        for leg in (legs_in(shown.scenario, shown.plan) if shown.audit.flows else ())
    ]


def processed_rows(shown: Shown) -> list[dict[str, Any]]:
    return [
        {
            "Site": shown.place_name(site),
            "Kind": ROLE_NAMES[shown.scenario.site_by_id[site].role],
            **{f"Period {period} (t)": one for period, one in enumerate(tonnes, start=1)},
        }
        for site, tonnes in (shown.audit.flows.processed.items() if shown.audit.flows else ())
    ]


def balance_rows(shown: Shown) -> list[dict[str, Any]]:
    """What is generated equals the four figures after it."""
    if shown.audit.flows is None:
        return []
    return [
        {
            "Waste": waste,
            "Generated (t)": one.generated,
            "Removed by treatment (t)": one.destroyed,
            "Recovered (t)": one.recovered,
            "Disposed of (t)": one.disposed,
            "Left over (t)": round(one.left, 5) + 0.0,
        }
        for waste, one in (*shown.audit.flows.balances.items(), ("All types", whole_balance(shown)))
    ]


def risk_rows(shown: Shown) -> list[dict[str, Any]]:
    return [
        {
            "Who": one.who,
            "People": one.people,
            "Population": _origin(one.is_estimated),
            "Transport risk (t × people)": one.transport_risk,
            "Site risk (t × people)": one.site_risk,
        }
        for one in (bearers_in(shown.scenario, shown.plan) if shown.audit.flows else ())
    ]


def _origin(is_estimated: bool) -> str:
    return "estimated" if is_estimated else "given"


def whole_balance(shown: Shown) -> Balance:
    balances = shown.audit.flows.balances.values() if shown.audit.flows else ()
    return Balance(*(sum((one[field] for one in balances), 0.0) for field in range(len(Balance._fields))))
