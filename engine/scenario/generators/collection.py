"""The test family of Rabbani, Farrokhi-Asl and Asgarian (2017)."""

from numpy.random import Generator

from engine.scenario.draft import Draft
from engine.scenario.from_rows import draft_of
from engine.scenario.generators.square_town import Ranges, Size, draw_tables

# Customers, wastes, depots, plots.
SIZES = (
    (10, 4, 10, 10), (10, 4, 20, 20), (10, 4, 5, 5), (12, 4, 5, 5), (12, 4, 10, 10),
    (15, 4, 10, 10), (15, 3, 15, 15), (20, 3, 10, 10), (20, 5, 5, 5), (20, 5, 10, 15),
    (40, 3, 10, 10), (40, 4, 15, 15), (45, 5, 10, 10), (50, 3, 10, 10), (50, 5, 10, 10),
    (75, 2, 10, 10), (75, 4, 10, 10), (75, 4, 15, 15), (100, 4, 10, 10), (100, 5, 20, 20),
)  # fmt: skip
SETTINGS = {"study": "collection", "objectives": ["cost", "clearance"], "one_plant_per_waste": True}


def draw(size: int, random: Generator) -> Draft:
    ranges = Ranges(
        waste=lambda: random.uniform(0, 10),
        opening_cost=(0, 1000),
        contractor_cost=(0, 100),
        loading_min=(0, 10),
    )
    return draft_of(SETTINGS, **draw_tables(Size(*SIZES[size - 1]), ranges, random))
