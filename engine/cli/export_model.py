"""`wasteplan export-model`."""

from pathlib import Path
from typing import Annotated

import typer

from engine.cli.inputs import (
    ConfidenceOption,
    InputArgument,
    ObjectivesOption,
    RoadsOption,
    load_scenario,
    prepare_output,
)
from engine.scenario.problems import InputError, Problem


def export_model(
    source: InputArgument,
    out: Annotated[Path, typer.Option(help="The file to write: .lp or .mps.")],
    objectives: ObjectivesOption = None,
    confidence: ConfidenceOption = None,
    roads: RoadsOption = None,
) -> None:
    """Write the exact method's model for another solver."""
    from engine.exact.export import SUFFIXES
    from engine.solving.exact import exported_model

    if out.suffix.lower() not in SUFFIXES:
        raise InputError(Problem(f"must end in {' or '.join(SUFFIXES)}", str(out)))
    scenario = load_scenario(source, objectives=objectives, confidence=confidence, roads=roads)
    prepare_output(out, source)
    data = exported_model(scenario, out.suffix.lower())
    try:
        out.write_bytes(data)
    except OSError as error:
        raise InputError(Problem(f"cannot be written: {error.strerror}", str(out))) from error
    typer.echo(f"Wrote the model to {out}.")
