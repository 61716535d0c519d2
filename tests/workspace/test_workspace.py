import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from engine.experiments.sweep import Sweep
from engine.experiments.trials import stored_outcome
from engine.formats.results import read_result, restore_front
from engine.formats.scenario_files import read_scenario
from engine.scenario.build import build_scenario
from engine.solving.studies import audit
from engine.workspace.database import FILE_NAME, FORMAT, WorkspaceError
from engine.workspace.scenarios import ConflictError
from engine.workspace.workspace import Workspace


@pytest.fixture
def front(cases):
    return restore_front(
        read_scenario(cases / "tipping"), read_result(cases / "tipping/expected.json"), audit
    )


@pytest.fixture
def workspace(tmp_path):
    return Workspace(tmp_path)


def test_a_run_keeps_its_scenario_through_edits_and_reopening(workspace, front, tmp_path):
    revision = workspace.scenarios.create(front.scenario.draft)
    workspace.runs.add(revision.scenario, front)
    for days in range(120):  # past the revisions that are kept, and past a cleaning
        table = revision.draft.table("customers").with_cells({"c1": {"name": str(days)}})
        revision = workspace.scenarios.save(revision, revision.draft.with_table("customers", table))

    reopened = Workspace(tmp_path)
    (run,) = reopened.runs.of(revision.scenario)
    assert reopened.scenarios.latest(revision.scenario) == revision
    assert run.front.scenario.draft == front.scenario.draft
    assert run.front.plans == front.plans


def test_a_run_answers_only_the_question_that_it_was_asked(workspace, front):
    draft = front.scenario.draft
    run = workspace.runs.add(workspace.scenarios.create(draft).scenario, front)

    assert workspace.runs.newest_for(draft.with_settings({"name": "Renamed"})) == run
    assert workspace.runs.newest_for(draft.with_settings({"confidence": 0.5})) is None
    assert workspace.runs.newest_for(draft.with_settings({"cycle_days": 2})) is None


def test_an_edit_of_an_old_revision_is_refused(workspace, front):
    seen_by_both = workspace.scenarios.create(front.scenario.draft)
    first = workspace.scenarios.save(seen_by_both, seen_by_both.draft.with_settings({"currency": "EUR"}))

    with pytest.raises(ConflictError):
        workspace.scenarios.save(seen_by_both, seen_by_both.draft.with_settings({"currency": "USD"}))
    assert workspace.scenarios.latest(first.scenario) == first
    assert workspace.scenarios.undo(first) == seen_by_both


def test_the_bin_gives_back_until_it_is_emptied(workspace, front):
    gone, kept = (workspace.scenarios.create(front.scenario.draft).scenario for _ in range(2))
    workspace.runs.add(gone, front)
    for scenario, keys in ((gone, ["own", "shared"]), (kept, ["shared"])):
        workspace.experiments.add(scenario, "sweep", "", front.scenario.draft, {}, keys)
        workspace.trials.update(dict.fromkeys(keys, b"{}"))

    workspace.scenarios.delete(gone)
    assert [entry.name for entry in workspace.scenarios.entries()] == ["tipping (2)"]
    workspace.scenarios.restore(gone)
    assert len(workspace.runs.of(gone)) == 1

    workspace.scenarios.delete(gone)
    workspace.empty_bin()
    assert workspace.scenarios.entries(deleted=True) == workspace.runs.of(gone) == []
    assert list(workspace.trials) == ["shared"]
    assert Workspace(workspace.path.parent).scenarios.latest(kept).draft.tables == front.scenario.draft.tables


def test_work_that_another_tab_has_removed_for_good_is_said_to_be_gone(workspace, front, tmp_path):
    scenario = workspace.scenarios.create(front.scenario.draft).scenario
    workspace.runs.add(scenario, front)
    sweep = workspace.experiments.add(scenario, "sweep", "", front.scenario.draft, {}, [])
    other = Workspace(tmp_path)
    (run,) = other.runs.of(scenario)
    workspace.scenarios.delete(scenario)
    workspace.empty_bin()

    for read in (lambda: run.front, lambda: other.experiments.draft(sweep)):
        with pytest.raises(WorkspaceError, match="deleted for good"):
            read()


@pytest.mark.parametrize("format", range(1, FORMAT + 1))
def test_a_workspace_of_each_format_opens(tmp_path, format):
    with closing(sqlite3.connect(tmp_path / FILE_NAME)) as connection:
        connection.executescript(Path(__file__).with_name(f"format-{format}.sql").read_text())
    workspace = Workspace(tmp_path)

    assert [(entry.name, entry.parent) for entry in workspace.scenarios.entries()] == [
        ("Far closed", 1),
        ("Two depots", None),
    ]
    assert workspace.runs.of(1)[0].front.plans[0].values["cost"] == 82
    (saved,) = workspace.experiments.of(1, "sweep")
    sweep = Sweep.from_design(build_scenario(workspace.experiments.draft(saved.id)), saved.design)
    outcomes = [stored_outcome(trial, workspace.trials) for trial in sweep.trials()]
    assert [outcome.front.plans[0].values["cost"] for outcome in outcomes] == [71, 107]

    # The fixtures from format 2 on have an edit that was undone.
    opened = workspace.scenarios.latest(1)
    assert workspace.scenarios.redo(opened).draft.settings.get("currency") == (None if format == 1 else "EUR")
    latest = workspace.scenarios.latest(1)
    edited = workspace.scenarios.save(latest, latest.draft.with_settings({"currency": "USD"}))
    assert Workspace(tmp_path).scenarios.undo(edited) == latest


def test_a_newer_or_damaged_workspace_is_named_and_left_alone(workspace, tmp_path):
    with closing(sqlite3.connect(workspace.path)) as connection:
        connection.execute("PRAGMA user_version = 99")
    with pytest.raises(WorkspaceError, match="format 99"):
        Workspace(tmp_path)

    workspace.path.write_bytes(b"not a database" * 100)
    with pytest.raises(WorkspaceError, match=FILE_NAME):
        Workspace(tmp_path)
    assert workspace.path.read_bytes() == b"not a database" * 100
