"""Cells as coordinates, in whichever system they are."""

import math
import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from engine.formats.city_files.shapes import WKB, WKT, holds_shape, parse_shape
from engine.formats.sheets.decimals import decimal_marks, with_points
from engine.scenario.cells import LONGEST_FIGURE, CellError, parse_number

Points = NDArray[np.float64]  # rows of east and north; NaN where there is none

_FIGURE = r"[-+]?\d+(?:\.\d*)?(?:[eE][-+]?\d+)?"
_POINT = re.compile(rf"POINT ?[ZM]* ?\( ?({_FIGURE}) ({_FIGURE})(?: \S+)* ?\)", re.IGNORECASE)
_PART = r"\d+(?:[.,]\d+)?"
_ANGLE = rf"(-)?({_PART}) ?(?:[°d: ] ?(?:({_PART}) ?(?:['m: ] ?(?:({_PART}) ?(?:\"|'')?)?)?)?)?"
_SEXAGESIMAL = re.compile(rf"([NSEWO])? ?{_ANGLE} ?([NSEWO])?")
_LETTERED = re.compile(r"([NSEW][^NSEW]+?)[,; ]+([NSEW][^NSEW]+)|([^NSEW]+[NSEW])[,; ]*([^NSEW]+[NSEW])")
_MARKS = str.maketrans("º˚′’´‘″”“−–\xa0", "°°''''\"\"\"-- ")
_LABELLED = re.compile(r"\b(lat|lon|lng)[a-z]*['\"]? ?[:=] ?['\"]?(-?\d+[.,]\d+)", re.IGNORECASE)
_BRACKETED = re.compile(rf"\(({_FIGURE}), ?({_FIGURE})\)$")
_COMMA_PAIR = re.compile(r"([-+]?\d+,\d+), ?([-+]?\d+,\d+)")
_PAIR = re.compile(r"([^\s;,/]+)(?: ?[,;/] ?| )([^\s;,/]+)(?:[, ] ?-?[\d.]+)?")
_WIDE_PAIR = re.compile(r"(.+?)(?: ?[;/|] ?|, | )([-+]?\d+(?:,\d+|°.*))")


class Pair(NamedTuple):
    first: float
    second: float
    ordered: bool = False  # east is known to be first, as in WKT


def parse_coordinate(text: str) -> float:
    """Decimal, or degrees, minutes and seconds; NaN if it is neither."""
    if len(text) > LONGEST_FIGURE:
        return math.nan
    try:
        number = float(text.replace(",", "."))
        return number if math.isfinite(number) and "_" not in text else math.nan
    except ValueError:
        pass
    try:
        return parse_number(text)
    except CellError:
        return _sexagesimal(text)


def parse_pair(text: str) -> Pair | None:
    """Two coordinates in one cell. A line or an area stands for its middle."""
    if point := _POINT.fullmatch(text):
        return _finite(Pair(float(point[1]), float(point[2]), True))
    if holds_shape(text):
        return _middle(text)
    if len(text) > LONGEST_FIGURE:
        return None
    plain = " ".join(text.translate(_MARKS).replace("，", ",").split())
    labelled = {label.lower() == "lat": figure for label, figure in _LABELLED.findall(plain)}
    if len(labelled) == 2:
        return _pair(labelled[False], labelled[True], True)
    if found := _BRACKETED.search(plain):
        return _pair(found[1], found[2])
    plain = plain.removeprefix("geo:").strip("()[]{} ")
    if found := _LETTERED.fullmatch(plain):
        halves = sorted(filter(None, found.groups()), key=lambda half: "N" in half or "S" in half)
        return _pair(halves[0], halves[1], True)
    if re.fullmatch(r"[-+]?\d+,\d+", plain):
        return None  # one number with a decimal comma
    for pattern in (_COMMA_PAIR, _WIDE_PAIR, _PAIR):
        if (found := pattern.fullmatch(plain)) and (pair := _pair(found[1], found[2])):
            return pair
    return None


def is_shape(text: str) -> bool:
    """Whether this is more than one point."""
    found = WKT.match(text)
    return bool(found) and "," in text


def srid_of(text: str) -> str:
    """The system that a cell states for itself, as PostGIS writes it."""
    found = WKT.match(text)
    code = int(found[1] or 0) if found else 0
    if WKB.fullmatch(text):
        code = shapely.get_srid(parse_shape(text))
    return f"EPSG:{code}" if code > 0 else ""


def points_of(columns: Sequence[Sequence[str]]) -> Points:
    """From a north and an east column, or one of pairs, which are north first unless they say otherwise."""
    if len(columns) == 1:
        pairs = [(parse_pair(cell) if cell else None) or Pair(math.nan, math.nan) for cell in columns[0]]
        return np.array([pair[:2] if pair.ordered else pair[1::-1] for pair in pairs]).reshape(-1, 2)
    points = _of_columns(columns)
    if np.count_nonzero(abs(points) > 360) > len(points) / 4:
        # In metres, 576,642 may be grouped; its neighbours tell.
        marks = decimal_marks([*columns[0], *columns[1]])
        points = _of_columns([with_points(cells, marks) for cells in columns])
    return points


def has_position(points: Points) -> NDArray[np.bool_]:
    """Systems write 0, 0 for a position that they do not know."""
    return np.logical_and(np.isfinite(points).all(axis=1), points.any(axis=1))


def _of_columns(columns: Sequence[Sequence[str]]) -> Points:
    north, east = ([parse_coordinate(cell) if cell else math.nan for cell in cells] for cells in columns)
    return np.column_stack([east, north])


def _pair(first: str, second: str, ordered: bool = False) -> Pair | None:
    return _finite(Pair(parse_coordinate(first.strip(", ")), parse_coordinate(second.strip(", ")), ordered))


def _finite(pair: Pair) -> Pair | None:
    return pair if math.isfinite(pair.first) and math.isfinite(pair.second) else None


def _sexagesimal(text: str) -> float:
    found = _SEXAGESIMAL.fullmatch(unicodedata.normalize("NFKC", text.translate(_MARKS)).strip())
    if not found:
        return math.nan
    before, minus, *parts, after = found.groups()
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts)
    # O is east in German and west in Spanish.
    if minutes >= 60 or seconds > 60 or degrees > 180 or "O" in (before, after):
        return math.nan
    return (degrees + minutes / 60 + seconds / 3600) * (-1 if minus or {before, after} & {"S", "W"} else 1)


def _middle(text: str) -> Pair | None:
    shape = parse_shape(text)
    with np.errstate(all="ignore"):
        middle = None if shape is None else shape.centroid
    return None if middle is None or middle.is_empty else _finite(Pair(middle.x, middle.y, True))
