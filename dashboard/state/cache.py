"""Spares a page from working out the same thing on each rerun."""

import threading
from collections.abc import Callable
from functools import wraps
from typing import TypeVar

Result = TypeVar("Result")

CACHE_SIZE = 6
BY_VALUE = (int, float, str, frozenset)


def cached(compute: Callable[..., Result]) -> Callable[..., Result]:
    """Keeps the last few results. Numbers, text and frozen sets are keyed by value.

    Any other argument is keyed by its identity, as hashing a city takes too long.
    """
    recent: dict[object, tuple[tuple[object, ...], Result]] = {}
    lock = threading.Lock()

    @wraps(compute)
    def lookup(*arguments: object) -> Result:
        key = tuple((type(one), one if isinstance(one, BY_VALUE) else id(one)) for one in arguments)
        # The arguments are kept too, so that their ids stay theirs.
        entry = recent.get(key) or (arguments, compute(*arguments))
        with lock:
            recent.pop(key, None)
            recent[key] = entry
            if len(recent) > CACHE_SIZE:
                del recent[next(iter(recent))]
        return entry[1]

    return lookup
