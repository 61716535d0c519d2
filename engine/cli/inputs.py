"""The arguments that several commands share, and reading what they name."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from engine.scenario.problems import MOST_SHOWN, InputError, Problem
from engine.scenario.records import TABLES
from engine.scenario.settings_reader import SOURCE

if TYPE_CHECKING:
    from engine.scenario.scenario import Scenario

InputArgument = Annotated[
    Path,
    typer.Argument(metavar="INPUT", help="A scenario (a folder, zip or workbook) or a benchmark file."),
]
ResultArgument = Annotated[Path, typer.Argument(metavar="RESULT", help="A result that `solve` wrote.")]
ConfidenceOption = Annotated[
    float | None, typer.Option(min=0, max=1, help="Sets all four confidence levels, from 0 to 1.")
]
ObjectivesOption = Annotated[
    str | None, typer.Option(help="One to three, such as cost,clearance; by default, the scenario's.")
]
RoadsOption = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Drive on the streets of an OpenStreetMap extract or a line layer."),
]


def load_scenario(
    path: Path, *, objectives: str | None = None, confidence: float | None = None, roads: Path | None = None
) -> "Scenario":
    """Reads INPUT, applies the flags, and shows its warnings."""
    from engine.formats.inputs import read_input_draft
    from engine.scenario.build import build_scenario

    draft = read_input_draft(path)
    if objectives is not None:
        draft = draft.with_settings({"objectives": objectives.replace(",", " ").split()})
    if confidence is not None:
        draft = draft.with_settings({"confidence": confidence})
    if roads is not None:
        from engine.formats.street_files import with_roads

        build_scenario(draft)  # so that its faults are named by their own files and rows
        draft = with_roads(draft, roads)
    scenario = build_scenario(draft)
    for warning in scenario.warnings[:MOST_SHOWN]:
        typer.echo(f"Warning: {warning}", err=True)
    if len(scenario.warnings) > MOST_SHOWN:
        typer.echo(f"… and {len(scenario.warnings) - MOST_SHOWN} more warnings", err=True)
    return scenario


def numbers_in(text: str, flag: str) -> tuple[float, ...]:
    try:
        return tuple(float(part) for part in text.replace(",", " ").split())
    except ValueError:
        raise InputError(Problem(f"{flag} is '{text}'; it must be numbers with commas between")) from None


def prepare_output(out: Path, *inputs: Path | None) -> None:
    """Finds out before the work, rather than after it, that its outcome could not be kept."""
    try:
        out.parent.mkdir(parents=True, exist_ok=True)
        if out.is_dir():
            raise InputError(Problem("is a folder; --out needs a file name", str(out)))
        if out.exists() and any(
            path.exists() and out.samefile(path) for path in _files_of(filter(None, inputs))
        ):
            raise InputError(Problem("is also an input; --out needs another name", str(out)))
    except OSError as error:
        raise InputError(Problem(f"cannot be written: {error.strerror}", str(out))) from None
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
