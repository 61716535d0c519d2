"""Any plan on a map."""

from collections.abc import Callable, Collection, Iterable, Mapping
from functools import lru_cache

from dashboard.map.component import Event, show_map
from dashboard.map.flows import flow_layers
from dashboard.map.layers import Id, Layer
from dashboard.map.places import roads_layer, sites_layer
from dashboard.map.routes import route_layers
from dashboard.remembering import remembered
from dashboard.text import number
from engine.plan.findings import AuditedPlan
from engine.scenario.records import Position
from engine.scenario.scenario import Scenario

Drawer = Callable[[Scenario, AuditedPlan], list[Layer]]

# What a study draws between the streets and the sites, where that is not routes.
DRAWERS: Mapping[str, Drawer] = {"hazardous": flow_layers}


def show_plan(
    key: str,
    scenario: Scenario,
    plan: AuditedPlan,
    *,
    routes: Collection[int] | None = None,
    layers: list[Layer] | None = None,
    on_event: Callable[[Event], None] | None = None,
    editable: bool = False,
    selected: Iterable[Id] = (),
    height: int = 560,
    link: str = "",
    beside: Iterable[Position] = (),
) -> None:
    """Routes other than `routes` fade. `layers` replace those of the routes or flows.

    The view takes in the plan and the positions `beside` it. Far sites that it does not use would shrink it.
    """
    if layers is None:
        only = None if routes is None else _same(frozenset(routes))
        layers = _middle_layers(scenario, plan, only, editable)
    notes = {site.id: f"open, {number(site.tonnes)} t" for site in plan.audit.sites}
    sites = sites_layer(scenario.sites, plan.audit.open_sites, notes, framed=False)
    # Stops can only be dragged in a close view, which far plants that only hauls reach would spoil.
    framed = _called_at(scenario, plan) if editable else open_positions(scenario, plan)
    show_map(
        key,
        [roads_layer(scenario.streets), *layers, sites],
        geographic=scenario.geographic,
        subject=(scenario.settings.name, len(scenario.stops), len(scenario.sites)),
        tool="select" if editable else "pick" if on_event else "look",
        selected=selected,
        on_event=on_event,
        height=height,
        link=link,
        in_view=sorted({*framed, *beside}),
    )


def open_positions(scenario: Scenario, plan: AuditedPlan) -> list[Position]:
    return [scenario.site_by_id[site].position for site in plan.audit.open_sites]


def _called_at(scenario: Scenario, plan: AuditedPlan) -> list[Position]:
    used = (site for site in plan.audit.sites if site.routes or site.unloadings)
    return [scenario.site_by_id[site.id].position for site in used]


@lru_cache(64)
def _same(routes: frozenset[int]) -> frozenset[int]:
    """One object for equal sets, since layers are remembered by identity."""
    return routes


@remembered
def _middle_layers(
    scenario: Scenario, plan: AuditedPlan, routes: frozenset[int] | None, editable: bool
) -> list[Layer]:
    if drawer := DRAWERS.get(scenario.settings.study):
        return drawer(scenario, plan)
    return route_layers(scenario, plan, routes, editable)
