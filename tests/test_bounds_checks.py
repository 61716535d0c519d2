"""`make test` runs the tests marked `kernels` with every index checked."""

import os

import numpy as np
import pytest

from engine.compiling import helper, kernel
from engine.compiling.memory import Record
from engine.compiling.rows import Row, Rows, row_at

pytestmark = [
    pytest.mark.kernels,
    pytest.mark.skipif(os.environ.get("NUMBA_BOUNDSCHECK") != "1", reason="NUMBA_BOUNDSCHECK is not set"),
]


class Holder(Row):
    numbers: Rows[float]


holder_at = row_at(Holder)


@helper
def element(holder: Holder, index: int) -> float:
    return holder.numbers[index]


@kernel
def read(address, array, in_table, in_array):
    return element(holder_at(address), in_table) + array[in_array]


@pytest.mark.parametrize("indexes", [(3, 0), (-1, 0), (0, 3)])
def test_reading_outside_a_table_or_an_array_is_an_error(indexes):
    numbers = np.arange(3.0)
    holder = Record(Holder, numbers=numbers)
    assert read(holder.address, numbers, 2, 1) == 3
    with pytest.raises(IndexError):
        read(holder.address, numbers, *indexes)
