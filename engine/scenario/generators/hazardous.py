"""The test family of Manavizadeh and Moayed. The study gives the sizes; the ranges are ours."""

import math
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from engine.scenario.draft import Draft
from engine.scenario.from_rows import draft_of

# Customers; treatment, disposal and recycling places; technologies, wastes, periods.
SIZES = (
    (2, 2, 2, 2, 2, 2, 3), (5, 3, 3, 4, 3, 3, 3), (8, 4, 3, 4, 4, 4, 4),
    (8, 5, 6, 6, 5, 5, 5), (10, 6, 7, 7, 6, 6, 5), (10, 10, 10, 10, 7, 8, 7),
    (15, 10, 15, 10, 8, 9, 8), (20, 15, 15, 10, 9, 9, 9), (20, 20, 15, 15, 10, 9, 10),
    (25, 15, 20, 20, 12, 10, 15), (30, 20, 20, 20, 13, 11, 17), (30, 30, 25, 15, 14, 12, 17),
    (35, 30, 30, 15, 15, 13, 20), (35, 35, 30, 20, 16, 14, 20), (40, 35, 35, 20, 17, 15, 22),
    (40, 35, 40, 25, 18, 15, 23), (45, 35, 40, 30, 19, 17, 24), (50, 40, 45, 30, 20, 18, 25),
    (50, 40, 50, 35, 21, 19, 25), (55, 45, 50, 35, 22, 20, 26), (55, 50, 50, 40, 23, 21, 27),
    (60, 55, 55, 40, 24, 22, 28), (80, 70, 50, 50, 25, 23, 29), (100, 80, 60, 60, 26, 24, 30),
    (150, 100, 80, 70, 27, 25, 30),
)  # fmt: skip
SIDE_KM, TOWNS = 100, 200
COMPATIBLE = 0.3  # the chance that a technology takes a waste, besides those that it is sure to take
SEASON = 0.25  # the swing of generation over six periods
Tonnes = NDArray[np.float64]
Row = dict[str, Any]


def draw(size: int, random: Generator) -> Draft:
    """Some sites' limits are fitted to a plan that shares each stream evenly, so one is feasible."""
    count, treatment, disposal, recycling, ways, wastes, periods = SIZES[size - 1]
    season = 1 + SEASON * np.sin(np.arange(periods) * math.pi / 3 + random.uniform(0, 2 * math.pi))
    usual = random.uniform(5, 25, (count, wastes))
    tonnes = (season[:, None, None] * usual * random.uniform(0.8, 1.2, (periods, count, wastes))).round(1)
    recyclable = random.uniform(0.05, 0.25, (count, wastes)).round(2)

    takes = random.random((ways, wastes)) < COMPATIBLE
    for number in range(max(ways, wastes)):
        takes[number % ways, number % wastes] = True
    reduction = (random.uniform(0.25, 0.8, (ways, 1)) + random.uniform(-0.1, 0.1, takes.shape)).round(2)
    recycled = random.uniform(0, 0.4, takes.shape).round(2)

    # Site n has technology n % ways. The sure plan opens one of each, and then more, at different places.
    opened = np.arange(max(ways, math.ceil(0.6 * treatment)))
    opened = opened % treatment * ways + opened % ways
    shares = takes[opened % ways] / takes[opened % ways].sum(axis=0)
    treated = (tonnes * (1 - recyclable)).sum(axis=1)[:, None, :] * shares
    residue = treated * (1 - reduction[opened % ways])
    to_recycling = (residue * recycled[opened % ways]).sum(axis=(1, 2))
    to_disposal = residue.sum(axis=(1, 2)) - to_recycling
    to_recycling += (tonnes * recyclable).sum(axis=(1, 2))

    plants = _sites("treatment", treatment, ways, 0.6, treated.sum(axis=(1, 2)), random)
    for number, site in enumerate(plants):
        site["technology"] = f"method{number % ways + 1}"
        site["id"] += f"-{site['technology']}"
        site["cost_per_t"] += round(30 * float(reduction[number % ways].mean()), 1)
    _fit([plants[number] for number in opened], treated.sum(axis=2))
    recyclers = _sites("recycling", recycling, 1, 0.3, to_recycling, random)
    for site in recyclers:
        site["recovery"] = round(random.uniform(0.7, 0.95), 2)
    sure = recyclers[: math.ceil(0.4 * recycling)]
    _fit(sure, np.tile(to_recycling[:, None] / len(sure), len(sure)))
    to_disposal += to_recycling * np.mean([1 - site["recovery"] for site in sure])
    landfills = _sites("disposal", disposal, 1, 0.3, to_disposal, random)
    sure = landfills[: math.ceil(0.4 * disposal)]
    _fit(sure, np.tile(to_disposal[:, None] / len(sure), len(sure)))

    settings = {
        "study": "hazardous",
        "objectives": ["cost", "transport_risk", "site_risk"],
        "periods": periods,
        "cost_per_t_km": 0.5,
        "exposure_km": 4,
    }
    return draft_of(
        settings,
        customers=_customers(usual, recyclable, random),
        sites=[*plants, *recyclers, *landfills],
        residents=[{**_position(random), "population": round(random.lognormal(6, 1))} for _ in range(TOWNS)],
        technologies=[
            {
                "technology": f"method{way + 1}",
                "waste": f"w{waste + 1}",
                "mass_reduction": float(reduction[way, waste]),
                "recyclable_share": float(recycled[way, waste]),
            }
            for way, waste in np.argwhere(takes)
        ],
        generation=[
            {
                "customer": f"g{customer + 1}",
                "period": period + 1,
                "waste": f"w{waste + 1}",
                "tonnes": float(t),
            }
            for (period, customer, waste), t in np.ndenumerate(tonnes)
        ],
    )


