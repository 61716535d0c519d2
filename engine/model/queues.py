"""The M/M/c queue of trucks at a site's bays."""

from math import inf

BUSY = 0.85  # above this share of the bays' time, a little more traffic means much more waiting


def utilisation(arrivals_per_hour: float, unload_min: float, bays: int) -> float:
    return arrivals_per_hour * unload_min / 60 / bays


def stay_minutes(arrivals_per_hour: float, unload_min: float, bays: int) -> float:
    """Waiting and unloading together, by Erlang C; infinite where the bays cannot keep up."""
    offered = arrivals_per_hour * unload_min / 60
    if offered >= bays:
        return inf
    # Erlang B's recurrence needs no factorials, so many bays do not overflow it.
    blocked = 1.0
    for bay in range(1, bays + 1):
        blocked = offered * blocked / (bay + offered * blocked)
        if blocked == 0:
            break
    waits = blocked / (1 - offered / bays * (1 - blocked))
    return unload_min * (1 + waits / (bays - offered))
