import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.formats.scenario_files import read_draft
from engine.options.search import Options
from engine.scenario.build import build_scenario
from engine.scenario.generators import generate
from engine.solving.solve import solve
from sample_data import Sample
from tests.support.balance import assert_no_tonne_made_or_lost
from tests.support.scenarios import random_scenario

BRIEFLY = Options(generations=2, population=4, threads=1)


@pytest.mark.parametrize(("share", "pays"), [(1.3, True), (0.1, False)])
def test_a_station_opens_in_the_sample_only_while_the_plants_are_far(share, pays):
    draft = read_draft(Sample("transfer").folder).with_settings({"objectives": ["cost"]})
    sample = build_scenario(draft)
    home = sample.site_by_id["depot"].position
    moved = {
        site.id: {
            "lon": str(home.x + share * (site.position.x - home.x)),
            "lat": str(home.y + share * (site.position.y - home.y)),
        }
        for site in sample.sites
        if site.is_plant
    }
    scenario = build_scenario(draft.with_table("sites", draft.table("sites").with_cells(moved)))
    (plan,) = solve(scenario, Options(generations=2, population=6, threads=1)).plans
    assert any(scenario.site_by_id[site].role == "transfer" for site in plan.audit.open_sites) == pays
    assert bool(plan.plan.hauls) == pays


@pytest.mark.parametrize("size", [1, 3, 6])
def test_a_generated_instance_has_a_plan(size):
    scenario = build_scenario(generate("transfer", size, seed=2))
    front = solve(scenario, BRIEFLY)
    assert front.plans
    assert_no_tonne_made_or_lost(scenario, front.plans[0].audit)


def test_the_largest_generated_instance_has_the_published_size():
    scenario = build_scenario(generate("transfer", 14))
    stations = [site for site in scenario.sites if site.role == "transfer"]
    plots = {site.place for site in scenario.sites if site.is_plant}
    trucks = sum(vehicle.count for vehicle in scenario.vehicles if vehicle.duty == "collect")
    assert (len(scenario.stops), len(stations), len(plots), trucks, len(scenario.wastes)) == (
        2000,
        50,
        75,
        50,
        6,
    )


@settings(max_examples=20, deadline=None, derandomize=True)
@given(st.integers(0, 10**6), st.sets(st.sampled_from(["wastes", "fuzzy", "cycle", "fleet", "one_plant"])))
def test_no_tonne_is_made_or_lost_in_the_plans_that_are_found(seed, features):
    scenario = random_scenario(seed, {"transfer", *features}, customers=12, objectives=("cost", "impact"))
    # Without a depot, all waste must pass through the stations.
    closed = {"d1": {"status": "excluded"}, "d2": {"status": "excluded"}} if seed % 2 else {}
    scenario = build_scenario(
        scenario.draft.with_table("sites", scenario.draft.table("sites").with_cells(closed))
    )
    front = solve(scenario, BRIEFLY)
    assert front.plans
    for plan in front.plans:
        assert_no_tonne_made_or_lost(scenario, plan.audit)
