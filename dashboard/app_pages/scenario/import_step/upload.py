"""The uploaded file, and the planner's answers so far."""

import secrets
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from dashboard.ui.widgets import bound
from engine.formats.city_files import amount_detection, detection, drafts
from engine.formats.city_files.conversion import Imported, import_rows
from engine.formats.city_files.import_options import Choices
from engine.formats.city_files.listing import Listing
from engine.formats.city_files.positions.detection import placed_part
from engine.formats.city_files.reading import read_listings

Rows = list[dict[str, str]]


class Upload:
    listing: Listing
    choices: Choices

    def __init__(self, name: str, data: bytes, scenario: int) -> None:
        self.name, self.data = name, data
        self.id = secrets.token_hex(8)
        self.scenario = scenario  # the one that was open when the file came
        self.is_over = False  # finished or cancelled
        self.truck_changes: dict[str, dict[str, str]] = {}  # by the offered truck's id, and by header
        self.encoding: str | None = None
        self.town = ""
        self.service_min: float | None = None  # None follows the waste types
        self._imported: tuple[Listing, Imported] | None = None
        self.listings = read_listings(name, data)
        self.start(detection.likeliest(self.listings))

    def start(self, listing: Listing, table: str = "") -> None:
        self.listing, self.choices = listing, detection.guess(listing, table)
        self.set_amounts(amount_detection.with_usual_bin(self.choices.amounts))
        self._token = secrets.token_hex(4)

    def reread(self, encoding: str | None) -> None:
        place = self.listings.index(self.listing)
        self.listings, self.encoding = read_listings(self.name, self.data, encoding), encoding
        self.start(self.listings[min(place, len(self.listings) - 1)], self.choices.table)

    def change(self, **changes: Any) -> None:
        self.choices = replace(self.choices, **changes)

    def set_amounts(self, amounts: object) -> None:
        if self.choices.table == "customers":
            self.change(amounts=amounts)

    def change_amounts(self, **changes: Any) -> None:
        self.set_amounts(replace(self.choices.amounts, **changes))

    def imported(self) -> Imported:
        if (
            not self._imported
            or self._imported[0] is not self.listing
            or self._imported[1].choices != self.choices
        ):
            self._imported = (self.listing, import_rows(self.listing, self.choices))
        return self._imported[1]

    @property
    def placed(self) -> Listing:
        return placed_part(self.listing, self.choices.position)

    @property
    def minutes_at_a_stop(self) -> float:
        if self.choices.table != "customers":
            return 0
        return (
            drafts.usual_service_min(self.choices.amounts.wastes)
            if self.service_min is None
            else self.service_min
        )

    def key(self, name: str) -> str:
        """New for each file and sheet, so that no widget shows an answer about another."""
        return f"import-{self._token}-{name}"

    def widget(self, name: str, value: Any, on_change: Callable[[Any], None]) -> dict[str, Any]:
        return bound(self.key(name), value, on_change)

    def choice(self, field: str) -> dict[str, Any]:
        return self.widget(field, getattr(self.choices, field), lambda value: self.change(**{field: value}))

    def amount(self, field: str) -> dict[str, Any]:
        value = getattr(self.choices.amounts, field)
        return self.widget(field, value, lambda value: self.change_amounts(**{field: value}))

    def grid(self, name: str, rows: Rows, **looks: Any) -> Rows:
        """The rows as edited. They are to come from the answers, and the edits are to go back there."""
        key = self.key(name)
        # The editor keeps its edits only while it is given the same rows, and stays on the page.
        if key not in st.session_state or f"{key}-rows" not in st.session_state:
            st.session_state[f"{key}-rows"] = rows
        edited = st.data_editor(st.session_state[f"{key}-rows"], key=key, hide_index=True, **looks)
        return [{header: (cell or "").strip() for header, cell in row.items()} for row in edited]
