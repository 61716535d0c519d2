"""An edit is saved on what the planner saw, or they are told."""

import json

import pytest

from engine.formats.scenario_files import read_draft, read_draft_bytes
from tests.browser.test_map_page import rows, town
from tests.support.app_driver import SEARCH_PATIENCE_MS, Server
from tests.support.disk_faults import damage, no_room
from tests.support.map_driver import Map
from tests.support.what_if import two_depots


@pytest.fixture
def own_server(tmp_path, chromium_path):
    """Unsaved work and damage show in every tab, so they get a server of their own."""
    server = Server(tmp_path)
    server.start()
    yield server
    server.kill()


def cost_field(app):
    return app.page.get_by_role("textbox", name="Fixed cost")


def type_cost(app, cost):
    cost_field(app).fill(cost)
    cost_field(app).press("Enter")
    app.settle()


def press_estimate(app):
    app.page.get_by_role("button", name="Estimate for").click()
    app.settle()


def on_estimate(open_app, draft):
    app = open_app(draft, "streets")
    app.page.get_by_role("tab", name="Waste").click()
    app.settle()
    return app


def test_two_tabs_give_one_depot_different_costs_and_both_are_kept(open_app):
    one = open_app(town(), "map")
    other = open_app(page="map", scenario=one.scenario)
    for app in (one, other):
        Map(app).click("d")

    type_cost(one, "111")
    type_cost(other, "222")

    other.sees("So that neither change is lost")
    other.reload()
    assert [rows(app, "sites")["d"]["fixed_cost"] for app in (one, other)] == ["111", "222"]


def test_a_button_pressed_on_an_older_revision_makes_a_copy(open_app, cases, server):
    app, saved = on_estimate(open_app, read_draft(cases / "streets")), server.workspace.scenarios
    seen = saved.latest(app.scenario)
    others = saved.save(seen, seen.draft.with_settings({"currency": "GBP"}))

    press_estimate(app)

    app.sees("So that neither change is lost")
    assert saved.latest(seen.scenario) == others
    assert app.draft.table("streets") != seen.draft.table("streets")
    app.page.get_by_role("tab", name="Waste").click()
    app.page.get_by_role("spinbutton", name="Waste (kg").fill("7")
    copy = app.scenario
    press_estimate(app)
    assert app.scenario == copy


def test_a_click_on_a_deleted_scenario_changes_nothing(open_app, cases, server):
    saved = server.workspace.scenarios
    bystander = saved.create(read_draft(cases / "streets"))
    app = on_estimate(open_app, read_draft(cases / "streets"))
    gone = saved.latest(app.scenario)
    saved.delete(gone.scenario)
    before = saved.entries()

    app.page.get_by_role("spinbutton", name="Waste (kg").fill("7")  # leaving it is a click of its own
    press_estimate(app)

    app.sees("was deleted in another tab, so nothing was changed")
    app.screenshot("saving/deleted")
    assert saved.entries() == before and saved.latest(bystander.scenario) == bystander
    app.press("Restore it")
    assert saved.latest(app.scenario) == gone

    # The Map panel edits in a callback, before the tab has looked at the workspace.
    app = open_app(town(), "map")
    Map(app).click("d")
    saved.delete(app.scenario)
    before = saved.entries()
    app.press("Required")
    app.page.get_by_role("button", name="Go on with").click()
    app.until(lambda: app.scenario == before[0].id)
    assert saved.entries() == before


def test_streets_are_not_loaded_into_another_scenario(open_app, server):
    saved = server.workspace.scenarios
    saved.create(town())
    app = open_app(town(), "streets")
    line = {"type": "LineString", "coordinates": [[7.59, 52], [7.61, 52]]}
    layer = {
        "type": "FeatureCollection",
        "features": [{"type": "Feature", "properties": {}, "geometry": line}],
    }
    app.upload("roads.geojson", json.dumps(layer).encode())
    saved.delete(app.scenario)
    before = saved.entries()

    app.press("Load these streets")

    app.sees("was deleted in another tab, so nothing was changed")
    app.page.get_by_role("button", name="Go on with").click()
    app.until(lambda: app.scenario == before[0].id)
    app.settle()
    assert saved.entries() == before


