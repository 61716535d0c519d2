"""What sweeps, comparisons and tunings share: the form in which they are saved, and their seeds."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from engine.options.search import Options
from engine.scenario.problems import InputError, Problem

FORMAT = 1
MOST_SEEDS = 100


def design_of(options: Options, asked: Mapping[str, Any]) -> dict[str, Any]:
    """All of an experiment but its scenario, as JSON."""
    return {"format": FORMAT, "options": asdict(options), **asked}


def options_in(design: Mapping[str, Any]) -> Options:
    """Read these first: a newer format is refused here."""
    if design["format"] > FORMAT:
        raise InputError(Problem("this experiment was saved by a newer Wasteplan; update to open it"))
    return Options(**design["options"])


def check_seeds(seeds: int) -> None:
    if not 1 <= seeds <= MOST_SEEDS:
        raise InputError(Problem(f"seeds is {seeds}; it must be from 1 to {MOST_SEEDS}"))
