"""A fuzzy figure, and the value that plans are made for."""

import plotly.graph_objects as go

from dashboard import palette
from dashboard.ui.text import number
from engine.scenario.uncertainty import Example


def trapezoid_chart(example: Example) -> go.Figure:
    figure = example.figure
    margin = (figure.most - figure.least) * 0.12
    corners = [figure.least, figure.most]
    for corner in (figure.low, figure.high):
        if all(abs(corner - other) > margin for other in corners):  # or their labels would collide
            corners.append(corner)
    shape = go.Scatter(
        x=list(figure),
        y=[0, 1, 1, 0],
        mode="lines",
        fill="tozeroy",
        line={"color": palette.BLUE},
        fillcolor=palette.faded(palette.BLUE, 0.2),
    )
    planned = go.Scatter(
        x=[example.planned] * 2, y=[0, 1.15], mode="lines", line={"color": palette.CHOSEN, "width": 3}
    )
    across = {
        "range": [figure.least - margin, figure.most + margin],
        "tickvals": corners,
        "tickangle": 0,
        "ticktext": [number(corner) for corner in corners],
    }
    return go.Figure(
        [shape, planned],
        {
            "height": 70,
            "margin": {"l": 0, "r": 0, "t": 0, "b": 20},
            "showlegend": False,
            "xaxis": across,
            "yaxis": {"visible": False, "range": [0, 1.15]},
        },
    )
