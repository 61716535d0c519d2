"""An audited hazardous plan added up for maps and tables: its legs, and who bears its risks."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from engine.audits.breaches import Breaches
from engine.audits.hazardous.flow_totals import flow_totals
from engine.model.hazardous.amounts import places_of
from engine.model.hazardous.exposure import homes_of
from engine.model.hazardous.legs import legs_of, path_of
from engine.plan.findings import AuditedPlan
from engine.plan.flows import STREAMS
from engine.plan.wording import called
from engine.scenario.records import Position
from engine.scenario.scenario import Scenario
from engine.travel.geometry import between, in_space


class LegTotal(NamedTuple):
    start: str
    end: str
    stream: str
    by_period: tuple[float, ...]  # planned tonnes
    km: float
    cost_per_t: float
    people: float  # 0 on a leg that bears no risk
    is_estimated: bool

    @property
    def tonnes(self) -> float:
        return sum(self.by_period)


class ExposedGroup(NamedTuple):
    who: str
    position: Position
    people: float
    transport_risk: float
    site_risk: float
    is_estimated: bool


def leg_totals(scenario: Scenario, plan: AuditedPlan) -> list[LegTotal]:
    """All waste types together, the heaviest leg first."""
    moved, places, legs = (
        flow_totals(scenario, plan.plan, Breaches()).moved,
        places_of(scenario),
        legs_of(scenario),
    )
    keys = moved["start"].astype(np.int64) * len(places) + moved["end"]
    _, firsts, numbers = np.unique(keys, return_index=True, return_inverse=True)
    tonnes = np.zeros((len(firsts), scenario.settings.periods))
    np.add.at(tonnes, (numbers, moved["period"] - 1), moved["tonnes"])
    totals = []
    for (start, end, stream), by_period in zip(
        moved[firsts][["start", "end", "stream"]].tolist(), tonnes.tolist(), strict=True
    ):
        cell = legs.row[start], legs.column[end]
        figures = (table[cell].item() for table in (legs.km, legs.cost, legs.people, legs.estimated))
        totals.append(LegTotal(places[start].id, places[end].id, STREAMS[stream], tuple(by_period), *figures))
    return sorted(totals, key=lambda leg: -leg.tonnes)


def exposed_groups(scenario: Scenario, plan: AuditedPlan) -> list[ExposedGroup]:
    """Their risks add up to the plan's. The most burdened come first.

    An estimate is traced to the residents whom it counted, grouped by their nearest customer. Of a population
    that the planner gave, no more is known than its leg or site.
    """
    homes, places = homes_of(scenario), {place.id: place for place in places_of(scenario)}
    passing, nearby, bearers = np.zeros(len(homes.people)), np.zeros(len(homes.people)), []
    for leg in leg_totals(scenario, plan):
        start, end = places[leg.start], places[leg.end]
        if leg.is_estimated and leg.people:
            passing += leg.tonnes * homes.near_path(path_of(scenario, leg.start, leg.end))
        elif leg.people:
            middle = between(start.position, end.position, 0.5, scenario.geographic)
            who = f"People between {start.name or start.id} and {called(end)}"
            bearers.append(ExposedGroup(who, middle, leg.people, leg.tonnes * leg.people, 0.0, False))
    for found in plan.audit.sites:
        site = scenario.site_by_id[found.id]
        if site.role not in ("treatment", "disposal") or not found.tonnes:
            continue
        if site.population is None:
            nearby += found.tonnes * homes.near_path([site.position])
        elif site.population:
            who, risk = f"People around {called(site)}", found.tonnes * site.population
            bearers.append(ExposedGroup(who, site.position, site.population, 0.0, risk, False))
    figures = homes.people[:, None] * np.column_stack([passing + nearby > 0, passing, nearby])
    bearers += _residents(scenario, figures)
    totals = [plan.values["transport_risk"] or 1.0, plan.values["site_risk"] or 1.0]
    return sorted(bearers, key=lambda one: -one.transport_risk / totals[0] - one.site_risk / totals[1])


def _residents(scenario: Scenario, figures: np.ndarray) -> list[ExposedGroup]:
    """The figures are people, transport risk and site risk, by home."""
    exposed = np.flatnonzero(figures[:, 0])
    if not len(exposed):
        return []
    positions = np.array([scenario.people[home].position for home in exposed])
    customers = KDTree(in_space([one.position for one in scenario.customers], scenario.geographic))
    groups = defaultdict(list)
    for index, nearest in enumerate(np.ravel(customers.query(in_space(positions, scenario.geographic))[1])):
        groups[nearest].append(index)
    bearers = []
    for nearest, own in groups.items():
        customer, rows = scenario.customers[nearest], figures[exposed[own]]
        worst = Position(*positions[own][rows[:, 1:].sum(axis=1).argmax()].tolist())
        people, transport_risk, site_risk = rows.sum(axis=0).tolist()
        who = f"Residents near {customer.name or customer.id}"
        bearers.append(ExposedGroup(who, worst, people, transport_risk, site_risk, True))
    return bearers
