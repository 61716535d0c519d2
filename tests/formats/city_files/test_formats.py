import json

import pytest

from engine.formats.city_files.reading import read_listings
from engine.scenario.problems import InputError
from tests.support import city_samples
from tests.support.city_samples import BINS, FORMATS, PLACES
from tests.support.files import cells, imported, positions, workbook_of, zip_of

NAMES = [row["name"] for row in BINS]
EXACTLY = {"abs": 1e-6}


@pytest.mark.parametrize("name", FORMATS)
def test_each_format_gives_the_same_bins(name, tmp_path):
    result = imported(FORMATS[name](tmp_path), name)

    assert positions(result) == pytest.approx(PLACES, **EXACTLY)
    assert cells(result, "id") == ["007", "012", "013"]
    assert cells(result, "name") == NAMES
    assert cells(result, "waste_mixed") == ["0.1205", "0.08", "1.5"]


def test_the_content_tells_the_format_whatever_the_name():
    assert positions(imported(city_samples.geojson(), "download.txt")) == pytest.approx(PLACES, **EXACTLY)


@pytest.mark.parametrize("encoding", ["UTF-8", "cp1252"])
def test_a_shapefile_that_does_not_state_its_encoding(tmp_path, encoding):
    assert (
        cells(imported(city_samples.shapefile(tmp_path, [".cpg"], encoding=encoding), "a.zip"), "name")
        == NAMES
    )


def test_a_shapefile_without_its_projection_asks_for_it(tmp_path):
    data = city_samples.shapefile(tmp_path, [".prj"])

    with pytest.raises(InputError, match="Which coordinate system"):
        imported(data, "a.zip")
    assert positions(imported(data, "a.zip", crs="25832")) == pytest.approx(PLACES, **EXACTLY)


def test_no_path_in_a_zip_is_written(tmp_path, monkeypatch):
    city_samples.shapefile(tmp_path)
    data = zip_of({f"../../{path.name}": path.read_bytes() for path in tmp_path.glob("bins.*")})
    (scratch := tmp_path / "home" / "one" / "two").mkdir(parents=True)
    monkeypatch.chdir(scratch)
    monkeypatch.setattr("tempfile.tempdir", str(scratch))

    assert imported(data, "a.zip").rows_read == 3
    assert not [path for path in (tmp_path / "home").rglob("*") if path.is_file()]


@pytest.mark.parametrize(
    ("encoding", "streets"),
    [
        ("utf-16", "Mühlenweg/北京路"),
        ("utf-16-le", "Mühlenweg/Café"),
        ("cp1252", "Praça São João/Avenida da República"),
        ("cp850", "Mühlenstraße/Große Brücke"),
        ("mac_roman", "Rue de l'Église/Allée des Chênes"),
        ("cp1250", "ulica Żółkiewskiego/Świętokrzyska/Łąkowa"),
        ("cp1254", "Bağdat Caddesi/Şişli Meydanı"),
        ("cp1251", "улица Ленина/Советский проспект/Центральная площадь"),
        ("cp1253", "Οδός Ερμού/Πλατεία Συντάγματος/Λεωφόρος Αθηνών"),
        ("cp1256", "شارع الملك فهد/طريق المدينة/حي السلام"),
        ("gbk", "北京市朝阳区建国路/中山大道/人民广场"),
        ("cp1252", "N° 1/5 €/§ 3/«4»"),
        ("gbk", "中山路/人民路"),
        ("gbk", "北京/上海/广州"),
        ("big5", "中央路/光華里/臺中市"),  # with second bytes above z
        ("shift_jis", "日本橋/本町/札幌市"),
        ("cp1255", "רחוב הרצל/שדרות ירושלים"),
        ("big5", "臺北市士林區天母西路/中山北路/民生東路"),
        ("shift_jis", "東京都新宿区西新宿/さくら通り/中央公園"),
        ("euc_kr", "서울특별시 종로구/세종대로/중앙공원"),
    ],
)
def test_usual_encodings(encoding, streets):
    text = "name;lat;lon\r\n" + "".join(f"{street};51,94;7,6\r\n" for street in streets.split("/"))

    assert cells(imported(text.encode(encoding)), "name") == streets.split("/")


def test_a_stated_encoding_wins_and_a_guessed_one_is_said():
    data = "name,lat,lon\nŠtěpánská,50.078,14.425".encode("iso8859-2")

    assert read_listings("a.csv", data, "iso8859-2")[0].columns["name"] == ("Štěpánská",)
    assert "is not UTF-8, and was read as" in str(imported(data).remarks[0])


