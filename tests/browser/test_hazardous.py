from engine.formats.results import read_result, restore_front
from engine.formats.scenario_files import read_draft
from engine.scenario.build import build_scenario
from engine.solving.studies import audit
from sample_data import Sample
from tests.support.app_driver import SEARCH_PATIENCE_MS
from tests.support.hazardous import chain
from tests.support.map_driver import Map


def lines(chart):
    return {shape["label"]: shape["width"] for shape in chart.shapes if len(shape["points"]) > 2}


def test_a_site_is_edited_and_the_optimised_plan_shows_its_flows_stocks_and_risk(open_app):
    """With 100 t a period, the kiln has to leave 20 of the first period's 120 t at the works."""
    generation = [{"customer": "works", "period": 1, "waste": "oil", "tonnes": 150}]
    cells = {"works": {"storage": 30, "holding_cost": 1}, "kiln": {"y": 8}, "mill": {"y": -8}}
    app = open_app(chain({"periods": 2}, cells=cells, generation=generation).draft, "map")
    Map(app).click("kiln")
    app.fill("Capacity (t)", "100")

    app.go_to("Optimise")
    app.search_for(1)
    app.button("Optimise").click()
    app.sees("Run 1: 1 plan", SEARCH_PATIENCE_MS)
    app.go_to("Compare")
    chart = Map(app)
    assert chart.pins == {"kiln": "solid", "mill": "solid", "pit": "solid"}
    app.sees("costs and risks are on those tonnes")
    assert app.page.get_by_text("the expected ones").count() == 0
    widths = lines(chart)
    assert (
        widths["works → kiln\nTo treatment: 200 t in all periods"]
        > widths["kiln → pit\nTo disposal: 75 t in all periods"]
    )

    app.slide("Period", "ArrowRight")
    app.until(lambda: "works → kiln\nTo treatment: 100 t in period 1" in lines(chart))
    assert "works\nHolds 20 t at the period's end" in [shape["label"] for shape in chart.shapes]
    for words in ("Removed by treatment: 100 t", "In store at the end of each period", "People around kiln"):
        app.sees(words)
    app.press("Perfect this plan's flows")
    app.sees("no flows are better")


def test_the_sample_shows_who_bears_the_risk(open_app):
    sample = Sample("hazardous")
    draft = read_draft(sample.folder)
    front = restore_front(build_scenario(draft), read_result(sample.result), audit)
    app = open_app(draft, "compare", fronts=[front])
    chart = Map(app)

    app.sees("where a population is blank, the residents within 5 km")
    app.page.get_by_text("Show who bears the risk").click()
    app.settle()
    app.until(lambda: any(shape["label"].startswith("Residents near Valladolid") for shape in chart.shapes))

    app.go_to("Stress test")
    app.sees("the share of periods in which it happens")
    assert [url for url in app.blocked if not url.startswith("https://tile.")] == []
