"""Rounds as areas, on the pages and in the web report."""

from itertools import combinations

import numpy as np
import shapely
from playwright.sync_api import expect

from engine.reports.label_placement import SCRIPT, Label, is_crowded, place_labels
from engine.reports.report import Report
from tests.support.districts import CLOSING, LONG, MARKUP, PERSIAN, four_districts
from tests.support.map_driver import Map
from tests.support.web_report import opened_offline

SHORTENED = "The long way round by th…ain 12"
BETWEEN_STOPS = (0.85, 0.25)  # in the south-east


def test_todays_areas_stand_beside_the_plans_and_a_click_shows_a_route(open_app):
    front = four_districts()
    app = open_app(front.scenario.draft, "compare", fronts=[front])
    today, plan = Map(app), Map(app, 1)

    assert today.routes == plan.routes == []
    assert sorted(name for name, _ in today.names) == sorted([MARKUP, PERSIAN, SHORTENED, CLOSING])
    colours = {name: area["colour"] for name, area in today.areas.items() if name != CLOSING}
    assert {name: area["colour"] for name, area in plan.areas.items()} == colours
    assert plan.is_painted(BETWEEN_STOPS) and "35 stops, 3.5 t" in plan.tooltip(BETWEEN_STOPS)
    for words in ("Mean 3.0 h", "Mean 4.0 h", "Shift 8.0 h"):
        app.sees(words)
    expect(app.page.locator(".ytick", has_text=MARKUP)).to_have_count(2)

    plan.click(BETWEEN_STOPS)
    app.until(lambda: plan.routes == [1] and today.routes == [today.areas[PERSIAN]["id"]])
    assert [name for name, area in plan.areas.items() if not area["isFaded"]] == [PERSIAN]
    app.sees(f"Stops of {PERSIAN}")
    plan.click(BETWEEN_STOPS)
    app.until(lambda: today.routes == plan.routes == [])

    app.page.get_by_text("Mark the stops that move").click()
    app.until(lambda: sum(shape["is_ringed"] for shape in plan.shapes) == 37)
    assert plan.tooltip("6-0") == f"6-0\nMoves from {PERSIAN} to {MARKUP}"

    app.press("Route lines")
    app.until(lambda: plan.routes == [0, 1, 2] and not plan.areas)
    app.go_to("Today")
    assert Map(app).routes == [0, 1, 2, 3]


def test_a_bar_chooses_its_round_and_names_keep_apart_when_zoomed_out(open_app):
    front = four_districts()
    app = open_app(front.scenario.draft, "today", fronts=[front])
    chart = Map(app)
    app.click_plan(1, front=2)  # after the bars of the plan's cost and today's
    app.until(lambda: chart.routes == [chart.areas[MARKUP]["id"]])

    chart.frame.evaluate("void mapView.map.setZoom(mapView.map.getZoom() - 3, {animate: false})")
    boxes = [shapely.box(*box) for _, box in chart.names]
    assert len(boxes) == 4 and not any(one.intersects(other) for one, other in combinations(boxes, 2))


def test_the_browser_and_the_pdf_place_names_alike(browser):
    chance = np.random.default_rng(1)
    rows = chance.uniform((150, 150, 20, 16, 2), (450, 450, 90, 30, 14), (60, 5)).tolist()
    labels = [Label(*row, at < 40) for at, row in enumerate(rows)]
    obstacles, frame = [(100, 280, 160, 320)], (0, 0, 600, 600)
    with browser.new_context() as context:
        page = context.new_page()
        page.add_script_tag(path=SCRIPT)
        sent = [{**one._asdict(), "isMain": one.is_main, "index": at} for at, one in enumerate(labels)]
        found = page.evaluate("all => placeLabels(...all)", [sent, obstacles, frame])
        # 80 names of 200 square pixels cover a fifth of 400 by 200.
        for count, width, crowded in ((80, 400, False), (80, 399, True), (81, 4000, True)):
            names, view = [Label(9, 9, 20, 10, 0, True)] * count, (0, 0, width, 200)
            sent = [{**one._asdict(), "isMain": True} for one in names]
            assert (
                page.evaluate("all => isCrowded(...all)", [sent, view]) == is_crowded(names, view) == crowded
            )

    placed = place_labels(labels, obstacles, frame)
    assert {place.is_aside for place in placed.values()} == {False, True}
    assert [one["index"] for one in found] == list(placed)
    assert np.allclose([one["at"] for one in found], [place[:2] for place in placed.values()])


def test_the_web_report_names_the_areas_and_shows_a_clicked_rounds_route(browser, tmp_path):
    with opened_offline(browser, tmp_path, Report(four_districts())) as page:
        today, plan, moves = (page.locator(".sides .map").nth(at) for at in range(3))
        expect(today.locator(".annotation-text")).to_have_count(4 + 1)  # the rounds and the depot
        expect(plan.locator(".annotation-text")).to_have_count(3 + 1)
        expect(page.locator(".hours tbody tr").nth(1)).to_have_text(f"{MARKUP}3.03.1")
        widths = [
            bar.bounding_box()["width"] for bar in page.locator(".hours tbody tr").nth(2).locator("b").all()
        ]
        assert abs(widths[1] - 2 * widths[0]) < 2
        labels = moves.evaluate("map => map.data.find(trace => trace.name === 'Moves').hovertext")
        assert len(labels) == 37 and labels[0].endswith(f"to {LONG}")

        # Only a route's line reaches the depot, west of the stops.
        to_depot = "map => map.data.filter(trace => trace.mode === 'lines' && trace.x.includes(-0.3)).length"
        assert plan.evaluate(to_depot) == 0
        plan.locator(".annotation-text-g", has_text=MARKUP).click()
        page.wait_for_function(to_depot, arg=plan.element_handle())

        plan.evaluate("map => Plotly.relayout(map, {'xaxis.range': [0, 0.5], 'yaxis.range': [-0.1, 0.5]})")
        expect(today.locator(".annotation-text")).to_have_text([MARKUP])
