"""The PDF's maps, as SVG."""

import io
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from engine.plan.wording import figure
from engine.reports import palette
from engine.reports.documents.canvas import INK, PAGE_WIDTH, RULE, svg_canvas
from engine.reports.documents.map_shapes import Line, Marker, Points, ShapeBuilder, joined
from engine.reports.report import Report
from engine.travel.streets.shapes import credit_for

STREETS = "#DDE2E6"
SHAPES = {"depot": "s", "transfer": "D", "treatment": "^", "recycling": "o", "disposal": "v"}
DASHES = {"collecting": "-", "driving": "-", "haul": "--", "flow": "-"}
LINE_NAMES = {"collecting": "Collecting", "driving": "Driving", "haul": "Haul"}
FEW_STOPS = 10
MOST_NUMBERS = 45  # on one map
MOST_DOTS = 4000  # beyond this the routes alone show where the stops are
CLOSE_UP = 0.55  # the stops get a map of their own when they span less than this share of the whole


def plan_map(report: Report, builder: ShapeBuilder, index: int, small: bool) -> bytes:
    """A small map has the same frame for every plan, so that they compare."""
    plan, svg = report.front.plans[index], io.BytesIO()
    lines, markers = builder.lines(plan), builder.markers(plan)
    framed = {
        site
        for at in (report.alternatives if small else [index])
        for site in report.front.plans[at].audit.open_sites
    }
    sites = builder.flatten([report.scenario.site_by_id[site].position for site in framed])
    whole = np.vstack(
        [builder.stops, sites, *([] if small else (piece for one in lines for piece in one.pieces))]
    )
    with svg_canvas(PAGE_WIDTH / 2 if small else PAGE_WIDTH, 2.3 if small else 3.9, svg) as canvas:
        for axes, frame in _panels(canvas, whole, None if small else builder.stops, 0 if small else 0.09):
            _draw(axes, builder, frame, lines, markers, 0.55 if small else 1)
            if len(builder.stops) <= MOST_DOTS and report.scenario.customers:
                size = (1.3 if len(builder.stops) > 150 else 3.2) * (0.6 if small else 1)
                axes.plot(
                    *builder.stops.T, "o", markersize=size, markeredgewidth=0, color="#4A5660", zorder=4
                )
        if not small:
            _legend(canvas, lines, markers)
    return svg.getvalue()


def route_map(report: Report, builder: ShapeBuilder, route: int) -> bytes:
    found, svg = report.audit.routes[route], io.BytesIO()
    lines = builder.lines(report.plan, route)
    stops = builder.places(visit.id for visit in found.visits if not visit.unloads)
    used = {found.base, *(visit.id for visit in found.visits)}
    sites = [site for site in report.scenario.sites if site.id in used]
    places = builder.flatten([site.position for site in sites])
    markers = [Marker(x, y, site.role, 0, "") for site, (x, y) in zip(sites, places, strict=True)]
    whole = np.vstack([stops, places, *(piece for line in lines for piece in line.pieces)])
    with svg_canvas(PAGE_WIDTH, 3.2 if len(stops) <= MOST_NUMBERS else 5.5, svg) as canvas:
        for axes, frame in _panels(canvas, whole, stops, 0.08):
            _draw(axes, builder, frame, lines, markers, 1)
            axes.plot(*stops.T, "o", markersize=3, markeredgewidth=0, color=INK, zorder=4)
        _number_stops(axes, stops)
        _legend(canvas, lines, markers)
    return svg.getvalue()


def _panels(canvas: Figure, whole: Points, stops: Points | None, foot: float) -> list[tuple[Axes, Points]]:
    def panel(left: float, width: float) -> Axes:
        return canvas.add_axes((left + 0.003, foot + 0.005, width - 0.006, 0.99 - foot))

    if (
        stops is not None
        and len(stops) >= FEW_STOPS
        and 0 < np.ptp(stops, axis=0).max() < CLOSE_UP * np.ptp(whole, axis=0).max()
    ):
        return [(panel(0, 0.38), whole), (panel(0.39, 0.61), stops)]
    return [(panel(0, 1), whole)]


