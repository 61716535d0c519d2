"""A hazardous plan beside and under its map: the period, the mass balance, the stocks and the risk."""

from collections import defaultdict
from collections.abc import Hashable

import plotly.graph_objects as go
import streamlit as st

from dashboard import palette
from dashboard.charts.frame import chart_columns, framed, show_chart
from dashboard.charts.sankey import Band, Node, sankey_chart
from dashboard.map.flows import cached_bearers, flow_layers, risk_layer
from dashboard.map.layers import Layer
from dashboard.plans.labelled_plan import LabelledPlan
from dashboard.ui.text import chart_text
from engine.plan.findings import Balance, FlowFinding
from engine.scenario.settings import TOLERANCE

ALL = "All"
MOST_HOLDERS = len(palette.PLAIN)  # in the chart of stocks; the others are added up
MOST_BEARERS = 8
NODES = {
    "Generated": palette.MUTED,
    "Treatment": palette.ROLES["treatment"],
    "Recycling": palette.ROLES["recycling"],
    "Removed by treatment": palette.ROLES["treatment"],
    "Recovered": palette.ROLES["recycling"],
    "Disposed of": palette.ROLES["disposal"],
}


def choose_flow_layers(labelled: LabelledPlan, key: str) -> list[Layer] | None:
    """Shows the map's controls. None for a plan of routes."""
    if labelled.audit.flows is None:
        return None
    periods, period = labelled.scenario.settings.periods, ALL
    if periods > 1:
        period = st.select_slider(
            "Period", [ALL, *map(str, range(1, periods + 1))], key=f"{key}-period-{periods}"
        )
    with_risk = st.toggle("Show who bears the risk", key=f"{key}-risk")
    st.caption("The wider a line, the more tonnes. Point at one for its amount.")
    layers = flow_layers(labelled.scenario, labelled.plan, 0 if period == ALL else int(period))
    return [risk_layer(labelled.scenario, labelled.plan), *layers] if with_risk else layers


def show_flow_charts(labelled: LabelledPlan, key: str, side_by_side: bool) -> None:
    if labelled.audit.flows is None:
        return
    whole = _whole_balance(labelled.audit.flows)
    if whole.treated + whole.recycled > TOLERANCE:
        st.markdown("**What becomes of the waste**")
        show_chart(_balance_chart(whole), f"{key}-balance")
    left, right = chart_columns(key) if side_by_side else (st.container(), st.container())
    with left:
        st.markdown("**In store at the end of each period**")
        if labelled.audit.flows.stocks:
            show_chart(_stocks_chart(labelled), f"{key}-stocks")
        else:
            st.caption("Nothing is held over: all waste is processed in the period in which it arises.")
    with right:
        st.markdown("**Who bears the risk**")
        if cached_bearers(labelled.scenario, labelled.plan):
            show_chart(_risk_chart(labelled), f"{key}-bearers")
        else:
            st.caption("Nobody lives along this plan's paths or near its sites.")


def _whole_balance(found: FlowFinding) -> Balance:
    balances = found.balances.values()
    return Balance(*(sum((one[field] for one in balances), 0.0) for field in range(len(Balance._fields))))


def _balance_chart(whole: Balance) -> go.Figure:
    steps = (
        ("Generated", "Treatment", whole.treated, "hazardous waste"),
        ("Generated", "Recycling", whole.set_apart, "waste set apart for recycling"),
        ("Treatment", "Removed by treatment", whole.destroyed, "mass that treatment removes"),
        ("Treatment", "Recycling", whole.treated_to_recycling, "residue"),
        ("Treatment", "Disposed of", whole.treated - whole.destroyed - whole.treated_to_recycling, "residue"),
        ("Recycling", "Recovered", whole.recovered, "material"),
        ("Recycling", "Disposed of", whole.recycled - whole.recovered, "residue"),
    )
    bands = [
        Band(start, end, tonnes, what, NODES[end]) for start, end, tonnes, what in steps if tonnes > TOLERANCE
    ]
    nodes: dict[Hashable, Node] = {name: Node(name, colour) for name, colour in NODES.items()}
    return sankey_chart(nodes, bands)


def _stocks_chart(labelled: LabelledPlan) -> go.Figure:
    stocks = sorted(
        labelled.audit.flows.stocks.items() if labelled.audit.flows else (), key=lambda one: -sum(one[1])
    )
    periods = list(range(1, labelled.scenario.settings.periods + 1))
    series = [(labelled.place_name(place), tonnes) for place, tonnes in stocks[:MOST_HOLDERS]]
    if others := [tonnes for _, tonnes in stocks[MOST_HOLDERS:]]:
        series.append((f"{len(others)} more", tuple(map(sum, zip(*others, strict=True)))))
    figure = go.Figure()
    for index, (name, tonnes) in enumerate(series):
        hover = "%{y:,.1f} t<extra>%{fullData.name}</extra>"
        figure.add_bar(
            name=chart_text(name),
            x=periods,
            y=tonnes,
            marker_color=palette.plain(index) if index < MOST_HOLDERS else palette.MUTED,
            hovertemplate=hover,
        )
    framed(figure, 320).update_xaxes(title="Period", type="category").update_yaxes(title="Tonnes")
    return figure.update_layout(barmode="stack", showlegend=True, legend_traceorder="normal")


def _risk_chart(labelled: LabelledPlan) -> go.Figure:
    figure = go.Figure()
    for risk, label, colour in (
        ("transport_risk", "Transport risk", palette.BLUE),
        ("site_risk", "Site risk", palette.ORANGE),
    ):
        shares: defaultdict[str, float] = defaultdict(float)
        for rank, one in enumerate(cached_bearers(labelled.scenario, labelled.plan)):
            who = chart_text(one.who) if rank < MOST_BEARERS else "All others"
            shares[who] += 100 * getattr(one, risk) / (labelled.plan.values[risk] or 1)
        hover = "%{x:.1f} %<extra>%{fullData.name}</extra>"
        figure.add_bar(
            name=label,
            y=list(shares),
            x=list(shares.values()),
            orientation="h",
            marker_color=colour,
            hovertemplate=hover,
        )
    framed(figure, 320).update_xaxes(title="Share of the plan's risk (%)")
    return figure.update_yaxes(autorange="reversed", type="category")
