"""The Start page: the five questions, and recent work."""

from functools import partial

import streamlit as st

from dashboard import state
from dashboard.guide.checklist import show_next_step
from dashboard.guide.steps import OVERVIEW
from dashboard.navigation import go_to, link_to
from dashboard.state.address import ASKING
from dashboard.state.samples import return_to_sample
from dashboard.state.scenario import attempt
from dashboard.state.tab import this_tab
from dashboard.ui.text import moment, plain, study_title
from engine.plan.wording import counted
from engine.scenario.questions import QUESTIONS, Question
from engine.workspace.scenarios import ScenarioEntry
from sample_data import sample_for

MOST_RECENT = 5
ICONS = {
    "rounds": "balance",
    "week": "calendar_month",
    "build": "factory",
    "fleet": "local_shipping",
    "hazardous": "science",
}


def show() -> None:
    st.subheader("What do you want to know?", anchor=False)
    with st.container(key="questions"):
        for question in QUESTIONS.values():
            _show_question(question)
    st.subheader("Recent work", anchor=False)
    entries, opened = state.workspace().scenarios.entries(), state.current_revision().scenario
    for entry in sorted(entries, key=lambda one: one.id != opened)[:MOST_RECENT]:
        _show_entry(entry, is_open=entry.id == opened)
    if len(entries) > MOST_RECENT:
        link_to("workspace", f"All {len(entries):,} scenarios")


def _show_question(question: Question) -> None:
    with st.container(key=f"question_{question.name}", border=True, height="stretch", gap="xsmall"):
        st.markdown(f"#### :primary[:material/{ICONS[question.name]}:] {question.title}", anchors=False)
        st.markdown(question.description)
        st.space("stretch")
        with st.container(horizontal=True, gap="xsmall"):
            if st.button("Use my own file", key=f"own_{question.name}", type="primary"):
                go_to("scenario", {ASKING: question.name})
            if st.button("Try a sample", key=f"sample_{question.name}"):
                attempt(partial(return_to_sample, sample_for(question.name)))
                _to_overview()


def _show_entry(entry: ScenarioEntry, *, is_open: bool) -> None:
    subject = QUESTIONS[entry.question].title if entry.question in QUESTIONS else study_title(entry.study)
    with st.container(key=f"recent_{entry.id}", border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            with st.container(gap=None):
                st.markdown(f"**{plain(entry.name)}**" + " &nbsp; :gray-badge[Open now]" * is_open)
                st.caption(plain(f"{subject} · edited {moment(entry.saved)} · {counted(entry.runs, 'run')}"))
            if st.button("Go on", key=f"go_on_{entry.id}"):
                if not is_open:
                    state.open_saved(entry.id)
                _to_overview()
        if is_open:
            show_next_step()


def _to_overview() -> None:
    this_tab().table = OVERVIEW
    go_to("scenario")
