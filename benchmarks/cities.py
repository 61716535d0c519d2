"""City-sized instances: Montevideo's bins, and a generated city with sites to choose."""

import csv
import math
import re
from pathlib import Path
from typing import Any

import numpy as np

from engine.formats.sheets.limits import read_file
from engine.scenario.build import build_scenario
from engine.scenario.from_rows import draft_of
from engine.scenario.scenario import Scenario

SEED = 1
CITY_KM = 30
KM_A_DEGREE = 111.2  # at the equator
DISTRICTS = 60
DEPOTS, PLANTS = 8, 12


def montevideo(path: Path, sample: int | None = None) -> Scenario:
    """The city's bins with drawn loads, and one depot at which trucks unload. The cost is the km driven."""
    rows = csv.DictReader(read_file(path).decode("utf-8").splitlines())
    # Five of the 9,636 positions are written with decimal commas.
    points = [re.findall(r"-\d+[.,]\d+", row["POINT"]) for row in rows]
    random = np.random.default_rng(SEED)
    if sample:
        points = [points[index] for index in sorted(random.choice(len(points), sample, replace=False))]
    loads = random.integers(60, 140, len(points)).tolist()
    customers = [
        {"id": f"C{number}", "lat": lat.replace(",", "."), "lon": lon.replace(",", "."), "waste_mixed": load}
        for number, ((lat, lon), load) in enumerate(zip(points, loads, strict=True), 1)
    ]
    draft = draft_of(
        {"name": f"Montevideo, {len(customers):,} bins", "objectives": ["cost"], "detour": 1},
        customers=customers,
        sites=[{"id": "D1", "lat": -34.852, "lon": -56.16, "role": "depot", "status": "required"}],
        vehicles=[{"id": "truck", "capacity": 10_000, "cost_per_km": 1, "max_trips": 1}],
    )
    return build_scenario(draft)


def generated_city(bins: int, on_globe: bool = False) -> Scenario:
    """Bins in districts, with candidate depots among them and candidate plants on a ring around them."""
    random = np.random.default_rng(SEED)
    centres = random.normal(0, CITY_KM / 6, (DISTRICTS, 2))
    points = (centres[random.integers(DISTRICTS, size=bins)] + random.normal(0, 1, (bins, 2))).round(4)
    loads = random.uniform(0.06, 0.14, bins).round(3)
    customers: list[dict[str, Any]] = [
        {"id": f"C{number}", "x": x, "y": y, "waste_mixed": load, "service_min": 1.5}
        for number, ((x, y), load) in enumerate(zip(points.tolist(), loads.tolist(), strict=True), 1)
    ]
    depots: list[dict[str, Any]] = [
        {"id": f"D{number}", "x": x, "y": y, "role": "depot", "fixed_cost": 1500}
        for number, (x, y) in enumerate(random.normal(0, CITY_KM / 5, (DEPOTS, 2)).round(3).tolist(), 1)
    ]
    plant = {"role": "disposal", "fixed_cost": 4000, "capacity": round(loads.sum() / 3), "unload_min": 15}
    plants: list[dict[str, Any]] = []
    for number in range(1, PLANTS + 1):
        angle, km = 2 * math.pi * number / PLANTS, random.uniform(0.45, 0.85) * CITY_KM
        position = {"x": round(km * math.cos(angle), 3), "y": round(km * math.sin(angle), 3)}
        plants.append({"id": f"T{number}", **position, **plant})
    if on_globe:
        for place in (*customers, *depots, *plants):
            place.update(lon=place.pop("x") / KM_A_DEGREE, lat=place.pop("y") / KM_A_DEGREE)
    truck = {"capacity": 10, "fixed_cost": 200, "cost_per_km": 1.2, "cost_per_hour": 60, "max_hours": 8}
    draft = draft_of(
        {"name": f"City of {bins:,} bins", "objectives": ["cost", "clearance"], "detour": 1.3},
        customers=customers,
        sites=depots + plants,
        vehicles=[{"id": "truck", **truck}],
    )
    return build_scenario(draft)
