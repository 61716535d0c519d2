"""GeoPackages and shapefiles as listings, through GDAL."""

import codecs
import re
import tempfile
import warnings
from collections.abc import Mapping
from pathlib import Path

import shapely

from engine.formats.city_files.listing import GEOMETRY, Listing, distinct_headers
from engine.formats.sheets.decoding import guess_encoding
from engine.formats.sheets.limits import MOST_ROWS, check_rows
from engine.formats.sheets.workbooks import cell_text
from engine.scenario.problems import InputError, Problem

GEOPACKAGE = b"SQLite format 3\0"
SHAPES = b"\0\0\x27\x0a"
SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj")
VAGUE_CODE_PAGES = (0, 0x57)  # in byte 29 of a .dbf: none, and "that of the computer that wrote it"


def read_geopackage(source: str, data: bytes) -> list[Listing]:
    if b"gpkg_contents" not in data:
        raise InputError(Problem("is a database, but not a GeoPackage", source))
    return _read(source, {".gpkg": data}, ".gpkg", None)


def read_shapefile(source: str, parts: Mapping[str, bytes], encoding: str | None) -> list[Listing]:
    if ".shx" not in parts:
        raise InputError(Problem("lacks its .shx file; zip the .shp, .shx, .dbf and .prj together", source))
    if not parts[".shp"].startswith(SHAPES):
        raise InputError(Problem("is damaged, or is not a shapefile", source))
    table = parts.get(".dbf", b"")
    if not encoding and ".cpg" in parts:
        encoding = _code_page(parts[".cpg"])
    if not encoding and len(table) > 32:
        cells = table[int.from_bytes(table[8:10], "little") :]
        try:
            encoding = None if cells.decode().isascii() else "UTF-8"
        except UnicodeError:
            encoding = guess_encoding(cells) if table[29] in VAGUE_CODE_PAGES else None
    known = {suffix: parts[suffix] for suffix in SHAPEFILE_PARTS if suffix in parts}
    if ".prj" in known:  # GDAL stumbles over an accent in a system's name
        known[".prj"] = known[".prj"].decode("ascii", "ignore").encode()
    (listing,) = _read(source, known, ".shp", encoding)
    listing.name = ""
    return [listing]


def _code_page(stated: bytes) -> str | None:
    """What a .cpg file names, such as UTF-8, 65001, ANSI 1251 or 88591. GDAL misreads some of these."""
    name = re.sub(
        r"^(ANSI|OEM) ?(?=\d)", "", re.sub(r"[^ -~]", "", stated[:40].decode("latin-1")).strip().upper()
    )
    name = re.sub(r"^(?:8859-?|2859)(?=\d)", "ISO-8859-", name)
    try:
        b" ".decode(name := f"CP{name}" if name.isdigit() else name, "ignore")
    except (LookupError, UnicodeError):
        return None
    return "UTF-8" if codecs.lookup(name).name.startswith("utf-8") else name


def _read(source: str, files: Mapping[str, bytes], main: str, encoding: str | None) -> list[Listing]:
    import pyogrio  # slow to load, and most files do without it
    from pyogrio.errors import DataLayerError, DataSourceError

    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        # Our own names, so that nothing in a zip can choose where it is written.
        for suffix, data in files.items():
            Path(folder, f"layer{suffix}").write_bytes(data)
        path = Path(folder, f"layer{main}")
        try:
            names = [name for name, _ in pyogrio.list_layers(path)]
            return [
                _layer(path, name, f"{source}, layer {name}" if len(names) > 1 else source, encoding)
                for name in names
            ]
        except (DataSourceError, DataLayerError, ValueError, LookupError):
            raise InputError(Problem("is damaged or cut short: its layers cannot be read", source)) from None


def _layer(path: Path, name: str, source: str, encoding: str | None) -> Listing:
    import pyogrio

    about, numbers, shapes, fields = pyogrio.raw.read(
        path,
        layer=name,
        encoding=encoding,
        max_features=MOST_ROWS + 1,
        return_fids=True,
        datetime_as_string=True,
    )
    check_rows(source, len(numbers))
    headers = [GEOMETRY, *about["fields"]]
    # The shortest text of a single-precision number is what was typed: 0.1, not 0.10000000149.
    values = [field.astype(str).astype(float) if field.dtype == "float32" else field for field in fields]
    columns = [_wkt(shapes, len(numbers)), *(list(map(cell_text, field.tolist())) for field in values)]
    key = pyogrio.read_info(path, layer=name, encoding=encoding)["fid_column"]
    if key and key not in headers:
        headers.append(key)
        columns.append(list(map(cell_text, numbers.tolist())))
    crs = about["crs"] or ""
    return Listing(
        name,
        source,
        dict(zip(distinct_headers(headers), columns, strict=True)),
        range(1, len(numbers) + 1),
        "" if "undefined" in crs.lower() else crs,
    )


def _wkt(shapes: object, count: int) -> list[str]:
    if shapes is None:
        return [""] * count
    texts = shapely.to_wkt(shapely.from_wkb(shapes, on_invalid="ignore"), rounding_precision=-1)
    return [text or "" for text in texts]
