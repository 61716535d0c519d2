"""Hypervolume over time, and a tuning's main effects."""

from collections.abc import Mapping, Sequence

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from dashboard import palette
from dashboard.charts.frame import framed
from engine.experiments.standings import MethodRanking
from engine.experiments.tuning import Tuned


def growth_chart(found: MethodRanking, methods: Sequence[str]) -> go.Figure:
    """A line for each run, in its method's colour."""
    figure = go.Figure()
    for place, method in enumerate(methods):
        for number, run in enumerate(found.runs_of(method)):
            seconds, volumes = found.growth(run)
            figure.add_scatter(
                x=seconds,
                y=volumes,
                name=method,
                legendgroup=method,
                showlegend=number == 0,
                mode="lines+markers",
                line={"shape": "hv", "color": palette.faded(palette.series(place), 0.75), "width": 1.5},
                marker={"size": 4},
                hovertemplate=f"Seed {run.seed}: %{{y:.1%}} at %{{x:.2f}} s",
            )
    figure.update_xaxes(title="Seconds", rangemode="tozero")
    return framed(figure.update_yaxes(title="Share of the best known trade-off", tickformat=".1%"), 320)


def effects_chart(found: Tuned, titles: Mapping[str, str]) -> go.Figure:
    levels = found.tuning.levels
    figure = make_subplots(cols=len(levels), shared_yaxes=True, horizontal_spacing=0.04)
    for column, ((name, tried), effects) in enumerate(zip(levels.items(), found.effects, strict=True), 1):
        colours = [palette.CHOSEN if level == found.winner[name] else palette.BLUE for level in tried]
        figure.add_scatter(
            x=[f"{level:g}" for level in tried],
            y=effects,
            line={"color": palette.BLUE},
            marker={"color": colours, "size": 11},
            showlegend=False,
            hovertemplate="%{x}: %{y:.3f}<extra></extra>",
            row=1,
            col=column,
        )
        figure.update_xaxes(title=titles[name], type="category", col=column)
    title = "Score (less is better)" if found.weights else "Signal to noise (dB; more is better)"
    return framed(figure.update_yaxes(title=title, col=1), 320)
