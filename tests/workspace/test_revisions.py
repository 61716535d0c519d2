import sqlite3
from contextlib import closing

import pytest

from engine.scenario.problems import InputError
from engine.workspace.scenarios import ConflictError
from engine.workspace.workspace import Workspace
from tests.support.disk_faults import damage
from tests.support.what_if import two_depots


@pytest.fixture
def workspace(tmp_path):
    return Workspace(tmp_path)


def history(saved, *currencies):
    revisions = [saved.create(two_depots(name="Harbour").draft)]
    for currency in currencies:
        revisions.append(saved.save(revisions[-1], revisions[-1].draft.with_settings({"currency": currency})))
    return revisions


def test_what_is_undone_can_be_redone_until_the_next_edit(workspace, tmp_path):
    saved = workspace.scenarios
    first, euro, pound = history(saved, "EUR", "GBP")

    assert saved.undo(saved.undo(pound)) == first and not saved.can_undo(first)
    with pytest.raises(ConflictError):
        saved.redo(euro)
    assert Workspace(tmp_path).scenarios.redo(first) == euro and saved.can_redo(euro)

    yen = saved.save(euro, euro.draft.with_settings({"currency": "JPY"}))
    assert not saved.can_redo(yen)
    assert saved.undo(yen) == euro and saved.redo(euro) == yen


def test_any_damaged_byte_of_a_revision_costs_only_that_edit(workspace):
    saved = workspace.scenarios
    other = saved.create(two_depots(name="Hill").draft)
    first, last = history(saved, "EUR")
    length = damage(workspace, last.id, flipped=0)

    for at in range(0, length, 5):
        flipped = 0x80 if at % 2 else 0x01  # no longer UTF-8, or another character
        damage(workspace, last.id, at, flipped)
        assert [(one.name, one.hides_damage) for one in saved.entries()] == [
            ("Harbour", True),
            ("Hill", False),
        ]
        assert (saved.latest(first.scenario), saved.latest(other.scenario)) == (first, other)
        damage(workspace, last.id, at, flipped)

    damage(workspace, last.id)
    workspace.empty_bin()
    edited = saved.save(first, first.draft.with_settings({"currency": "GBP"}))
    assert saved.undo(edited) == first


def test_a_damaged_table_makes_its_scenario_unreadable_until_it_is_uploaded_again(workspace, tmp_path):
    (only,) = history(workspace.scenarios)
    with closing(sqlite3.connect(workspace.path)) as connection, connection:
        connection.execute("UPDATE contents SET packed = zeroblob(9) WHERE rowid = 1")
    saved = Workspace(tmp_path).scenarios

    assert (saved.entries(), saved.unreadable(), saved.latest(only.scenario)) == ([], [only.scenario], None)
    saved.create(only.draft)
    assert Workspace(tmp_path).scenarios.latest(only.scenario) == only


def test_two_scenarios_do_not_get_one_name(workspace):
    saved = workspace.scenarios
    harbour, hill = (saved.create(two_depots(name=name).draft).scenario for name in ("Harbour", "Hill"))

    with pytest.raises(InputError, match="Another scenario is called “Harbour”"):
        saved.rename(hill, "Harbour")
    saved.delete(harbour)
    saved.rename(hill, "Harbour")
    saved.restore(harbour)
    assert {one.id: one.name for one in saved.entries()} == {hill: "Harbour", harbour: "Harbour (2)"}