def _position(random: Generator) -> Row:
    return {"x": round(random.uniform(0, SIDE_KM), 2), "y": round(random.uniform(0, SIDE_KM), 2)}


def _customers(usual: Tonnes, recyclable: Tonnes, random: Generator) -> list[Row]:
    return [
        {
            "id": f"g{number + 1}",
            **_position(random),
            **{f"waste_w{waste + 1}": round(tonnes, 1) for waste, tonnes in enumerate(amounts)},
            **{f"recyclable_w{waste + 1}": share for waste, share in enumerate(shares)},
            "storage": round(sum(amounts) * random.uniform(0.05, 0.15), 1),
            "holding_cost": round(random.uniform(2, 6), 1),
        }
        for number, (amounts, shares) in enumerate(zip(usual.tolist(), recyclable.tolist(), strict=True))
    ]


def _sites(role: str, places: int, each: int, needed: float, arising: Tonnes, random: Generator) -> list[Row]:
    """Sized so that sites for about the share `needed` of the places can take the mean period's tonnes."""
    usual, sites = arising.mean() / max(needed * places, 1.5), []
    for place in range(places):
        plot = {**_position(random), "population": round(random.uniform(200, 3000))}
        for _ in range(each):
            capacity = usual * random.uniform(0.7, 1.5)
            per_period = 20 * usual * (capacity / usual) ** 0.7 * random.uniform(0.7, 1.3)
            sites.append(
                {
                    "id": f"{role[0]}{place + 1}",
                    "role": role,
                    **plot,
                    "fixed_cost": round(per_period * len(arising)),
                    "cost_per_t": round(random.uniform(5, 15), 1),
                    "capacity": round(capacity, 1),
                    "min_throughput": round(capacity * random.uniform(0.2, 0.4), 1),
                    "storage": round(capacity * random.uniform(0.05, 0.2), 1),
                    "holding_cost": round(random.uniform(1, 4), 1),
                }
            )
    return sites


def _fit(sites: list[Row], loads: Tonnes) -> None:
    """Widens their limits to these loads, which are by period and site."""
    for site, load in zip(sites, loads.T, strict=True):
        site["capacity"] = max(site["capacity"], math.ceil(load.max()))
        site["min_throughput"] = min(site["min_throughput"], math.floor(load.min()))
