from tests.support.scenarios import customer, scenario_of


def test_half_a_distance_table_is_mirrored_with_one_click(open_app):
    links = [{"from": start, "to": end, "km": 6} for start, end in ("da", "db", "ab")]
    sites = [{"id": "d", "x": 0, "y": 0, "role": "depot"}]
    stops = [customer("a", 1, 0), customer("b", 0, 1)]
    app = open_app(scenario_of(stops, sites, settings={"objectives": ["cost"]}, links=links).draft)
    app.sees("no row for the way back")
    app.screenshot("half-table")
    app.press("Use each link both ways")
    assert app.draft.settings["links_both_ways"] is True
    assert app.page.get_by_text("no row for the way back").count() == 0
