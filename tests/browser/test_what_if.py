import re

import pytest
from playwright.sync_api import expect

from engine.experiments.variants import with_status
from engine.plan.front import Origin
from engine.scenario.build import build_scenario
from tests.browser.test_selection import chosen
from tests.support.app_driver import SEARCH_PATIENCE_MS, Server, stored_front
from tests.support.map_driver import Map
from tests.support.reported import front_of
from tests.support.scenarios import customer, plan_of, route, scenario_of, truck
from tests.support.what_if import two_depots


def test_a_variant_and_a_sweep_say_when_the_other_depot_is_better(open_app):
    app = open_app(two_depots().draft, "optimise")
    app.search_for(generations=2)
    app.go_to("Variants")
    app.press("Change a cost or limit")
    app.choose("Which figure", "Trucks: cost per km")
    app.fill("Change (%)", 200)
    app.button("Make the variant and solve it").click()

    app.sees("truck: cost per km is 3, not 1.")
    app.sees("opens Near instead of Far: 29 % dearer", SEARCH_PATIENCE_MS)  # 106 against 82
    assert [Map(app, side).pins["near"] for side in (0, 1)] == ["closed", "solid"]
    assert app.page.get_by_text("works in the original too").count() == 0

    app.button("Keep these sites").click()
    app.sees("keeping them opens Far instead of Near: 19 % dearer")  # 126 against 106

    app.press("Back to the original")
    app.go_to("Sweeps")
    app.choose("Input", "Far: fixed cost")
    app.fill("To", 160)
    app.button("Run the sweep").click()

    # Far is level with Near at a fixed cost of 80, which is 133 % of 60.
    app.sees("between 120 % and 140 % (at about 133 %): the best plan opens Near", SEARCH_PATIENCE_MS)
    app.choose("Look closer at", "160 %")
    app.press("Open as a variant")
    app.sees("Far: fixed cost is 96, not 60.")
    assert app.runs[0].front.plans[0].values["cost"] == pytest.approx(102)


def test_a_saving_that_the_original_could_have_had_is_not_put_down_to_the_variant(open_app, server):
    original = two_depots()
    app = open_app(
        original.draft, "variants", fronts=[front_of(original, plan_of(route("bin near", base="near")))]
    )
    expect(app.page.get_by_role("combobox", name="Site")).to_have_value("Near (near) – in use")

    variant = build_scenario(with_status(original, {"near": "excluded"}))
    saved = server.workspace.scenarios.create(variant.draft, parent=app.scenario).scenario
    server.workspace.runs.add(saved, front_of(variant, plan_of(route("bin far", base="far"))))
    app.open(saved, "variants")
    app.sees("works in the original too, and there it opens Far instead of Near: 20 % cheaper")


def test_stop_works_while_compiling_and_all_work_outlives_a_killed_server(open_app, cases, tmp_path):
    server = Server(tmp_path)
    server.start(WASTEPLAN_CACHE=str(tmp_path / "cache"))  # as on a first-ever start
    try:
        front = stored_front(cases / "tipping")
        app = open_app(front.scenario.draft, "optimise", fronts=[front], server=server)
        app.button("Optimise").click()
        app.sees("Setting the search up for this computer")
        app.button("Stop").click()
        app.sees("Stopped before there was a plan.")

        app.slide("Waste confidence", "Home")
        app.sees("All the waste: planned as 7.5 t")
        app.go_to("Workspace")
        app.press("Rename")
        app.fill("New name", "Harbour study")
        app.press("Copy")
        app.press("Delete")  # the copy, which is listed first
        app.until(lambda: server.workspace.scenarios.entries(deleted=True))

        server.kill()
        server.start()
        app.open(page="optimise")

        app.sees("Run 1: 6 plans")
        app.sees("All the waste: planned as 7.5 t")
        app.go_to("Workspace")
        app.page.get_by_role("tab", name="Bin").click()
        app.press("Restore")
        assert [entry.name for entry in server.workspace.scenarios.entries()] == [
            "Harbour study, copy",  # the last edited is first
            "Harbour study",
        ]
    finally:
        server.kill()


