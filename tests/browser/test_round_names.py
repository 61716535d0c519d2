"""The city's names on the pages. A km costs 1 and takes a minute."""

import io

import pypdf

from tests.support.app_driver import SEARCH_PATIENCE_MS
from tests.support.map_driver import Map
from tests.support.reported import front_of
from tests.support.scenarios import customer, depot, plan_of, scenario_of, truck

MARKUP = "<b>{{ 7*7 }}</b> | *a*/:red[b]"
PERSIAN = "میدان آزادی ۲"
AS_TODAY = plan_of("a b depot", "w corner depot", "s depot")  # 12 + 18 + 6 km


def town(east="East", west="West", south="South", **settings):
    spots = {"a": (0, 3, east), "b": (4, 0, east), "corner": (4, 3, west), "w": (-4, 3, west)}
    stops = [customer(id, x, y, today_route=name) for id, (x, y, name) in spots.items()]
    stops.append(customer("s", 0, -3, today_route=south))
    return scenario_of(stops, [depot(open_today="yes")], [truck(capacity=3, max_trips=1)], settings)


def last_edit(app):
    rows = app.page.locator(".st-key-last_move tbody tr").all()
    cells = (row.locator("td").all_inner_texts() for row in rows)
    return [[text.replace("\u00a0", " ").replace("\u2060", "") for text in row] for row in cells]


def rename(app, old, new):
    if not app.page.get_by_label("New name").is_visible():
        app.page.get_by_text("Rename a round").click()
    app.choose("Round to rename", old)
    app.fill("New name", new)


def test_a_lasso_shows_hours_and_stops_moved_at_once_and_a_limit_that_is_broken(open_app):
    app = open_app(town(MARKUP, PERSIAN, max_changed=25).draft, "hand_edits", height=800)
    chart = Map(app)
    chart.lasso((3.5, 3.5), (4.5, 2.5))
    app.choose("Move to", MARKUP)
    shown = [
        [MARKUP, "0.20 h", "0.23 h"],
        [PERSIAN, "0.30 h", "0.17 h"],
        ["Total cost", "36", "30"],  # the km: 12 + 18 + 6, and 14 + 10 + 6
        ["Overlap", "0.0 %", "0.0 %"],
        ["Stops moved", "0.0 %", "20.0 %"],
    ]
    assert last_edit(app) == shown
    app.reload()
    assert last_edit(app) == shown
    box = app.page.locator(".st-key-last_move").bounding_box()
    assert box["y"] + box["height"] < 800

    Map(app).click("s")
    app.choose("Move to", "A new route")
    assert last_edit(app)[:2] == [["New 1", "new", "0.10 h"], ["South", "0.10 h", "gone"]]
    app.sees("The plan moves 40 % of the stops; the limit is 25.")
    app.screenshot("names/moved")
    rename(app, "New 1", "South")
    assert last_edit(app)[-1] == ["Stops moved", "40.0 %", "20.0 %"]
    app.sees("Every limit is kept.")


def test_a_renamed_round_is_undone_saved_and_kept_through_a_search(open_app):
    app = open_app(town().draft, "optimise", fronts=[front_of(town(), AS_TODAY)])
    app.search_for(2)
    app.go_to("Hand edits")
    rename(app, "West", " ")
    app.sees("A round needs a name.")
    app.fill("New name", "east")
    app.sees('There is already a round called "East".')
    app.screenshot("names/refused")
    app.fill("New name", "=Hill/Dale")
    Map(app).click("w")
    app.sees("Stops of =Hill/Dale")
    app.press("Undo")
    app.sees("Stops of West")
    app.press("Redo")
    app.reload()
    other = open_app(page="hand_edits", scenario=app.scenario)
    Map(other).click("w")
    other.sees("Stops of West")

    app.press("Lock =Hill/Dale")
    rename(app, "East", "Sea")
    app.press("Save as a run")
    assert app.runs[0].front.plans[0].values["changed"] == 0
    app.press("Optimise the rest")
    app.until(lambda: len(app.runs) == 3, SEARCH_PATIENCE_MS)
    # One truck now takes a, b and s: 3 + 5 + 5 + 3 km, against 12 + 6.
    assert [route.round for route in app.runs[0].front.plans[0].audit.routes] == ["Sea", "=Hill/Dale"]

    app.sees("found 1 plan")
    app.go_to("Report")
    app.choose("Routes", "=Hill/Dale")
    name, sheet = app.download("Route sheets")
    assert name.endswith("-plan-1-02-hill-dale.pdf")
    assert "=Hill/Dale: truck 2" in pypdf.PdfReader(io.BytesIO(sheet)).pages[0].extract_text()


def test_a_name_is_kept_through_a_search_without_any_lock(open_app):
    app = open_app(town().draft, "optimise")
    app.search_for(2)
    app.go_to("Hand edits")
    rename(app, "East", "Sea")
    app.press("Optimise the rest")
    [run] = app.until(lambda: app.runs, SEARCH_PATIENCE_MS)
    assert run.front.plans[0].audit.routes[0].round == "Sea"


def test_todays_round_is_renamed_in_the_scenario_and_an_unsaved_edit_follows(open_app):
    app = open_app(town(south="east").draft, "hand_edits")
    Map(app).drag("corner", "b")
    app.go_to("Today")
    rename(app, "West", "EAST")
    app.sees("There is already a round called")
    app.fill("New name", PERSIAN)
    routes = [row["today_route"] for row in app.draft.table("customers").records()]
    assert routes == ["East", "East", PERSIAN, PERSIAN, "east"]
    app.screenshot("names/today")

    app.go_to("Hand edits")
    assert [row[0] for row in last_edit(app)[:2]] == ["East", PERSIAN]
    assert last_edit(app)[-1] == ["Stops moved", "0.0 %", "20.0 %"]


def test_stops_are_lassoed_clicked_and_dragged_among_areas(open_app):
    """Two rounds of nine stops, side by side. A third of East's go to West, and then one comes back."""
    stops = [
        customer(f"s{x}{y}", x, y, today_route="West" if x < 4 else "East")
        for x in range(1, 7)
        for y in range(1, 4)
    ]
    app = open_app(scenario_of(stops, [depot(open_today="yes")]).draft, "hand_edits")
    app.press("Areas")
    chart = Map(app)
    chart.lasso((3.6, 3.4), (4.4, 0.6))
    assert sorted(chart.selected) == ["s41", "s42", "s43"]
    app.choose("Move to", "West")
    assert last_edit(app)[-1] == ["Stops moved", "0.0 %", "16.7 %"]

    chart.drag("s42", (5.5, 1.5))
    assert last_edit(app)[-1] == ["Stops moved", "16.7 %", "11.1 %"]
    chart.click((1.5, 1.5))
    app.sees("Stops of West")
