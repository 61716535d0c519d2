"""The grid of trucks by days, and each stop's days."""

from dataclasses import replace

import pytest

import wasteplan
from engine.analysis.differences import details, rounds_against_today, value_change
from engine.listings import calendar, routed
from engine.plan.measures import measures_words
from engine.plan.plan import Plan
from tests.support import fortnight
from tests.support.reported import along_the_equator, front_of
from tests.support.scenarios import customer, plan_of, scenario_of

FRONT = fortnight.front()
TOWN, [PLAN] = FRONT.scenario, FRONT.plans


def columns(listing, *keys):
    return [tuple(record[key] for key in keys) for record in listing.records()]


def test_the_week_has_each_trucks_days_in_order():
    assert PLAN.audit.feasible
    week = calendar.week(TOWN, PLAN)
    assert columns(week, "truck", "day_name", "round", "wastes", "tonnes")[3:] == [
        (1, "Fri A", "Far", "refuse", 1),
        (1, "Mon B", "Near", "refuse", 2),
        (1, "Tue B", "Far", "refuse", 1),
        (1, "Thu B", "Near", "refuse", 2),
        (1, "Fri B", "Far", "refuse", 1),
        (2, "Tue B", "Glass", "glass", 4),
    ]
    assert [hours for (hours,) in columns(week, "hours")[:2]] == pytest.approx([0.2, 0.5])


def test_each_pass_at_a_stop_has_its_days_beside_todays():
    keys = ("id", "wastes", "visits", "days", "rounds", "today_days", "days_change")
    assert columns(calendar.days(TOWN, PLAN), *keys) == [
        ("a", "refuse", 4, "Mon+Thu", "Near", "Mon+Thu", "no"),
        ("a", "glass", 1, "Tue B", "Glass", "Tue A", "yes"),
        ("b", "refuse", 4, "Mon+Thu", "Near", "Mon+Thu", "no"),
        ("c", "refuse", 4, "Tue+Fri", "Far", None, None),
        ("c", "glass", 1, "Tue B", "Glass", None, None),
    ]
    assert measures_words(PLAN.audit.measures).endswith("days changed 50 %")
    assert "Collection days change at 50 % of the stops." in rounds_against_today(PLAN.audit, PLAN.audit)
    assert wasteplan.to_frames(FRONT)["plans"]["day_changes"].tolist() == [50]


def test_the_other_tables_name_days_and_count_every_visit():
    assert columns(routed.routes(TOWN, PLAN), "day", "day_name", "wastes")[-1] == (7, "Tue B", "glass")
    assert columns(routed.stops(TOWN, PLAN, [4]), "id", "wastes", "tonnes") == [
        ("a", "refuse", 1),
        ("b", "refuse", 1),
        ("depot", None, 2),
    ]
    assert columns(routed.flows(TOWN, PLAN), "waste", "tonnes") == [("refuse", 12), ("glass", 4)]


def test_only_a_cycle_of_several_days_has_the_tables():
    one_day = front_of(scenario_of([customer("a")]), plan_of("a depot"))
    assert not {"week", "days"} & set(wasteplan.to_frames(one_day))
    assert not any(listing(one_day.scenario, one_day.plans[0]).rows for listing in calendar.LISTINGS.values())
    frames = wasteplan.to_frames(along_the_equator())
    assert frames["days"]["days"].tolist()[:3] == ["2", "1", "1"]
    assert not {"day_name", "wastes"} & {*frames["routes"], *frames["stops"]}


def test_a_comparison_counts_stops_and_not_visits():
    routes = PLAN.plan.routes
    later = [replace(route, day=route.day + 1) if route.round == "Near" else route for route in routes]
    [other] = front_of(TOWN, Plan(tuple(later))).plans
    assert "It serves 2 stops on other days." in details(TOWN, other.audit, PLAN.audit)
    assert value_change("trucks", 6, 7) == "1 truck fewer"


def test_a_stop_without_days_today_does_not_seem_to_lose_them():
    bins = [customer("known", 1, today_days="Mon"), customer("new", 2)]
    town = scenario_of(bins, settings={"cycle_days": 2, "working_days": "Mon+Tue"})
    first, second = plan_of("known depot", "new depot").routes
    today, plan = (
        front_of(town, Plan((replace(first, day=1), replace(second, day=day)))).plans[0] for day in (1, 2)
    )
    said = details(town, plan.audit, today.audit)
    assert "It serves 1 stop on other days, where today's days are not known." in said
