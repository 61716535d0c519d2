"""Checking a command's --out before its work."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from engine.formats.disk import writing_to
from engine.scenario.problems import InputError, Problem
from engine.scenario.records import TABLES
from engine.scenario.settings_reader import SOURCE


def prepare_output(out: Path, *inputs: Path | None) -> None:
    """Finds out before the work, rather than after it, that its outcome could not be kept."""
    with writing_to(out):
        out.parent.mkdir(parents=True, exist_ok=True)
        if out.is_dir():
            raise InputError(Problem("is a folder; --out needs a file name", str(out)))
        if out.exists() and any(
            path.exists() and out.samefile(path) for path in _files_of(filter(None, inputs))
        ):
            raise InputError(Problem("is also an input; --out needs another name", str(out)))
    if not os.access(out if out.exists() else out.parent, os.W_OK):
        raise InputError(Problem("cannot be written: permission denied", str(out)))


def _files_of(inputs: Iterable[Path]) -> Iterator[Path]:
    for path in inputs:
        yield path
        folder = path.parent if path.suffix.lower() == ".toml" else path
        if folder.is_dir():
            yield from (
                file
                for file in folder.iterdir()
                if file.name.lower() == SOURCE or file.stem.lower() in TABLES
            )
