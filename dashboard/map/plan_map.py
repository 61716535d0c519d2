"""Any plan on a map."""

from collections.abc import Callable, Collection, Iterable

from dashboard.map.component import Event, show_map
from dashboard.map.flows import flow_layers
from dashboard.map.layers import Id, Layer
from dashboard.map.places import roads_layer, sites_layer
from dashboard.map.routes import route_layers
from dashboard.state.cache import cached
from dashboard.ui.text import number
from engine.plan.findings import AuditedPlan
from engine.scenario.records import Position
from engine.scenario.scenario import Scenario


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
        only = None if routes is None else frozenset(routes)
        layers = plan_layers(scenario, plan, only, editable, True)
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


@cached
def plan_layers(
    scenario: Scenario, plan: AuditedPlan, routes: frozenset[int] | None, editable: bool, numbered: bool
) -> list[Layer]:
    """What lies between the streets and the sites: the plan's flows, or its routes."""
    if plan.audit.flows:
        return flow_layers(scenario, plan)
    return route_layers(scenario, plan, routes, editable, numbered=numbered)