def test_every_row_is_read_or_listed_with_its_reason():
    result = imported(
        "Bins of the town\n\n"
        "name,kg,lat,lon\n"
        "good,1,51.94,7.60\n"
        "Market, north side,1,51.94,7.60\n"
        "blank,1,,\n"
        "half,1,51.94,\n"
        "zero,1,0,0\n"
        "words,1,unknown,7.6\n"
        "beyond,1,51.94,760\n"
        "name,kg,lat,lon\n"
        "negative,-2,51.94,7.60\n"
        ",,,\n"
        "also good,2,51.95,7.61\n"
        "Date,2024-11-28\n"
    )

    assert result.table.lines == (4, 14)
    assert [(row.row, row.reason) for row in result.unread] == [
        (1, "stands above the header"),
        (5, "has 5 cells, not 4"),
        (6, "has no position"),
        (7, "has only half a position"),
        (8, "has the position 0, 0, which stands for none"),
        (9, '"unknown, 7.6" is not a position'),
        (10, '"51.94, 760" is no place on Earth'),
        (11, "repeats the header"),
        (12, 'kg: "-2" is negative, which it cannot be'),
        (15, "has no position"),
    ]


def test_a_row_of_totals_is_no_bin():
    result = imported("id,x,y,kg\na,1,2,5\nb,3,4,7\nTotal,4,6,12\n", crs="plane-km")

    assert (cells(result, "id"), result.unread[0].reason) == (["a", "b"], "is a row of totals")


def test_a_file_without_a_header_loses_no_row():
    result = imported("Markt,51.941853,7.606371\nHafen,51.947723,7.607582\n")

    assert positions(result) == PLACES[:4]


def test_another_sheet_is_chosen_by_name():
    data = workbook_of({"Bins": city_samples.ROWS, "Depots": city_samples.ROWS[:2]})

    assert imported(data, "a.xlsx").rows_read == 3
    assert imported(data, "a.xlsx", sheet="depots").rows_read == 1
    with pytest.raises(InputError, match='there is no sheet "Depot"; did you mean "Depots"'):
        imported(data, "a.xlsx", sheet="Depot")


@pytest.mark.parametrize(
    "document",
    [
        [{"name": "Markt", "location": {"latitude": "51.941", "longitude": "7.606"}}],
        [{"fields": {"name": "Markt", "geo_point_2d": [51.941, 7.606]}}],
        [{"name": "Markt", "the_geom": {"type": "Point", "coordinates": [7.606, 51.941]}}],
        {"elements": [{"type": "node", "lat": 51.941, "lon": 7.606, "tags": {"name": "Markt"}}]},
        {"columns": ["name", "lat", "lon"], "data": [["Markt", 51.941, 7.606]]},
        {"name": {"0": "Markt"}, "lat": {"0": 51.941}, "lon": {"0": 7.606}},
        {"name": ["Markt", "Nowhere"], "lat": [51.941, None], "lon": [7.606, None]},
        {"a": {"name": "Markt", "lat": 51.941, "lon": 7.606}, "b": {"name": "Nowhere"}},
        [["name", "lat", "lon"], ["Markt", 51.941, 7.606]],
        {
            "type": "Feature",
            "properties": {"name": "Markt"},
            "geometry": {
                "type": "Polygon",
                "coordinates": [
                    [[7.605, 51.94], [7.607, 51.94], [7.607, 51.942], [7.605, 51.942], [7.605, 51.94]]
                ],
            },
        },
    ],
)
def test_json_as_portals_publish_it(document):
    result = imported(json.dumps(document), "a.json")

    assert (cells(result, "name"), positions(result)) == (["Markt"], [51.941, 7.606])


def test_a_feature_without_a_shape_is_listed():
    document = json.loads(city_samples.geojson())
    document["features"][1]["geometry"] = None

    assert [row[:2] for row in imported(json.dumps(document), "a.geojson").unread] == [(2, "has no position")]


def test_gpx_waypoints_and_the_table_in_a_placemark():
    gpx = '<gpx xmlns="urn:gpx"><wpt lat="51.941" lon="7.606"><name>A</name></wpt></gpx>'
    kml = (
        "<kml><Placemark><description><![CDATA[<table><tr><td>litres</td><td>240</td></tr></table>]]>"
        "</description><Point><coordinates>7.606, 51.941</coordinates></Point></Placemark></kml>"
    )

    assert positions(imported(gpx, "a.gpx")) == positions(imported(kml, "a.kml")) == [51.941, 7.606]
    assert cells(imported(kml, "a.kml"), "note_litres") == ["240"]


def test_half_an_emoji_is_dropped_and_a_whole_one_kept():
    text = json.dumps([{"name": "a\ud83d b\U0001f5d1 \\ud83d", "lat": 51.941, "lon": 7.606}])

    assert cells(imported(text, "a.json"), "name") == ["a b\U0001f5d1 \\ud83d"]


def test_a_projection_with_an_accent_in_its_name(tmp_path):
    city_samples.shapefile(tmp_path)
    parts = {path.name: path.read_bytes() for path in tmp_path.glob("bins.*")}
    parts["bins.prj"] = parts["bins.prj"].replace(b'PROJCS["', b'PROJCS["M\xfcnster ')

    assert positions(imported(zip_of(parts), "a.zip")) == pytest.approx(PLACES, **EXACTLY)
