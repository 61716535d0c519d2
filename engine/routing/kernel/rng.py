"""Random numbers from the search's own state (Marsaglia's xorshift), which no other thread disturbs."""

from engine.compiling import inlined
from engine.compiling.rows import Rows
from engine.routing.kernel.state.search import Search


@inlined
def bits(search: Search) -> int:
    """31 random bits."""
    state = search.random
    state ^= state << 13
    state ^= (state >> 7) & 0x01FFFFFFFFFFFFFF
    state ^= state << 17
    search.random = state
    return (state >> 20) & 0x7FFFFFFF


@inlined
def uniform(search: Search) -> float:
    return (bits(search) + 0.5) * 2.0**-31


@inlined
def random_below(search: Search, limit: int) -> int:
    return (bits(search) * limit) >> 31


@inlined
def draw(search: Search, shares: Rows[int]) -> int:
    """From a table that `params.draws` made."""
    return shares[random_below(search, len(shares))]
