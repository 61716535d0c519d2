"""A report's opening paragraph, and the plans that it sets side by side. A year has 260 working days."""

from dataclasses import replace

import pytest

from engine.listings.tables import Field
from engine.plan.rounding import rounded_words
from engine.reports.documents.blocks import Grid, RoundMaps, cells_of
from engine.reports.documents.decision import decision
from engine.reports.documents.variants import variants
from engine.reports.report import Report, Variant
from engine.scenario.problems import InputError
from tests.support import fortnight
from tests.support.reported import along_the_equator, front_of
from tests.support.scenarios import customer, depot, plan_of, plant, scenario_of, truck

STOPS = [customer("a", 1, today_route="1"), customer("b", 3, today_route="2")]


def report_on(*routes, stops=STOPS, sites=None, lorry=None, **settings):
    """A km costs 37 EUR. Today a truck drives to each stop: 2 + 6 km."""
    sites, lorry = sites or [depot(open_today=True)], truck(cost_per_km=37, **(lorry or {}))
    return Report(
        front_of(scenario_of(stops, sites, [lorry], {"currency": "EUR", **settings}), plan_of(*routes))
    )


def said(report):
    return decision(report).replace("\u00a0", " ")


def test_it_says_what_to_do_what_that_costs_whom_it_touches_and_how_sure_it_is():
    # One round of 6 km: 57,720 a year, or 111 for each of 520 t, against 76,960.
    assert said(report_on("a b depot")) == (
        "Replace today's 2 rounds with 1, driven by 1 truck instead of 2, from the same sites. "
        "This costs about 57,700 EUR a year, or 111 EUR a tonne: 19,000 EUR a year (25 %) less than today. "
        "For residents, 50 % of the stops move to another round. "
        "Crews work 0.1 h a day instead of 0.0–0.1 h. "
        "The plan keeps every limit with the amounts as given; heavier days were not allowed for. "
        "The saving was not checked against measured rounds: today's hours, km and tonnes are modelled."
    )


def test_rounds_that_are_more_tangled_than_todays_are_owned_up_to():
    places = {"a": (1, 0, "1"), "b": (5, 0, "2"), "c": (3, 4, "2"), "d": (3, 1, "1")}  # d is inside a, b, c
    stops = [customer(name, x, y, today_route=today) for name, (x, y, today) in places.items()]
    words = said(report_on("a b c depot", "d depot", stops=stops))
    assert "more tangled than today's: 25 % of the stops lie in another round's area, instead of 0 %" in words
    assert "tangled" not in said(report_on("a d depot", "b c depot", stops=stops))


def test_a_plan_that_is_todays_claims_no_saving():
    words = said(report_on("a depot", "b depot"))
    assert words.startswith("Keep today's 2 rounds, driven by 2 trucks, as now, from the same sites.")
    assert "a tonne: much the same as today. For residents, every stop stays on its round." in words


def test_a_dearer_plan_with_a_new_site_says_so():
    # Today 8 + 8 km a day; then 24 km, and 26,000 over 10 years: 233,480 a year against 153,920.
    far = plant("far", 12, capital_cost=26_000, lifetime_years=10) | {"name": "Far Field"}
    sites = [depot(open_today=True), plant("old", 4, open_today=True), far]
    words = said(report_on("a b far", sites=sites, interest_rate=0))
    assert words.startswith("Open Far Field; close the disposal site “old”. Replace")
    assert (
        "80,000 EUR a year (52 %) more than today. That includes paying off 26,000 EUR for new sites."
        in words
    )
    assert "lies 9 km from homes instead of 1 km." in words


def test_the_people_exposed_are_named_only_where_populations_are_known():
    # Only b, 1 km from the old site and 1.5 km from the new, is within 2 km: 50 of its people, then 25.
    sites = [depot(open_today=True), plant("old", 4, open_today=True), plant("new", 4.5)]
    homes = [stop | {"population": 100} for stop in STOPS]
    assert "people exposed to sites falls by 50 %" in said(report_on("a b new", stops=homes, sites=sites))
    assert "exposed" not in said(report_on("a b new", sites=sites))


def test_without_todays_rounds_no_saving_is_claimed():
    words = said(Report(along_the_equator()))
    assert (
        "about 525,000 EUR a year, or 1,400 EUR a tonne. Today's rounds are not known, so no saving" in words
    )
    assert (
        "It costs 25,000 EUR a year more than the cheapest plan found, but its sites lie 4 km farther"
        in words
    )
    unnamed = [customer("a", 1, today_route="1", today_vehicle="sold")]
    assert "Today's rounds could not be worked out" in said(report_on("a depot", stops=unnamed))


def test_with_ranges_it_says_how_often_the_plan_fails():
    # The waste lies evenly between 0 and 10 t, so a truck of 9 t overflows on one day in ten.
    stops = [customer("a", 1, waste="0|0|10|10")]
    words = said(report_on("a depot", stops=stops, lorry={"capacity": 9}, confidence=0.4))
    assert "at 40 % confidence; in a simulation, something goes wrong on about 1 day in 10" in words
    assert "(most often, a truck overflows)." in words


def test_a_calendar_says_what_residents_will_notice():
    assert "For residents, collection days change at 50 % of the stops" in said(Report(fortnight.front()))


@pytest.mark.parametrize(
    ("value", "words"),
    [
        (3_276_314, "3.28 million"),
        (999_600, "1 million"),
        (27.47, "27.5"),
        (-4.79e9, "−4.79 billion"),
        (-0.0, "0"),
    ],
)
def test_a_total_has_three_digits(value, words):
    assert rounded_words(value) == words.replace(" ", "\u00a0")


def test_a_table_rounds_what_is_modelled_and_leaves_counts():
    assert cells_of(Field("cost", "", float, "money"), [12_601.4, 72.6, None]) == ["12,600", "73", ""]
    assert cells_of(Field("km", "", float, "km"), [52.64, 7.0]) == ["52.6", "7.0"]
    assert cells_of(Field("stops", "", int), [2079]) == ["2,079"]


def test_variants_of_other_cycles_and_places_stand_side_by_side_by_the_year():
    weekly = report_on("a b depot", cycle_days=5)  # the same 222 EUR, 52 times a year
    elsewhere = report_on("c depot", stops=[customer("c", 101)], sites=[depot(x=100)])
    report = replace(
        report_on("a b depot"), variants=[Variant("Weekly", weekly), Variant("Upriver", elsewhere)]
    )
    blocks = {type(block): block for block in variants(report)}

    assert blocks[Grid].header == ["", "Today", "The proposal", "Weekly", "Upriver"]
    assert blocks[Grid].rows[:2] == [
        ["Cost a year (EUR)", "77,000", "57,700", "11,500", "19,200"],
        ["Against the proposal (EUR)", "+19,000", "", "−46,000", "−38,000"],
    ]
    assert [side.caption for side in blocks[RoundMaps].sides] == ["The proposal", "Weekly"]


def test_variants_that_do_not_compare_are_refused():
    report = report_on("a b depot")
    with pytest.raises(InputError, match="“Pounds” has its costs in GBP, and the report in EUR"):
        replace(report, variants=[Variant("Pounds", report_on("a b depot", currency="GBP"))])
    with pytest.raises(InputError, match="5 variants do not fit"):
        replace(report, variants=[Variant("Again", report)] * 5)
