"""Which declared column each header of a table stands for."""

from functools import cache
from math import inf

from engine.scenario.cells import key_of
from engine.scenario.columns import Column, Kind, columns_of
from engine.scenario.records import TABLES
from engine.scenario.settings import Settings
from engine.scenario.spelling import nearest

NOTE = "note_"  # columns with this prefix are the planner's own: kept, and never read

CALENDAR = ("visits", "days", "today_days")
COORDINATES = {
    "lat": Column(Kind.NUMBER, "Latitude (WGS84).", unit="°", low=-90, high=90, header="lat"),
    "lon": Column(Kind.NUMBER, "Longitude (WGS84).", unit="°", low=-180, high=180, header="lon"),
    "x": Column(Kind.NUMBER, "East, on a plane.", unit="km", low=-inf, header="x"),
    "y": Column(Kind.NUMBER, "North, on a plane.", unit="km", low=-inf, header="y"),
}
_OTHER_NAMES = {"latitude": "lat", "longitude": "lon", "lng": "lon", "long": "lon"}


def standard_header(header: str) -> str:
    key = key_of(header)
    if key.startswith(NOTE):
        return NOTE + header.strip()[len(NOTE) :]
    return _OTHER_NAMES.get(key, key)


def is_note(header: str) -> bool:
    return header.startswith(NOTE) or header in ("note", "notes", "comment", "comments")


@cache
def plain_columns(table: str) -> dict[str, Column]:
    """By header: the columns that are not families, with a position as its coordinates."""
    found: dict[str, Column] = {}
    for column in columns_of(TABLES[table].record):
        if column.kind is Kind.POSITION:
            found |= COORDINATES
        elif not column.family:
            found[column.header] = column
    return found


def families(table: str) -> list[Column]:
    return [column for column in columns_of(TABLES[table].record) if column.family]


def column_for(table: str, header: str) -> Column | None:
    """The declaration behind a standard header, such as that of `waste` for waste_paper."""
    if header in plain_columns(table):
        return plain_columns(table)[header]
    return next((column for column in families(table) if header[:-1].startswith(f"{column.header}_")), None)


def setting_column(name: str) -> Column | None:
    return next((column for column in columns_of(Settings) if column.header == name), None)


def came_later(table: str, header: str) -> bool:
    column = column_for(table, header)
    return column is not None and column.later


def is_calendars(table: str, header: str) -> bool:
    column = column_for(table, header)
    return column is not None and column.header in ("visits", "days", "today_days")


def own_column_hint(table: str, header: str) -> str:
    """The end of a message about a cell."""
    return f". A column of your own can be named {NOTE}{header}" if came_later(table, header) else ""


def meant_header(table: str, header: str) -> str | None:
    """The header for which an unknown one is probably a slip."""
    member = header.replace("-", "_").partition("_")[2] or "mixed"
    prefix = header.replace("-", "_").partition("_")[0]
    plain = nearest(header, plain_columns(table))
    family = nearest(prefix, [column.header for column in families(table)])
    if family and (not plain or "_" in header):
        return f"{family}_{member}"
    shuffled = (known for known in plain_columns(table) if sorted(known) == sorted(header))
    # capacity (t), max_hours_per_day
    longer = (known for known in plain_columns(table) if len(known) > 4 and header.startswith(f"{known}_"))
    return plain or next(shuffled, None) or next(longer, None)
