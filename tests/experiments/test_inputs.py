import math

import pytest

from engine.experiments.changes import describe_changes
from engine.experiments.inputs import find_input, inputs_of
from engine.experiments.variants import keeping_sites, with_status, with_vehicle_changed, with_vehicle_swapped
from engine.formats.scenario_files import read_scenario
from engine.scenario.build import build_scenario, revise
from engine.scenario.draft import Table
from engine.scenario.problems import InputError
from engine.scenario.uncertainty import example_of, total_waste
from tests.support.scenarios import customer, depot, plant, scenario_of, truck


@pytest.fixture
def town():
    return scenario_of(
        [customer(f"c{n}", n, waste={"paper": "1|2|4", "glass": 10}) for n in range(4)],
        [
            depot(fixed_cost=100, capacity=1e20),
            plant("small", place="east", capacity=50, cost_per_t=-2),
            plant("large", place="east", capacity="80|90|100|120"),
        ],
        [truck(count=3, capacity_paper=5, capacity_glass=20), truck("electric", count=1, capacity=15)],
        service=[{"stop": "c0", "vehicle": "truck", "service_min": 3}],
    )


def changed(scenario, name, value, **how):
    return build_scenario(find_input(scenario, name).changed(scenario.draft, value, **how))


def test_scaling_waste_keeps_a_triangle_a_triangle(town):
    assert changed(town, "waste", 1.2).draft.table("customers").rows[0][-2:] == ("1.2|2.4|4.8", "12")
    assert changed(town, "waste_glass", 0.5).draft.table("customers").rows[0][-2:] == ("1|2|4", "5")


def test_no_limit_stays_no_limit_and_revenue_scales(town):
    assert [site.capacity.least for site in changed(town, "sites.capacity", 1e-9).sites] == [
        math.inf,
        5e-8,
        8e-8,
    ]
    assert changed(town, "sites.cost_per_t", 2).site_by_id["small"].cost_per_t.expected == -4


def test_a_trucks_compartments_go_with_its_capacity(town):
    diesel, electric = changed(town, "vehicles.capacity@truck", 2).vehicles
    assert {waste: size.expected for waste, size in diesel.compartments.items()} == {"paper": 10, "glass": 40}
    assert electric.capacity.expected == 15


def test_counts_stay_whole_and_values_can_be_set(town):
    assert [vehicle.count for vehicle in changed(town, "vehicles.count", 1.5).vehicles] == [5, 2]
    assert (
        changed(town, "sites.capacity@large", 70, relative=False).site_by_id["large"].capacity.expected == 70
    )


def test_one_confidence_level_leaves_the_others(town):
    levels = changed(revise(town, {"confidence": 0.6}), "confidence.site", 1).settings.confidence
    assert (levels.site, levels.waste) == (1, 0.6)


def test_an_input_without_figures_is_refused_with_the_list(town):
    with pytest.raises(InputError, match=r"sites\.capital_cost(.|\n)*Its inputs are: waste, waste_paper"):
        find_input(town, "sites.capital_cost")


@pytest.mark.parametrize("case", ["tipping", "tehran", "transfer", "hazardous"])
def test_every_offered_input_changes_the_scenario(cases, case):
    scenario = read_scenario(cases / case)
    for found in inputs_of(scenario, by_row=True):
        assert describe_changes(scenario, changed(scenario, found.name, 0.25)), found.name
    assert total_waste(changed(scenario, "waste", 2)).expected == pytest.approx(
        2 * total_waste(scenario).expected
    )


def test_forcing_a_site_puts_its_rival_out_and_keeping_respects_a_closure(town):
    forced = build_scenario(with_status(town, {"large": "required"}))
    assert [site.status for site in forced.sites] == ["candidate", "excluded", "required"]

    closed = build_scenario(with_status(town, {"small": "excluded"}))
    kept = build_scenario(keeping_sites(closed, ["depot", "small"]))
    assert [site.status for site in kept.sites] == ["required", "excluded", "excluded"]


def test_keeping_sites_leaves_a_required_rival_its_plot(town):
    by_hand = town.draft.table("sites").with_cells({"large": {"status": "required"}})
    kept = keeping_sites(build_scenario(town.draft.with_table("sites", by_hand)), ["depot", "small"])
    assert [site.status for site in build_scenario(kept).sites] == ["required", "excluded", "required"]


def test_a_range_is_told_with_the_figures_that_write_it(town):
    after = build_scenario(with_vehicle_changed(town, "electric", {"capacity": "14|14|16|16"}))
    assert describe_changes(town, after) == ["electric: capacity is 14|14|16|16 t, not 15 t."]


def test_a_forbidden_turn_is_told(cases):
    before = read_scenario(cases / "streets")
    street = before.streets[0].id
    after = build_scenario(before.draft.with_table("turns", Table(("from", "to"), ((street, street),))))
    assert describe_changes(before, after) == ["Turns: added 1 row."]


def test_swapped_trucks_join_the_other_type(town):
    swapped = build_scenario(with_vehicle_swapped(town, "truck", "electric"))
    assert describe_changes(town, swapped) == [
        "Vehicles: removed truck.",
        "electric: count is 4, not 1.",
        "Service: removed 1 row.",
    ]


def test_changes_are_told_by_value(town):
    assert describe_changes(town, build_scenario(with_vehicle_changed(town, "truck", {"count": "3.0"}))) == []
    assert describe_changes(town, changed(town, "waste_glass", 1.2)) == [
        "Customers: waste (glass) is now 12 t in all 4 rows."
    ]
    moved = town.draft.table("sites").with_cells({"small": {"x": "3", "y": "4"}})
    after = build_scenario(town.draft.with_table("sites", moved).with_settings({"cycle_days": 5}))
    assert describe_changes(town, after) == ["Cycle days is 5, not 1.", "small: moved by 5 km."]


def test_the_pictured_figure_is_planned_as_the_model_says(town):
    # 4 × (1|2|4 + 10) = 44|48|56, and at 0.9 that is 0.2 × 48 + 0.8 × 56.
    assert example_of(town, "waste").planned == pytest.approx(54.4)
    # The fuzzy capacity is preferred: 0.8 × 80 + 0.2 × 90.
    assert example_of(town, "site")[::3] == ("large", pytest.approx(82))
