"""Where each waste type goes in a transfer study."""

from collections.abc import Hashable

import streamlit as st

from dashboard import palette
from dashboard.charts.frame import show_chart
from dashboard.charts.sankey import Band, Node, sankey_chart
from dashboard.plans.labelled_plan import LabelledPlan
from engine.analysis.streams import waste_streams


def show_streams(labelled: LabelledPlan, key: str) -> None:
    scenario = labelled.scenario
    if not scenario.settings.study_kind.has_stations or not (
        streams := waste_streams(scenario, labelled.audit)
    ):
        return
    nodes: dict[Hashable, Node] = {}
    bands = []
    for waste, start, end, tonnes in streams:
        colour = palette.series(scenario.wastes.index(waste))
        # A waste type and a site may have the same name.
        nodes["waste", waste] = Node(waste, colour)
        for site in filter(None, (start, end)):
            nodes[site] = Node(labelled.place_name(site), palette.ROLES[scenario.site_by_id[site].role])
        bands.append(Band(start or ("waste", waste), end, tonnes, waste, colour))
    st.markdown("**Where the waste goes**")
    show_chart(sankey_chart(nodes, bands), f"{key}-streams")
    st.caption(
        "Planned tonnes, from the stops through any station to the plants. Point at a band for its amount."
    )
