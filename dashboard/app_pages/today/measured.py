"""Today's modelled rounds beside the measured ones, and the figures that would fit them best."""

from collections.abc import Callable
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from dashboard import palette, state
from dashboard.charts.frame import framed, show_chart
from dashboard.histories.measured_panel import show_rounds, show_track
from dashboard.histories.parts import remembered
from dashboard.state.cache import cached
from dashboard.ui.tables import show_table
from dashboard.ui.text import chart_text, plain
from dashboard.ui.widgets import show_error
from engine.editing.today import Today
from engine.experiments.calibration.times import fit_times
from engine.formats.city_files.listing import Listing
from engine.formats.city_files.positions.detection import position_columns
from engine.formats.city_files.reading import SUFFIXES, read_listings
from engine.formats.histories.recognition import is_measured_rounds, is_track
from engine.formats.sheets.limits import MEGABYTE, MOST_BYTES
from engine.listings.measured import Check, RoundCheck, agreement_words, check_today
from engine.plan.wording import capitalised, counted, listed
from engine.scenario.draft import Table
from engine.scenario.measurements import FIGURES, with_round_named
from engine.scenario.problems import InputError
from engine.scenario.scenario import Scenario

UPLOADS = "measurement uploads"  # counted, so that a file which was taken leaves the page

_check, _fit = cached(check_today), cached(fit_times)


def show_measured(scenario: Scenario, today: Today) -> None:
    with st.expander("Check against what was measured", expanded=bool(scenario.measured)):
        if scenario.measured:
            _show_check(scenario, _check(today))
        else:
            st.caption(
                "A saving is only as good as the model of today. Give the rounds' real hours, km or "
                "tonnes, as a "
                "table, a truck's GPS log or a GPX track. Until then, reports say that the saving "
                "was not checked."
            )
        _ask_for_file(scenario)


def _ask_for_file(scenario: Scenario) -> None:
    key = f"measured-{state.current_revision().scenario}-{st.session_state.setdefault(UPLOADS, 0)}"
    with st.container(horizontal=True, vertical_alignment="center"):
        is_adding = st.toggle("Add measurements", key=f"{key}-adding")
        if scenario.measured and st.button("Remove all measurements", type="tertiary"):
            state.edit(state.current_draft().with_table("measured", Table()))
            st.rerun()
    label = "A table of rounds, a GPS log or a GPX track"
    if not is_adding or not (
        file := st.file_uploader(label, SUFFIXES, key=key, max_upload_size=MOST_BYTES // MEGABYTE)
    ):
        return
    try:
        listing, show = remembered("measurements", _read, file.name, file.getvalue())
    except InputError as error:
        show_error(error)
        return
    if show(listing, f"{key}-{file.file_id}"):
        st.session_state[UPLOADS] += 1
        st.rerun()


def _read(name: str, data: bytes) -> tuple[Listing, Callable[[Listing, str], bool]]:
    listings = read_listings(name, data)
    listing = max(listings, key=lambda one: (is_track(one) or is_measured_rounds(one), len(one.lines)))
    return listing, show_track if position_columns(listing) else show_rounds


def _show_check(scenario: Scenario, check: Check) -> None:
    if check.rounds:
        count = len({one.round for one in check.rounds})
        share = f"{count:,} of {counted(check.all_rounds, 'round')} measured"
        st.markdown(plain(f"{share}: {agreement_words(check)}."))
        for place, figure in zip(st.columns(len(FIGURES)), check.agreements, strict=False):
            with place:
                show_chart(_chart(scenario, check, figure), f"measured-{figure}")
        show_table([_row(scenario, one) for one in check.rounds])
        st.caption(
            "The model is taken with the usual amounts and times here, without the margin for confidence."
        )
        _offer_fit(scenario, check)
    if check.unmatched:
        _ask_for_round(scenario, check)


def _offer_fit(scenario: Scenario, check: Check) -> None:
    if not (check.agreement("hours") or check.agreement("km")):
        return
    with st.spinner("Finding the figures that fit best…"):
        fit = _fit(scenario, check)
    if fit is None:
        st.markdown("No other time at a stop, or speed, fits these rounds better.")
        return
    st.markdown("**What fits best**")
    show_table([{"Figure": name, "Now": now, "Fitted": fitted} for name, now, fitted in fit.changes])
    st.markdown(plain(f"With these, {agreement_words(fit.after)}. {fit.caveat}"))
    if st.button("Use the fitted figures", type="primary", help="Earlier runs will be marked as outdated."):
        state.edit(fit.draft)
        st.rerun()


def _ask_for_round(scenario: Scenario, check: Check) -> None:
    rows = counted(sum(check.unmatched.values()), "measurement")
    st.warning(
        plain(f"Left out, as today has no such route: {rows} of {listed(check.unmatched, 10)}."),
        icon=":material/warning:",
    )
    if not (names := sorted({row.round for row in scenario.measured}.intersection(check.unmatched))):
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        old = st.selectbox("The measurements of", names)
        new = st.selectbox("are of the round", list(scenario.todays_rounds), None, placeholder="Choose it")
        if st.button("Match them", disabled=new is None) and new:
            state.edit(with_round_named(state.current_draft(), old, new))
            st.rerun()


def _title(scenario: Scenario, check: RoundCheck) -> str:
    is_dated = scenario.has_todays_days and scenario.settings.cycle_days > 1
    return f"{check.round}, {scenario.settings.calendar.text(check.days)}" if is_dated else check.round


def _row(scenario: Scenario, check: RoundCheck) -> dict[str, Any]:
    row: dict[str, Any] = {"Round": _title(scenario, check), "Measurements": check.rows}
    for figure in FIGURES:
        measured, name = getattr(check.measured, figure), capitalised(figure)
        row[f"{name} measured"] = measured
        row[f"{name} modelled"] = measured and getattr(check.modelled, figure)
    return row


def _chart(scenario: Scenario, check: Check, figure: str) -> go.Figure:
    rounds = [one for one in check.rounds if getattr(one.measured, figure)]
    measured, modelled = (
        [getattr(side, figure) for side in sides]
        for sides in zip(*((one.measured, one.modelled) for one in rounds), strict=True)
    )
    ends, chart = [0, 1.08 * max(*measured, *modelled)], go.Figure()
    chart.add_scatter(
        x=ends, y=ends, mode="lines", line={"color": palette.MUTED, "dash": "dot"}, hoverinfo="skip"
    )
    chart.add_scatter(
        x=measured,
        y=modelled,
        mode="markers",
        marker={"color": palette.BLUE, "size": 9},
        text=[chart_text(_title(scenario, one)) for one in rounds],
        hovertemplate="%{text}<br>Measured %{x:,.1f}, modelled %{y:,.1f}<extra></extra>",
    )
    chart.update_xaxes(title=f"Measured {figure}", range=ends).update_yaxes(
        title=f"Modelled {figure}", range=ends
    )
    return framed(chart, 260).update_layout(showlegend=False, margin_t=8)
