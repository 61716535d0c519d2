"""Spares a page from working out the same thing on each rerun."""

import threading
from collections.abc import Callable
from functools import wraps
from typing import TypeVar

Made = TypeVar("Made")

RESULTS_REMEMBERED = 6


def remembered(make: Callable[..., Made]) -> Callable[..., Made]:
    """Keeps the last few results by the identity of their arguments: hashing a city takes too long."""
    recent: dict[tuple[int, ...], tuple[tuple[object, ...], Made]] = {}
    lock = threading.Lock()

    @wraps(make)
    def recall(*arguments: object) -> Made:
        key = tuple(map(id, arguments))
        # The arguments are kept too, so that their ids stay theirs.
        entry = recent.get(key) or (arguments, make(*arguments))
        with lock:
            recent.pop(key, None)
            recent[key] = entry
            if len(recent) > RESULTS_REMEMBERED:
                del recent[next(iter(recent))]
        return entry[1]

    return recall