def _draw(
    axes: Axes,
    builder: ShapeBuilder,
    frame: Points,
    lines: Sequence[Line],
    markers: Sequence[Marker],
    scale: float,
) -> None:
    low, high = _frame(axes, frame)
    axes.plot(*builder.streets.T, color=STREETS, linewidth=0.6 * scale, zorder=1)
    for line in lines:
        faint = line.kind in ("driving", "flow")
        look: Any = {"color": line.colour, "linewidth": line.width * scale, "linestyle": DASHES[line.kind]}
        axes.plot(*joined(line.pieces).T, **look, alpha=0.5 if faint else 1, zorder=2 if faint else 3)
    opened = [marker for marker in markers if marker.number is not None]
    for role, shape in SHAPES.items():
        for group, size, face, edge in (
            ([one for one in markers if one.number is None], 5, "white", palette.MUTED),
            (opened, 9 if len(opened) <= MOST_NUMBERS else 6, palette.ROLES[role], INK),
        ):
            if points := [(one.x, one.y) for one in group if one.role == role]:
                look = {"markersize": size * scale**0.5, "markerfacecolor": face, "markeredgecolor": edge}
                axes.plot(
                    *np.array(points).T, shape, **look, markeredgewidth=0.6, zorder=5 + (group is opened)
                )
    if scale == 1 and len(opened) <= MOST_NUMBERS:
        _number_sites(axes, opened, (high[0] - low[0]) / 25)
    _scale_bar(axes, low, high)
    if credit := credit_for(builder.scenario.streets):
        axes.text(0.99, 0.01, credit, transform=axes.transAxes, ha="right", va="bottom", size=5, color=INK)


def _frame(axes: Axes, points: Points) -> tuple[Points, Points]:
    """Fills the axes with the points, at one scale in both directions."""
    points = points if len(points) else np.zeros((1, 2))
    box = np.array([axes.bbox.width, axes.bbox.height])
    centre = (points.min(axis=0) + points.max(axis=0)) / 2
    half = box * ((np.ptp(points, axis=0) / box).max() or 0.2 / box[0]) * 0.58
    low, high = centre - half, centre + half
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), xticks=[], yticks=[])
    axes.spines[:].set_color(RULE)
    return low, high


def _number_sites(axes: Axes, markers: Sequence[Marker], near: float) -> None:
    """Sites that lie together share one label."""
    labels: dict[tuple[float, float], list[str]] = {}
    for marker in markers:
        if marker.number:
            here = (marker.x, marker.y)
            spot = next((spot for spot in labels if math.dist(spot, here) < near), here)
            labels.setdefault(spot, []).append(str(marker.number))
    plate = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": "none", "alpha": 0.85}
    for spot, numbers in labels.items():
        text = ", ".join(numbers)
        axes.annotate(text, spot, (6, 5), textcoords="offset points", weight="bold", bbox=plate, zorder=8)


def _number_stops(axes: Axes, stops: Points) -> None:
    """As many as fit without touching."""
    room = np.ptp(axes.get_xlim()) / axes.bbox.width * axes.figure.dpi * 0.16
    labelled = np.empty((0, 2))
    for number, stop in enumerate(stops, 1):
        if len(labelled) < 2 * MOST_NUMBERS and (np.abs(labelled - stop).max(axis=1) > room).all():
            axes.annotate(str(number), stop, (2, 3), textcoords="offset points", fontsize=6.5, zorder=8)
            labelled = np.vstack([labelled, stop])


def _scale_bar(axes: Axes, low: Points, high: Points) -> None:
    most = (high[0] - low[0]) / 4
    power = 10 ** math.floor(math.log10(most))
    km = max(step * power for step in (1, 2, 5) if step * power <= most * 1.0001)
    x, y = low + (high - low) * 0.035
    axes.plot([x, x + km], [y, y], color=INK, linewidth=1.2, solid_capstyle="butt", zorder=9)
    text = f"{figure(km)} km" if km >= 1 else f"{figure(km * 1000)} m"
    axes.annotate(text, (x, y), (0, 3), textcoords="offset points", fontsize=6.5, zorder=9)


def _legend(canvas: Figure, lines: Sequence[Line], markers: Sequence[Marker]) -> None:
    keys = {}
    for role, shape in SHAPES.items():
        if any(marker.role == role and marker.number is not None for marker in markers):
            keys[role.capitalize()] = Line2D(
                [], [], marker=shape, color=palette.ROLES[role], mec=INK, mew=0.6, ls=""
            )
    if any(marker.number is None for marker in markers):
        keys["Site not used"] = Line2D([], [], marker="o", color="white", mec=palette.MUTED, ls="")
    for line in lines:
        name = LINE_NAMES.get(line.kind) or line.label.partition(":")[0]
        opacity = 0.5 if line.kind in ("driving", "flow") else 1
        width = 2.5 if line.kind == "flow" else line.width
        keys.setdefault(
            name, Line2D([], [], color=line.colour, lw=width, ls=DASHES[line.kind], alpha=opacity)
        )
    if keys:
        columns = len(keys) if len(keys) <= 7 else math.ceil(len(keys) / 2)
        look: Any = {"frameon": False, "columnspacing": 1.2, "handletextpad": 0.4, "borderaxespad": 0}
        canvas.legend(list(keys.values()), list(keys), loc="lower center", ncols=columns, **look)
