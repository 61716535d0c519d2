"""Seconds from letting go of a dragged place until the page shows the saved result, in Chromium.

Run as `python -m benchmarks.dragging [POINTS ...]`.
"""

import random
import statistics
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from playwright.sync_api import sync_playwright

from engine.scenario.draft import Draft
from engine.scenario.from_rows import draft_of
from tests.support.app_driver import App, Server
from tests.support.chromium import launch_chromium
from tests.support.map_driver import Map

SIZES = (2_000, 20_000)
DRAGS = 5
STOPS_ON_A_ROUTE = 100
# The page's own clock, from the release to the frame after Python's answer has been drawn.
STOPWATCH = """() => {
    window.shown = new Promise(resolve => document.addEventListener("mouseup", () => {
        const released = performance.now();
        const look = () => mapView.channel.waiting.length
            ? requestAnimationFrame(look)
            : requestAnimationFrame(() => resolve(performance.now() - released));
        requestAnimationFrame(look);
    }, {once: true, capture: true}));
}"""


def city(points: int) -> Draft:
    """Bins in square districts, each of which is one of today's routes. Some lie apart, to be clicked."""
    chance, side = random.Random(1), round((points / STOPS_ON_A_ROUTE) ** 0.5)
    places = [(1.1, (at + 0.5) / DRAGS) for at in range(DRAGS)]
    places += [(chance.random(), chance.random()) for _ in range(points - DRAGS)]
    customers = [
        {
            "id": f"c{at}",
            "name": f"Bin {at}",
            "lon": round(7.5 + 0.3 * x, 6),
            "lat": round(51.9 + 0.2 * y, 6),
            "waste_mixed": chance.randint(40, 90) / 1000,
            "today_route": f"{int(x * side)}-{int(y * side)}",
        }
        for at, (x, y) in enumerate(places)
    ]
    sites = [{"id": "depot", "role": "depot", "status": "required", "lon": 7.48, "lat": 51.9}]
    vehicles = [{"id": "truck", "capacity": 10, "cost_per_km": 1}]
    return draft_of({"name": f"{points} bins"}, customers=customers, sites=sites, vehicles=vehicles)


def drag_seconds(chart: Map, id: str, target: object) -> float:
    if id not in chart.pins:
        chart.click(id)
    chart.frame.evaluate(STOPWATCH)
    chart.drag(id, target)
    return chart.frame.evaluate("window.shown") / 1000


def measure(app: App, points: int) -> None:
    scenario = app.server.workspace.scenarios.create(city(points)).scenario
    drags: dict[str, dict[str, list[tuple[str, Any]]]] = {
        "map": {
            "a depot": [("depot", (7.48, 51.92 + 0.03 * at)) for at in range(DRAGS)],
            "a customer": [(f"c{at}", (7.85, 51.92 + 0.04 * at)) for at in range(DRAGS)],
        },
        "hand_edits": {"a stop to another route": [(f"c{at}", f"c{at + DRAGS}") for at in range(DRAGS)]},
    }
    for page, kinds in drags.items():
        started = time.perf_counter()
        app.open(scenario, page)
        chart = Map(app)
        print(f"{points:,} points, opening {page}: {time.perf_counter() - started:.1f} s")
        for kind, moves in kinds.items():
            seconds = [drag_seconds(chart, *move) for move in moves]
            print(f"  {kind}: median {statistics.median(seconds):.2f} s, longest {max(seconds):.2f} s")


def main(sizes: Sequence[int]) -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        server = Server(Path(folder))
        server.start()
        try:
            browser = launch_chromium(playwright)
            for points in sizes:
                measure(App(browser, server), points)
        finally:
            server.kill()


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or SIZES)
