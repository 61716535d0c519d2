"""Values out of parsed JSON, with errors that say where the fault lies."""

import json
import math
from dataclasses import dataclass
from typing import Any

from engine.scenario.problems import InputError, Problem

NEEDED: Any = object()
LARGEST = 1e300


@dataclass(frozen=True, slots=True)
class Fields:
    """One JSON object. A field that is null counts as left out."""

    content: Any
    source: str
    where: str = ""

    def __post_init__(self) -> None:
        if not isinstance(self.content, dict):
            raise self.fault("", f"should be a group of fields in braces, not {_shown(self.content)}")

    def fault(self, name: str, message: str) -> InputError:
        return InputError(Problem(message, self.source, column=self._inside(name)))

    def has(self, name: str) -> bool:
        return self.content.get(name) is not None

    def text(self, name: str, default: str = NEEDED) -> str:
        """An id may have been written as a whole number."""
        value = str(self._get(name, default, (str, int), "text"))
        return value.encode(errors="replace").decode()

    def flag(self, name: str) -> bool:
        return self._get(name, False, (bool,), "true or false")

    def number(self, name: str, default: float = NEEDED) -> float:
        value = self._get(name, default, (int, float), "a number")
        if not abs(value) < LARGEST:
            raise self.fault(name, f"should be a finite number, not {_shown(value)}")
        return value

    def whole(self, name: str, default: int = NEEDED, *, signed: bool = False) -> int:
        value = self.number(name, default)
        if (value < 0 and not signed) or value != math.floor(value):
            raise self.fault(name, f"should be a whole number, not {_shown(value)}")
        return int(value)

    def texts(self, name: str) -> tuple[str, ...]:
        values = self._get(name, [], (list,), "a list")
        return tuple(Fields({name: value}, self.source, self.where).text(name) for value in values)

    def numbers(self, name: str) -> tuple[float, ...]:
        values = self._get(name, [], (list,), "a list")
        return tuple(Fields({name: value}, self.source, self.where).number(name) for value in values)

    def group(self, name: str) -> "Fields":
        return Fields(self.content[name] if self.has(name) else {}, self.source, self._inside(name))

    def each(self, name: str, noun: str, needed: bool = False) -> list["Fields"]:
        values = self._get(name, NEEDED if needed else [], (list,), "a list")
        return [
            Fields(one, self.source, self._inside(f"{noun} {n}")) for n, one in enumerate(values, start=1)
        ]

    def _inside(self, name: str) -> str:
        return f"{self.where}, {name}" if self.where and name else self.where or name

    def _get(self, name: str, default: Any, kinds: tuple[type, ...], described: str) -> Any:
        value = self.content.get(name)
        if value is None:
            if default is NEEDED:
                raise self.fault(name, "is missing")
            return default
        if type(value) not in kinds:
            raise self.fault(name, f"should be {described}, not {_shown(value)}")
        return value


def _shown(value: object) -> str:
    text = json.dumps(value)
    return text if len(text) <= 40 else f"{text[:37]}…"
