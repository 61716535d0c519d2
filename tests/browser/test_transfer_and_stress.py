import re

from playwright.sync_api import expect

from engine.formats.scenario_files import read_draft
from engine.options.search import Options
from engine.solving.solve import solve
from tests.support.app_driver import SEARCH_PATIENCE_MS
from tests.support.map_driver import Map
from tests.support.reported import front_of
from tests.support.scenarios import customer, depot, plan_of, plant, scenario_of, truck


def test_a_station_is_edited_and_the_plan_shows_both_legs(open_app, cases):
    app = open_app(read_draft(cases / "transfer"), "map")
    Map(app).click("s3")
    app.press("Excluded")
    app.until(lambda: app.draft.table("sites").records()[2].get("status") == "excluded")

    app.go_to("Optimise")
    app.search_for(generations=2)
    app.button("Optimise").click()
    app.sees(re.compile(r"Run 1: \d+ plans?"), SEARCH_PATIENCE_MS)

    app.go_to("Compare")
    app.click_plan(0)
    chart, audit = Map(app), app.runs[0].front.plans[0].audit
    assert [chart.pins[site] for site in ("s1", "s2")] == ["solid", "solid"]
    assert "s3" not in audit.open_sites
    assert chart.routes == list(range(len(audit.routes)))
    assert sum("haul" in shape["label"] for shape in chart.shapes) == len(audit.hauls) > 0
    labels = app.page.locator(".sankey .node-label")
    expect(labels.filter(has_text=re.compile(r"^(p\d-)?paper: 12.9 t"))).to_have_count(2)
    expect(labels.filter(has_text=re.compile(r"^(p\d-)?organic: 17.3 t"))).to_have_count(2)


def test_the_stress_test_finds_the_overflow_and_prices_confidence(open_app):
    # Together the two overflow on 1 day in 8 if they vary on their own, and on 1 in 4 if they vary as one.
    stops = [customer("a", 3, 4, waste="0|0|1|1"), customer("b", 3, 4, waste="0|0|1|1")]
    scenario = scenario_of(stops, vehicles=[truck(capacity=1.5)], settings={"confidence": 0.3})
    app = open_app(scenario.draft, "stress", fronts=[solve(scenario, Options(generations=1))])
    app.slide("How far the stops' waste varies together", "Home")
    app.sees(re.compile(r"on 1[23] % of working days, or one in 8"))
    app.slide("How far the stops' waste varies together", "End")
    app.sees(re.compile(r"on 2[456] % of working days, or one in 4"))
    assert any("A truck overflows" in shape["label"] for shape in Map(app).shapes)

    app.button("Compare the levels").click()
    labels = app.page.locator(".scatterlayer .textpoint")
    expect(labels).to_have_text(["30 %", "50–100 %"], timeout=SEARCH_PATIENCE_MS)
    table = app.page.get_by_test_id("stDataFrame").last
    table.scroll_into_view_if_needed()
    expect(table.locator("[role=gridcell]:nth-child(2)")).to_have_text(["10"] + ["20"] * 6)

    experiments = app.server.workspace.experiments
    experiments.delete(experiments.add(app.scenario, "sweep", "Any", scenario.draft, {}, []))
    app.reload()
    expect(labels).to_have_text(["30 %", "50–100 %"])


def test_the_rate_is_of_the_days_on_which_trucks_go_out(open_app):
    # Waste that is spread evenly from 0 to 1 t overflows 0.6 t on 4 of 10 collections.
    settings = {"confidence": 0.2, "cycle_days": 20}
    scenario = scenario_of([customer("a", 3, waste="0|0|1|1")], [depot()], [truck(capacity=0.6)], settings)
    app = open_app(scenario.draft, "stress", fronts=[front_of(scenario, plan_of("a depot"))])
    app.sees(re.compile(r"on (3[89]|4[012]) % of collection days"))


def test_a_site_that_fails_is_flagged_under_its_pin(open_app):
    sites = [depot(), plant(x=5, capacity=1.5)]
    scenario = scenario_of([customer("a", 3, waste="0|1|2")], sites, settings={"confidence": 0.5})
    app = open_app(scenario.draft, "stress", fronts=[front_of(scenario, plan_of("a plant"))])
    site, flag = (
        Map(app).frame.get_by_label(words).bounding_box() for words in ("plant: open", "over capacity")
    )
    assert flag["y"] >= site["y"] + site["height"]
