"""The names by which a reader finds the way on a map: the scenario's own towns, quarters and streets."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from engine.arrays import Floats
from engine.scenario.records import Customer, Position, Street
from engine.scenario.scenario import Scenario

Flatten = Callable[[Sequence[Position]], Floats]

NUMBERS = re.compile(r"\S*\d\S*")  # of a house or a bin
DETAIL = re.compile(r",|\s\(|(?<=\w{3})\s?/")  # begins a note or a second street; "C/ Mayor" has neither
COMPACT = 0.28  # the share of the map's length within which most stops of one name lie, if it is a place's
MOST_TOWNS = 60  # with more customers, they are bins, and the streets' own names say more
MOST = 300


class PlaceName(NamedTuple):
    x: float
    y: float
    text: str
    angle: float | None = None  # of a street, in degrees anticlockwise from east


def place_names(scenario: Scenario, flatten: Flatten) -> list[PlaceName]:
    """The most important first."""
    streets = list(_streets(scenario.streets, flatten))
    has_towns = not streets or len(scenario.customers) <= MOST_TOWNS
    towns = list(_quarters(scenario.customers, flatten)) if has_towns and scenario.customers else []
    return [*towns, *streets][:MOST]


def _quarters(customers: Sequence[Customer], flatten: Flatten) -> Iterator[PlaceName]:
    """ "Abbey Fields 1" to "Abbey Fields 30" name a place; "Litter basket", all over the town, does not."""
    points, members = flatten([one.position for one in customers]), defaultdict(list)
    for at, customer in enumerate(customers):
        name = " ".join(NUMBERS.sub("", DETAIL.split(customer.name)[0]).split()).strip(" -–#.:")
        if len(name) > 2:
            members[name].append(at)
    reach = COMPACT * np.ptp(points, axis=0).max()

    def weight(name: str) -> tuple[float, int]:
        return sum(customers[at].population or 0 for at in members[name]), len(members[name])

    for name in sorted(members, key=weight, reverse=True)[:MOST]:
        own = points[members[name]]
        distances = np.linalg.norm(own - np.median(own, axis=0), axis=1)
        if np.quantile(distances, 0.8) <= reach:
            x, y = own[distances.argmin()].tolist()
            yield PlaceName(x, y, name)


def _streets(streets: Sequence[Street], flatten: Flatten) -> Iterator[PlaceName]:
    """The longest, each on its longest straight piece."""
    by_name = defaultdict(list)
    for street in streets:
        if street.name and street.shape:
            by_name[street.name].append(street)
    for name in sorted(by_name, key=lambda name: -sum(one.km for one in by_name[name]))[:MOST]:
        course = flatten(max(by_name[name], key=lambda one: one.km).shape)
        steps = np.diff(course, axis=0)
        at = int(np.linalg.norm(steps, axis=1).argmax())
        x, y = (course[at] + steps[at] / 2).tolist()
        yield PlaceName(x, y, name, (math.degrees(math.atan2(steps[at, 1], steps[at, 0])) + 90) % 180 - 90)
