"""A model as a file for another solver."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from copy import deepcopy
from pathlib import Path
from tempfile import TemporaryDirectory, gettempdir

import highspy

from engine.exact.highs import load, program_of
from engine.exact.model import Model
from engine.scenario.objectives import OBJECTIVES
from engine.scenario.problems import InputError, Problem

LAST_LINES = {".lp": b"\nend", ".mps": b"\nENDATA"}
SUFFIXES = tuple(LAST_LINES)
LONGEST_NAME = 80


def model_file(model: Model, objectives: Sequence[str], suffix: str) -> bytes:
    """It seeks the best of the first objective. Each objective has a variable, which a reader can bound."""
    model = deepcopy(model)
    totals = []
    for name in objectives:
        sign = -1.0 if OBJECTIVES[name].maximised else 1.0
        totals.append((model.add_total(f"objective_{name}", sign * model.objective(name)), sign))
    program = program_of(model)
    program.costs[totals[0][0]] = totals[0][1]
    highs = load(program, {})
    for number, name in enumerate(_legal(model.variable_names, "x")):
        highs.passColName(number, name)
    for number, name in enumerate(_legal(model.row_names, "r")):
        highs.passRowName(number, name)
    with TemporaryDirectory() as folder:
        path = Path(folder) / f"model{suffix}"
        written = b"" if highs.writeModel(str(path)) == highspy.HighsStatus.kError else path.read_bytes()
    if not written.rstrip().endswith(LAST_LINES[suffix]):  # HiGHS does not notice a full disk
        raise InputError(Problem("has no room for the model, or cannot be written", gettempdir()))
    return written


def _legal(names: Iterable[str], prefix: str) -> list[str]:
    """Unique, and plain enough for any solver. With the prefix, none reads as a number or keyword."""
    seen: Counter[str] = Counter()
    legal = []
    for name in names:
        letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
        plain = f"{prefix}_{re.sub(r'[^A-Za-z0-9]+', '_', letters)[:LONGEST_NAME]}"
        seen[plain] += 1
        legal.append(plain if seen[plain] == 1 else f"{plain}.{seen[plain]}")
    return legal
