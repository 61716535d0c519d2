"""The names of areas on a map: how they are shortened, and where they go so that none touches another."""

import math
import re
import textwrap
import unicodedata
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from engine.arrays import Floats
from engine.plan.wording import shortened

SCRIPT = Path(__file__).with_suffix(".js")  # places them in a browser, by the same rule
LINE_LENGTH = 16  # Latin letters
MOST_NAMED = 80  # rounds in view
MOST_COVERED = 0.2  # the share of a map that their names may hide
NUMBERED = re.compile(r"\d+-\d")  # as in "16-2", which is one number
STEP, STEPS = 12, 12  # outwards from a label's point
MOST_AVOIDED = 500  # areas; a tangle may have a part for each stop
TURNS = (0, 8, 1, 7, 9, 15, 2, 6, 10, 14, 3, 5, 11, 13, 4, 12)  # in sixteenths; sideways is tried first

Box = tuple[float, float, float, float]  # the least x and y, and the greatest


class Label(NamedTuple):
    """In pixels."""

    x: float
    y: float
    width: float
    height: float
    room: float  # from its point to its area's edge
    is_main: bool  # of a round's chief part, which is named even if the name has to stand aside


class Place(NamedTuple):
    x: float
    y: float
    is_aside: bool  # it needs a line to its point


def label_lines(name: str) -> list[str]:
    whole = " ".join(name.split())
    length = LINE_LENGTH * len(whole) // (len(whole) + sum(map(is_wide, whole))) if whole else 1
    first, *rest = textwrap.wrap(whole, length, break_on_hyphens=not NUMBERED.match(whole)) or [""]
    return [first, shortened(whole[len(first) :].lstrip(), length + 2)] if rest else [first]


def is_wide(letter: str) -> bool:
    """Twice as wide as a Latin one, as in Chinese."""
    return unicodedata.east_asian_width(letter) in ("W", "F")


def is_crowded(labels: Sequence[Label], frame: Box) -> bool:
    """On a crowded map, a round is named only where the name fits its area."""
    covered = [one.width * one.height for one in labels if one.is_main and is_within(frame, one.x, one.y)]
    return len(covered) > MOST_NAMED or sum(covered) > MOST_COVERED * area_of(frame)


def is_within(frame: Box, x: float, y: float) -> bool:
    return frame[0] < x < frame[2] and frame[1] < y < frame[3]


def area_of(box: Box) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])


def place_labels(labels: Sequence[Label], obstacles: Sequence[Box], frame: Box) -> dict[int, Place]:
    """By their index, for those that find a place."""
    shown = {at: one for at, one in enumerate(labels) if is_within(frame, one.x, one.y)}
    mains = [at for at, one in shown.items() if one.is_main]
    points = _boxes([_around(labels[at].x, labels[at].y, 3, 3) for at in mains])
    largest = sorted(shown.values(), key=lambda one: -one.room)[:MOST_AVOIDED]
    areas = _boxes([_around(one.x, one.y, 1.4 * one.room + 3, 1.4 * one.room + 3) for one in largest])
    taken, placed = list(obstacles), {}
    lines: list[Floats] = []

    def put(at: int, place: Place, avoided: Floats) -> bool:
        box = _around(place.x, place.y, labels[at].width / 2 + 1, labels[at].height / 2 + 1)
        is_framed = box[0] >= frame[0] and box[1] >= frame[1] and box[2] <= frame[2] and box[3] <= frame[3]
        if not is_framed or _meets(avoided, box) or _meets(_boxes(taken), box):
            return False
        taken.append(box)
        placed[at] = place
        return True

    def on_its_point(at: int) -> bool:
        return put(at, Place(labels[at].x, labels[at].y, False), points[np.not_equal(mains, at)])

    def inside(at: int) -> bool:
        return labels[at].width <= 4 * labels[at].room + 12 * labels[at].is_main and on_its_point(at)

    def line_to(at: int, place: Place) -> Floats:
        """As a row of dots, from the label's point to the nearest point of its box."""
        start, half = np.array(labels[at][:2]), np.array(labels[at][2:4]) / 2
        end = np.clip(start, place[:2] - half, place[:2] + half)
        return np.tile(np.linspace(start, end, math.ceil(math.dist(start, end) / 6) + 1), 2)

    def aside(at: int, may_cross: bool) -> bool:
        x, y, width, height, *_ = labels[at]
        places = (
            Place(x + math.cos(angle) * (far + width / 2), y + math.sin(angle) * (far + height / 2), True)
            for far in range(STEP, STEP * STEPS + 1, STEP)
            for angle in (turn * math.pi / 8 for turn in TURNS)
        )
        names, avoided = _boxes(taken[len(obstacles) :]), areas if may_cross else np.vstack([areas, *lines])
        for place in places:
            if _meets(avoided, _around(place.x, place.y, width / 2, height / 2)):
                continue
            line = line_to(at, place)
            if (may_cross or not any(_meets(names, dot) for dot in line)) and put(at, place, avoided):
                lines.append(line)
                return True
        return False

    left = [at for at in mains if not inside(at)]
    for may_cross in (False, True):  # whether its line may run under other names
        left = [at for at in left if not aside(at, may_cross)]
    for at in left:
        on_its_point(at)
    for at in shown:
        if not labels[at].is_main:
            inside(at)
    return placed


def _around(x: float, y: float, across: float, up: float) -> Box:
    return x - across, y - up, x + across, y + up


def _boxes(boxes: Sequence[Box]) -> Floats:
    return np.array(boxes, float).reshape(-1, 4)


def _meets(boxes: Floats, box: Box) -> bool:
    return bool(((boxes[:, :2] < box[2:]) & (boxes[:, 2:] > box[:2])).all(axis=1).any())
