"""A plan's routes and hauls as layers."""

from collections.abc import Collection, Iterable, Iterator
from itertools import groupby

from dashboard import palette
from dashboard.map.layers import Key, Layer, Shape, Style, shapes_layer
from dashboard.map.look import PLAIN, Look, cached_by_look
from dashboard.map.places import points_of, title_of
from dashboard.ui.text import number
from engine.analysis.passes import round_days_text, stops_served
from engine.analysis.polylines import Polyline, trace_haul, trace_route
from engine.plan.findings import AuditedPlan, RouteFinding
from engine.plan.plan import Route
from engine.plan.wording import counted, in_reading_order, round_title, shortened
from engine.scenario.clock import clock_text
from engine.scenario.records import Customer, Street
from engine.scenario.scenario import Scenario

HAUL = Style(palette.MUTED, 5, 0.55, arrows=True)
FADED_LINE, FADED_STOP = Style(palette.MUTED, 1.5, 0.3), Style(palette.MUTED, 6, 0.4)
LEGEND = (Key("Collecting", palette.plain(0), "line"), Key("Driving through", palette.plain(0), "dashed"))
SKETCH = Key("Order of the stops. Choose a round for its whole route", palette.plain(0), "line")
MOST_TRACED = 25_000  # stops whose paths are worked out for one map


def round_summary(route: RouteFinding, days: str = "") -> str:
    figures = f"{counted(route.stops, 'stop')}, {number(route.tonnes)} t, {number(route.km)} km"
    return in_reading_order(f"{_title(route, days)} ({route.vehicle}): {figures}")


def _title(route: RouteFinding, days: str) -> str:
    return shortened(round_title(route.round)) + f", {days}" * bool(days)


def without_repeats(plan: AuditedPlan, routes: Iterable[int]) -> list[int]:
    """A route that only repeats an earlier day's would be drawn on top of it."""
    first: dict[object, int] = {}
    for index in sorted(routes, key=lambda index: plan.audit.routes[index].day):
        route = plan.plan.routes[index]
        first.setdefault((plan.audit.routes[index].round, route.base, route.visits), index)
    return sorted(first.values())


def route_layers(
    scenario: Scenario,
    plan: AuditedPlan,
    highlighted: Collection[int] | None = None,
    draggable: bool = False,
    numbered: bool = True,
    look: Look = PLAIN,
) -> list[Layer]:
    """Lines are known by their route's index, and stops by their ids. Routes that are not `highlighted` fade.
    The stops of a route that is shown alone are `numbered`."""
    indices, is_alone = look.routes(scenario, plan), highlighted is not None and len(highlighted) == 1
    shown = [index for index in indices if highlighted is None or index in highlighted]
    if highlighted and is_alone:  # also if it is of another pass or day
        shown = list(highlighted)
    faded = frozenset(indices).difference(shown)
    if faded and _are_sketched(plan, indices):  # all, so that they are sent once whichever is chosen
        faded = frozenset(indices)
    return [
        hauls_layer(scenario, plan),
        *_faded_layers(scenario, plan, faded, draggable, look=look),
        *driven_layers(scenario, plan, shown, draggable, is_alone and numbered, look),
        missed_layer(scenario, plan, draggable),
    ]


@cached_by_look
def _faded_layers(
    scenario: Scenario, plan: AuditedPlan, routes: frozenset[int], draggable: bool, look: Look
) -> list[Layer]:
    days, trace = (
        round_days_text(scenario, plan.audit),
        _sketch if _are_sketched(plan, routes) else trace_route,
    )
    drawn = without_repeats(plan, routes)
    lines = [
        Shape(index, stretch.points, FADED_LINE, round_summary(route, days[route.round]))
        for index in drawn
        for route in [plan.audit.routes[index]]
        for stretch in trace(scenario, plan.plan.routes[index])
        if stretch.collecting
    ]
    stops = [stop for index in drawn for stop in stop_shapes(scenario, plan, index, FADED_STOP, look)]
    return [shapes_layer(lines, framed=False), shapes_layer(stops, draggable=draggable)]


def _are_sketched(plan: AuditedPlan, routes: Collection[int]) -> bool:
    drawn = without_repeats(plan, routes)
    return len(drawn) > 1 and sum(plan.audit.routes[index].stops for index in drawn) > MOST_TRACED


