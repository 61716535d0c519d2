"""Writing files whole or not at all."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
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
    write_files({path: data})


def write_files(files: Mapping[Path, bytes]) -> None:
    """Earlier files at these paths stay until all the new ones are whole, so a full disk loses nothing."""
    partials: dict[Path, Path] = {}
    try:
        for path, data in files.items():
            with writing_to(path):
                if path.exists() and not path.is_file():  # such as a pipe
                    path.write_bytes(data)
                else:
                    partials[path] = path.resolve().with_name(f".{uuid4().hex}.partial")
                    partials[path].write_bytes(data)
        for path, partial in partials.items():
            with writing_to(path):
                partial.replace(path.resolve())
    finally:
        for partial in partials.values():
            with suppress(OSError):  # it may never have been made
                partial.unlink()
