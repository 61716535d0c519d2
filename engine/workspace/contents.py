"""Drafts and documents as the workspace stores them."""

import hashlib
import json
import sqlite3
import threading
import zlib
from collections import OrderedDict
from typing import Any

from engine.scenario.draft import Draft, Table
from engine.scenario.problems import Problem
from engine.workspace.database import FILE_NAME, WorkspaceError

TABLES_REMEMBERED = 40


def pack(document: object) -> bytes:
    return zlib.compress(json.dumps(document, separators=(",", ":")).encode(), 1)


def unpack(packed: bytes) -> Any:
    try:
        return json.loads(zlib.decompress(packed))
    except (zlib.error, ValueError) as error:
        raise WorkspaceError(Problem(f"a saved record is damaged ({error}).", FILE_NAME)) from error


class Contents:
    """Stores tables by digest, and remembers recent ones so that an edit packs only what it changed."""

    def __init__(self) -> None:
        self._recent: OrderedDict[str, Table] = OrderedDict()
        self._lock = threading.Lock()

    def store(self, connection: sqlite3.Connection, draft: Draft) -> str:
        digests = {name: self._store_table(connection, table) for name, table in draft.tables.items()}
        return json.dumps({"settings": dict(draft.settings), "tables": digests}, default=str)

    def load(self, connection: sqlite3.Connection, stored: str) -> Draft:
        document = json.loads(stored)
        tables = {name: self._load_table(connection, digest) for name, digest in document["tables"].items()}
        return Draft(document["settings"], tables)

    def drop_unused(self, connection: sqlite3.Connection) -> None:
        connection.execute(
            """DELETE FROM contents WHERE digest NOT IN (
                SELECT used.value FROM (
                    SELECT draft FROM revisions UNION SELECT draft FROM runs
                    UNION SELECT draft FROM experiments
                ) AS kept, json_each(kept.draft, '$.tables') AS used)"""
        )

    def _store_table(self, connection: sqlite3.Connection, table: Table) -> str:
        with self._lock:
            digest = next((digest for digest, known in self._recent.items() if known is table), None)
        if (
            digest is None
            or not connection.execute("SELECT 1 FROM contents WHERE digest = ?", (digest,)).fetchone()
        ):
            packed = pack([table.columns, table.rows])
            digest = hashlib.sha256(packed).hexdigest()
            connection.execute("INSERT OR IGNORE INTO contents VALUES (?, ?)", (digest, packed))
        return self._remember(digest, table)

    def _load_table(self, connection: sqlite3.Connection, digest: str) -> Table:
        table = self._recent.get(digest)
        if table is None:
            found = connection.execute("SELECT packed FROM contents WHERE digest = ?", (digest,)).fetchone()
            columns, rows = unpack(found[0] if found else b"")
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
