import re

from playwright.sync_api import expect

from engine.formats.scenario_files import read_draft
from tests.support.app_driver import SEARCH_PATIENCE_MS
from tests.support.map_driver import Map

BINS = "Bin;Latitude;Longitude;kg;Route\n" + "".join(
    f"b{n};{52 + n % 2 * 0.01:.2f};{7 + n // 2 * 0.02:.2f};500;{'North' if n % 2 else 'South'}\n"
    for n in range(8)
)


def ask(app, question, answer):
    app.page.locator(f".st-key-question_{question}").get_by_text(answer).click()
    app.page.get_by_role("heading", name="Scenario", level=1).wait_for()
    app.settle()


def listed_pages(app):
    return [link.split("\n")[-1] for link in app.page.get_by_test_id("stSidebarNavLink").all_inner_texts()]


def test_from_a_question_and_a_file_to_the_report_by_the_offered_buttons_alone(open_app):
    app = open_app(page="start", width=820)
    ask(app, "rounds", "Use my own file")
    app.reload()
    app.upload("bins.csv", BINS.encode())
    app.fill("Days between visits", 1)
    assert not app.page.get_by_text("Add to “").count()
    app.reload()
    app.press("Start a new scenario")
    app.sees("2 rounds of 4 stops.")
    expect(app.page.get_by_test_id("stMain")).to_have_js_property("scrollTop", 0)
    assert (app.draft.settings["question"], app.draft.settings["objectives"]) == (
        "rounds",
        ["cost", "changed"],
    )

    app.press("Place sites")
    chart = Map(app)
    chart.add("Depot", (7.01, 52.005))
    chart.add("Disposal site", (7.05, 52.005))
    assert set(chart.pins.values()) == {"solid"}  # they are today's, not candidates
    assert "Which sites" not in listed_pages(app)
    app.press("Find plans")
    app.search_for(generations=1)
    app.button("Optimise").click()
    app.sees(re.compile(r"Run 1: \d+ plans?"), SEARCH_PATIENCE_MS)

    app.go_to("Start")
    app.reload()
    app.sees("What do you want to know?")
    app.press("Make the report")
    assert app.download("PDF report")[1].startswith(b"%PDF")


def test_a_sample_lists_only_its_own_pages_and_an_old_bookmark_opens_the_scenario(open_app, cases):
    app = open_app(read_draft(cases / "plants").with_settings({"name": "Earlier work"}), "start", dark=True)
    earlier = app.scenario
    assert listed_pages(app) == [
        *("Start", "Workspace", "Scenario", "Map", "Streets", "Today", "Optimise", "Compare", "Hand edits"),
        *("Variants", "Which sites", "Business case", "Sweeps", "Stress test", "Report", "Methods"),
    ]
    ask(app, "hazardous", "Try a sample")
    app.sees("plans found for this scenario")
    assert not {"Today", "Hand edits", "Business case"} & set(listed_pages(app))
    sample = app.scenario
    app.go_to("Start")
    ask(app, "hazardous", "Try a sample")
    assert app.scenario == sample

    app.go_to("Start")
    app.page.locator(f".st-key-recent_{earlier}").get_by_text("Go on").click()
    app.sees("Find plans")
    app.settle()
    assert app.scenario == earlier

    app.page.goto(f"{app.server.url}/?scenario={sample}&plan=2")
    expect(app.page.get_by_role("heading", level=1)).to_have_text("Scenario")
    app.settle()
    assert (app.scenario, "plan=2" in app.page.url) == (sample, True)
    app.open(sample, "today")
    app.sees("has flows and no routes")
