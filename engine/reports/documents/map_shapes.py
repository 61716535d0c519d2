"""What a plan's map shows, in km on a plane, for whichever library draws it."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.analysis.flow_summaries import leg_totals
from engine.analysis.polylines import trace_haul, trace_route
from engine.model.hazardous.legs import path_of
from engine.plan.findings import AuditedPlan
from engine.plan.wording import called
from engine.reports import palette
from engine.reports.documents.blocks import amount
from engine.scenario.records import Position
from engine.scenario.scenario import Scenario
from engine.travel.flat_map import FlatMap
from engine.travel.geometry import position_of

Points = NDArray[np.float64]  # rows of x, y
WIDEST_FLOW = 4.5
MOST_FLOWS = 400  # the heaviest; more would hide each other
GAP = Position(math.nan, math.nan)  # between the pieces of a line


class Line(NamedTuple):
    pieces: list[Points]
    kind: str  # collecting, driving, haul or flow
    colour: str
    width: float
    label: str


class Marker(NamedTuple):
    x: float
    y: float
    role: str
    number: int | None  # among the open sites; None for a closed one
    label: str


class ShapeBuilder:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        anchors = [site.position for site in scenario.sites] + [one.position for one in scenario.customers]
        middle = (
            sorted(anchors, key=lambda anchor: anchor.y)[len(anchors) // 2] if anchors else Position(0, 0)
        )
        self.flatten = FlatMap(middle, scenario.geographic).flatten

    @cached_property
    def streets(self) -> Points:
        return self.flatten([point for street in self.scenario.streets for point in (*street.shape, GAP)])

    @cached_property
    def stops(self) -> Points:
        return self.places(stop.id for stop in self.scenario.stops)

    def places(self, stops: Iterable[str]) -> Points:
        scenario = self.scenario
        return self.flatten([position_of(scenario.stop_by_id[stop], scenario.geographic) for stop in stops])

    def markers(self, plan: AuditedPlan) -> list[Marker]:
        opened = {site.id: site for site in plan.audit.sites}
        sites = [site for site in self.scenario.sites if site.status != "excluded"]
        numbers = {
            site.id: number for number, site in enumerate((one for one in sites if one.id in opened), 1)
        }
        markers = []
        for site, (x, y) in zip(sites, self.flatten([site.position for site in sites]).tolist(), strict=True):
            state = amount(opened[site.id].tonnes, "t") if site.id in opened else "not used"
            markers.append(Marker(x, y, site.role, numbers.get(site.id), f"{called(site)}: {state}"))
        return markers

    def lines(self, plan: AuditedPlan, only_route: int | None = None) -> list[Line]:
        lines = self._flows(plan) if plan.audit.flows else []
        for index, (route, found) in enumerate(zip(plan.plan.routes, plan.audit.routes, strict=True)):
            if only_route in (None, index):
                colour = palette.plain(index if only_route is None else 0)
                work = f"{amount(found.km, 'km')}, {amount(found.tonnes, 't')}"
                label = f"Route {index + 1}, {route.vehicle}: {work}"
                stretches = trace_route(self.scenario, route)
                for kind, collecting, width in (("driving", False, 0.7), ("collecting", True, 1.3)):
                    pieces = [self.flatten(one.points) for one in stretches if one.collecting == collecting]
                    lines.append(Line(pieces, kind, colour, width, label))
        if only_route is None:
            for haul, moved in zip(plan.plan.hauls, plan.audit.hauls, strict=True):
                label = f"Haul of {moved.waste}: {amount(moved.tonnes, 't')}"
                lines.append(
                    Line([self.flatten(trace_haul(self.scenario, haul))], "haul", palette.MUTED, 1.4, label)
                )
        return [line for line in lines if line.pieces]

    def _flows(self, plan: AuditedPlan) -> list[Line]:
        """Each has the colour of the sites that it goes to, and a width by its tonnes."""
        legs, lines = leg_totals(self.scenario, plan)[:MOST_FLOWS], []
        for leg in legs:
            site = self.scenario.site_by_id[leg.end]
            width = 0.4 + WIDEST_FLOW * math.sqrt(leg.tonnes / (legs[0].tonnes or 1))
            label = f"To {site.role}: {amount(leg.tonnes, 't')} to {called(site)}"
            course = self.flatten(path_of(self.scenario, leg.start, leg.end))
            lines.append(Line([course], "flow", palette.ROLES[site.role], width, label))
        return lines


def joined(pieces: Sequence[Points]) -> Points:
    return np.vstack([part for piece in pieces for part in (piece, [GAP])])
