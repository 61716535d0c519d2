"""Quick guesses that say which sites are worth trying."""

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats
from engine.compiling import kernel

HALVINGS = 7


@kernel
def find_cheapest(legs: Floats, handling: Floats, cheapest: Floats) -> None:
    """The least that a tonne can cost, by origin and kind, if the sites have no limits."""
    for origin in range(legs.shape[0]):
        for kind in range(handling.shape[0]):
            least = np.inf
            for site in range(legs.shape[1]):
                cost = legs[origin, site] + handling[kind, site]
                least = cost if cost < least else least
            cheapest[origin, kind] = least


@kernel
def find_options(legs: Floats, handling: Floats, supply: Floats, options: NDArray[np.int32]) -> None:
    """The cheapest sites by origin, kind and rank. `options` begins as -1, which stands for none."""
    last = options.shape[2] - 1
    for origin in range(legs.shape[0]):
        for kind in range(handling.shape[0]):
            found, worst = 0, np.inf
            for site in range(legs.shape[1] if supply[origin, kind] > 0 else 0):
                cost = legs[origin, site] + handling[kind, site]
                if cost >= worst:
                    continue
                rank, found = min(found, last), found + 1
                while rank:
                    other = options[origin, kind, rank - 1]
                    if legs[origin, other] + handling[kind, other] <= cost:
                        break
                    options[origin, kind, rank] = other
                    rank -= 1
                options[origin, kind, rank] = site
                if found > last:
                    other = options[origin, kind, last]
                    worst = legs[origin, other] + handling[kind, other]


@kernel
def find_gains(
    supply: Floats, worth: Floats, legs: Floats, handling: Floats, most: Floats, work: Floats, found: Floats
) -> None:
    """What each closed site would save by taking the tonnes that gain most from it, as far as it has room.

    `work` has two columns and a row for each source. `found` gets rows of savings, tonnes taken and prices.
    """
    for site in range(len(most)):
        count, low, high = 0, 0.0, 0.0
        for kind in range(handling.shape[0]):
            for origin in range(legs.shape[0] if handling[kind, site] < np.inf else 0):
                saving = worth[origin, kind] - legs[origin, site] - handling[kind, site]
                if saving > 0 and supply[origin, kind] > 0:
                    work[count, 0], work[count, 1] = saving, supply[origin, kind]
                    count, high = count + 1, max(high, saving)
        price, saved = 0.0, np.inf
        for _ in range(HALVINGS):
            tonnes, bound = 0.0, price * most[site]
            for row in range(count):
                if work[row, 0] > price:
                    tonnes += work[row, 1]
                    bound += work[row, 1] * (work[row, 0] - price)
            if price == 0:
                found[1, site] = min(tonnes, most[site])
            if bound < saved:
                saved, found[0, site], found[2, site] = bound, bound, price
            if tonnes > most[site]:
                low = price
            elif price == 0:
                break
            else:
                high = price
            price = (low + high) / 2
