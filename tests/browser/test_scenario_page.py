import zipfile

from engine.formats.scenario_files import read_draft, read_draft_bytes, zip_bytes
from tests.support.app_driver import stored_front
from tests.support.what_if import two_depots


def type_in_cell(app, row, column, text):
    """Counted from 0. The grid is a canvas, so the keys lead there."""
    app.page.get_by_test_id("data-grid-canvas").click(position={"x": 100, "y": 50}, force=True)
    for key in ["Control+Home", *["ArrowDown"] * row, *["ArrowRight"] * (column + 1), "Enter"]:
        app.page.keyboard.press(key, delay=40)
    app.page.locator(".gdg-input").fill(text)
    app.page.keyboard.press("Enter", delay=40)
    app.settle()


def test_edits_are_saved_and_a_fault_is_listed_by_row_until_it_is_undone(open_app, cases):
    draft = read_draft(cases / "tipping")
    app = open_app(draft, fronts=[stored_front(cases / "tipping")])
    app.sees("6 plans")
    x = draft.table("customers").columns.index("x")

    type_in_cell(app, 0, x, "7.5")
    app.sees("Edited since the last run")
    type_in_cell(app, 1, x, "east")
    app.sees("Customers, row 2 (c2), x")
    assert [row[x] for row in app.draft.table("customers").rows[:2]] == ["7.5", "east"]

    app.press("Undo")
    assert app.draft.table("customers").rows[1:] == draft.table("customers").rows[1:]
    app.go_to("Optimise")
    app.sees("The scenario has been edited since")


def test_a_new_scenario_is_made_and_filled_and_an_earlier_one_and_a_sample_are_opened(open_app):
    app = open_app(two_depots(name="Harbour").draft)
    earlier = app.scenario
    app.press("New")
    app.fill("Name", "Hill villages")
    app.page.get_by_role("dialog").get_by_text("Transfer stations").click()
    app.press("Create")
    app.sees("upload your collection points")
    assert (app.draft.settings["name"], app.draft.settings["study"]) == ("Hill villages", "transfer")

    grid = app.page.get_by_test_id("data-grid-canvas")
    grid.click(position={"x": 150, "y": 50}, force=True)
    app.page.locator(".gdg-input").fill("a\tQuay\t52.1\t4.3\nb\tMill\t52.2\t4.4\n")  # as if pasted
    app.page.keyboard.press("Enter")
    app.sees("2 rows")
    app.settle()
    grid.click(position={"x": 15, "y": 50}, force=True)
    app.page.keyboard.press("Delete", delay=40)
    app.sees("1 row.")
    assert [row[:4] for row in app.draft.table("customers").rows] == [("b", "Mill", "52.2", "4.4")]

    app.press("Open")
    app.press("Harbour")
    app.until(lambda: app.scenario == earlier)
    app.press("Open")
    app.press("Tehran district")
    app.sees("plans found for this scenario")
    assert [run.label for run in app.runs] == ["Sample result"]


def test_a_scenario_is_uploaded_changed_and_downloaded(open_app, cases):
    app = open_app(two_depots().draft)
    app.upload("hazardous.zip", zip_bytes(read_draft(cases / "hazardous")))
    app.sees("Technologies")
    assert not app.button("Vehicles").count()

    app.press("Add a column")
    app.choose("Column", "waste_…")
    app.fill("Waste type, such as glass", "Old paint")
    app.fill("Value in every row", "0")
    app.press("Add")
    app.press("Settings")
    assert not app.page.get_by_text("Queues at plants").count()
    app.fill("Days in a period", "7")

    app.press("Download")
    with app.page.expect_download() as download:
        app.button("Zip of CSV files").click()
    assert zipfile.is_zipfile(download.value.path())
    saved = read_draft_bytes("saved.zip", download.value.path().read_bytes())
    assert saved.settings["period_days"] == 7
    assert {row["waste_old_paint"] for row in saved.table("customers").records()} == {"0"}
