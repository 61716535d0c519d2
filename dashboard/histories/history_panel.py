"""A log of weighings or fill levels: what was understood, what it gives each bin, and how well that holds."""

from dataclasses import replace
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from dashboard import palette, state
from dashboard.charts.frame import framed, show_chart
from dashboard.histories import parts
from dashboard.ui.imports import show_file, show_remarks, show_unread
from dashboard.ui.tables import show_table
from dashboard.ui.text import plain
from dashboard.ui.widgets import show_error
from engine.analysis.histories.checks import HoldOut
from engine.experiments.calibration import history_words
from engine.experiments.calibration.amounts import (
    FittedBin,
    FittedHistory,
    fit_as_new_stops,
    fit_to_stops,
    has_other_bins,
    places_of,
)
from engine.experiments.calibration.bins import SizeError, size_column, size_columns
from engine.experiments.calibration.history_options import USUAL_OVERFLOW, HistoryOptions
from engine.formats.city_files.listing import Listing
from engine.formats.city_files.units import UNITS
from engine.formats.histories.bin_logs import BinLog, read_log
from engine.formats.histories.log_columns import FULL, LogColumns, as_log, guess_log, unit_of
from engine.formats.histories.moments import DayOrderError, clock_column
from engine.plan.wording import counted
from engine.scenario.draft import Draft
from engine.scenario.headers import NOTE
from engine.scenario.problems import InputError
from engine.workspace.scenarios import name_of

LABELS = {FULL: "% full", **{name: unit.label for name, unit in UNITS.items()}}
LEVELS = {"As the levels show": None, "At each emptying": False, "By a sensor, also in between": True}
LONGEST = {"Every week": 1, "Every other week": 2, "Every four weeks": 4}
ONE_SIZE = "One size for all"


def show_history(listing: Listing, key: str) -> bool:
    """True once the amounts are in a scenario."""
    listing, verdict = as_log(listing), st.container()
    questions, preview = st.container(key="import_step").columns(2, gap="medium")
    try:
        with questions:
            log = parts.remembered("log", read_log, listing, _ask_columns(listing, key))
            draft, places = state.current_draft(), parts.remembered("places", places_of, log)
            is_new = parts.remembered("join", has_other_bins, log, draft, places)
            places = parts.ask_places(listing, places, key) if is_new else places
            options = _ask_options(log, Draft() if is_new else draft, key)
        with verdict, st.spinner("Working out each bin's amounts…"):
            if is_new:
                fitted = parts.remembered("fit", fit_as_new_stops, log, Draft(), options, places)
            else:
                fitted = parts.remembered("fit", fit_to_stops, log, draft, options)
    except InputError as error:
        with verdict:
            if isinstance(error, DayOrderError | SizeError):
                st.subheader("One question first", anchor=False)
                st.info(plain(error.problems[0].message), icon=":material/help:")
            else:
                show_error(error)
        with preview:
            show_file(listing)
        return False
    verdict.subheader(plain(history_words.headline(fitted)), anchor=False)
    with preview:
        parts.show_understood(history_words.understood(fitted))
        show_remarks(listing, history_words.cautions(fitted))
    _show_results(fitted, key)
    label = "Start a new scenario" if is_new else f"Put these amounts into {plain(f'“{name_of(draft)}”')}"
    if not st.button(label, type="primary", key=f"{key}-save"):
        return False
    (state.open_new if is_new else state.edit)(fitted.draft)
    state.notify(
        f"The amounts of {counted(len({one.bin.stop for one in fitted.bins}), 'stop')} follow their history."
    )
    return True


def _ask_columns(listing: Listing, key: str) -> LogColumns:
    guessed = guess_log(listing)
    with st.container(border=True):
        st.markdown("**What does the log hold?**")
        with st.container(horizontal=True):
            bins = parts.ask_column("Bin", listing, guessed.bin, f"{key}-bin")
            date = parts.ask_column("Date", listing, guessed.date, f"{key}-date")
            kinds = parts.ask_column("Waste type", listing, guessed.type, f"{key}-type")
        with st.container(horizontal=True):
            amount = parts.ask_column("Weight or fill level", listing, guessed.amount, f"{key}-amount")
            unit, fill, between = FULL, guessed.fill, None
            if amount:
                at = list(LABELS).index(found) if (found := unit_of(listing, amount)) else None
                unit = (
                    st.selectbox("Its unit", LABELS, at, LABELS.__getitem__, key=f"{key}-unit-{amount}") or ""
                )
            else:
                fill = (
                    st.number_input(
                        "How full at an emptying (%)", 1, 100, round(100 * fill), key=f"{key}-fill"
                    )
                    / 100
                )
        if amount and unit == FULL:
            between = LEVELS[st.selectbox("When were the levels taken?", LEVELS, key=f"{key}-levels")]
        return LogColumns(
            bin=bins,
            date=date,
            clock=guessed.clock if date == guessed.date else date and clock_column(listing, date),
            day_first=parts.ask_day_first(listing, date, key),
            amount=amount,
            unit=unit,
            type=kinds,
            fill=fill,
            between_emptyings=between,
        )


