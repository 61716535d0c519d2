"""The scenario's guesses, to confirm."""

from collections.abc import Sequence
from functools import partial

import pandas as pd
import streamlit as st

from dashboard import state
from dashboard.state.cache import cached
from dashboard.ui.callbacks import queued
from dashboard.ui.text import plain
from engine.listings.guesses import Described, described_guesses, guesses_listing
from engine.plan.wording import counted, listed
from engine.scenario.guesses import confirmed
from engine.scenario.records import Guess

MOST_NAMED = 8

_described = cached(described_guesses)


def current_guesses() -> list[Described]:
    return _described(state.current_draft())


def show_guesses() -> None:
    guesses = [one.guess for one in current_guesses()]
    st.caption(
        "These figures were offered as a start. Reports name them until you change them in their own table, "
        "or tick them here and confirm that they are right."
    )
    fields, rows = guesses_listing(state.current_draft())
    ticked = st.dataframe(
        pd.DataFrame(rows, columns=[field.label for field in fields]),
        hide_index=True,
        on_select="rerun",
        key=f"guesses-{hash(tuple(guesses))}",
    ).selection.rows
    with st.container(horizontal=True):
        chosen = [guesses[at] for at in ticked]
        st.button("Confirm the ticked", disabled=not chosen, on_click=queued(partial(_confirm, chosen)))
        st.button("Confirm all", on_click=queued(partial(_confirm, guesses)))


def note_guesses(table: str) -> None:
    """Under a table, or the settings."""
    if own := [one for one in current_guesses() if one.guess.table == table]:
        names = listed(dict.fromkeys(one.what for one in own), MOST_NAMED)
        st.caption(f":orange-badge[{counted(len(own), 'guess', 'guesses')}] {plain(names)}")


def _confirm(guesses: Sequence[Guess]) -> None:
    state.edit(confirmed(state.current_draft(), guesses))
