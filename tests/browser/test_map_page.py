import pytest

from engine.formats.scenario_files import read_draft
from engine.scenario.draft import Draft
from engine.scenario.from_rows import draft_of
from tests.support.map_driver import Map

AWKWARD = "<img src=x onerror=alert(1)> {{ 7*7 }} {% raw %} </script> map_div \\ \"' تهران"


def town(lon=7.6, lat=52.0, name="Bin"):
    """Four bins round a depot, a hundredth of a degree away."""
    corners = [(-0.01, -0.01), (0.01, -0.01), (0.01, 0.01), (-0.01, 0.01)]
    return draft_of(
        {"name": "Town"},
        customers=[
            {"id": f"c{at}", "name": name, "lon": wrapped(lon + x), "lat": lat + y, "waste_mixed": 1}
            for at, (x, y) in enumerate(corners, 1)
        ],
        sites=[{"id": "d", "name": name, "lon": lon, "lat": lat, "role": "depot", "fixed_cost": 40}],
        vehicles=[{"id": "truck", "capacity": 10}],
    )


def wrapped(lon):
    return (lon + 180) % 360 - 180


def rows(app, table):
    return {row["id"]: row for row in app.draft.table(table).records()}


def position(row):
    return float(row.get("lon") or row["x"]), float(row.get("lat") or row["y"])


def test_places_are_added_dragged_edited_deleted_and_brought_back(open_app):
    app = open_app(town(), "map")
    chart = Map(app)
    view = chart.view

    chart.add("Treatment plant", (7.605, 52.005))
    assert position(rows(app, "sites")["treatment-1"]) == pytest.approx((7.605, 52.005), abs=2e-4)
    app.press("Required")
    assert rows(app, "sites")["treatment-1"]["status"] == "required"
    app.fill("Capacity (t/day)", "much")
    app.sees('"much" is not a number')
    app.fill("Capacity (t/day)", "12")
    assert rows(app, "sites")["treatment-1"]["capacity"] == "12"

    app.press("Select")
    chart.drag("d", (7.595, 51.995))
    chart.drag("c1", (7.6, 52.008))
    assert position(rows(app, "sites")["d"]) == pytest.approx((7.595, 51.995), abs=2e-4)
    assert position(rows(app, "customers")["c1"]) == pytest.approx((7.6, 52.008), abs=2e-4)
    assert chart.is_painted((7.6, 52.008)) and not chart.is_painted((7.59, 51.99))
    assert chart.pins == {"d": "candidate", "treatment-1": "solid"}

    chart.click("c2", shift=True)
    app.press("Delete")
    assert list(rows(app, "customers")) == ["c3", "c4"]
    app.press("Undo")
    app.press("Undo")
    assert app.draft.table("customers") == town().table("customers")
    assert chart.is_painted((7.59, 51.99))
    assert chart.view == pytest.approx(view, abs=1e-3)
    assert {url.split("/")[2] for url in app.blocked} == {"tile.openstreetmap.org"}


def test_names_stay_text_and_the_map_survives_a_page_switch(open_app):
    app = open_app(town(name=AWKWARD), "map", dark=True)
    app.go_to("Scenario")
    app.page.evaluate("delete window.wasteplanLayers")  # as if the layers had been lost on their way
    app.go_to("Map")
    chart = Map(app)

    assert chart.tooltip("c3") == f"{AWKWARD} (c3)\n1 t"
    assert chart.frame.locator(".pin .name").text_content() == AWKWARD
    assert chart.frame.locator("img[src=x]").count() == 0
    assert chart.frame.evaluate("document.body.classList.contains('dark')")


@pytest.mark.parametrize(("lon", "lat"), [(180, 0), (0, 70)], ids=["equator-180th-meridian", "70-north"])
def test_a_town_anywhere_fills_the_map_and_can_be_edited(open_app, lon, lat):
    app = open_app(town(lon, lat), "map")
    chart = Map(app)
    west, south, east, north = chart.view

    assert 0.02 < north - south < 0.04 and east - west < 0.2
    assert all(chart.is_painted(f"c{at}") for at in (1, 2, 3, 4))
    chart.drag("d", (lon + 0.005, lat - 0.005))
    assert position(rows(app, "sites")["d"]) == pytest.approx((wrapped(lon + 0.005), lat - 0.005), abs=3e-4)


def test_streets_on_a_plane_are_selected_by_area_and_given_waste(open_app, cases):
    app = open_app(read_draft(cases / "streets"), "map")
    chart = Map(app)

    chart.lasso((-0.1, 1.2), (1.2, 1.2), (1.2, 1.8), (-0.1, 1.8))
    assert sorted(chart.selected) == ["s7", "s9"]
    chart.click("s3", shift=True)
    app.fill("To", "0.7")

    amounts = {id: row["waste_mixed"] for id, row in rows(app, "streets").items()}
    assert [id for id, amount in amounts.items() if amount == "0.7"] == ["s3", "s7", "s9"]
    assert app.blocked == []


def test_a_scenario_that_is_empty_or_faulty_can_still_be_worked_on(open_app):
    app = open_app(Draft(), "map")
    Map(app).add("Customer", (10, 50))
    assert position(rows(app, "customers")["customer-1"]) == pytest.approx((10, 50), abs=0.5)

    faulty = town().table("customers").with_cells({"c1": {"lat": "north"}, "c2": {"waste_mixed": "-1"}})
    app = open_app(town().with_table("customers", faulty), "map")
    app.sees("The scenario has 2 problems")
    assert [shape["id"] for shape in Map(app).shapes] == ["c2", "c3", "c4"]


def test_customers_at_one_spot_are_counted_and_the_view_closes_in_when_a_far_one_goes(open_app):
    more = [("twin", "7.61", "52.01"), ("far", "9", "53")]
    records = [{"id": id, "lon": lon, "lat": lat, "waste_mixed": "1"} for id, lon, lat in more]
    app = open_app(town().with_table("customers", town().table("customers").with_rows(records)), "map")
    chart = Map(app)

    chart.click("far")
    app.press("Delete")
    app.until(lambda: 0.02 < chart.view[3] - chart.view[1] < 0.04)

    assert "One of 2 customers at this spot" in chart.tooltip("c3")
    chart.click("c3")
    app.choose("2 customers are at this spot", "c3")
    waste = app.page.get_by_role("textbox", name="Waste")
    waste.fill("0,50")
    waste.press("Enter")
    app.settle()  # while the panel is redrawn, the old field stands beside the new
    app.until(lambda: waste.input_value() == "0.5")
    app.screenshot("saving/stack")
    assert [rows(app, "customers")[id]["waste_mixed"] for id in ("c3", "twin")] == ["0.5", "1"]
