"""A distance table that gives each pair once. On straight lines the round would be 3.41 km."""

import pytest

import engine
from tests.support.scenarios import customer, scenario_of

HALF = [("depot", "a", 6), ("depot", "b", 6), ("a", "b", 6)]


def with_links(rows, **settings):
    links = [{"from": start, "to": end, "km": km} for start, end, km in rows]
    stops = [customer("a", 1, 0), customer("b", 0, 1)]
    return scenario_of(stops, settings={"objectives": ["cost"], **settings}, links=links)


def least_cost(scenario):
    return engine.solve(scenario, engine.Options(generations=2)).plans[0].values["cost"]


def test_the_missing_directions_are_named():
    (warning,) = with_links(HALF).warnings
    assert 'from "a" to "depot", "b" to "depot", "b" to "a", so' in warning.message
    assert "links_both_ways" in warning.message and "links" in warning.source


def test_mirrored_it_is_18_km():
    scenario = with_links(HALF, links_both_ways=True)
    assert not scenario.warnings and least_cost(scenario) == pytest.approx(18)


def test_a_row_of_its_own_goes_before_the_mirror():
    assert least_cost(with_links([*HALF, ("b", "a", 2)], links_both_ways=True)) == pytest.approx(14)


def test_one_way_links_that_are_meant_and_whole_tables_get_no_warning():
    meant = with_links(HALF, links_both_ways=False)
    assert not meant.warnings and least_cost(meant) == pytest.approx(6 + 2**0.5 + 1)
    assert not with_links([*HALF, *((end, start, km) for start, end, km in HALF)]).warnings