def test_a_variant_is_compared_with_the_searched_run_or_with_the_one_that_is_chosen(open_app, server):
    original = two_depots()
    near, far = (plan_of(route(f"bin {site}", base=site)) for site in ("near", "far"))
    fronts = [front_of(original, far), front_of(original, near, origin=Origin.HAND_EDIT)]
    app = open_app(original.draft, "variants", fronts=fronts)
    variant = build_scenario(with_status(original, {"far": "excluded"}))
    saved = server.workspace.scenarios.create(variant.draft, parent=app.scenario).scenario
    server.workspace.runs.add(saved, front_of(variant, near))
    app.open(saved, "variants")
    assert chosen(app, "Original's run") == ("Run 1",)
    app.sees("opens Near instead of Far: 24 % dearer")  # 102 against 82
    app.screenshot("last/variant")

    app.choose("Original's run", "Run 2")
    app.reload()
    app.sees("Run 2: edited by hand")
    app.sees("opens the same sites")


def test_a_what_if_with_a_faulty_figure_changes_nothing_and_a_second_one_adds_to_the_name(open_app, server):
    app = open_app(two_depots().draft.with_settings({"name": "Fleet"}), "optimise")
    app.search_for(generations=1)
    app.go_to("Variants")
    before = app.scenario
    app.press("Swap trucks")
    field = app.page.get_by_role("textbox", name="Cost per km")
    field.fill("1,4 GBP a mile")
    field.press("Enter")
    app.settle()
    app.press("Make the variant and solve it")
    app.sees("Nothing was changed.")
    assert not [entry for entry in server.workspace.scenarios.entries() if entry.parent == before]

    field.fill("1,4")
    field.press("Enter")
    app.settle()
    app.button("Make the variant and solve it").click()
    app.sees("truck: cost per km is 1.4, not 1.")
    app.sees("Both fronts", SEARCH_PATIENCE_MS)
    app.page.get_by_text("Add another what-if").click()
    app.press("Scale the waste")
    app.button("Apply and solve").click()
    app.until(lambda: app.draft.settings["name"].endswith("+20 %"))
    assert app.draft.settings["name"].startswith("Fleet – new truck trucks – ")


def test_a_running_sweep_is_not_offered_to_a_second_tab_and_failed_runs_are_listed_apart(open_app):
    scenario = scenario_of([customer("a", 3, waste=1)], vehicles=[truck(capacity=0.9)])
    one = open_app(scenario.draft, "sweeps")
    one.slide("Time for each run", "End")
    one.button("Run the sweep").click()
    one.sees("runs finished")
    other = open_app(scenario=one.scenario, page="sweeps")
    other.sees("Another tab is running this sweep")
    other.sees("This sweep was made with single figures, with 5 min for a run.")
    assert other.page.get_by_text("Resume", exact=True).count() == 0
    one.button("Stop").click()
    one.sees("This sweep is not finished", SEARCH_PATIENCE_MS)
    other.press("Look again")
    other.sees("Resume")

    one.slide("Time for each run", "Home")
    one.button("Run the sweep").click()
    one.sees("3 runs found no valid plan.", SEARCH_PATIENCE_MS)  # 100, 110 and 120 % of a tonne
    one.page.get_by_test_id("stExpander").filter(has_text="at 120 %").click()
    one.sees(re.compile(r"1\.2 t"))
    one.screenshot("last/failed-runs")


def test_the_forms_of_sweeps_and_methods_outlive_a_reload_and_a_change_of_page(open_app):
    app = open_app(two_depots().draft, "sweeps")
    app.choose("Input", "Far: fixed cost")
    app.fill("To", 160)
    app.page.reload()
    app.settle()
    app.go_to("Methods")
    app.slide("Runs of each method", "ArrowRight", "ArrowRight")
    app.go_to("Sweeps")
    expect(app.page.get_by_label("To", exact=True)).to_have_value("160")
    expect(app.page.get_by_role("combobox", name="Input", exact=True)).to_have_value("Far: fixed cost")
    app.go_to("Methods")
    app.page.reload()
    app.settle()
    expect(app.page.get_by_role("slider", name="Runs of each method")).to_have_value("7")
