"""Files made in memory, and a city's file taken through the import."""

import io
import zipfile

import openpyxl

from engine.formats.city_files.conversion import import_rows
from engine.formats.city_files.corrections import Corrections, corrected
from engine.formats.city_files.reading import read_listings


def zip_of(files):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def workbook_of(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(packed := io.BytesIO())
    return packed.getvalue()


def understood(content, file="list.csv", **corrections):
    """The listing and the choices."""
    data = content.encode() if isinstance(content, str) else content
    return corrected(read_listings(file, data), Corrections(**corrections))


def imported(content, file="list.csv", **corrections):
    return import_rows(*understood(content, file, **corrections))


def cells(result, header):
    return [row[header] for row in result.table.records()]


def positions(result):
    """Latitude and longitude of each row in turn, flat, for `pytest.approx`."""
    return [float(row[header]) for row in result.table.records() for header in ("lat", "lon")]
