"""Tonnes flowing from left to right, as bands."""

from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

import plotly.graph_objects as go

from dashboard import palette
from dashboard.charts.frame import framed
from dashboard.ui.text import chart_text, number


class Node(NamedTuple):
    label: str
    colour: str


class Band(NamedTuple):
    start: Hashable
    end: Hashable
    tonnes: float
    label: str
    colour: str


def sankey_chart(nodes: Mapping[Hashable, Node], bands: Sequence[Band]) -> go.Figure:
    """Each node is labelled with the tonnes that pass through it."""
    place = {key: index for index, key in enumerate(nodes)}
    leaving, arriving = dict.fromkeys(nodes, 0.0), dict.fromkeys(nodes, 0.0)
    for band in bands:
        leaving[band.start] += band.tonnes
        arriving[band.end] += band.tonnes
    labels = [f"{node.label}: {number(max(leaving[key], arriving[key]))} t" for key, node in nodes.items()]
    sankey = go.Sankey(
        node={
            "label": list(map(chart_text, labels)),
            "color": [node.colour for node in nodes.values()],
            "line": {"width": 0},
            "pad": 14,
            "thickness": 14,
            "hoverinfo": "none",
        },
        link={
            "source": [place[band.start] for band in bands],
            "target": [place[band.end] for band in bands],
            "value": [band.tonnes for band in bands],
            "color": [palette.faded(band.colour, 0.4) for band in bands],
            "label": [chart_text(f"{number(band.tonnes)} t of {band.label}") for band in bands],
            "hovertemplate": "%{label}<extra></extra>",
        },
        textfont={"size": 13, "shadow": "none"},
    )
    return framed(go.Figure(sankey), min(max(320, 100 + 24 * len(nodes)), 1400)).update_layout(margin_b=20)
