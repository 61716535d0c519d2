"""A table of rounds' real figures, or a truck's track, on its way into the scenario."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd
import streamlit as st

from dashboard import palette, state
from dashboard.histories import parts
from dashboard.map.component import show_map
from dashboard.map.layers import Layer, Shape, Style, shapes_layer
from dashboard.plans.today import cached_todays_plan
from dashboard.ui.imports import show_file, show_remarks, show_unread
from dashboard.ui.text import plain
from dashboard.ui.widgets import show_error
from engine.editing.today import Today, has_today
from engine.experiments.calibration.shifts import Match, match_rounds, measured_table
from engine.formats.city_files.listing import Listing
from engine.formats.histories.measured_rounds import RoundColumns, guess_rounds, read_rounds
from engine.formats.histories.moments import clock_column, moment_text
from engine.formats.histories.tracks import Tracks, guess_track, read_tracks
from engine.plan.wording import counted
from engine.scenario.draft import Table
from engine.scenario.measurements import with_measured
from engine.scenario.problems import InputError
from engine.scenario.records import Position
from engine.workspace.scenarios import name_of

FIGURES = {
    "hours": ("Hours", "One column, or those of the start and the end."),
    "km": ("Km", "One column, or the odometer before and after."),
    "tonnes": ("Tonnes", "Or kg."),
}
MOST_DRAWN = 20_000  # positions
TRACK = Style(palette.BLUE, 2)


def show_rounds(listing: Listing, key: str) -> bool:
    """True once the measurements are in the scenario."""
    verdict, guessed = st.container(), guess_rounds(listing)
    with st.container(horizontal=True):
        name = parts.ask_column("Round", listing, guessed.round, f"{key}-round")
        date = parts.ask_column("Date", listing, guessed.date, f"{key}-date")
        figures = {
            what: tuple(
                st.multiselect(
                    label,
                    list(listing.columns),
                    getattr(guessed, what),
                    max_selections=1 if what == "tonnes" else 2,
                    key=f"{key}-{what}",
                    help=help,
                    placeholder="Not measured",
                )
            )
            for what, (label, help) in FIGURES.items()
        }
    day_first = parts.ask_day_first(listing, date, key)
    columns = RoundColumns(round=name, date=date, day_first=day_first, day=guessed.day, **figures)
    try:
        read = parts.remembered("rounds", read_rounds, listing, columns)
    except InputError as error:
        with verdict:
            show_error(error)
        show_file(listing)
        return False
    verdict.subheader(f"{counted(len(read.table.rows), 'measurement')} of today's rounds", anchor=False)
    parts.show_understood(read.understood)
    show_remarks(listing, read.remarks)
    rows, unread, file = st.tabs(
        [f"Read ({len(read.table.rows):,})", f"Not read ({len(read.unread):,})", "The file"]
    )
    rows.dataframe(pd.DataFrame(read.table.rows, columns=read.table.columns), hide_index=True, height=280)
    with unread:
        show_unread(read.unread)
    with file:
        show_file(listing)
    return _keep(read.table, key)


def show_track(listing: Listing, key: str) -> bool:
    """True once the shifts are in the scenario."""
    verdict, guessed = st.container(), guess_track(listing)
    with st.container(horizontal=True):
        truck = parts.ask_column(
            "Truck", listing, guessed.truck, f"{key}-truck", "Where the log has several."
        )
        date = parts.ask_column("Date", listing, guessed.date, f"{key}-date")
    try:
        columns = replace(
            guessed,
            places=parts.ask_places(listing, guessed.places, key),
            truck=truck,
            date=date,
            clock=guessed.clock if date == guessed.date else date and clock_column(listing, date),
            day_first=parts.ask_day_first(listing, date, key),
        )
        tracks = parts.remembered("tracks", read_tracks, listing, columns)
    except InputError as error:
        with verdict:
            show_error(error)
        show_file(listing)
        return False
    count = counted(len(tracks.shifts), "shift")
    verdict.subheader(f"A truck's track of {counted(tracks.fixes, 'position')}, with {count}", anchor=False)
    lines = parts.remembered("lines", _lines, tracks)
    show_map(f"{key}-map", [lines], geographic=tracks.geographic, subject=(key, tracks.fixes), height=320)
    show_remarks(listing, tracks.remarks)
    shifts, unread = st.tabs([f"Shifts ({len(tracks.shifts):,})", f"Not read ({len(tracks.unread):,})"])
    with shifts:
        table = _ask_rounds(listing, tracks, f"{key}-shifts-{truck}-{date}")
    with unread:
        show_unread(tracks.unread)
    return _keep(table, key)


def _ask_rounds(listing: Listing, tracks: Tracks, key: str) -> Table:
    today = _today()
    matches: Sequence[Match] = parts.remembered("matches", match_rounds, tracks, today)
    rows = [
        {
            "Use": not shift.is_cut_short,
            "Truck": shift.truck,
            "Leaves": moment_text(shift.starts),
            "Hours": round(shift.hours, 2),
            "Km": f"{'over ' * shift.is_sparse}{shift.km:,.1f}",
            "Round": match.round,
            "Remark": "The log has only a part of it"
            if shift.is_cut_short
            else f"Passes {100 * match.passed:.0f} % of the round's stops" * bool(match.round),
        }
        for shift, match in zip(tracks.shifts, matches, strict=True)
    ]
    rounds = list(today.scenario.todays_rounds) if today else []
    edited = st.data_editor(
        rows,
        key=key,
        hide_index=True,
        disabled=[header for header in rows[0] if header not in ("Use", "Round")],
        column_order=[
            header for header in rows[0] if header in ("Use", "Round") or any(row[header] for row in rows)
        ],
        column_config={"Round": st.column_config.SelectboxColumn(options=rounds)} if rounds else {},
    )
    if not all(row["Round"] for row in edited if row["Use"]):
        st.caption(
            "Double-click to say which round a shift drove. You can also say it later, on the Today page."
        )
    used = [at for at, row in enumerate(edited) if row["Use"]]
    return measured_table(
        listing.source, [tracks.shifts[at] for at in used], [str(edited[at]["Round"] or "") for at in used]
    )


def _today() -> Today | None:
    scenario = state.current_scenario()
    try:
        return cached_todays_plan(scenario) if scenario and has_today(scenario) else None
    except InputError:  # the Today page says why
        return None


def _lines(tracks: Tracks) -> Layer:
    step = sum(len(shift.points) for shift in tracks.shifts) // MOST_DRAWN + 1
    return shapes_layer(
        Shape(
            str(at),
            tuple(
                Position(*point) for point in (*shift.points[:-1:step].tolist(), shift.points[-1].tolist())
            ),
            TRACK,
            f"{shift.truck} {moment_text(shift.starts)}".strip(),
        )
        for at, shift in enumerate(tracks.shifts)
    )


def _keep(table: Table, key: str) -> bool:
    draft = state.current_draft()
    if not draft.study_kind.has_routes:
        st.info("A hazardous study has no rounds. Open the scenario that has them.", icon=":material/info:")
        return False
    st.caption(plain(f"They go into “{name_of(draft)}”, and outdate none of its runs."))
    if not st.button("Keep these measurements", type="primary", key=f"{key}-save", disabled=not table.rows):
        return False
    state.edit(with_measured(draft, table))
    state.notify(
        plain(
            f"{counted(len(table.rows), 'measurement')} kept. The Today page checks the model against them."
        )
    )
    return True
