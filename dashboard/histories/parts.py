"""The questions and lists that these panels share."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

import streamlit as st

from dashboard.ui.text import plain
from engine.formats.city_files import detection
from engine.formats.city_files.import_options import Choices
from engine.formats.city_files.listing import Listing
from engine.formats.city_files.positions.questions import open_question
from engine.formats.histories.moments import DayOrderError, read_moments
from engine.scenario.problems import InputError

Result = TypeVar("Result")

NO_COLUMN = "(none)"
ORDERS = {"The day: 03/04 is 3 April": True, "The month: 03/04 is March 4": False}


def remembered(key: str, compute: Callable[..., Result], *arguments: object) -> Result:
    """This tab's last answer under the key, while the arguments are equal."""
    kept = st.session_state.setdefault("histories", {})
    if key not in kept or kept[key][0] != arguments:
        kept[key] = arguments, compute(*arguments)
    return kept[key][1]


def ask_column(label: str, listing: Listing, guessed: str, key: str, help: str | None = None) -> str:
    options = [NO_COLUMN, *listing.columns]
    chosen = st.selectbox(label, options, options.index(guessed or NO_COLUMN), key=key, help=help)
    return "" if chosen == NO_COLUMN else chosen


def ask_day_first(listing: Listing, dates: str, key: str) -> bool | None:
    """Asked only where no date in the file shows it."""
    if not dates or not remembered("order", _is_order_open, listing, dates):
        return None
    return ORDERS.get(st.radio("What comes first in the dates?", ORDERS, None, key=f"{key}-order") or "")


def ask_places(listing: Listing, places: Choices, key: str) -> Choices:
    """Asked only where the positions leave it open."""
    if places.position and not places.crs:
        st.info(plain(open_question(listing, places)), icon=":material/help:")
        if crs := st.text_input(
            "Coordinate system", placeholder="such as EPSG:25832", key=f"{key}-crs"
        ).strip():
            places = detection.with_position(listing, places, places.position, crs)
    if places.position and places.crs and places.swap is None:
        swap = st.radio(plain(open_question(listing, places)), ["No", "Yes"], None, key=f"{key}-swap")
        places = replace(places, swap=swap and swap == "Yes")  # type: ignore[arg-type]
    return places


def show_understood(lines: Sequence[tuple[str, str]]) -> None:
    st.markdown("\n".join(f"- **{label}:** {plain(words)}" for label, words in lines))


def _is_order_open(listing: Listing, dates: str) -> bool:
    try:
        read_moments(listing, dates)
    except InputError as error:
        return isinstance(error, DayOrderError)
    return False
