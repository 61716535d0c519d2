"""What every chart shares: margins, legend and toolbar."""

from collections.abc import Callable
from typing import Any

import plotly.graph_objects as go
import streamlit as st

CONFIG = {
    "displaylogo": False,
    "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d", "zoomIn2d", "zoomOut2d"],
}
# 25,500 is written out, and 8.5M is not.
AXIS = {"automargin": True, "separatethousands": True, "exponentformat": "B", "minexponent": 6}


def framed(figure: go.Figure, height: int = 380) -> go.Figure:
    figure.update_layout(
        height=height,
        margin={"l": 8, "r": 8, "t": 32, "b": 8},
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "title": None},
        hoverlabel={"align": "left"},
    )
    return figure.update_xaxes(AXIS).update_yaxes(AXIS)


def chart_columns(key: str) -> list[Any]:
    """Places for two charts, which style.css stacks where both would be too narrow."""
    return list(st.container(key=f"chart_pair_{key}").columns(2, gap="medium"))


def show_chart(figure: go.Figure, key: str, on_click: Callable[[Any], None] | None = None) -> None:
    """`on_click` is given the `customdata` of the clicked point."""
    if on_click is None:
        st.plotly_chart(figure, key=key, config=CONFIG)
        return

    def clicked() -> None:
        points = st.session_state[key]["selection"]["points"]
        if points and points[-1].get("customdata") is not None:
            on_click(points[-1]["customdata"])

    figure.update_traces(unselected={"marker": {"opacity": 1}})
    st.plotly_chart(figure, key=key, config=CONFIG, on_select=clicked, selection_mode="points")
