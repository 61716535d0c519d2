"""What one browser tab remembers between reruns."""

from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from engine.options.rules import USUAL_RULE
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
    page: str = ""  # the one that is shown
    run: int | None = None  # None until a page takes the newest
    plan: tuple[int, int] | None = None  # a run, and the plan that was chosen among its plans
    original: tuple[int, int | None] | None = None  # likewise, that with which a variant is compared
    job: str | None = None  # marks the searches and sweeps that this tab started
    options: Options = field(default_factory=Options)
    from_earlier: bool = False  # a search starts from the chosen run's plans
    rule: Options = field(default_factory=lambda: Options(method=USUAL_RULE))  # picks a plan on Compare
    rule_for: tuple[str, ...] = ()  # the objectives for which it was set
    together: int | None = None  # per cent: the stress test's correlation, where it is not the usual one
    table: str = ""  # the one shown on the Scenario page
    uploads: int = 0
    notices: list[str] = field(default_factory=list)
    scrolls_to_top: bool = False  # once, after a long form has gone from the page
    warning: str = ""  # stays on every page until it is dismissed


def this_tab() -> Tab:
    if _KEY not in st.session_state:
        st.session_state[_KEY] = Tab()
    return st.session_state[_KEY]


def page_key(name: str) -> str:
    """For a widget that several pages have. Under one key, the next page would show its default instead."""
    return f"{this_tab().page}-{name}"


def remembered(name: str) -> dict[str, Any]:
    """What lets a form's widget keep its value through a reload, and while other pages are shown."""
    return {"key": page_key(name), "bind": "query-params"}


def workspace() -> Workspace:
    return _workspace_in(default_folder())


def notify(words: str) -> None:
    """Show plain text briefly, on the next run of the page."""
    this_tab().notices.append(words)


@cache
def _workspace_in(folder: Path) -> Workspace:
    return Workspace(folder)
