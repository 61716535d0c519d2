"""Questions on what the rows are, and where they lie."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from dashboard import state
from dashboard.app_pages.scenario.import_step.upload import Upload
from dashboard.map.places import ROLE_NAMES
from dashboard.ui.text import counted, plain
from dashboard.ui.widgets import show_error
from engine.formats.city_files import detection
from engine.formats.city_files.listing import DEGREES
from engine.formats.city_files.positions.detection import evident_crs
from engine.formats.city_files.positions.questions import open_question, suggested_systems
from engine.formats.city_files.summary import SYSTEM_NAMES, system_name
from engine.formats.sheets.decoding import ENCODINGS
from engine.scenario.problems import InputError

KINDS = {"customers": "Collection points", **{role: f"{name}s" for role, name in ROLE_NAMES.items()}}
MOST_VALUES = 200  # in a column by which rows are chosen


def ask_kind(upload: Upload) -> None:
    def change(kind: str) -> None:
        table = "customers" if kind == "customers" else "sites"
        if table != upload.choices.table:
            before = upload.choices
            upload.start(upload.listing, table)
            upload.change(position=before.position, crs=before.crs, swap=before.swap)
        upload.change(role=kind if table == "sites" else upload.choices.role)

    kind = "customers" if upload.choices.table == "customers" else upload.choices.role
    with st.container(horizontal=True):
        st.selectbox(
            "The rows are", list(KINDS), format_func=KINDS.__getitem__, **upload.widget("kind", kind, change)
        )
        if len(listings := upload.listings) > 1:
            st.selectbox(
                "Sheet or layer",
                range(len(listings)),
                format_func=lambda place: (
                    f"{listings[place].name} ({counted(len(listings[place].lines), 'row')})"
                ),
                **upload.widget(
                    "sheet", listings.index(upload.listing), lambda place: upload.start(listings[place])
                ),
            )


def ask_positions(upload: Upload) -> None:
    listing, choices = upload.listing, upload.choices
    question = open_question(listing, choices)
    with st.container(border=True):
        st.markdown("**Where?**")
        if question:
            st.warning(plain(question), icon=":material/help:")
        _ask_position_columns(upload)
        if not choices.position:
            return
        if choices.swap is None:
            with st.container(horizontal=True):
                st.button("Swap them", type="primary", on_click=lambda: upload.change(swap=True))
                st.button("Keep them as they are", on_click=lambda: upload.change(swap=False))
            return
        if not evident_crs(listing, choices.position):
            _suggest_systems(upload)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            _ask_system(upload)
            st.checkbox("Swap latitude and longitude", **upload.choice("swap"))


def ask_columns(upload: Upload) -> None:
    with st.expander("Ids, names and which rows to read"):
        with st.container(horizontal=True):
            _column_box(upload, "Ids", "Number the rows", upload.choice("id_column"))
            _column_box(upload, "Names", "No names", upload.choice("name_column"))
        _ask_filter(upload)
        if upload.choices.table == "customers":
            st.checkbox(
                "Make one stop of bins at the same spot", help="Within 5 m.", **upload.choice("merge")
            )
        st.checkbox("Keep the other columns as notes", **upload.choice("keep_others"))
        st.selectbox(
            "If letters look wrong, the file was saved as",
            [None, *ENCODINGS],
            format_func=lambda name: ENCODINGS.get(name, "As detected"),
            **upload.widget("encoding", upload.encoding, _telling(upload.reread)),
        )


def _column_box(upload: Upload, label: str, blank: str, binding: dict[str, Any]) -> None:
    st.selectbox(label, ["", *upload.listing.columns], format_func=lambda header: header or blank, **binding)


def _ask_position_columns(upload: Upload) -> None:
    north, east = (*upload.choices.position, "", "")[:2]

    def change(*headers: str) -> None:
        position = tuple(dict.fromkeys(filter(None, headers)))
        upload.choices = detection.with_position(upload.listing, upload.choices, position)

    with st.container(horizontal=True):
        _column_box(
            upload,
            "Latitude, y, or both",
            "Choose",
            upload.widget("north", north, lambda new: change(new, east)),
        )
        _column_box(
            upload,
            "Longitude or x",
            "In the same cell",
            upload.widget("east", east, lambda new: change(north, new)),
        )


def _ask_system(upload: Upload) -> None:
    def change(crs: str | None) -> None:
        if crs:
            upload.choices = detection.with_position(
                upload.listing, upload.choices, upload.choices.position, crs
            )

    crs = upload.choices.crs
    options = list(dict.fromkeys(filter(None, [crs, DEGREES, *SYSTEM_NAMES])))
    st.selectbox(
        "Coordinate system",
        options,
        index=None,
        format_func=lambda one: (name := system_name(one))[0].upper() + name[1:] if one in options else one,
        accept_new_options=True,
        placeholder="Type a code, such as EPSG:25832",
        help="Choose one, or type its EPSG code. Whoever made the file will know it.",
        **upload.widget("crs", crs or None, _telling(change)),
    )


def _suggest_systems(upload: Upload) -> None:
    st.text_input(
        "Which town are they in?",
        placeholder="Name it to see the systems that fit",
        **upload.widget("town", upload.town, lambda town: setattr(upload, "town", town)),
    )
    try:
        suggestions = suggested_systems(upload.listing, upload.choices.position, upload.town)
    except InputError as error:
        show_error(error)
        return
    for one in suggestions:
        st.button(
            plain(f"They are {one.whereabouts} ({one.name})"),
            type="primary" if one is suggestions[0] and not upload.choices.crs else "secondary",
            icon=":material/check:" if one.crs == upload.choices.crs else None,
            help=one.crs,
            key=upload.key(one.crs),
            on_click=upload.change,
            kwargs={"crs": one.crs, "swap": one.swap},
            width="stretch",
        )
    if len(suggestions) > 1:
        st.caption("The likeliest is first. On the map, the points should follow the streets.")


def _ask_filter(upload: Upload) -> None:
    listing = upload.listing
    header, wanted = upload.choices.only or ("", frozenset())

    def choose(header: str) -> None:
        upload.change(only=(header, frozenset(listing.columns[header])) if header else None)

    few = [one for one, cells in listing.columns.items() if 1 < len(set(cells)) <= MOST_VALUES]
    st.selectbox(
        "Read only some rows, by",
        ["", *few],
        format_func=lambda one: one or "Read all",
        **upload.widget("only", header, choose),
    )
    if header:
        st.multiselect(
            "Rows to read",
            sorted(set(listing.columns[header])),
            format_func=lambda text: text or "(blank)",
            **upload.widget(
                f"only-{header}", sorted(wanted), lambda texts: upload.change(only=(header, frozenset(texts)))
            ),
        )


def _telling(change: Callable[[Any], None]) -> Callable[[Any], None]:
    """An answer that cannot be used is refused with its reason, and the earlier one stays."""

    def attempt(value: Any) -> None:
        try:
            change(value)
        except InputError as error:
            state.notify(str(error))

    return attempt
