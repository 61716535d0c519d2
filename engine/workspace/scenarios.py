"""Saved scenarios. Every edit is a revision, and an edit names the revision that it was made on."""

import json
import sqlite3
import time
from dataclasses import dataclass
from typing import NamedTuple

from engine.scenario.draft import Draft, Table
from engine.workspace.contents import Contents
from engine.workspace.database import Database

REVISIONS_KEPT = 100
EDITS_BETWEEN_CLEANINGS = 50


class ConflictError(Exception):
    """The scenario was changed or deleted elsewhere since this revision was read."""


@dataclass(frozen=True)
class Revision:
    scenario: int
    id: int
    draft: Draft


class ScenarioEntry(NamedTuple):
    id: int
    name: str
    study: str
    saved: float  # seconds since 1970
    parent: int | None  # the scenario of which it is a variant
    runs: int


def name_of(draft: Draft) -> str:
    return str(draft.settings.get("name") or "Untitled")


class Scenarios:
    def __init__(self, database: Database, contents: Contents) -> None:
        self._database = database
        self._contents = contents

    def entries(self, *, deleted: bool = False) -> list[ScenarioEntry]:
        """The last edited first."""
        with self._database.reading() as connection:
            rows = connection.execute(
                """SELECT scenarios.id, draft, saved, parent,
                    (SELECT count(*) FROM runs WHERE scenario = scenarios.id AND runs.deleted IS NULL)
                FROM scenarios JOIN revisions
                    ON revisions.id = (SELECT max(id) FROM revisions WHERE scenario = scenarios.id)
                WHERE (deleted IS NOT NULL) = ? ORDER BY revisions.id DESC""",
                (deleted,),
            ).fetchall()
        entries = []
        for scenario, stored, saved, parent, runs in rows:
            draft = Draft(json.loads(stored)["settings"])
            study = draft.study_kind.name
            entries.append(ScenarioEntry(scenario, name_of(draft), study, saved, parent, runs))
        return entries

    def create(self, draft: Draft, *, parent: int | None = None) -> Revision:
        """Save a new scenario, under a name that no other has."""
        draft = draft.with_settings({"name": self._unused_name(name_of(draft))})
        with self._database.writing() as connection:
            (scenario,) = connection.execute(
                "INSERT INTO scenarios (parent) VALUES (?) RETURNING id", (parent,)
            ).fetchone()
            return self._append(connection, scenario, draft)

    def latest(self, scenario: int) -> Revision | None:
        """None for a scenario that is deleted or never was."""
        with self._database.reading() as connection:
            return self._latest(connection, scenario)

    def parent_of(self, scenario: int) -> int | None:
        with self._database.reading() as connection:
            found = connection.execute("SELECT parent FROM scenarios WHERE id = ?", (scenario,)).fetchone()
        return found[0] if found else None

    def rename(self, scenario: int, name: str) -> None:
        with self._database.writing() as connection:
            if (revision := self._latest(connection, scenario)) is not None:
                self._append(connection, scenario, revision.draft.with_settings({"name": name}))

    def is_latest(self, revision: Revision) -> bool:
        with self._database.reading() as connection:
            return _latest_id(connection, revision.scenario) == revision.id

    def save(self, based_on: Revision, draft: Draft) -> Revision:
        with self._database.writing() as connection:
            _insist_on_latest(connection, based_on)
            revision = self._append(connection, based_on.scenario, draft)
            connection.execute(
                """DELETE FROM revisions WHERE id IN (
                    SELECT id FROM revisions WHERE scenario = ? ORDER BY id DESC LIMIT -1 OFFSET ?)""",
                (based_on.scenario, REVISIONS_KEPT),
            )
            if revision.id % EDITS_BETWEEN_CLEANINGS == 0:
                self._contents.drop_unused(connection)
            return revision

    def can_undo(self, revision: Revision) -> bool:
        with self._database.reading() as connection:
            return _has_earlier(connection, revision)

    def undo(self, revision: Revision) -> Revision:
        """Take back the latest edit, if there is one."""
        with self._database.writing() as connection:
            _insist_on_latest(connection, revision)
            if _has_earlier(connection, revision):
                connection.execute("DELETE FROM revisions WHERE id = ?", (revision.id,))
            return self._latest(connection, revision.scenario) or revision

    def delete(self, scenario: int) -> None:
        """Put it, with its runs, where `restore` finds it."""
        with self._database.writing() as connection:
            connection.execute("UPDATE scenarios SET deleted = ? WHERE id = ?", (time.time(), scenario))

    def restore(self, scenario: int) -> None:
        with self._database.writing() as connection:
            connection.execute("UPDATE scenarios SET deleted = NULL WHERE id = ?", (scenario,))

    def _unused_name(self, wanted: str) -> str:
        taken = {entry.name for entry in self.entries()}
        names = [wanted, *(f"{wanted} ({number})" for number in range(2, len(taken) + 2))]
        return next(name for name in names if name not in taken)

    def _append(self, connection: sqlite3.Connection, scenario: int, draft: Draft) -> Revision:
        # From here on, a problem names its row in the table, and not a line of the file that was read.
        for name, table in draft.tables.items():
            if table.source or table.lines:
                draft = draft.with_table(name, Table(table.columns, table.rows))
        (revision,) = connection.execute(
            "INSERT INTO revisions (scenario, saved, draft) VALUES (?, ?, ?) RETURNING id",
            (scenario, time.time(), self._contents.store(connection, draft)),
        ).fetchone()
        return Revision(scenario, revision, draft)

    def _latest(self, connection: sqlite3.Connection, scenario: int) -> Revision | None:
        found = connection.execute(
            """SELECT revisions.id, draft FROM revisions JOIN scenarios ON scenarios.id = scenario
            WHERE scenario = ? AND deleted IS NULL ORDER BY revisions.id DESC LIMIT 1""",
            (scenario,),
        ).fetchone()
        return Revision(scenario, found[0], self._contents.load(connection, found[1])) if found else None


def _latest_id(connection: sqlite3.Connection, scenario: int) -> int | None:
    return connection.execute(
        """SELECT max(revisions.id) FROM revisions JOIN scenarios ON scenarios.id = scenario
        WHERE scenario = ? AND deleted IS NULL""",
        (scenario,),
    ).fetchone()[0]


def _insist_on_latest(connection: sqlite3.Connection, revision: Revision) -> None:
    if _latest_id(connection, revision.scenario) != revision.id:
        raise ConflictError(name_of(revision.draft))


def _has_earlier(connection: sqlite3.Connection, revision: Revision) -> bool:
    query = "SELECT 1 FROM revisions WHERE scenario = ? AND id < ?"
    return connection.execute(query, (revision.scenario, revision.id)).fetchone() is not None
