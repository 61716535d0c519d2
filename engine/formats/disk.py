"""Writing a file whole or not at all."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from uuid import uuid4

from engine.scenario.problems import InputError, Problem


@contextmanager
def writing_to(path: Path) -> Iterator[None]:
    """Turns the system's refusal into a message that names this path."""
    try:
        yield
    except OSError as error:
        raise InputError(Problem(f"cannot be written: {error.strerror}", str(path))) from None


def write_file(path: Path, data: bytes) -> None:
    """An earlier file at that path is kept until the new one is whole, so a full disk loses nothing."""
    with writing_to(path):
        if path.exists() and not path.is_file():  # such as a pipe
            path.write_bytes(data)
            return
        target = path.resolve()
        partial = target.with_name(f".{uuid4().hex}.partial")
        try:
            partial.write_bytes(data)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
