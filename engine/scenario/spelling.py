"""The right name that a wrong one was probably meant to be."""

import re
from collections.abc import Collection
from difflib import get_close_matches

MOST_COMPARED = 2000  # beyond this many names, comparing is slow and the nearest says little


def nearest(name: str, names: Collection[str], likeness: float = 0.75) -> str | None:
    if len(names) > MOST_COMPARED:
        return None
    by_lower = {known.lower(): known for known in names}
    found = get_close_matches(name.lower(), list(by_lower), n=1, cutoff=likeness)
    return by_lower[found[0]] if found else None


def misspelt(name: str, names: Collection[str]) -> str | None:
    """As `nearest`, but type3 is not a slip for type2."""
    meant = nearest(name, names)
    if meant and meant.lower() != name.lower() and re.sub(r"\d", "", meant) == re.sub(r"\d", "", name):
        return None
    return meant


def suggestion(name: str, names: Collection[str]) -> str:
    """The end of a message about a name that is not known."""
    meant = nearest(name, names, 0.6)
    return f"; did you mean {quoted(meant)}?" if meant else ""


def so_too(rows: Collection[object]) -> str:
    """The end of a message about the first of these rows."""
    others = len(rows) - 1
    return f" (so too in {others:,} more {'row' if others == 1 else 'rows'})" if others else ""


def quoted(text: object) -> str:
    shown = str(text)
    return f'"{shown if len(shown) <= 60 else shown[:57] + "…"}"'
