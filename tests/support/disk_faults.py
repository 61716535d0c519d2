"""What can go wrong with a workspace's file."""

import resource
import sqlite3
from contextlib import closing, contextmanager


@contextmanager
def no_room(server):
    """The server's process can write no byte to any file."""
    pid, unlimited = server.process.pid, resource.RLIM_INFINITY
    resource.prlimit(pid, resource.RLIMIT_FSIZE, (0, unlimited))
    try:
        yield
    finally:
        resource.prlimit(pid, resource.RLIMIT_FSIZE, (unlimited, unlimited))


def damage(workspace, revision, at=0, flipped=0x01):
    """Flips bits in one byte of a revision. Doing it again mends it."""
    with closing(sqlite3.connect(workspace.path)) as connection, connection:
        query = "SELECT CAST(draft AS BLOB) FROM revisions WHERE id = ?"
        stored = bytearray(connection.execute(query, (revision,)).fetchone()[0])
        stored[at] ^= flipped
        connection.execute("UPDATE revisions SET draft = CAST(? AS TEXT) WHERE id = ?", (stored, revision))
    return len(stored)
