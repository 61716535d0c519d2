from types import SimpleNamespace

from dashboard.search.options import hurry_note, preparation_note
from engine.options.search import Options


def city(streets, stops):
    return SimpleNamespace(streets=range(streets), stops=range(stops))


def test_a_metropolis_is_told_beforehand_how_long_its_roads_take():
    assert "about 60 s" in preparation_note(city(79_000, 100_000), Options(seconds=30))
    assert "about 60 s" in preparation_note(city(79_000, 100_000), Options(generations=5))


def test_nothing_is_said_where_the_search_ends_on_time():
    assert not preparation_note(city(79_000, 100_000), Options(seconds=300))
    assert not preparation_note(city(1_000, 500), Options(seconds=1))
    assert not preparation_note(city(0, 200_000), Options(seconds=5))


def test_a_city_is_told_beforehand_that_its_time_is_short():
    assert "Allow 5 min or more" in hurry_note(100_000, Options(seconds=60))
    assert not hurry_note(100_000, Options(seconds=300))
    assert not hurry_note(2_000, Options(seconds=10))
    assert not hurry_note(100_000, Options(generations=5))
