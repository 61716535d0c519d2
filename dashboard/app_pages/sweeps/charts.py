"""The charts of a sweep."""

from collections.abc import Callable

import plotly.graph_objects as go

from dashboard import palette
from dashboard.charts.frame import framed
from dashboard.ui.text import chart_text, number, objective_title, with_unit
from engine.experiments.sensitivity import Sensitivity
from engine.experiments.sweep import Axis, Point
from engine.plan.findings import Audit
from engine.plan.wording import called

MOST_SITES = 30


def axis_title(axis: Axis, currency: str) -> str:
    unit = "% of now" if axis.relative else "%" if axis.is_share else axis.input.unit
    return with_unit(axis.input.label, unit, currency)


def line_chart(found: Sensitivity, title: str, measure: Callable[[Audit], float]) -> go.Figure:
    """A figure of the best plan against the first input, with a line for each value of the second."""
    first, *second = found.sweep.axes
    figure = go.Figure()
    rests: list[Point] = [(value,) for value in second[0].values] if second else [()]
    for index, rest in enumerate(rests):
        plans = [found.best.get((value, *rest)) for value in first.values]
        figure.add_scatter(
            name=_words(second[0], rest[0]) if second else "",
            x=[value * 100 if first.is_share else value for value in first.values],
            y=[plan and measure(plan.audit) for plan in plans],
            hovertext=[plan and number(measure(plan.audit)) for plan in plans],
            hoverinfo="x+text+name",
            mode="lines+markers",
            line={"color": palette.series(index), "dash": ("solid", "dash", "dot")[index % 3]},
            marker_size=8,
        )
    values = [measure(plan.audit) for plan in found.best.values()]
    if all(float(value).is_integer() for value in values) and max(values) - min(values) < 6:
        figure.update_yaxes(dtick=1)
    figure.update_xaxes(title=chart_text(axis_title(first, found.sweep.scenario.settings.currency)))
    framed(figure.update_yaxes(title=chart_text(title)), 290)
    legend = chart_text(second[0].input.label) if second else None
    return figure.update_layout(showlegend=bool(second), legend_title_text=legend)


def open_sites_chart(found: Sensitivity) -> go.Figure:
    """A square for each site that a point's best plan opens."""
    sites, axes = found.sweep.scenario.site_by_id, found.sweep.axes
    rows = [share.site for share in found.site_shares if share.of_best][:MOST_SITES]
    points = sorted(found.sweep.points, key=lambda point: point[::-1])
    figure = go.Figure()
    for role in dict.fromkeys(sites[site].role for site in rows):
        cells = [
            (column, rows.index(site))
            for column, point in enumerate(points)
            for site in (found.best[point].audit.open_sites if point in found.best else ())
            if site in rows and sites[site].role == role
        ]
        marker = {"symbol": "square", "size": 15 if len(points) < 30 else 7, "color": palette.ROLES[role]}
        across, down = zip(*cells, strict=True)
        figure.add_scatter(name=role.capitalize(), x=across, y=down, mode="markers", marker=marker)
    currency = found.sweep.scenario.settings.currency
    figure.update_xaxes(
        title=chart_text(" / ".join(axis_title(axis, currency) for axis in axes)),
        tickvals=list(range(len(points))),
        ticktext=["<br>".join(map(_words, axes, point)) for point in points],
        range=[-0.5, len(points) - 0.5],
        zeroline=False,
    )
    _name_rows(figure, [called(sites[site]) for site in rows])
    return framed(figure, 130 + 28 * len(rows)).update_layout(hovermode=False, showlegend=True)


def tornado_chart(found: Sensitivity, centre: float) -> go.Figure:
    figure = go.Figure()
    for name, end, colour in (
        ("Input at its lowest", 0, palette.BLUE),
        ("At its highest", -1, palette.ORANGE),
    ):
        values = [swing.at_high if end else swing.at_low for swing in found.swings]
        ends = [swing.axis.words(swing.axis.values[end]) for swing in found.swings]
        figure.add_bar(
            name=name,
            y=list(range(len(values))),
            x=[0 if value is None else value - centre for value in values],
            base=centre,
            text=[
                f"{at}: {'no valid plan' if value is None else number(value)}"
                for at, value in zip(ends, values, strict=True)
            ],
            textposition="outside",
            constraintext="none",
            cliponaxis=False,
            hoverinfo="text",
            orientation="h",
            marker_color=colour,
        )
    figure.add_vline(centre, line={"color": palette.MUTED, "width": 1})
    reach = 1.6 * max(abs(length) for bar in figure.data for length in bar.x) or 1
    title = objective_title(found.objective, found.sweep.scenario.settings.currency)
    figure.update_xaxes(title=chart_text(title), range=[centre - reach, centre + reach])
    _name_rows(figure, [swing.axis.input.label for swing in found.swings])
    return framed(figure, 120 + 46 * len(found.swings))


def site_shares_chart(found: Sensitivity) -> go.Figure:
    shares, figure = found.site_shares[:MOST_SITES], go.Figure()
    for name, values, colour in (
        ("Of the best plans", [share.of_best for share in shares], palette.BLUE),
        ("Of all plans on the fronts", [share.of_fronts for share in shares], palette.MUTED),
    ):
        figure.add_bar(
            name=name,
            x=values,
            y=list(range(len(shares))),
            orientation="h",
            marker_color=colour,
            hoverinfo="x",
        )
    figure.update_xaxes(title="Share that open the site", tickformat=".0%", range=[0, 1.02], showgrid=True)
    _name_rows(figure, [called(found.sweep.scenario.site_by_id[share.site]) for share in shares])
    return framed(figure, 120 + 32 * len(shares))


def _words(axis: Axis, value: float | None) -> str:
    return "" if value is None else axis.words(value)


def _name_rows(figure: go.Figure, names: list[str]) -> None:
    """By number, because two rows may have one name."""
    figure.update_yaxes(
        tickvals=list(range(len(names))),
        ticktext=[chart_text(name) for name in names],
        range=[len(names) - 0.5, -0.5],
        zeroline=False,
    )
