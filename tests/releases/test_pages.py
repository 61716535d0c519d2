"""Bookmarks of release d934ac9, on a workspace that it saved; `work_in` in record.py says what that holds."""

import json
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.releases.surface import RELEASE
from tests.support.app_driver import App, Server
from tests.support.chromium import launch_chromium
from tests.support.map_driver import Map

PAGES = json.loads((RELEASE / "surface.json").read_text())["pages"]


@pytest.fixture(scope="module")
def server(tmp_path_factory, chromium_path):
    folder = tmp_path_factory.mktemp("released")
    with closing(sqlite3.connect(folder / "workspace.sqlite")) as connection:
        connection.executescript((Path(__file__).parents[1] / "workspace" / "format-1.sql").read_text())
        connection.executescript((RELEASE / "workspace-additions.sql").read_text())
    server = Server(folder)
    server.start()
    yield server
    server.kill()


@pytest.fixture
def in_tab(server):
    """Runs steps in a new tab, on a new thread: each can have one Playwright, and tests/browser has one."""

    def visit(steps):
        with sync_playwright() as playwright:
            browser = launch_chromium(playwright)
            app = App(browser, server)
            try:
                steps(app)
            finally:
                app.screenshot(f"last/release-{steps.__name__}")

    with ThreadPoolExecutor(1) as thread:
        yield lambda steps: thread.submit(visit, steps).result()


def test_each_address_opens_its_page_on_the_scenario_that_it_names(in_tab):
    def addresses(app):
        for address, title in PAGES.items():
            app.open(1, "" if address == "scenario" else address)  # it was the first page
            expect(app.page.get_by_role("heading", level=1)).to_have_text(title)
            assert not app.page.get_by_text("Page not found").count()
            assert app.scenario == 1

    in_tab(addresses)


def test_a_variant_a_sweep_and_the_bin_are_whole(in_tab):
    def what_ifs(app):
        app.open(2, "variants")
        app.sees("What differs from “Two depots”")
        app.open(1, "sweeps")
        app.sees("(at about 200 %): the best plan opens Near")  # 100 + 2k against 60 + 22k
        assert not app.page.get_by_text("is not finished").count()
        app.open(1, "workspace")
        app.page.get_by_role("tab", name="Bin").click()
        app.sees("Old idea")

    in_tab(what_ifs)


def test_runs_hand_edits_and_revisions_are_whole(in_tab):
    def runs(app):
        def open_run(page, run):
            app.page.goto(f"{app.server.url}/{page}?scenario=3&run={run}")
            app.page.get_by_role("heading", level=1).wait_for()
            app.settle()

        def is_outdated():
            return bool(app.page.get_by_text("has been edited since").count())

        open_run("hand_edits", 3)
        app.sees("Every limit is kept.")
        app.sees("941")  # the release audited the edited plan at 940.52
        assert "Route 1" in app.page.get_by_test_id("stMultiSelect").filter(has_text="Locked").inner_text()

        open_run("compare", 2)
        assert is_outdated()
        app.open(3)
        app.press("Undo")
        open_run("compare", 2)
        assert not is_outdated()
        assert Map(app).routes

    in_tab(runs)
