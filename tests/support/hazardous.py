"""Hazardous scenarios for tests: a chain that can be worked out by hand, and random ones."""

import random

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from engine.exact.hazardous import formulate
from engine.plan.flows import Flow, Flows, Processing
from engine.plan.plan import Plan
from engine.scenario.build import build_scenario
from engine.scenario.from_rows import draft_of
from engine.solving.studies import audit

SETTINGS = {"study": "hazardous", "objectives": ["cost", "transport_risk", "site_risk"], "cost_per_t_km": 1}
BURN = {"technology": "burn", "waste": "oil", "mass_reduction": 0.5, "recyclable_share": 0.25}


def chain(settings=None, more_sites=(), cells=None, **tables):
    """On a line: works at km 0 (100 t of oil, 20 of them set apart), kiln at 10, mill at 20, pit at 40.

    The kiln makes 40 t of residue of its 80, and the mill gets 10 of them. It recovers 27 t of its 30.
    `cells` changes rows by their ids.
    """
    rows = [
        {"id": "works", "x": 0, "waste_oil": 100, "recyclable_oil": 0.2},
        {
            "id": "kiln",
            "x": 10,
            "role": "treatment",
            "technology": "burn",
            "population": 7,
            "fixed_cost": 500,
        },
        {"id": "mill", "x": 20, "role": "recycling", "recovery": 0.9, "population": 1000, "cost_per_t": -4},
        {"id": "pit", "x": 40, "role": "disposal", "population": 2, "cost_per_t": 3},
        *more_sites,
    ]
    works, *sites = [{"y": 0, **row, **(cells or {}).get(row["id"], {})} for row in rows]
    links = [
        {"from": "works", "to": "kiln", "population": 5},
        {"from": "kiln", "to": "pit", "population": 11},
    ]
    tables = {"technologies": [BURN], "links": links, **tables}
    return build_scenario(
        draft_of({**SETTINGS, **(settings or {})}, customers=[works], sites=sites, **tables)
    )


def chain_rows(period=1, scale=1.0):
    moved = [
        ("works", "kiln", "hazardous", 80),
        ("works", "mill", "recyclable", 20),
        ("kiln", "mill", "recyclable", 10),
        ("kiln", "pit", "residue", 30),
        ("mill", "pit", "residue", 3),
    ]
    return (
        [Flow(period, start, end, "oil", stream, tonnes * scale) for start, end, stream, tonnes in moved],
        [Processing(period, site, "oil", t * scale) for site, t in (("kiln", 80), ("mill", 30), ("pit", 33))],
    )


def chain_plan(*scales):
    """The chain's only flows, times one factor in each period."""
    rows = [chain_rows(period, scale) for period, scale in enumerate(scales or [1.0], start=1)]
    return Plan(flows=Flows.of(*([row for one in rows for row in one[part]] for part in (0, 1))))


def random_hazardous(seed, customers=4, periods=None):
    """With stores, plots, `accepts`, fuzzy amounts and limits that bind. Not every one has a plan."""
    chance = random.Random(seed)
    wastes, periods = ["oil", "acid", "paint"][: chance.randint(1, 3)], periods or chance.randint(1, 4)

    def place(name):
        store = {"storage": chance.choice([0, 5, 30]), "holding_cost": chance.randint(0, 5)}
        return {"id": name, "x": chance.randint(0, 30), "y": chance.randint(0, 30), **store}

    makers = [
        place(f"g{number}")
        | {f"waste_{waste}": chance.choice([0, 8, 20, "9|10|14"]) for waste in wastes}
        | {f"recyclable_{waste}": chance.choice([0, 0.2, 1]) for waste in wastes[1:]}
        for number in range(customers)
    ]
    usual, sites = 10 * customers * len(wastes), []
    for role, count in (("treatment", 4), ("recycling", 2), ("disposal", 3)):
        for number in range(count):
            cells = {
                "role": role,
                "fixed_cost": chance.randint(0, 300),
                "cost_per_t": chance.randint(-3, 9),
                "capacity": chance.choice([None, 0.4 * usual, 0.7 * usual]),
                "min_throughput": chance.choice([0, 0, 0.05 * usual]),
                "population": chance.choice([None, 50, 400]),
                "technology": ("burn", "wash")[number % 2] if role == "treatment" else "",
                "recovery": chance.choice([0.5, 0.9, 1]) if role == "recycling" else None,
                "place": "shared" if number == 1 and role != "recycling" else "",
                "accepts": chance.choice(wastes) if number == 1 and chance.random() < 0.5 else "",
                "status": "required" if number == 0 and chance.random() < 0.2 else "",
            }
            sites.append(place(f"{role}{number}") | cells)
    technologies = [
        {"technology": way, "waste": waste}
        | {"mass_reduction": chance.choice([0, 0.4, 1]), "recyclable_share": chance.choice([0, 0.3, 1])}
        for way, taken in (("burn", wastes), ("wash", wastes[-2:]))
        for waste in taken
    ]
    generation = [
        {"customer": "g0", "period": period, "waste": "oil", "tonnes": chance.choice([0, 0.3 * usual])}
        for period in range(1, periods + 1)
    ]
    settings = {**SETTINGS, "periods": periods, "exposure_km": 5}
    tables = {"customers": makers, "sites": sites, "technologies": technologies, "generation": generation}
    return build_scenario(draft_of(settings, **tables))


def milp_cost(scenario):
    """The whole MILP on scipy's solver, and its plan by the audit. Infinite where there is none."""
    formulation = formulate(scenario)
    model = formulation.model
    found = milp(
        model.objective("cost"),
        integrality=np.array(model.whole),
        bounds=Bounds(np.array(model.lows), np.array(model.highs)),
        constraints=LinearConstraint(model.matrix(), np.array(model.row_lows), np.array(model.row_highs)),
        options={"mip_rel_gap": 0},
    )
    if found.x is None:
        return np.inf
    checked = audit(scenario, formulation.plan_of(found.x))
    assert checked.feasible
    return checked.values["cost"]
