"""The open scenario. Each edit is saved at once."""

from dashboard.state.tab import Checked, notify, this_tab, workspace
from engine.scenario.build import build_scenario
from engine.scenario.draft import Draft
from engine.scenario.problems import InputError, Problem
from engine.scenario.scenario import Scenario
from engine.scenario.settings import Settings
from engine.scenario.settings_reader import read_settings
from engine.solving.studies import infeasibilities
from engine.workspace.scenarios import ConflictError, Revision, name_of


def current_revision() -> Revision:
    revision = this_tab().revision
    assert revision is not None, "the app opens a scenario before it shows a page"
    return revision


def current_draft() -> Draft:
    return current_revision().draft


def current_scenario() -> Scenario | None:
    """None while the draft has problems other than warnings."""
    return _checked().scenario


def current_problems() -> tuple[Problem, ...]:
    """What keeps the draft from being a scenario, or else its warnings."""
    return _checked().problems


def current_infeasibilities() -> tuple[Problem, ...]:
    """What arithmetic shows that no plan can overcome."""
    checked = _checked()
    if checked.infeasibilities is None:
        checked.infeasibilities = infeasibilities(checked.scenario) if checked.scenario else ()
    return checked.infeasibilities


def current_settings() -> Settings:
    """Also while the draft has problems: a faulty setting has its default."""
    return read_settings(current_draft().settings)[0]


def is_geographic() -> bool:
    if (scenario := current_scenario()) is not None:
        return scenario.geographic
    return not any("x" in table.columns for table in current_draft().tables.values())


def edit(draft: Draft) -> None:
    tab, based_on = this_tab(), current_revision()
    if draft == based_on.draft:
        return
    try:
        tab.revision = workspace().scenarios.save(based_on, draft)
    except ConflictError:
        open_new(draft, parent=based_on.scenario)
        tab.warning = (
            f"“{name_of(based_on.draft)}” was changed in another tab. So that neither change is lost, "
            f"yours is saved as “{name_of(current_draft())}”, which is now open here."
        )


def can_undo() -> bool:
    return workspace().scenarios.can_undo(current_revision())


def undo() -> None:
    try:
        this_tab().revision = workspace().scenarios.undo(current_revision())
    except ConflictError:
        notify("Nothing was undone, because another tab has changed this scenario since.")


def open_new(draft: Draft, *, parent: int | None = None) -> None:
    """Save the draft as a new scenario, and work on that."""
    _open(workspace().scenarios.create(draft, parent=parent))


def open_saved(scenario: int) -> bool:
    """False if there is no such scenario."""
    revision = workspace().scenarios.latest(scenario)
    if revision is not None:
        _open(revision)
    return revision is not None


def _open(revision: Revision) -> None:
    tab = this_tab()
    tab.revision, tab.run, tab.warning = revision, None, ""


def _checked() -> Checked:
    tab, draft = this_tab(), current_draft()
    if tab.checked is None or tab.checked.draft is not draft:
        try:
            scenario = build_scenario(draft)
            tab.checked = Checked(draft, scenario, scenario.warnings)
        except InputError as error:
            tab.checked = Checked(draft, None, error.problems)
    return tab.checked
