"""What fuzzing has found, and the inputs from which it starts."""

import pytest

from engine.formats.city_files.positions.coordinates import parse_pair
from engine.formats.results import parse_result
from engine.formats.street_files import read_streets
from engine.scenario.problems import InputError
from tests.fuzzing.targets import TARGETS
from tests.support.files import imported

CURVED = "GEOMETRYCOLLECTION(POINT(7 51), CIRCULARSTRING(0 0, 1 1, 2 0))"


@pytest.mark.parametrize("name", TARGETS)
def test_each_target_holds_for_its_first_inputs(name):
    target, seeds = TARGETS[name]
    for seed in seeds:
        target(seed.encode())


@pytest.mark.parametrize(
    "text", [CURVED, "POINT (1e999 51)", '{"type": "LineString", "coordinates": [[7e200, 51], [8, 52]]}']
)
def test_a_curve_or_an_overflow_is_no_position(text):
    assert parse_pair(text) is None


@pytest.mark.parametrize(
    ("weights", "message"),
    [
        (f"[{10**400}]", "options, weights: should be a finite number"),
        ("[" * 900 + "]" * 900, "nested too deeply"),
    ],
    ids=["huge", "nested"],
)
def test_a_result_with_such_weights_is_refused(weights, message):
    with pytest.raises(InputError, match=message):
        parse_result(f'{{"plans": [], "options": {{"weights": {weights}}}}}'.encode(), "a.json")


def test_a_curve_is_listed_and_the_other_rows_are_read():
    lines = "".join(f'a,"LINESTRING (7 51.{at}, 7.1 51)"\n' for at in range(5))
    table = f'name,geometry\nb,"{CURVED}"\n{lines}'

    assert [row.row for row in imported(table).unread] == [2]
    assert "Left out as not being lines: 1 row." in read_streets("a.csv", table.encode()).notes
