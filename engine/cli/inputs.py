"""Reading the scenario that a command is given."""

from pathlib import Path
from typing import TYPE_CHECKING

import typer

from engine.scenario.problems import first_few

if TYPE_CHECKING:
    from engine.scenario.scenario import Scenario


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
    for line in first_few([f"Warning: {warning}" for warning in scenario.warnings]):
        typer.echo(line, err=True)
    return scenario
