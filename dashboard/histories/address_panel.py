"""A list of addresses, placed by the address points of the loaded streets or of a register."""

import streamlit as st

from dashboard import state
from dashboard.histories import parts
from dashboard.ui.imports import show_file, show_remarks, show_unread
from dashboard.ui.text import plain
from dashboard.ui.widgets import show_error
from engine.formats.addresses.matching import located
from engine.formats.addresses.recognition import AddressColumns, guess_addresses
from engine.formats.addresses.register import Register, UnknownSystemError, kept_register, read_register
from engine.formats.city_files.listing import Listing
from engine.formats.sheets.limits import MEGABYTE, MOST_BYTES
from engine.plan.wording import counted
from engine.scenario.problems import InputError

LABELS = {
    "street": "Street, or whole address",
    "number": "House number",
    "postcode": "Postcode",
    "town": "Town",
}


def ask_addresses(listing: Listing, key: str) -> Listing | None:
    """The rows that match, with positions, once the planner accepts them."""
    verdict, guessed = st.container(), parts.remembered("address columns", guess_addresses, listing)
    with st.container(horizontal=True):
        chosen = {
            name: parts.ask_column(label, listing, getattr(guessed, name), f"{key}-{name}")
            for name, label in LABELS.items()
        }
    columns = AddressColumns(**chosen, suffix=guessed.suffix if chosen["number"] else "")
    try:
        if (register := _ask_register(key)) is None:
            verdict.subheader("These addresses need address points", anchor=False)
            return None
        found = parts.remembered("located", located, listing, columns, register)
    except InputError as error:
        with verdict:
            show_error(error)
        return None
    verdict.subheader(
        f"{len(found.lines):,} of {counted(len(listing.lines), 'address', 'addresses')} found", anchor=False
    )
    st.caption(plain(f"Among {counted(register.count, 'address point')} of {register.source}."))
    show_remarks(listing, [remark for remark in found.remarks if remark.row is not None])
    titles = [f"Not found ({len(found.unread):,})", f"Found ({len(found.lines):,})"]
    missed, rows = st.tabs(titles, default=titles[not found.unread])
    with missed:
        show_unread(found.unread)
    with rows:
        show_file(found)
    return (
        found if st.button("Go on with those that were found", type="primary", key=f"{key}-accept") else None
    )


def _ask_register(key: str) -> Register | None:
    draft = state.current_draft()
    what = "he city's register of address points, or an OpenStreetMap extract"
    file = st.file_uploader(
        f"In place of the loaded streets' address points: t{what}"
        if draft.table("addresses").rows
        else f"T{what}",
        key=f"{key}-register",
        max_upload_size=MOST_BYTES // MEGABYTE,
        help="A register is any table or map layer with addresses and positions. It is read offline.",
    )
    if file is None:
        return parts.remembered("register", kept_register, draft)
    with st.spinner("Reading the address points…"):
        try:
            return parts.remembered("register", read_register, file.name, file.getvalue())
        except UnknownSystemError as error:
            st.info(plain(error), icon=":material/help:")
    crs = st.text_input("Coordinate system", placeholder="such as EPSG:25832", key=f"{key}-crs").strip()
    return parts.remembered("register", read_register, file.name, file.getvalue(), crs) if crs else None
