"""Files that would crash a parser or keep it busy are refused by a stated limit, or read all the same."""

import io
import json
import struct
import tomllib
import zipfile
from pathlib import Path

import pytest
import shapely
from python_calamine import CalamineWorkbook

from engine.formats.city_files.positions.coordinates import parse_pair, srid_of
from engine.formats.city_files.reading import read_listings
from engine.formats.inputs import read_input
from engine.formats.scenario_files import read_draft_bytes
from engine.formats.sheets import limits
from engine.formats.sheets.nesting import is_wkb_too_deep
from engine.formats.sheets.stray_cells import without_gaps
from engine.formats.sheets.workbooks import read_workbook
from engine.formats.street_files import Choices, read_streets
from engine.formats.street_files.street_options import Area
from engine.scenario.build import build_scenario
from engine.scenario.problems import InputError
from tests.support import city_samples
from tests.support.commands import wasteplan
from tests.support.files import cells, imported, workbook_of, zip_of

FIXTURES = Path(__file__).parent / "fixtures"
TOO_DEEP = "is nested too deeply: the limit is 100 levels"


def wkt(levels):
    return "GEOMETRYCOLLECTION(" * levels + "POINT(7 51)" + ")" * levels


def wkb(levels):
    return "010700000001000000" * levels + shapely.Point(7, 51).wkb_hex


def geojson(levels):
    point = '{"type":"Point","coordinates":[7,51]}'
    return '{"a":"]]}}","type":"GeometryCollection","geometries":[' * levels + point + "]}" * levels


def table_with(shape):
    return 'name,geometry\na,"LINESTRING (7 51, 7.1 51)"\nb,"{}"\n'.format(shape.replace('"', '""')).encode()


@pytest.mark.parametrize("nested", [wkt, wkb, geojson])
def test_a_deeply_nested_shape_is_refused_with_its_row(nested):
    assert parse_pair(nested(20))[:2] == (7, 51)
    assert (parse_pair(nested(50_000)), srid_of(nested(50_000))) == (None, "")
    for read in (read_listings, read_streets):
        with pytest.raises(InputError, match=f"^a.csv, row 3, geometry: {TOO_DEEP}"):
            read("a.csv", table_with(nested(50_000)))


@pytest.mark.parametrize("flavor", ["iso", "extended"])
@pytest.mark.parametrize("byte_order", [0, 1])
def test_nesting_is_found_behind_each_kind_of_member(flavor, byte_order):
    texts = ["POINT Z (1 2 3)", "LINESTRING (0 0, 1 1)", "MULTIPOLYGON (((0 0, 1 0, 1 1, 0 0)))"]
    shapes = shapely.set_srid(shapely.from_wkt(texts * 50), 4326)
    members = shapely.to_wkb(shapes, flavor=flavor, byte_order=byte_order, include_srid=flavor != "iso")
    start = struct.pack("<BII", 1, 7, len(members) + 1) + b"".join(members)

    assert [is_wkb_too_deep(start + bytes.fromhex(wkb(levels))) for levels in (99, 100)] == [False, True]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.geojson", '{"type":"Feature",\n"geometry":' + geojson(400) + "}"),
        ("a.json", '[{"lat":1,"lon":2,\n"x":' + "[" * 900 + "]" * 900 + "}]"),
        ("a.kml", "<kml>\n" + "<Placemark>" * 50_000 + "</Placemark>" * 50_000 + "</kml>"),
    ],
    ids=["geojson", "json", "kml"],
)
def test_a_deeply_nested_file_is_refused_with_its_row(name, text):
    with pytest.raises(InputError, match=f"^{name}, row 2: {TOO_DEEP}"):
        read_listings(name, text.encode())


def test_a_deeply_nested_benchmark_is_refused(tmp_path):
    (path := tmp_path / "a.json").write_text('{"customers": [], "depots": ' + "[" * 50_000)

    with pytest.raises(InputError, match=f"^a.json, row 1: {TOO_DEEP}"):
        read_input(path)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("objectives = " + "[" * 5000 + "]" * 5000, TOO_DEEP),
        ("spread = " + "{a=" * 5000 + "1" + "}" * 5000, TOO_DEEP),
        ('a."a".' * 5000 + "a = 1", TOO_DEEP),
        ("detour = " + "1" * 5000, "has a number of more than 300 characters"),
    ],
    ids=["arrays", "tables", "keys", "number"],
)
def test_such_settings_end_a_command_with_status_2(tmp_path, line, cause):
    (tmp_path / "scenario.toml").write_text(f'name = """a\nb""" # it\'s\n{line}\n')

    said = wasteplan("solve", tmp_path, "--out", tmp_path / "a.json", status=2)
    assert f"scenario.toml, row 3: {cause}" in said


def test_brackets_in_words_are_no_nesting():
    words = "[({." * 200

    assert read_listings("a.json", json.dumps([{"name": words}]).encode())[0].columns["name"] == [words]
    data = zip_of({"scenario.toml": f"# {words}\nname = '{words}'"})
    assert read_draft_bytes("a.zip", data).settings == {"name": words}


def test_a_long_figure_is_refused_with_its_row():
    long = "1" * 100_000 + "x"
    data = zip_of({"scenario.toml": "", "vehicles.csv": f"id,capacity\na,{long}"})

    with pytest.raises(InputError, match=r"vehicles.csv, row 2, capacity: .* a figure has 300 at most"):
        build_scenario(read_draft_bytes("a.zip", data))
    result = imported(f"lat,lon,kg\n51.1,7.1,1\n51.2,7.1,2\n51.3,7.1,3\n{long},7.1,1\n51.4,7.1,{long}\n")
    assert [(row.row, row.reason[-17:]) for row in result.unread] == [
        (5, "is not a position"),
        (6, "e has 300 at most"),
    ]


