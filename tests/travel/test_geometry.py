import pytest

from engine.scenario.records import Position, Street
from engine.travel.geometry import between, position_of


def test_the_middle_of_a_line_across_the_180th_meridian_lies_beside_it():
    ends = (Position(179.99, -16), Position(-179.97, -17))
    street = Street(id="bridge", start="west", end="east", shape=ends)
    assert between(*ends, 0.5, True) == position_of(street, True) == pytest.approx((-179.99, -16.5))
    assert between(*ends, 0.5, False) == pytest.approx((0.01, -16.5))
