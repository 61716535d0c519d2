"""Work that the workspace could not take. The server holds it, so it outlives a reload or a closed tab."""

from collections.abc import Callable
from dataclasses import dataclass, field
from uuid import uuid4

from engine.plan.front import Front
from engine.scenario.draft import Draft


@dataclass
class Unsaved:
    what: str  # such as "Your changes to “Harbour”"
    cause: str
    draft: Draft
    save: Callable[[], str]  # returns a sentence, or raises WorkspaceError again
    front: Front | None = None
    key: str = field(default_factory=lambda: uuid4().hex)


_held: dict[str, Unsaved] = {}


def hold(work: Unsaved) -> None:
    _held[work.key] = work


def release(work: Unsaved) -> None:
    _held.pop(work.key, None)


def is_held(work: Unsaved) -> bool:
    return work.key in _held


def held() -> list[Unsaved]:
    return list(_held.values())
