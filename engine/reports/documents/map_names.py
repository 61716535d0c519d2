"""Where the names of rounds, sites and places stand on a map. Typst sets them, as it does all users' text."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from engine.plan.wording import shortened
from engine.reports.documents.canvas import INK
from engine.reports.documents.map_shapes import Area, Marker
from engine.reports.documents.place_names import PlaceName
from engine.reports.label_placement import (
    LINE_LENGTH,
    MOST_COVERED,
    Box,
    Label,
    area_of,
    is_crowded,
    is_wide,
    is_within,
    label_lines,
    place_labels,
)

PIXELS = 120  # to an inch: at this, the template's 6.5 pt are the 11 pixels of a name on the screen
EM, LINE = 11, 13
BOLD = 1.13  # times as wide
SITE = (-8, -8, 8, 8)  # the box of a site's marker
SCALE_BAR = (0, 0, 70, 36)
ROOM_FOR_A_PLACE = 13_000  # square pixels of the map for each place's name
FEW_PLACES = 3  # that any map may name


class Name(NamedTuple):
    x: float  # of its middle, as shares of the picture from its top left
    y: float
    lines: Sequence[str]
    kind: str  # round, site or place
    colour: str = INK
    angle: float = 0.0  # degrees anticlockwise


def name_map(
    axes: Axes, rounds: Sequence[Area], sites: Sequence[Marker], places: Sequence[PlaceName]
) -> list[Name]:
    """Sites choose first, then rounds, and places have the room that is left.

    On a crowded map, rounds lose their days, and then are named only where the name fits their area.
    Draws the lines to the names that stand aside.
    """
    to_pixels = PIXELS / axes.figure.dpi
    scale = axes.bbox.width * to_pixels / np.ptp(axes.get_xlim())

    def pixel(x: float, y: float) -> tuple[float, float]:
        return tuple(axes.transData.transform((x, y)) * to_pixels)

    labels, names = [], []
    for site in (one for one in sites if one.name):
        lines = label_lines(site.name)
        labels.append(Label(*pixel(site.x, site.y), *_size(lines, BOLD), 0, True))
        names.append(Name(0, 0, lines, "site"))
    frame: Box = tuple(np.array(axes.bbox.extents) * to_pixels)

    def have_room(with_days: bool) -> bool:
        mains = [
            Label(*pixel(*one.label_points[0]), *_size(_lines(one, with_days)), 0, True) for one in rounds
        ]
        return not is_crowded(mains, frame)

    has_days, has_room = have_room(with_days=True), have_room(with_days=False)
    for area in rounds:
        lines = _lines(area, has_days)
        for part, (point, room) in enumerate(zip(area.label_points, area.rooms, strict=True)):
            labels.append(Label(*pixel(*point), *_size(lines), room * scale, has_room and not part))
            names.append(Name(0, 0, lines, "round", area.colour))
    taken: list[Box] = [tuple(np.tile(pixel(one.x, one.y), 2) + SITE) for one in sites]
    taken.append(tuple(np.tile(frame[:2], 2) + SCALE_BAR))
    placed = []
    for at, place in place_labels(labels, taken, frame).items():
        placed.append(names[at]._replace(x=place.x, y=place.y))
        half = np.array(labels[at][2:4]) / 2
        taken.append((*(place[:2] - half), *(place[:2] + half)))
        if place.is_aside:
            half -= (4, 2)  # under the plate, which may be smaller
            ends = np.array([labels[at][:2], np.clip(labels[at][:2], place[:2] - half, place[:2] + half)])
            line = axes.transData.inverted().transform(ends / to_pixels)
            look = {"linewidth": 0.4, "markersize": 1.4, "markevery": [0], "zorder": 4.8}
            axes.plot(*line.T, "o-", color=INK, **look)  # type: ignore[arg-type]
    said = {" ".join(name.lines).casefold() for name in placed}
    spots = [PlaceName(*pixel(*one[:2]), *one[2:]) for one in places if one.text.casefold() not in said]
    placed += _places(spots, taken, frame)
    width, height = np.array(axes.figure.bbox.size) * to_pixels
    return [name._replace(x=name.x / width, y=1 - name.y / height) for name in placed]


def _places(spots: Sequence[PlaceName], taken: list[Box], frame: Box) -> Iterator[Name]:
    """A street's name lies along it, and a town's just above or below it."""
    points = np.array([spot[:2] for spot in spots if is_within(frame, spot.x, spot.y)] or [(0, 0)])
    spread = np.prod(np.ptp(points, axis=0) + math.sqrt(ROOM_FOR_A_PLACE) / 2)  # a town may fill little
    left = max(min(spread, area_of(frame)) // ROOM_FOR_A_PLACE, FEW_PLACES)
    for x, y, text, angle in spots:
        if sum(map(area_of, taken)) > MOST_COVERED * area_of(frame):
            return
        lines = label_lines(text) if angle is None else [" ".join(label_lines(text))]
        width, height = _size(lines)
        cos, sin = (abs(turn(math.radians(angle or 0))) for turn in (math.cos, math.sin))
        across, up = width * cos + height * sin, width * sin + height * cos
        for lift in [side * (up / 2 + gap) for gap in (2, 12) for side in (1, -1)] if angle is None else [0]:
            if left and place_labels([Label(x, y + lift, across, up, across, False)], taken, frame):
                taken.append((x - across / 2, y + lift - up / 2, x + across / 2, y + lift + up / 2))
                left -= 1
                yield Name(x, y + lift, lines, "place", angle=angle or 0.0)
                break


def _lines(area: Area, with_days: bool) -> list[str]:
    return label_lines(area.name) + ([shortened(area.days, LINE_LENGTH)] if area.days and with_days else [])


def _size(lines: Sequence[str], stretch: float = 1) -> tuple[float, float]:
    return stretch * max(map(_width, lines)) + 8, LINE * len(lines) + 3


def _width(line: str) -> float:
    """Roughly, since only typst knows the font of every script."""

    def ems(letter: str) -> float:
        if is_wide(letter) or letter in "MWmw…@%":
            return 1.0
        return 0.33 if letter in " Iijl.,'" else 0.7 if letter.isupper() else 0.62

    return EM * sum(map(ems, line))
