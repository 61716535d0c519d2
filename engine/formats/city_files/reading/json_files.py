"""JSON as listings: GeoJSON, ArcGIS features, and any list of records, however deep it lies."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

import shapely
from shapely.errors import ShapelyError

from engine.formats.city_files.listing import GEOMETRY, Listing
from engine.formats.city_files.reading.grids import listing_of_sheet
from engine.formats.sheets.nesting import check_json
from engine.formats.sheets.sheet import Sheet
from engine.formats.sheets.workbooks import cell_text
from engine.scenario.problems import InputError, Problem

DEEPEST = 6
WRAPPERS = ("properties", "attributes", "fields", "tags")  # hold a record's own columns

# What is left of an emoji when a field is cut short; it could be read, but never saved.
_HALF_A_LETTER = re.compile(r"(\\\\|\\ud[89ab]\w\w\\ud[c-f]\w\w)|\\ud[89a-f]\w\w", re.IGNORECASE)
_SPACE = re.compile(r"[\s\x1e]*")


def read_json(source: str, text: str) -> list[Listing]:
    listings = []
    for name, rows, holder in _lists(_parse(source, _HALF_A_LETTER.sub(r"\1", text)), "", {}, 0):
        if all(isinstance(row, list) for row in rows):
            listings.append(_of_arrays(name, source, rows, holder))
        else:
            records = [_record(row) for row in rows]
            listings.append(Listing.of_records(name, source, records, _stated_crs(holder, rows[0])))
    if len(listings) == 1:
        listings[0].name = ""
    return listings


def _parse(source: str, text: str) -> Any:
    """One document, or one on each line."""
    check_json(source, text)
    decoder = json.JSONDecoder(strict=False)
    documents, at = [], 0
    try:
        while (at := _after_space(text, at)) < len(text):
            document, at = decoder.raw_decode(text, at)
            documents.append(document)
    except json.JSONDecodeError as error:
        message = f"is damaged or cut short: it is not JSON ({error.msg.lower()}, column {error.colno})"
        raise InputError(Problem(message, source, error.lineno)) from None
    except ValueError:
        raise InputError(Problem("has a number of endless length", source)) from None
    return documents[0] if len(documents) == 1 else documents


def _after_space(text: str, at: int) -> int:
    found = _SPACE.match(text, at)
    return found.end() if found else at


def _lists(
    node: Any, name: str, holder: Mapping[str, Any], depth: int
) -> Iterator[tuple[str, list[Any], Any]]:
    if isinstance(node, list):
        if node and all(isinstance(row, dict) and isinstance(row.get("features"), list) for row in node):
            for number, collection in enumerate(node, 1):
                yield from _lists(collection, f"{name} {number}".strip(), holder, depth + 1)
        elif any(isinstance(row, dict | list) for row in node):
            yield name, node, holder
    elif isinstance(node, dict) and depth < DEEPEST:
        members = list(node.values())
        if node.get("type") == "Feature":
            yield name, [node], node
        elif columns := _as_columns(members):
            yield name, [dict(zip(node, row, strict=True)) for row in zip(*columns, strict=True)], holder
        elif len(members) > 1 and all(isinstance(one, dict) for one in members) and _alike(members):
            yield name, [{"id": key, **member} for key, member in node.items()], holder
        else:
            found = [
                one
                for key, value in node.items()
                for one in _lists(value, f"{name}.{key}".lstrip("."), node, depth + 1)
            ]
            yield from found or ([(name, [node], node)] if not depth and "features" not in node else [])


def _as_columns(members: list[Any]) -> list[list[Any]]:
    """The cells of each member, if these are the columns of a table, as pandas and R write them."""
    columns = [
        list(one.values()) if isinstance(one, dict) and set(one) == set(map(str, range(len(one)))) else one
        for one in members
    ]
    is_table = len(columns) > 1 and all(
        isinstance(one, list) and len(one) == len(columns[0]) for one in columns
    )
    return (
        columns
        if is_table and not any(isinstance(cell, dict | list) for one in columns for cell in one[:1])
        else []
    )


def _alike(members: list[dict[str, Any]]) -> bool:
    """Whether these are records by their ids, rather than the parts of a document."""
    return bool(set(members[0]).intersection(*members[1:20])) and "features" not in members[0]


def _record(row: Any) -> dict[str, str]:
    if not isinstance(row, dict):
        return {"value": cell_text(row)}
    record: dict[str, str] = {}
    for key, value in row.items():
        if key in WRAPPERS and isinstance(value, dict):
            continue
        if key.lower() == GEOMETRY and isinstance(value, dict | None):
            record[GEOMETRY] = _wkt(value or {})
        elif not (key == "type" and value == "Feature"):
            _flatten(key, value, record, 0)
    for wrapper in WRAPPERS:
        for key, value in row[wrapper].items() if isinstance(row.get(wrapper), dict) else ():
            _flatten(f"{wrapper}.{key}" if key == GEOMETRY else key, value, record, 0)
    return record


def _flatten(key: str, value: Any, record: dict[str, str], depth: int) -> None:
    if isinstance(value, dict) and "coordinates" in value and "type" in value:
        record[key] = _wkt(value)
    elif isinstance(value, dict) and depth < DEEPEST:
        for inner, member in value.items():
            _flatten(f"{key}.{inner}", member, record, depth + 1)
    elif isinstance(value, list):
        record[key] = ", ".join(map(cell_text, value))
    else:
        record[key] = cell_text(value)


def _wkt(geometry: Mapping[str, Any]) -> str:
    """What is no shape comes back as it was written, to be listed with its row."""
    point = geometry.get("coordinates") if geometry.get("type") == "Point" else None
    for east, north in (("x", "y"), ("lon", "lat"), ("lng", "lat"), ("longitude", "latitude")):
        if east in geometry and north in geometry:
            point = [geometry[east], geometry[north]]
    if isinstance(point, list) and len(point) >= 2:
        return "" if point[0] is None else f"POINT ({point[0]} {point[1]})"
    if not geometry:
        return ""
    for key, kind in (("rings", "Polygon"), ("paths", "MultiLineString"), ("points", "MultiPoint")):
        if key in geometry:
            geometry = {"type": kind, "coordinates": geometry[key]}
    try:
        return shapely.from_geojson(json.dumps(geometry)).wkt
    except ShapelyError:
        return json.dumps(geometry)


def _stated_crs(holder: Mapping[str, Any], first: Any) -> str:
    """A GeoJSON file that states none should be in degrees, but the values have the last word."""
    geometry = first.get(GEOMETRY) if isinstance(first, dict) else None
    for within in (holder, geometry if isinstance(geometry, dict) else {}):
        match within:
            case {"crs": {"properties": {"name": str(name)}}} | {"crs": str(name)}:
                return name
            case (
                {"crs": {"properties": {"code": code}}}
                | {"spatialReference": {"latestWkid": code}}
                | {"spatialReference": {"wkid": code}}
            ):
                return f"EPSG:{code}"
            case {"spatialReference": {"wkt": str(text)}}:
                return text
    return ""


def _of_arrays(name: str, source: str, rows: list[list[Any]], holder: Any) -> Listing:
    """Rows as arrays, whose columns may be named beside them, as pandas, CKAN and Socrata do."""
    match holder:
        case (
            {"columns": list(named)} | {"fields": list(named)} | {"meta": {"view": {"columns": list(named)}}}
        ):
            headers = [one.get("name", one.get("id")) if isinstance(one, dict) else one for one in named]
            records = [_record(dict(zip(map(str, headers), row, strict=False))) for row in rows]
            return Listing.of_records(name, source, records)
    cells = [list(map(cell_text, row)) for row in rows]
    return listing_of_sheet(Sheet(name, source, cells, range(1, len(rows) + 1)))
