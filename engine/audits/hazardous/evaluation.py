"""Scores any hazardous plan, and lists each limit that it breaks. It shares nothing with the search."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from engine.audits.breaches import Breaches
from engine.audits.hazardous.flow_totals import FlowTotals, flow_totals
from engine.audits.routed.sites import check_choice
from engine.model.hazardous.amounts import RECYCLABLE, RESIDUE, generated, limits_of, storage_of, yields
from engine.model.hazardous.exposure import site_populations
from engine.model.hazardous.legs import legs_of
from engine.plan.findings import Audit, Balance, FlowFinding, SiteFinding
from engine.plan.plan import Plan
from engine.plan.wording import called, figure
from engine.scenario.records import Customer, Site
from engine.scenario.scenario import Scenario
from engine.scenario.settings import TOLERANCE

Tonnes = NDArray[np.float64]


def audit_flows(scenario: Scenario, plan: Plan) -> Audit:
    breaches = Breaches()
    if plan.routes or plan.hauls:
        breaches.add("study", "", "The plan has routes, but a hazardous study has only flows")
    flows = flow_totals(scenario, plan, breaches)
    check_choice(scenario, flows.sites, breaches)
    at_customers = np.cumsum(generated(scenario) - flows.sent, axis=0)
    at_sites = np.cumsum(flows.received - flows.processed, axis=0)
    holders: list[Customer | Site] = [*scenario.customers, *flows.sites]
    _check_stocks(scenario, scenario.customers, at_customers, breaches)
    _check_stocks(scenario, flows.sites, at_sites[..., None], breaches)
    held = np.hstack([at_customers.clip(0).sum(axis=(2, 3)), at_sites.clip(0).sum(axis=2)])
    _check_storage(scenario, holders, held, breaches)
    sites = tuple(_find_site(scenario, flows, number, breaches) for number in range(len(flows.sites)))

    legs, tonnes = legs_of(scenario), flows.moved["tonnes"]
    cells = legs.row[flows.moved["start"]], legs.column[flows.moved["end"]]
    handled, people = flows.processed.sum(axis=(0, 2)), site_populations(scenario)
    parts = {
        "Open sites": sum(map(scenario.fixed_cost, flows.sites), 0.0),
        "Processing": float(handled @ [site.cost_per_t.expected for site in flows.sites]),
        "Transport": float((tonnes * legs.cost[cells]).sum()),
        "Holding": float(held.sum(axis=0) @ [place.holding_cost.expected for place in holders]),
    }
    values = {
        "cost": sum(parts.values()),
        "transport_risk": float((tonnes * legs.people[cells]).sum()),
        "site_risk": float(handled @ [people[site.id] for site in flows.sites]),
    }
    blank = {
        "transport_risk": legs.estimated[cells].any(),
        "site_risk": any(site.population is None and site.role != "recycling" for site in flows.sites),
    }
    estimated = tuple(risk for risk, is_blank in blank.items() if is_blank)
    by_period = flows.processed.sum(axis=2).T.tolist()
    finding = FlowFinding(
        balances=dict(
            _balances(scenario, flows, at_customers[-1].sum(axis=(0, 2)) + at_sites[-1].sum(axis=0))
        ),
        processed={site.id: tuple(row) for site, row in zip(flows.sites, by_period, strict=True)},
        stocks={
            holders[number].id: tuple(held[:, number].tolist())
            for number in np.flatnonzero((held > TOLERANCE).any(axis=0))
        },
        estimated=estimated,
    )
    return Audit(
        values=values,
        breaches=tuple(breaches.found),
        warnings=tuple(_estimates_said(scenario, estimated)),
        cost_parts=parts,
        impact_parts={},
        tonnes=float(generated(scenario).sum()),
        sites=sites,
        flows=finding,
    )


def _check_stocks(
    scenario: Scenario, places: Sequence[Customer | Site], stocks: Tonnes, breaches: Breaches
) -> None:
    """The stocks are by period, place, waste and stream. Each place's worst fault of each kind is named."""
    for number in np.flatnonzero((stocks < -TOLERANCE).any(axis=(0, 2, 3))).tolist():
        place, own = places[number], stocks[:, number]
        period, waste, _ = np.unravel_index(own.argmin(), own.shape)
        done = "processed" if isinstance(place, Site) else "sent"
        excess = f"{figure(-own.min())} t more {scenario.wastes[waste]} than it has had"
        message = f"By period {period + 1}, {called(place)} has {done} {excess}"
        breaches.add("balance", place.id, message, -own.min(), "t")
    for number in np.flatnonzero((stocks[-1] > TOLERANCE).any(axis=(1, 2))).tolist():
        place, own = places[number], stocks[-1, number].clip(0).sum(axis=1)
        left = f"{figure(own.max())} t of {scenario.wastes[own.argmax()]}"
        message = f"{called(place)} still has {left} after the last period"
        breaches.add("unserved", place.id, message, own.max(), "t")