@pytest.mark.parametrize("name", ["a.csv", "a.json", "a.xlsx"])
def test_a_long_cell_is_refused_with_its_row(name, monkeypatch):
    monkeypatch.setattr(limits, "MOST_CHARACTERS", 1000)
    long = "x" * 1001
    data = {
        "a.csv": f"name,b\n{long},b".encode(),
        "a.json": json.dumps([{"name": "a"}, {"name": long}]).encode(),
        "a.xlsx": workbook_of({"bins": [["name"], [long]]}),
    }

    with pytest.raises(InputError, match="row 2: has a cell of more than 1,000 characters"):
        read_listings(name, data[name])


def test_a_street_of_50_000_points_is_read():
    line = f"LINESTRING ({', '.join(f'{7 + at / 1e5:.7f} 51.0000000' for at in range(50_001))})"
    files = {
        "scenario.toml": "",
        "junctions.csv": "id,lat,lon\na,51,7\nb,51,7.5",
        "streets.csv": f'id,from,to,shape\ns,a,b,"{line}"',
    }

    assert len(build_scenario(read_draft_bytes("a.zip", zip_of(files))).streets[0].shape) == 50_001
    assert len(read_streets("a.csv", f'name,geometry\ns,"{line}"'.encode()).streets.rows) == 50


def rectangle(name, data):
    """The most cells that calamine is made to hold for a sheet."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(without_gaps(name, data)[0]))
    return max((sheet.height * sheet.width) for sheet in map(book.get_sheet_by_name, book.sheet_names))


def with_member(data, path, change):
    with zipfile.ZipFile(io.BytesIO(data)) as packed:
        files = {name: packed.read(name) for name in packed.namelist()}
    return zip_of(files | {path: change(files[path])})


def test_a_stray_cell_far_from_the_table_is_read_without_the_empty_ones_between():
    small = workbook_of({"first": [["a"]], "bins": [["lat", "lon"], [51.5, "#N/A"], [], ["stray"]]})
    data = with_member(
        small,
        "xl/worksheets/sheet2.xml",
        lambda xml: xml.replace(b'r="A4"', b'r="AW1000000"').replace(b'r="4"', b'r="1000000"'),
    )

    assert rectangle("a.xlsx", data) == 9
    sheet = read_workbook("a.xlsx", data)[1]
    assert sheet.lines == [1, 2, 1_000_000]
    assert sheet.rows == [["lat", "lon", ""], ["51.5", "#N/A", ""], ["", "", "stray"]]


def test_a_stray_cell_far_down_an_ods_is_read_likewise():
    stray = b'<table:table-row><table:table-cell table:number-columns-repeated="99"/>'
    stray += b'<table:table-cell office:value-type="float" office:value="1"/></table:table-row></table:table>'
    plain = (FIXTURES / "typed.ods").read_bytes()
    data = with_member(plain, "content.xml", lambda xml: stray.join(xml.rsplit(b"</table:table>", 1)))

    assert rectangle("a.ods", data) < 1000
    *others, last = read_workbook("a.ods", data)
    *others_before, before = read_workbook("a.ods", plain)
    assert others == others_before
    assert (last.lines, last.rows[-1][99]) == ([*before.lines, 1_048_577], "1")


def test_an_ods_whose_filled_rows_reach_too_far_is_refused():
    row = b'<table:table-row table:number-rows-repeated="9999">'
    row += (
        b'<table:table-cell table:number-columns-repeated="9999" office:value-type="float" office:value="1"/>'
    )
    row += b"</table:table-row></table:table>"
    plain = (FIXTURES / "typed.ods").read_bytes()
    data = with_member(plain, "content.xml", lambda xml: row.join(xml.rsplit(b"</table:table>", 1)))

    with pytest.raises(InputError, match="sheet vehicles: reaches to column NTO"):
        read_workbook("a.ods", data)


@pytest.mark.parametrize(
    ("encoding", "stated"),
    [
        *(
            ("UTF-8", stated)
            for stated in ("65001", "65001\r\n", "\ufeffUTF-8", "utf8", "CP65001", "", "System")
        ),
        *(("cp1252", stated) for stated in ("1252", "ANSI 1252", "88591", "28591", "windows-1252")),
        ("cp850", "OEM 850"),
    ],
)
def test_a_shapefile_is_read_in_the_code_page_that_it_states(tmp_path, encoding, stated):
    data = with_member(
        city_samples.shapefile(tmp_path, encoding=encoding), "export/bins.cpg", lambda _: stated
    )

    assert cells(imported(data, "bins.zip"), "name") == [row["name"] for row in city_samples.BINS]


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("a.csv", table_with("")),
        (
            "a.osm",
            b'<osm version="0.6"><node id="1" lat="51" lon="7"/><node id="2" lat="51" lon="7.1"/><way id="1">'
            b'<nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/></way></osm>',
        ),
    ],
    ids=["layer", "extract"],
)
def test_another_towns_streets_are_refused_with_the_option_that_loads_them(name, data):
    with pytest.raises(InputError, match="untick “Only roads within 15 km of the scenario's places”"):
        read_streets(name, data, Choices(area=Area(0, 0, 1, 1)))
    assert len(read_streets(name, data).streets.rows) == 1


def test_uploaders_state_the_limit_that_holds():
    config = tomllib.loads((Path(__file__).parents[2] / ".streamlit" / "config.toml").read_text())

    assert config["server"]["maxUploadSize"] * limits.MEGABYTE == limits.MOST_BYTES
