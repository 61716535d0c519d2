"""How many names a printed map bears."""

import pytest
from matplotlib.figure import Figure

from engine.reports.documents.map_names import name_map
from engine.reports.documents.map_shapes import Area


def names_on_a_small_map(count):
    axes = Figure((3, 3)).add_axes((0, 0, 1, 1), xlim=(0, 10), ylim=(0, 10))
    blank = dict.fromkeys(Area._fields, ())
    rounds = [
        Area(**blank | {"name": f"Harbour side {n}", "days": "Mon+Thu", "colour": "#000000"})._replace(
            label_points=[(2 + n % 3 * 3, 1 + n // 3)], rooms=[0.1]
        )
        for n in range(count)
    ]
    return [len(name.lines) for name in name_map(axes, rounds, [], [])]


@pytest.mark.parametrize(("count", "lines"), [(4, [2] * 4), (12, [1] * 12), (24, [])])
def test_a_crowded_map_drops_the_days_and_then_the_names_that_do_not_fit_their_areas(count, lines):
    assert names_on_a_small_map(count) == lines
