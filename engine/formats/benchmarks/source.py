"""A benchmark file's text, and errors that point into it."""

import math
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePath
from typing import Any

from engine.scenario.problems import InputError, Problem

WASTE = "mixed"
LOAD = f"waste_{WASTE}"


@dataclass(frozen=True)
class Source:
    name: str
    text: str

    @cached_property
    def lines(self) -> list[tuple[int, str]]:
        """Those that are not blank, each with its number."""
        return [(row, line.strip()) for row, line in enumerate(self.text.splitlines(), 1) if line.strip()]

    def error(self, message: str, row: int | None = None) -> InputError:
        return InputError(Problem(message, self.name, row))

    def number(self, word: str, row: int | None = None) -> float:
        if not is_number(word):
            raise self.error(f"'{word[:40]}' should be a number", row)
        return float(word)

    def settings(self, **more: Any) -> dict[str, Any]:
        return {"name": PurePath(self.name).stem, "study": "collection", "objectives": ["cost"], **more}


def is_number(word: str) -> bool:
    try:
        return math.isfinite(float(word))
    except ValueError:
        return False
