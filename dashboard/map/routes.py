"""A plan's routes and hauls as layers."""

from collections.abc import Collection, Iterator

from dashboard import palette
from dashboard.map.layers import Key, Layer, Shape, Style, shapes_layer
from dashboard.map.places import points_of, title_of
from dashboard.ui.text import counted, number
from engine.analysis.polylines import trace_haul, trace_route
from engine.plan.findings import AuditedPlan, RouteFinding
from engine.scenario.clock import clock_text
from engine.scenario.records import Street
from engine.scenario.scenario import Scenario

HAUL = Style(palette.MUTED, 5, 0.55, arrows=True)
LEGEND = (Key("Collecting", palette.plain(0), "line"), Key("Driving through", palette.plain(0), "dashed"))


def route_name(index: int) -> str:
    return f"Route {index + 1}"


def route_summary(index: int, route: RouteFinding) -> str:
    figures = f"{counted(route.stops, 'stop')}, {number(route.tonnes)} t, {number(route.km)} km"
    return f"{route_name(index)} ({route.vehicle}): {figures}"


def route_layers(
    scenario: Scenario,
    plan: AuditedPlan,
    highlighted: Collection[int] | None = None,
    draggable: bool = False,
    numbered: bool = True,
) -> list[Layer]:
    """Lines are known by their route's index, and stops by their ids. Routes that are not `highlighted` fade.
    The stops of a route that is shown alone are `numbered`."""
    lines: list[Shape] = []
    stops: list[Shape] = []
    indices, is_alone = range(len(plan.plan.routes)), highlighted is not None and len(highlighted) == 1
    for index in sorted(indices, key=lambda index: highlighted is None or index in highlighted):
        is_shown = highlighted is None or index in highlighted
        lines += _lines(scenario, plan, index, is_shown)
        stops += _stops(scenario, plan, index, is_shown, is_shown and is_alone and numbered)
    served = {visit.id for route in plan.plan.routes for visit in route.visits}
    missed = [
        Shape(stop.id, points_of(stop), Style(palette.BROKEN, 7), f"{title_of(stop)}\nOn no route")
        for stop in scenario.stops
        if stop.id not in served
    ]
    return [
        _hauls_layer(scenario, plan),
        shapes_layer(lines, LEGEND, framed=False),
        shapes_layer([stop for stop in stops if stop.style.opacity < 1], draggable=draggable),
        shapes_layer([stop for stop in stops if stop.style.opacity == 1], draggable=draggable),
        shapes_layer(missed, [Key("On no route", palette.BROKEN, "dot")], draggable=draggable),
    ]


def _lines(scenario: Scenario, plan: AuditedPlan, index: int, is_shown: bool) -> Iterator[Shape]:
    colour, label = palette.plain(index), route_summary(index, plan.audit.routes[index])
    for stretch in trace_route(scenario, plan.plan.routes[index]):
        if not is_shown:
            if stretch.collecting:
                yield Shape(index, stretch.points, Style(palette.MUTED, 1.5, 0.3), label)
        elif stretch.collecting:
            yield Shape(index, stretch.points, Style(colour, 2.5, 0.9, arrows=True), label)
        else:
            yield Shape(index, stretch.points, Style(colour, 1.4, 0.7, dashed=True, arrows=True), label)


def _stops(
    scenario: Scenario, plan: AuditedPlan, index: int, is_shown: bool, is_numbered: bool
) -> Iterator[Shape]:
    dot = Style(palette.plain(index), 8) if is_shown else Style(palette.MUTED, 6, 0.4)
    visits = (visit for visit in plan.audit.routes[index].visits if visit.id in scenario.stop_by_id)
    backwards = {visit.id for visit in plan.plan.routes[index].visits if visit.reversed}
    for order, visit in enumerate(visits, 1):
        stop = scenario.stop_by_id[visit.id]
        label = f"{title_of(stop)}\n{route_name(index)}, stop {order}, at {time_text(visit.begins)}"
        if isinstance(stop, Street):
            points = stop.shape[::-1] if stop.id in backwards else stop.shape
            yield Shape(stop.id, points, dot._replace(width=dot.width / 1.7, arrows=is_shown), label)
        else:
            yield Shape(stop.id, (stop.position,), dot, label, str(order) if is_numbered else "")


def time_text(minutes: float) -> str:
    """A stop that no street leads to has no time."""
    return clock_text(minutes) if abs(minutes) < float("inf") else "–"


def _hauls_layer(scenario: Scenario, plan: AuditedPlan) -> Layer:
    shapes = []
    for haul in plan.plan.hauls:
        stations = ", ".join(title_of(scenario.site_by_id[visit.id]) for visit in haul.visits)
        plant = title_of(scenario.site_by_id[haul.plant])
        label = f"{counted(haul.times, 'haul')} by {haul.vehicle}\nfrom {stations} to {plant}"
        shapes.append(Shape(None, trace_haul(scenario, haul), HAUL, label))
    return shapes_layer(shapes, [Key("Haul to a plant", HAUL.colour, "line")], framed=False)
