"""A scenario's history. Undo only marks a revision, so that Redo can bring it back."""

import sqlite3
import time
import zlib
from collections.abc import Iterator
from typing import NamedTuple

from engine.workspace.contents import Contents

REVISIONS_KEPT = 100


class Stored(NamedTuple):
    id: int
    saved: float  # seconds since 1970
    draft: bytes
    hides_damage: bool  # a revision that would have come before it cannot be read


class History:
    """Within one transaction. Damaged revisions are passed over, and stay in the file."""

    def __init__(self, connection: sqlite3.Connection, contents: Contents, scenario: int) -> None:
        self._connection, self._contents, self._scenario = connection, contents, scenario

    def latest(self) -> Stored | None:
        return next(self._whole("NOT undone ORDER BY id DESC"), None)

    def before(self, revision: int) -> Stored | None:
        return next(self._whole("NOT undone AND id < ? ORDER BY id DESC", revision), None)

    def after(self, revision: int) -> Stored | None:
        return next(self._whole("undone AND id > ? ORDER BY id", revision), None)

    def go_to(self, revision: int) -> None:
        self._connection.execute(
            "UPDATE revisions SET undone = id > ? WHERE scenario = ?", (revision, self._scenario)
        )

    def append(self, draft: str) -> int:
        """What was undone can then no longer be redone."""
        self._connection.execute("DELETE FROM revisions WHERE scenario = ? AND undone", (self._scenario,))
        (revision,) = self._connection.execute(
            "INSERT INTO revisions (scenario, saved, draft, checksum) VALUES (?, ?, ?, ?) RETURNING id",
            (self._scenario, time.time(), draft, zlib.crc32(draft.encode())),
        ).fetchone()
        self._connection.execute(
            """DELETE FROM revisions WHERE id IN (
                SELECT id FROM revisions WHERE scenario = ? ORDER BY id DESC LIMIT -1 OFFSET ?)""",
            (self._scenario, REVISIONS_KEPT),
        )
        return revision

    def _whole(self, condition: str, *values: int) -> Iterator[Stored]:
        # As bytes, because a damaged text may no longer be UTF-8.
        query = "SELECT id, saved, CAST(draft AS BLOB), checksum FROM revisions WHERE scenario = ?"
        rows = self._connection.execute(f"{query} AND {condition}", (self._scenario, *values)).fetchall()
        for skipped, (id, saved, draft, checksum) in enumerate(rows):
            if checksum in (None, zlib.crc32(draft)) and self._contents.is_whole(self._connection, draft):
                yield Stored(id, saved, draft, skipped > 0)
