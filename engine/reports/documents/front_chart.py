"""The PDF's chart of the front, as SVG."""

import io
from itertools import combinations

import numpy as np
from matplotlib.ticker import FuncFormatter, MaxNLocator

from engine.reports import palette
from engine.reports.documents.canvas import INK, PAGE_WIDTH, RULE, svg_canvas
from engine.reports.report import Report
from engine.scenario.objectives import OBJECTIVES


def front_chart(report: Report) -> bytes:
    objectives, plans, svg = report.front.objectives, report.front.plans, io.BytesIO()
    pairs = list(combinations(objectives, 2)) or [(objectives[0], objectives[0])]
    with svg_canvas(PAGE_WIDTH, 2.9 if len(pairs) == 1 else 2.4, svg) as canvas:
        canvas.set_layout_engine("constrained")
        for axes, pair in zip(canvas.subplots(1, len(pairs), squeeze=False)[0], pairs, strict=True):
            points = np.array([[plan.values[name] for name in pair] for plan in plans])
            if len(pairs) == 1:
                axes.plot(*points.T, color=RULE, linewidth=1, zorder=1)
            axes.scatter(*points.T, s=22, color=palette.BLUE, zorder=2)
            axes.scatter(*points[report.index], s=90, color=palette.CHOSEN, edgecolor=INK, zorder=3)
            for index in range(len(plans)) if len(plans) <= 12 else report.alternatives:
                axes.annotate(str(index + 1), points[index], (0, 7), textcoords="offset points", ha="center")
            for axis, name in zip((axes.xaxis, axes.yaxis), pair, strict=True):
                unit = OBJECTIVES[name].unit
                axis.set_label_text(OBJECTIVES[name].label + ("" if unit == "money" else f" ({unit})"))
                axis.set_major_locator(MaxNLocator(6 if len(pairs) == 1 else 3, steps=[1, 2, 5, 10]))
                axis.set_major_formatter(FuncFormatter(_tick))
            axes.margins(0.08, 0.14)
            axes.grid(color="#EDF0F2")
            axes.set_axisbelow(True)
            axes.spines[["top", "right"]].set_visible(False)
    return svg.getvalue()


def _tick(value: float, _: int) -> str:
    return f"{value / 1e6:,.10g} M" if abs(value) >= 1e6 else f"{round(value, 9) + 0.0:,.10g}"
