"""What the file holds, table by table, and the means to correct that."""

from functools import partial

import streamlit as st

from dashboard.app_pages.scenario.import_step.part import Part
from dashboard.app_pages.scenario.import_step.upload import Upload
from dashboard.ui.text import plain
from engine.formats.city_files.kinds import KINDS
from engine.plan.wording import counted

MOST_LISTED = 12


def show_contents(upload: Upload) -> None:
    if len(upload.parts) == 1:
        return
    listed = [part for place, part in enumerate(upload.parts) if place < MOST_LISTED or part.is_wanted]
    with st.container(border=True):
        st.markdown(
            f"**This file holds {len(upload.parts)} tables.** Those with a tick are imported together."
        )
        for part in listed:
            kind = KINDS[part.kind].phrase if part.is_recognised else "not recognised"
            st.checkbox(
                plain(f"{_title(part)}: {kind}"),
                **part.widget("wanted", part.is_wanted, partial(setattr, part, "is_wanted")),
            )


def ask_kind(upload: Upload) -> None:
    part = upload.shown

    def change(kind: str) -> None:
        part.take_as(kind)
        part.is_recognised = True

    with st.container(horizontal=True):
        st.selectbox(
            "The rows are",
            list(KINDS),
            format_func=lambda kind: KINDS[kind].title,
            **part.widget("kind", part.kind, change),
        )
        if len(parts := upload.parts) > 1:
            st.selectbox(
                "Sheet or layer",
                range(len(parts)),
                format_func=lambda place: _title(parts[place]),
                **part.widget("sheet", parts.index(part), lambda place: upload.show(parts[place])),
            )


def _title(part: Part) -> str:
    return f"{part.listing.name} ({counted(len(part.listing.lines), 'row')})"
