"""`wasteplan generate`."""

from pathlib import Path
from typing import Annotated

import typer

from engine.scenario import generators


def generate(
    family: Annotated[str, typer.Argument(help=f"One of {', '.join(generators.FAMILIES)}.")],
    size: Annotated[int, typer.Argument(help="The study's own number for the size, from 1.")],
    out: Annotated[Path, typer.Option(help="The folder to write; a scenario in it is replaced.")],
    seed: Annotated[int, typer.Option(help="The same seed draws the same scenario.")] = 1,
) -> None:
    """Draw a scenario from one of the published test families."""
    from engine.formats.scenario_files import write_folder

    draft = generators.generate(family, size, seed)
    write_folder(draft, out)
    counts = ", ".join(f"{len(table.rows):,} {name}" for name, table in draft.tables.items())
    typer.echo(f"Wrote {out}: {counts}.")
