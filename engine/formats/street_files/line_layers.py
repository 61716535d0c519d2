"""A layer of lines, from GeoJSON, a shapefile or a GeoPackage, as streets."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from engine.formats.city_files.listing import DEGREES, GEOMETRY, Listing
from engine.formats.city_files.positions.projections import in_degrees
from engine.formats.city_files.reading import read_listings
from engine.formats.city_files.shapes import parse_shape
from engine.formats.street_files.line_columns import LineColumns
from engine.formats.street_files.street_map import (
    Road,
    Section,
    StreetMap,
    no_streets,
    sections_of,
    tables_of,
)
from engine.formats.street_files.street_options import Choices
from engine.plan.wording import counted
from engine.scenario.cells import CellError, number_text, parse_cell, parse_number
from engine.scenario.draft import Table
from engine.scenario.headers import column_for
from engine.scenario.problems import InputError, Problem
from engine.scenario.records import Position
from engine.travel.flat_map import FlatMap

GAP_KM = 0.001  # an end that stops this near another line joins it
SAME_POINT_KM = 0.00002
Lines = NDArray[np.object_]


def read_line_layer(name: str, data: bytes, choices: Choices) -> StreetMap:
    layers = [(listing, *_lines_in(listing)) for listing in read_listings(name, data)]
    # Of several layers, one of roads goes before one of railways or rivers.
    listing, lines, rows = max(layers, key=lambda one: (len(one[1]) > 0, _is_roads(one[0]), len(one[1])))
    if not len(lines):
        raise InputError(Problem("holds no lines with readable coordinates, so it is no street layer", name))
    lines = _in_degrees(lines, listing, choices.crs)
    columns = LineColumns(listing, choices)
    read = {row: columns.read(row) for row in dict.fromkeys(rows.tolist())}
    names = _names(listing)
    roads, outside = [], 0
    for line, row in zip(lines, rows.tolist(), strict=True):
        points = [Position(*point) for point in shapely.get_coordinates(line).tolist()]
        if (found := read[row]) and (not choices.area or any(choices.area.holds(*at) for at in points)):
            _check(found[1], listing, row)
            roads.append(Road(names[row], (), points if found[0].forward else points[::-1], found[1]))
        elif found:
            outside += 1
    notes = [*columns.notes(), *(f"{remark}." for remark in listing.remarks)]
    if len(layers) > 1:
        notes.insert(0, f"Of {len(layers)} layers, “{listing.name}” was read.")
    if other := len(listing.lines) - len(read) + len(listing.unread):
        notes.append(f"Left out as not being lines: {counted(other, 'row')}.")
    sections = sections_of(_joined(roads, choices.join_crossings)) if roads else []
    if not sections:
        raise no_streets(name, notes, outside)
    return StreetMap(name, *tables_of(sections, _shared_out(sections)), Table(), tuple(notes))


def _lines_in(listing: Listing) -> tuple[Lines, NDArray[np.intp]]:
    """Each line, and the index of its row."""
    holding = (header for header in listing.columns if "LINESTRING" in "".join(listing.sample(header, 20)))
    texts = listing.columns.get(GEOMETRY) or listing.columns.get(next(holding, ""), ())
    shapes = np.array(list(map(parse_shape, texts)), object)
    with np.errstate(all="ignore"):
        parts, rows = shapely.get_parts(shapes, return_index=True)
        lengths = shapely.length(parts)
    usable = (
        (shapely.get_type_id(parts) == shapely.GeometryType.LINESTRING) & (lengths > 0) & (lengths < np.inf)
    )
    return parts[usable], rows[usable]


def _is_roads(listing: Listing) -> bool:
    return any(word in listing.name.lower() for word in ("road", "street", "stra", "rout", "calle", "vial"))


def _in_degrees(lines: Lines, listing: Listing, crs: str) -> Lines:
    crs = crs.strip() or listing.crs or DEGREES
    lines = shapely.transform(lines, lambda points: in_degrees(points, crs))
    if not (np.abs(shapely.get_coordinates(lines)) <= (180, 90)).all():
        stated = "states no coordinate system" if crs == DEGREES else "does not fit its coordinate system"
        message = f"{stated}, and its figures are not degrees; name the system, such as EPSG:25832"
        raise InputError(Problem(message, listing.source))
    return lines


def _names(listing: Listing) -> list[str]:
    own = next((cells for header, cells in listing.columns.items() if header.lower() == "id"), ())
    usable = own and all(own) and len(set(own)) == len(own)
    return [f"street-{name}" for name in (own if usable else listing.lines)]


def _check(cells: Mapping[str, str], listing: Listing, row: int) -> None:
    for header, text in cells.items():
        try:
            if column := column_for("streets", header):
                parse_cell(column, text)
        except CellError as error:
            raise InputError(Problem(str(error), listing.source, listing.lines[row], header)) from None


def _joined(roads: Sequence[Road], at_crossings: bool) -> list[Road]:
    """Gives points one node where they coincide, and where an end all but touches another line."""
    flat_map = FlatMap(roads[0].points[0], geographic=True)
    lines = _with_corners_at_meetings(flat_map.lines([road.points for road in roads]), at_crossings)
    corners, owners = shapely.get_coordinates(lines, return_index=True)
    first = np.searchsorted(owners, np.arange(len(roads) + 1))
    ends, tree = np.concatenate([first[:-1], first[1:] - 1]), KDTree(corners)
    pairs = tree.query_pairs(SAME_POINT_KM, output_type="ndarray").tolist()
    for end, near in zip(ends.tolist(), tree.query_ball_point(corners[ends], GAP_KM), strict=True):
        pairs += [[end, other] for other in near if owners[other] != owners[end]]
    starts, others = np.array(pairs, np.intp).reshape(-1, 2).T
    _, nodes = connected_components(coo_array((np.ones(len(pairs)), (starts, others)), (len(corners),) * 2))
    positions = flat_map.positions(corners[np.unique(nodes, return_index=True)[1]])
    joined = []
    for index, road in enumerate(roads):
        own = [node for node, _ in groupby(nodes[first[index] : first[index + 1]].tolist())]
        joined.append(replace(road, nodes=own, points=[positions[node] for node in own]))
    return [road for road in joined if len(road.nodes) > 1]


def _with_corners_at_meetings(lines: Lines, at_crossings: bool) -> Lines:
    tree = shapely.STRtree(lines)
    ends = np.concatenate([shapely.get_point(lines, 0), shapely.get_point(lines, -1)])
    touching, touched = tree.query(ends, "dwithin", GAP_KM)
    points = ends[touching]
    if at_crossings:
        one, other = tree.query(lines, "crosses")
        crossings, pair = shapely.get_coordinates(
            shapely.intersection(lines[one], lines[other]), return_index=True
        )
        points, touched = np.append(points, shapely.points(crossings)), np.append(touched, one[pair])
    along = shapely.line_locate_point(lines[touched], points)
    inner = (along > SAME_POINT_KM) & (along < shapely.length(lines[touched]) - SAME_POINT_KM)
    wanted = defaultdict(list)
    for line, km in zip(touched[inner].tolist(), along[inner].tolist(), strict=True):
        wanted[line].append(km)
    lines = lines.copy()
    for line, places in wanted.items():
        corners = shapely.get_coordinates(lines[line])
        run = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(corners, axis=0).T))])
        lines[line] = shapely.linestrings(
            *(np.interp(np.union1d(run, places), run, axis) for axis in corners.T)
        )
    return lines


def _shared_out(sections: Sequence[Section]) -> Iterator[dict[str, str]]:
    """A line's waste, time and buildings go to its streets by their length."""
    lengths = shapely.length(FlatMap(sections[0].points[0], True).lines([one.points for one in sections]))
    whole: Counter[str] = Counter()
    for section, km in zip(sections, lengths, strict=True):
        whole[section.road.id] += km
    for section, km in zip(sections, lengths, strict=True):
        share, cells = km / whole[section.road.id], {}
        for header, text in section.road.cells.items() if share < 1 else ():
            if text and header.startswith(("waste_", "service_min", "buildings")):
                figures = [parse_number(part.strip()) * share for part in text.split("|")]
                cells[header] = "|".join(number_text(round(figure, 9)) for figure in figures)
        yield cells
