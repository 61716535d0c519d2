"""A cell that holds a shape: as WKT, as WKB in hexadecimal, or as GeoJSON."""

import re

import numpy as np
import shapely
from shapely.errors import ShapelyError

from engine.formats.sheets.nesting import is_json_too_deep, is_wkb_too_deep, too_deep_line

WKT = re.compile(
    r"(?:SRID=(\d{1,9}); ?)?((?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)\b", re.IGNORECASE
)
WKB = re.compile(r"0[01](?:[0-9A-Fa-f]{2}){20,}+")


def holds_shape(text: str) -> bool:
    return bool(WKT.match(text) or WKB.fullmatch(text) or (text[:1] == "{" and "coordinates" in text))


def is_too_deep(text: str) -> bool:
    if WKB.fullmatch(text):
        return is_wkb_too_deep(bytes.fromhex(text))
    if text[:1] == "{":
        return is_json_too_deep(text.replace("'", '"'))
    return too_deep_line(text.rpartition(";")[2]) is not None


def parse_shape(text: str) -> shapely.Geometry | None:
    """None for what is no shape, is damaged or curved, or is nested too deeply."""
    if not holds_shape(text) or is_too_deep(text):
        return None
    try:
        with np.errstate(all="ignore"):
            shape = _parsed(text)
            shapely.centroid(shape)  # GEOS reads curves, but refuses to measure them
    except (ShapelyError, NotImplementedError, ValueError):
        return None
    return shape


def _parsed(text: str) -> shapely.Geometry:
    if WKB.fullmatch(text):
        return shapely.from_wkb(text)
    if text[:1] == "{":
        return shapely.from_geojson(text.replace("'", '"'))
    return shapely.from_wkt(text.rpartition(";")[2])
