import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.app_driver import PATIENCE_MS, App, Server
from tests.support.chromium import launch_chromium

expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="session")
def server(tmp_path_factory, chromium_path):
    server = Server(tmp_path_factory.mktemp("workspace"))
    server.start()
    yield server
    server.kill()


@pytest.fixture(scope="session")
def browser(chromium_path):
    with sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        yield browser
        browser.close()


@pytest.fixture
def open_app(browser, server, request):
    """Opens a tab on a page. Given a draft, that is saved as a new scenario, with `fronts` as its runs."""
    apps = []

    def open_app(draft=None, page="scenario", *, fronts=(), scenario=None, server=server, **window):
        if draft is not None:
            scenario = server.workspace.scenarios.create(draft).scenario
        for front in fronts:
            server.workspace.runs.add(scenario, front)
        apps.append(App(browser, server, **window))
        apps[-1].open(scenario, page)
        return apps[-1]

    yield open_app
    for number, app in enumerate(apps, 1):
        app.screenshot(f"last/{request.node.name}-{number}")
        app.context.close()