def test_another_tabs_edit_that_was_undone_is_redone_after_a_reload(open_app):
    one = open_app(town(), "map")
    Map(one).click("d")
    type_cost(one, "50")
    other = open_app(scenario=one.scenario)
    type_cost(one, "60")

    other.press("Undo")
    other.sees("Nothing was undone")
    other.press("Undo")
    assert rows(one, "sites")["d"]["fixed_cost"] == "50"
    one.reload()
    one.press("Redo")
    assert rows(other, "sites")["d"]["fixed_cost"] == "60"
    assert one.button("Redo").is_disabled()


def test_a_typed_cost_is_kept_through_quick_clicks_on_required_and_the_map(open_app):
    app = open_app(town(), "map")
    chart, scenario = Map(app), app.scenario
    chart.click("d")
    empty = chart.pixel((7.605, 52.0))

    cost_field(app).fill("75")
    app.button("Required").click()
    app.page.mouse.click(*empty)
    chart.wait()

    depot = rows(app, "sites")["d"]
    assert (app.scenario, depot["fixed_cost"], depot["status"]) == (scenario, "75", "required")
    chart.click("d")
    type_cost(app, "dear")
    app.sees('Not saved. "dear" is not a number')
    app.screenshot("saving/panel")
    assert cost_field(app).input_value() == "dear" and rows(app, "sites")["d"] == depot


def test_a_double_click_adds_one_depot(open_app):
    app = open_app(town(), "map")
    chart = Map(app)
    chart.add("Depot", (7.595, 52.0))
    app.page.mouse.dblclick(*chart.pixel((7.605, 52.0)))
    chart.wait()

    assert list(rows(app, "sites")) == ["d", "depot-2", "depot-3"]


def test_edits_that_the_disk_cannot_take_are_kept_through_a_reload(open_app, own_server):
    app = open_app(town(), "map", server=own_server)
    Map(app).click("d")
    with no_room(own_server):
        type_cost(app, "75")
        app.sees("Not saved: the changes to “Town”")
        app.press("Required")
        app.screenshot("saving/no-room")
        app.reload()
        app.press("Try again")
        app.sees("It still cannot be saved")
        kept = read_draft_bytes(*app.download("Download the scenario"))
    assert rows(app, "sites")["d"]["fixed_cost"] == "40"

    app.press("Try again")
    assert not app.page.get_by_text("Not saved").count()
    for draft in (kept, app.draft):
        (depot,) = draft.table("sites").records()
        assert (depot["fixed_cost"], depot["status"]) == ("75", "required")

    Map(app).click("d")
    with no_room(own_server):
        type_cost(app, "99")
        app.press("Discard")
        assert cost_field(app).input_value() == "75"
        app.go_to("Workspace")
        app.press("Copy")
        app.sees("Not saved.")


def test_plans_that_the_disk_cannot_take_are_kept(open_app, own_server):
    app = open_app(two_depots().draft, "optimise", server=own_server)
    app.search_for(2)
    app.press("Optimise")
    app.sees("Run 1 found", SEARCH_PATIENCE_MS)  # so that the search is compiled
    app.settle()
    with no_room(own_server):
        app.press("Optimise")
        app.sees("Not saved: the plans", SEARCH_PATIENCE_MS)
        app.reload()
        app.screenshot("saving/no-room-for-plans")
        assert json.loads(app.download("Download the plans")[1])["plans"]
    assert len(app.runs) == 1

    app.press("Try again")
    assert [run.front.plans[0].values["cost"] for run in app.runs] == [82, 82]


def test_damage_touches_only_its_scenario_and_a_name_is_not_given_twice(open_app, own_server):
    saved = own_server.workspace.scenarios
    lost, first = (saved.create(two_depots(name=name).draft) for name in ("Lost", "Harbour"))
    last = saved.save(first, first.draft.with_settings({"currency": "EUR"}))
    for revision in (lost, last):
        damage(own_server.workspace, revision.id)

    app = open_app(town(), "workspace", server=own_server)
    app.sees("Last edit damaged")
    app.sees("No version of it can be read")
    app.screenshot("saving/damaged")
    app.press("Rename")
    app.fill("New name", "Harbour")
    app.sees("Another scenario is called “Harbour”")
    assert app.draft.settings["name"] == "Town"

    app.open(first.scenario)
    app.sees("This is the newest version that can be read")
    app.press("Settings")
    app.fill("Name", "Town")
    app.sees("Another scenario is called “Town”")
    assert app.draft == first.draft
