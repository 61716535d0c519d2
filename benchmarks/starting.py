"""How long a planner waits in Chromium: on a first-ever start, and for the first plan of a 500-point town.

Run as `python -m benchmarks.starting`.
"""

import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.cities import generated_city
from tests.support.app_driver import SEARCH_PATIENCE_MS, App, Server
from tests.support.chromium import launch_chromium

BINS = 500
CLICKS = 5
GROWING_FRONT = ".st-key-growing_front .point"


def first_plan_seconds(app: App) -> float:
    app.button("Optimise").hover()
    clicked = time.perf_counter()
    app.button("Optimise").click()
    app.page.wait_for_function(
        "points => document.querySelector(points)", arg=GROWING_FRONT, polling=20, timeout=SEARCH_PATIENCE_MS
    )
    return time.perf_counter() - clicked


def stop(app: App) -> None:
    app.button("Stop").click()
    app.sees("stopped after")
    app.settle()


def measure(app: App, cache: Path) -> None:
    started = time.perf_counter()
    app.server.start(WASTEPLAN_CACHE=str(cache))
    app.open()
    app.sees("Market town")
    print(f"first-ever start: the page after {time.perf_counter() - started:.1f} s", flush=True)
    turned = time.perf_counter()
    app.go_to("Optimise")
    print(f"  another page, while compiling: {time.perf_counter() - turned:.1f} s", flush=True)
    first_plan_seconds(app)
    print(f"  the sample's first plan {time.perf_counter() - started:.1f} s after the start", flush=True)
    stop(app)
    seconds = []
    for _ in range(CLICKS):
        app.open(app.server.workspace.scenarios.create(generated_city(BINS).draft).scenario, "optimise")
        seconds.append(first_plan_seconds(app))
        stop(app)
    median = statistics.median(seconds)
    print(f"{BINS} points, click to first plan: median {median:.2f} s, longest {max(seconds):.2f} s")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        server = Server(Path(folder))
        try:
            measure(App(browser, server), Path(folder) / "cache")
        finally:
            server.kill()


if __name__ == "__main__":
    main()
