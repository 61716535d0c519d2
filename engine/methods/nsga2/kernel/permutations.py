"""Crossover and mutation of the orders that keys stand for. Each row is one genome's string."""

from engine.arrays import Floats, Numbers
from engine.compiling import kernel

SWAP, INSERT, REVERSE = range(3)


@kernel
def cross_orders(mine: Numbers, theirs: Numbers, cuts: Numbers, keys: Floats) -> None:
    """Gives evenly spread keys to my head, and then to the rest in their order. The keys begin as 0."""
    count, length = keys.shape
    for row in range(count):
        place = 0
        for step in range(cuts[row] + length):
            element = mine[row, step] if step < cuts[row] else theirs[row, step - cuts[row]]
            if keys[row, element] == 0:
                keys[row, element] = (place + 0.5) / length
                place += 1


@kernel
def mutate_orders(orders: Numbers, moves: Numbers, ones: Numbers, others: Numbers, keys: Floats) -> None:
    """Swaps the elements at two places, moves the one to the other place, or reverses all between them."""
    for row in range(len(keys)):
        one, other = ones[row], others[row]
        step, mover = 1 if other > one else -1, orders[row, one]
        while (other - one) * step > 0:
            first, second = orders[row, one], orders[row, other]
            if moves[row] == INSERT:
                first, second = mover, orders[row, one + step]
            keys[row, first], keys[row, second] = keys[row, second], keys[row, first]
            one = other if moves[row] == SWAP else one + step
            other -= step if moves[row] == REVERSE else 0
