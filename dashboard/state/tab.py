"""What one browser tab remembers between reruns."""

from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import streamlit as st

from engine.options.search import Options
from engine.scenario.draft import Draft
from engine.scenario.problems import Problem
from engine.scenario.scenario import Scenario
from engine.workspace.database import default_folder
from engine.workspace.scenarios import Revision
from engine.workspace.workspace import Workspace

_KEY = "tab"


@dataclass
class Checked:
    draft: Draft
    scenario: Scenario | None
    problems: tuple[Problem, ...]
    infeasibilities: tuple[Problem, ...] | None = None  # until they are asked for


@dataclass
class Tab:
    revision: Revision | None = None
    checked: Checked | None = None
    run: int | None = None  # None follows the newest
    plan: tuple[int, int] | None = None  # a run, and the plan that was chosen among its plans
    job: str | None = None  # marks the searches and sweeps that this tab started
    options: Options = field(default_factory=Options)
    table: str = ""  # the one shown on the Scenario page
    uploads: int = 0
    notices: list[str] = field(default_factory=list)
    warning: str = ""  # stays on every page until it is dismissed


def this_tab() -> Tab:
    if _KEY not in st.session_state:
        st.session_state[_KEY] = Tab()
    return st.session_state[_KEY]


def workspace() -> Workspace:
    return _workspace_in(default_folder())


def notify(words: str) -> None:
    """Show plain text briefly, on the next run of the page."""
    this_tab().notices.append(words)


@cache
def _workspace_in(folder: Path) -> Workspace:
    return Workspace(folder)