def _sketch(scenario: Scenario, route: Route) -> list[Polyline]:
    """Straight from customer to customer, which needs no search for paths."""
    places = (scenario.place_by_id.get(visit.id) for visit in route.visits)
    points = (one.position if isinstance(one, Customer) else None for one in places)
    runs = (list(filter(None, run)) for _, run in groupby(points, bool))
    return [Polyline(run, True) for run in runs if len(run) > 1]


def driven_layers(
    scenario: Scenario,
    plan: AuditedPlan,
    routes: Collection[int],
    draggable: bool,
    numbered: bool,
    look: Look,
) -> list[Layer]:
    """These routes' lines, and their stops."""
    lines: list[Shape] = []
    stops: list[Shape] = []
    colours, days = look.colours(scenario, plan), round_days_text(scenario, plan.audit)
    whole = look._replace(pass_name=None) if numbered else look
    is_sketch = _are_sketched(plan, routes)
    for index in without_repeats(plan, routes):
        route = plan.audit.routes[index]
        colour, label = colours.routes[index], round_summary(route, days[route.round])
        styles = {
            True: Style(colour, 2.5, 0.9, arrows=not is_sketch),
            False: Style(colour, 1.4, 0.7, dashed=True, arrows=True),
        }
        stretches = (_sketch if is_sketch else trace_route)(scenario, plan.plan.routes[index])
        lines += (Shape(index, one.points, styles[one.collecting], label) for one in stretches)
        stops += stop_shapes(scenario, plan, index, Style(colour, 8, arrows=True), whole, numbered)
    # The days' keys are solid lines, so they take the place of that for collecting.
    keys = [Key(name, colour, "line") for name, colour in colours.legend.items() if not look.areas]
    keys += [SKETCH] if is_sketch else LEGEND[bool(keys) :]
    return [
        shapes_layer(lines, keys, framed=False),
        shapes_layer(stops, draggable=draggable),
    ]


def stop_shapes(
    scenario: Scenario, plan: AuditedPlan, index: int, style: Style, look: Look, numbered: bool = False
) -> Iterator[Shape]:
    route = plan.audit.routes[index]
    dot, line = style._replace(arrows=False), style._replace(width=style.width / 1.7)
    visits = (visit for visit in route.visits if visit.id in scenario.stop_by_id)
    backwards = {visit.id for visit in plan.plan.routes[index].visits if visit.reversed}
    day = scenario.settings.calendar.name(route.day) if scenario.has_calendar else ""
    title, wanted = in_reading_order(f"{_title(route, day)}, "), stops_served(scenario, route, look.pass_name)
    for order, visit in enumerate(visits, 1):
        if visit.id not in wanted:
            continue
        stop = scenario.stop_by_id[visit.id]
        label = f"{title_of(stop)}\n{title}stop {order}, at {time_text(visit.begins)}"
        if isinstance(stop, Street):
            yield Shape(stop.id, stop.shape[::-1] if stop.id in backwards else stop.shape, line, label)
        else:
            yield Shape(stop.id, (stop.position,), dot, label, str(order) if numbered else "")


def missed_layer(scenario: Scenario, plan: AuditedPlan, draggable: bool) -> Layer:
    served = {visit.id for route in plan.plan.routes for visit in route.visits}
    missed = [
        Shape(stop.id, points_of(stop), Style(palette.BROKEN, 7), f"{title_of(stop)}\nOn no route")
        for stop in scenario.stops
        if stop.id not in served
    ]
    return shapes_layer(missed, [Key("On no route", palette.BROKEN, "dot")], draggable=draggable)


def time_text(minutes: float) -> str:
    """A stop that no street leads to has no time."""
    return clock_text(minutes) if abs(minutes) < float("inf") else "–"


def hauls_layer(scenario: Scenario, plan: AuditedPlan) -> Layer:
    shapes = []
    for haul in plan.plan.hauls:
        stations = ", ".join(title_of(scenario.site_by_id[visit.id]) for visit in haul.visits)
        plant = title_of(scenario.site_by_id[haul.plant])
        label = f"{counted(haul.times, 'haul')} by {haul.vehicle}\nfrom {stations} to {plant}"
        shapes.append(Shape(None, trace_haul(scenario, haul), HAUL, label))
    return shapes_layer(shapes, [Key("Haul to a plant", HAUL.colour, "line")], framed=False)
