"""How many names a printed map bears."""

import pytest
from matplotlib.figure import Figure

from engine.reports.documents.map_names import name_map
from engine.reports.documents.map_shapes import Area


def names_on_a_small_map(count):
    axes = Figure((3, 3)).add_axes((0, 0, 1, 1), xlim=(0, 10), ylim=(0, 10))
    points = [(2 + n % 3 * 3, 1 + n // 3) for n in range(count)]
    rounds = [
        Area(f"Harbour side {n}", "#000000", "", [], [point], [0.1], [], "Mon+Thu")
        for n, point in enumerate(points)
    ]
    return [len(name.lines) for name in name_map(axes, rounds, [], [])]


@pytest.mark.parametrize(("count", "lines"), [(4, [2] * 4), (12, [1] * 12), (24, [])])
def test_a_crowded_map_drops_the_days_and_then_the_names_that_do_not_fit_their_areas(count, lines):
    assert names_on_a_small_map(count) == lines
