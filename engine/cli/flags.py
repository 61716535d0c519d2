"""The arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from engine.options.search import DEFAULT_SECONDS
from engine.scenario.problems import InputError, Problem

Input = Annotated[
    Path,
    typer.Argument(metavar="INPUT", help="A scenario (a folder, zip or workbook) or a benchmark file."),
]
Result = Annotated[Path, typer.Argument(metavar="RESULT", help="A result that `solve` wrote.")]
Confidence = Annotated[
    float | None, typer.Option(min=0, max=1, help="Sets all four confidence levels, from 0 to 1.")
]
Objectives = Annotated[
    str | None, typer.Option(help="One to three, such as cost,clearance; by default, the scenario's.")
]
Roads = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Drive on the streets of an OpenStreetMap extract or a line layer."),
]
Threads = Annotated[int | None, typer.Option(help="Processor cores to use; all by default.")]
Seed = Annotated[int, typer.Option(help="Starts the random choices.")]

# For the commands that make many runs.
Folder = Annotated[Path, typer.Option(help="The folder for the tables and the runs. Reuse it to resume.")]
Seconds = Annotated[float | None, typer.Option(help=f"Time for each run; {DEFAULT_SECONDS:g} by default.")]
Generations = Annotated[
    int | None, typer.Option(help="Rounds of breeding in each run. Alone, it makes the runs repeatable.")
]
FirstSeed = Annotated[int, typer.Option(help="The first seed.")]
RunsAtOnce = Annotated[
    int | None, typer.Option(help="Runs at once. By default timed runs go one at a time, which is fair.")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="A Dask cluster to run on, such as tcp://host:8786.")
]


def numbers_in(text: str, flag: str) -> tuple[float, ...]:
    try:
        return tuple(float(part) for part in text.replace(",", " ").split())
    except ValueError:
        raise InputError(Problem(f"{flag} is '{text}'; it must be numbers with commas between")) from None
