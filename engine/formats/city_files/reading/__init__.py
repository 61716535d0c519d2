"""A city's file as listings. Its content, not its name, says what format it has."""

from pathlib import PurePosixPath

from engine.formats.city_files.listing import Listing
from engine.formats.city_files.reading.grids import listing_of_sheet
from engine.formats.city_files.reading.json_files import read_json
from engine.formats.city_files.reading.layers import GEOPACKAGE, SHAPES, read_geopackage, read_shapefile
from engine.formats.city_files.reading.placemarks import declared_encoding, read_placemarks
from engine.formats.city_files.shapes import holds_shape, is_too_deep
from engine.formats.sheets.decoding import decode
from engine.formats.sheets.delimited import read_delimited, without_fence
from engine.formats.sheets.limits import Archive, check_lengths, check_size, is_zip
from engine.formats.sheets.nesting import MOST_LEVELS, TOO_DEEP
from engine.formats.sheets.workbooks import is_workbook, read_workbook
from engine.scenario.problems import InputError, Problem

SUFFIXES = (
    *("csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods"),
    *("json", "jsonl", "geojson", "kml", "kmz", "gpx", "gpkg", "zip"),
)


def read_listings(name: str, data: bytes, encoding: str | None = None) -> list[Listing]:
    """One for each sheet or layer that has rows."""
    check_size(name, len(data))
    packed = is_zip(data) and not is_workbook(name, data)
    found = _of_archive(name, data, encoding) if packed else _of_file(name, data, encoding)
    listings = [listing for listing in found if listing.lines]
    if not listings:
        raise InputError(Problem("has no rows to read", name))
    for listing in listings:
        _check_cells(listing)
    return listings


def _check_cells(listing: Listing) -> None:
    for header, cells in listing.columns.items():
        for line, cell in zip(listing.lines, cells, strict=True):
            if len(cell) > MOST_LEVELS:
                check_lengths(listing.source, line, [cell])
                if holds_shape(cell) and is_too_deep(cell):
                    raise InputError(Problem(TOO_DEEP, listing.source, line, header))


def _of_file(name: str, data: bytes, encoding: str | None) -> list[Listing]:
    if is_workbook(name, data):
        return [listing_of_sheet(sheet) for sheet in read_workbook(name, data) if sheet.rows]
    if data.startswith(GEOPACKAGE):
        return read_geopackage(name, data)
    if data.startswith(SHAPES) or name.lower().endswith(".dbf"):
        raise InputError(
            Problem("is one part of a shapefile; zip its .shp, .shx, .dbf and .prj together", name)
        )
    text, remarks = decode(data, name, encoding or declared_encoding(data))
    start = without_fence(text).lstrip()[:200]
    if start.startswith("<"):
        listings = read_placemarks(name, without_fence(text))
    elif _is_json(name, start):
        listings = read_json(name, without_fence(text))
    else:
        sheet = read_delimited(text, name)
        listings = [listing_of_sheet(sheet)] if sheet.rows else []
    for listing in listings:
        listing.remarks += remarks
    return listings


def _is_json(name: str, start: str) -> bool:
    """A table's first header may be in brackets too."""
    opening = "".join(start.split())[:2]
    return opening in ('{"', "{}", "[{", "[[", "[]") or name.lower().endswith(("json", "jsonl"))


def _of_archive(name: str, data: bytes, encoding: str | None) -> list[Listing]:
    archive = Archive(name, data)
    listings, problems = list[Listing](), list[Problem]()
    for path in archive.members:
        try:
            found = _of_member(archive, path, encoding)
        except InputError as error:
            problems += error.problems
            continue
        for listing in found:
            listing.name = f"{path}: {listing.name}" if listing.name else str(path)
        listings += found
    if not listings:
        raise InputError(problems or Problem("holds no table, shapefile or other map file", name))
    for listing in listings:
        listing.remarks += [Problem(one.message, one.source, one.row, is_warning=True) for one in problems]
    return listings


def _of_member(archive: Archive, path: PurePosixPath, encoding: str | None) -> list[Listing]:
    source, suffix = f"{archive.name}, {path.name}", path.suffix.lower()
    if suffix == ".shp":
        parts = {
            part.suffix.lower(): archive.read(part)
            for part in archive.members
            if str(part.with_suffix("")).lower() == str(path.with_suffix("")).lower()
        }
        return read_shapefile(source, parts, encoding)
    if suffix[1:] not in SUFFIXES or suffix in (".zip", ".kmz"):
        return []
    data = archive.read(path)
    check_size(source, len(data))
    return _of_file(source, data, encoding)