def _ask_options(log: BinLog, draft: Draft, key: str) -> HistoryOptions:
    options, unit = HistoryOptions(), log.columns.unit
    sizes, visits = st.container(), st.container()
    if draft.study_kind.has_routes:
        with visits.container(border=True):
            st.markdown("**How often should the bins be emptied?**")
            if st.toggle(
                "As seldom as will do", key=f"{key}-fewest", help="Otherwise their visits stay as they are."
            ):
                with st.container(horizontal=True):
                    percent = st.number_input(
                        "Visits that may find an overflow (%)",
                        0.0,
                        50.0,
                        100 * USUAL_OVERFLOW,
                        1.0,
                        key=f"{key}-overflow",
                    )
                    weeks = LONGEST[st.selectbox("But at least", LONGEST, 1, key=f"{key}-longest")]
                options = replace(options, overflow=percent / 100, longest_weeks=weeks)
    with sizes.container(border=True):
        st.markdown("**How much does a full bin hold?**")
        if columns := parts.remembered("sizes", size_columns, log, draft):
            offered = [ONE_SIZE, *columns]
            at = offered.index(
                parts.remembered("size", size_column, log, draft, HistoryOptions()) or ONE_SIZE
            )
            chosen = st.selectbox(
                "Each bin's size", offered, at, lambda one: one.removeprefix(NOTE), key=f"{key}-sizes"
            )
            options = replace(options, size_column="" if chosen == ONE_SIZE else chosen)
        with st.container(horizontal=True):
            hint = "such as 1100" if unit == FULL else "to tell overflows"
            label = "Where that is blank" if options.size_column else "Size"
            size = st.number_input(label, 0.001, value=None, format="%g", placeholder=hint, key=f"{key}-size")
            size_unit = st.selectbox("Unit of the size", UNITS, 1, LABELS.__getitem__, key=f"{key}-size-unit")
            density = st.number_input(
                "Density (kg/m³)",
                1.0,
                value=None,
                format="%g",
                placeholder="each type's own",
                key=f"{key}-density",
                help="Of the waste as it lies in the bin; a compacting bin's is several times the loose one. "
                "Blank takes the scenario's for each type, or a usual one.",
            )
    return replace(options, size=size, size_unit=size_unit, densities={"": density} if density else {})


def _show_results(fitted: FittedHistory, key: str) -> None:
    titles = [
        f"Bins ({len(fitted.bins):,})",
        "Do the amounts hold?",
        f"Not read ({len(fitted.unread):,})",
        "The file",
    ]
    bins, held, unread, file = st.tabs(titles)
    with bins:
        show_table([_row(one) for one in fitted.bins])
    with held:
        if fitted.hold_out:
            show_chart(_held_chart(fitted.hold_out), f"{key}-held")
        st.caption(
            "Amounts are fitted on the log's first half, and tried on its second. On the dotted "
            "line, they hold as "
            "often as the confidence says." + " This log is too short for that." * (not fitted.hold_out)
        )
    with unread:
        show_unread(fitted.unread)
    with file:
        show_file(fitted.log.listing)


def _row(one: FittedBin) -> dict[str, Any]:
    kg = 1000 * one.weight
    return {
        "Bin": one.bin.name,
        "Stop": None if one.bin.stop == one.bin.name else one.bin.stop,
        "Waste": " + ".join(one.bin.tonnes),
        "Entries": one.bin.series.count,
        "Rate (kg a day)": one.kg_a_day,
        "Visits a week": one.visits_a_week,
        "At least (kg)": kg * one.amount.least,
        "Usually (kg)": kg * one.amount.high,
        "At most (kg)": kg * one.amount.most,
        "Overflows (% of visits)": None if one.overflow is None else 100 * one.overflow,
    }


def _held_chart(check: HoldOut) -> go.Figure:
    levels, figure = list(check.held), go.Figure()
    line = {"color": palette.MUTED, "dash": "dot"}
    figure.add_scatter(x=levels, y=levels, name="As promised", mode="lines", line=line, hoverinfo="skip")
    figure.add_scatter(
        x=levels, y=list(check.held.values()), name="In the second half", line_color=palette.BLUE
    )
    figure.update_xaxes(title="Confidence").update_yaxes(
        title="Visits with no more than planned", tickformat=".0%"
    )
    return framed(figure, 320)
