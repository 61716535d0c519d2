"""The test family of Jolai, Eskandari and Memari: the collection family with queues at the plants."""

import math

from numpy.random import Generator

from engine.scenario.draft import Draft
from engine.scenario.from_rows import draft_of
from engine.scenario.generators.collection import SETTINGS
from engine.scenario.generators.square_town import Ranges, Size, draw_tables

# Customers, depots, plots.
SIZES = (
    (5, 5, 5), (5, 6, 5), (6, 6, 6), (6, 5, 5), (7, 6, 5),
    (8, 6, 6), (9, 5, 5), (10, 9, 6), (10, 10, 10), (11, 5, 5),
    (11, 10, 10), (12, 5, 5), (12, 10, 10), (13, 5, 5), (14, 5, 5),
)  # fmt: skip
WASTES = 4
BUSIEST = 0.85


def draw(size: int, random: Generator) -> Draft:
    customers, depots, plots = SIZES[size - 1]
    ranges = Ranges(
        waste=lambda: random.poisson(100),
        opening_cost=(100, 1000),
        contractor_cost=(10, 100),
        loading_min=(1, 10),
    )
    tables = draw_tables(Size(customers, WASTES, depots, plots), ranges, random)
    for plant in tables["sites"][depots:]:
        arriving = sum(customer[f"waste_{plant['accepts']}"] for customer in tables["customers"])
        served_an_hour = random.poisson(1000)
        plant["unload_min"] = round(60 / served_an_hour, 6)
        plant["bays"] = math.ceil(arriving / (BUSIEST * served_an_hour))
    return draft_of({**SETTINGS, "queue": "tonnes", "queue_hours": 1}, **tables)
