"""Drafts and documents as the workspace stores them."""

import hashlib
import json
import re
import sqlite3
import threading
import zlib
from collections import OrderedDict
from typing import Any

from engine.scenario.draft import Draft, Table
from engine.scenario.problems import Problem
from engine.workspace.database import FILE_NAME, WorkspaceError

TABLES_REMEMBERED = 40
DIGEST = re.compile(rb"[0-9a-f]{64}")


def pack(document: object) -> bytes:
    return zlib.compress(json.dumps(document, separators=(",", ":")).encode(), 1)


def unpack(packed: bytes) -> Any:
    try:
        return json.loads(zlib.decompress(packed))
    except (zlib.error, ValueError) as error:
        raise _damaged(error) from error


def _damaged(cause: Exception) -> WorkspaceError:
    return WorkspaceError(Problem(f"a saved record is damaged ({cause}).", FILE_NAME))


def _parse(stored: str | bytes) -> tuple[dict[str, Any], dict[str, str]]:
    """A draft's settings, and its tables' digests."""
    try:
        document = json.loads(stored)
        return dict(document["settings"]), dict(document["tables"])
    except (ValueError, KeyError, TypeError) as error:
        raise _damaged(error) from error


def _packed(connection: sqlite3.Connection, digest: str) -> bytes:
    found = connection.execute("SELECT packed FROM contents WHERE digest = ?", (digest,)).fetchone()
    return found[0] if found else b""


class Contents:
    """Stores tables by digest, and remembers recent ones so that an edit packs only what it changed."""

    def __init__(self) -> None:
        self._recent: OrderedDict[str, Table] = OrderedDict()
        self._verified: set[str] = set()
        self._lock = threading.Lock()

    def store(self, connection: sqlite3.Connection, draft: Draft) -> str:
        digests = {name: self._store_table(connection, table) for name, table in draft.tables.items()}
        return json.dumps({"settings": dict(draft.settings), "tables": digests}, default=str)

    def load(self, connection: sqlite3.Connection, stored: str | bytes) -> Draft:
        settings, digests = _parse(stored)
        return Draft(settings, {name: self._load_table(connection, one) for name, one in digests.items()})

    def is_whole(self, connection: sqlite3.Connection, stored: bytes) -> bool:
        """Whether it can be loaded. Each table is read for this only once."""
        try:
            digests = set(_parse(stored)[1].values())
        except WorkspaceError:
            return False
        for digest in digests - self._verified:
            if hashlib.sha256(_packed(connection, digest)).hexdigest() != digest:
                return False
            self._verified.add(digest)
        return True

    def drop_unused(self, connection: sqlite3.Connection) -> None:
        """Digests are found by their look, so a damaged draft neither stops this nor loses its tables."""
        used = {
            digest.decode()
            for table in ("revisions", "runs", "experiments")
            for (draft,) in connection.execute(f"SELECT CAST(draft AS BLOB) FROM {table}")
            for digest in DIGEST.findall(draft)
        }
        query = "DELETE FROM contents WHERE digest NOT IN (SELECT value FROM json_each(?))"
        connection.execute(query, (json.dumps([*used]),))

    def _store_table(self, connection: sqlite3.Connection, table: Table) -> str:
        with self._lock:
            digest = next((digest for digest, known in self._recent.items() if known is table), None)
        if (
            digest is None
            or not connection.execute("SELECT 1 FROM contents WHERE digest = ?", (digest,)).fetchone()
        ):
            packed = pack([table.columns, table.rows])
            digest = hashlib.sha256(packed).hexdigest()
            if _packed(connection, digest) != packed:  # missing, or damaged
                connection.execute("INSERT OR REPLACE INTO contents VALUES (?, ?)", (digest, packed))
        return self._remember(digest, table)

    def _load_table(self, connection: sqlite3.Connection, digest: str) -> Table:
        table = self._recent.get(digest)
        if table is None:
            columns, rows = unpack(_packed(connection, digest))
            table = Table(tuple(columns), tuple(map(tuple, rows)))
        self._remember(digest, table)
        return table

    def _remember(self, digest: str, table: Table) -> str:
        with self._lock:
            self._recent[digest] = table
            self._recent.move_to_end(digest)
            if len(self._recent) > TABLES_REMEMBERED:
                self._recent.popitem(last=False)
        return digest