def _check_storage(
    scenario: Scenario, places: Sequence[Customer | Site], held: Tonnes, breaches: Breaches
) -> None:
    for place, own in zip(places, held[:-1].T, strict=True):
        if own.any():
            doing = f"At the end of period {own.argmax() + 1}, {called(place)} holds"
            breaches.at_most("storage", place.id, own.max(), storage_of(scenario, place), doing, "t")


def _find_site(scenario: Scenario, flows: FlowTotals, number: int, breaches: Breaches) -> SiteFinding:
    site, processed = flows.sites[number], flows.processed[:, number]
    name, (least, most), totals = called(site), limits_of(scenario, site), processed.sum(axis=1)
    if site.status == "excluded":
        breaches.add("status", site.id, f"{name} is excluded, but the plan uses it")
    doing = f"In period {totals.argmax() + 1}, {name} processes"
    breaches.at_most("capacity", site.id, totals.max(), most, doing, "t")
    if totals.min() < least - TOLERANCE:
        figures = f"{figure(totals.min(), least)} t; it needs at least {figure(least, totals.min())}"
        message = f"In period {totals.argmin() + 1}, {name} processes {figures}"
        breaches.add("min_throughput", site.id, message, least - totals.min(), "t")
    made = yields(scenario)[site.id]
    for column in np.flatnonzero((flows.received[:, number] + processed).sum(axis=0) > TOLERANCE):
        if (waste := scenario.wastes[column]) not in made:
            rule = "technology" if site.takes(waste) and site.role == "treatment" else "accepts"
            why = (
                f"its technology, {site.technology}, cannot treat"
                if rule == "technology"
                else "it does not accept"
            )
            handled = max(flows.received[:, number, column].sum(), processed[:, column].sum())
            breaches.add(rule, site.id, f"{name} gets {waste}, which {why}", handled, "t")
    shares = np.array([made.get(waste, (0.0, 0.0)) for waste in scenario.wastes]).reshape(-1, 2)
    arises, leaves = processed[..., None] * shares, flows.passed_on[:, number, :, RECYCLABLE:]
    if (np.abs(arises - leaves) > TOLERANCE).any():
        worst = np.unravel_index(np.abs(arises - leaves).argmax(), arises.shape)
        made_t, sent_t = float(arises[worst]), float(leaves[worst])
        what = f"{figure(made_t, sent_t)} t of {scenario.wastes[worst[1]]} residue"
        where = f"for {('recycling', 'disposal')[worst[2]]}, but sends {figure(sent_t, made_t)} t"
        message = f"In period {worst[0] + 1}, {name} makes {what} {where}"
        breaches.add("residue", site.id, message, abs(made_t - sent_t), "t")
    by_waste = zip(scenario.wastes, processed.sum(axis=0).tolist(), strict=True)
    tonnes = float(totals.sum())
    return SiteFinding(
        id=site.id,
        tonnes=tonnes,
        expected_tonnes=tonnes,
        by_waste={waste: amount for waste, amount in by_waste if amount},
        capacity=most * len(totals),
        routes=0,
        unloadings=0,
        stay_min=0.0,
        utilisation=None,
        cost=scenario.fixed_cost(site) + site.cost_per_t.expected * tonnes,
    )


def _balances(scenario: Scenario, flows: FlowTotals, left: Tonnes) -> Iterator[tuple[str, Balance]]:
    made, roles = generated(scenario).sum(axis=(0, 1)), np.array([site.role for site in flows.sites], str)
    processed, passed_on = flows.processed.sum(axis=0), flows.passed_on.sum(axis=0)
    treating, recycling = roles == "treatment", roles == "recycling"
    for column, waste in enumerate(scenario.wastes):
        treated, recycled = processed[treating, column].sum(), processed[recycling, column].sum()
        figures = Balance(
            generated=made[column].sum(),
            set_apart=made[column, RECYCLABLE],
            treated=treated,
            destroyed=treated - passed_on[treating, column].sum(),
            treated_to_recycling=passed_on[treating, column, RECYCLABLE].sum(),
            recycled=recycled,
            recovered=recycled - passed_on[recycling, column, RESIDUE].sum(),
            disposed=processed[roles == "disposal", column].sum(),
            left=left[column],
        )
        yield waste, Balance(*map(float, figures))


def _estimates_said(scenario: Scenario, estimated: Sequence[str]) -> Iterator[str]:
    if risks := [risk.replace("_", " ") for risk in estimated if risk in scenario.settings.objectives]:
        verb = "are estimates" if len(risks) > 1 else "is an estimate"
        km = figure(scenario.settings.exposure_km)
        near = f"the residents within {km} km of the path or site were counted"
        yield f"{' and '.join(risks).capitalize()} {verb}: where a population is blank, {near}."
