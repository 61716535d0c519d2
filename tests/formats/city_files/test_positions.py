import pytest

from engine.formats.city_files.positions.questions import open_question, suggested_systems
from engine.formats.city_files.positions.towns import whereabouts
from engine.scenario.problems import InputError
from tests.support.city_samples import PLACES, projected
from tests.support.files import cells, imported, positions, understood

LISBON_SWAPPED = "Latitude,Longitude\n-9.1433,38.7080\n-9.1522,38.7140\n"


@pytest.mark.parametrize(
    "headers",
    [
        "LAT;LNG",
        "Breitengrad;Längengrad",
        "geo_breite;geo_laenge",
        "LATITUD;LONGITUD",
        "Zeměpisná šířka;Zeměpisná délka",
        "Szerokość geograficzna;Długość geograficzna",
        "Enlem;Boylam",
        "Широта;Долгота",
        "緯度;経度",
        "纬度（度）;经度（度）",
        "위도;경도",
        "عرض جغرافیایی;طول جغرافیایی",
        "POINT_Y;POINT_X",
        "yKoordinate;xKoordinate",
    ],
)
def test_headers_in_the_main_languages_in_either_order(headers):
    north, east = headers.split(";")
    # In the open sea, so that only the headers can tell.
    assert positions(imported(f"{east};{north}\n-30,125;-40,25\n-30,126;-40,251")) == [
        -40.25,
        -30.125,
        -40.251,
        -30.126,
    ]


@pytest.mark.parametrize(
    "cell",
    [
        "-34.875,-56.175",
        "-34.875 -56.175",
        "(-34.875, -56.175)",
        "-34,875; -56,175",
        "-34,875,-56,175",
        "-34,875 -56,175",
        "-56.175, -34.875, 0",
        "34°52'30\"S 56°10'30\"W",
        "56° 10′ 30″ W, 34° 52′ 30″ S",
        "S 34° 52.5' W 56° 10.5'",
        "34.875° S, 56.175° W",
        "18 de Julio 1360\nMontevideo\n(-34.875, -56.175)",
        "{'lon': -56.175, 'lat': -34.875}",
        '{"type": "Point", "coordinates": [-56.175, -34.875]}',
        "POINT (-56.175 -34.875)",
        "point z(-56.175 -34.875 12)",
        "SRID=4326;MULTIPOINT ((-56.175 -34.875))",
        "LINESTRING (-56.174 -34.875, -56.176 -34.875)",
        "0101000020E61000006666666666164CC000000000007041C0",
    ],
)
def test_a_position_in_one_cell(cell):
    quoted = cell.replace('"', '""')

    assert positions(imported(f'id,where\na,"{quoted}"\n')) == pytest.approx([-34.875, -56.175])


def test_values_outweigh_headers():
    # A bin's own width and length stand beside its position, and the columns called UTM hold degrees.
    result = imported("Breite;Länge;UTM_X;UTM_Y\n1,2;1,5;7,606371;51,941853\n1,2;2;7,607582;51,947723")

    assert positions(result) == PLACES[:4]


def test_a_latitude_beyond_90_shows_a_swap():
    assert positions(imported("lat,lon\n121.525,25.118\n121.527,25.119")) == [
        25.118,
        121.525,
        25.119,
        121.527,
    ]


def test_a_swap_that_is_only_likely_is_asked_and_one_that_the_file_shows_is_made():
    assert "the other way round they lie in lisbon" in open_question(*understood(LISBON_SWAPPED)).lower()
    assert positions(imported(LISBON_SWAPPED, swap=True))[:2] == [38.708, -9.1433]
    assert positions(imported(LISBON_SWAPPED, swap=False))[:2] == [-9.1433, 38.708]
    assert positions(imported(LISBON_SWAPPED, "contentores_lisboa.csv"))[:2] == [38.708, -9.1433]


@pytest.mark.parametrize(
    "places",
    [
        [-0.0004, -78.5, 0.0, -78.501, 0.0005, -78.502],
        [-16.801, 179.999, -16.802, -179.999, -16.803, 179.998, -16.804, -179.997],
        [70.663, 23.682, 70.664, 23.69],
        [51.478, 0.0, 51.479, -0.001],
    ],
    ids=["equator", "180th meridian", "70 north", "Greenwich"],
)
def test_towns_at_the_edges_of_the_map(places):
    result = imported(
        "lat,lon\n" + "".join(f"{lat},{lon}\n" for lat, lon in zip(places[::2], places[1::2], strict=True))
    )

    assert (positions(result), result.far) == (places, {})


@pytest.mark.parametrize(
    ("crs", "town", "order"),
    [(25832, "", 1), (31467, "Münster", 1), (31467, "Münster", -1), (4647, "munster", 1)],
)
def test_an_unstated_projection_is_asked_for_and_suggested(crs, town, order):
    text = "X;Y\n" + "".join(
        "{:.2f};{:.2f}\n".format(*point[::order]).replace(".", ",") for point in projected(crs)
    )
    listing, choices = understood(text)
    assert open_question(listing, choices).startswith("Which coordinate system is used in X and Y?")

    fitting = [
        one
        for one in suggested_systems(listing, choices.position, town)
        if one.whereabouts.town.name == "Münster"
    ]

    assert fitting[0].swap == (order < 0)
    assert positions(imported(text, crs=fitting[0].crs)) == pytest.approx(PLACES, abs=3e-5)


def test_a_utm_position_with_grouped_digits():
    # On its zone's central meridian, 9° east, and 5,538,631 m from the equator, which is 50° north.
    result = imported('easting,northing\n"500,000","5,538,631"\n', crs="EPSG:32632")

    assert positions(result) == pytest.approx([50, 9], abs=1e-5)


def test_a_system_that_does_not_fit_is_pointed_out():
    text = "x,y\n404250,5755500\n"

    assert "outside the area for which" in str(imported(text, crs="EPSG:28992").remarks[0])
    with pytest.raises(InputError, match='"EPSG:99" is not a known coordinate system'):
        imported(text, crs="EPSG:99")
    with pytest.raises(InputError, match="are not degrees"):
        imported(text, crs="EPSG:4326")


def test_round_x_and_y_may_be_a_plane():
    text = "x,y\n0,0\n1500,20\n"

    assert "Which coordinate system" in open_question(*understood("x,y\n0,0\n15,20\n"))
    assert imported(text, crs="plane-m").table.rows == (("c1", "0", "0"), ("c2", "1.5", "0.02"))


def test_a_list_of_addresses_says_what_it_lacks():
    with pytest.raises(
        InputError, match=r"addresses alone are not enough. The columns are: street, tonnes, cost"
    ):
        imported("street,tonnes,cost\nHigh Street 1,1.125,0.375\nHigh Street 2,1.250,0.625\n")


def test_a_place_far_from_the_rest_is_pointed_out_and_kept_unless_asked():
    text = "lat,lon\n" + "".join(f"51.9{n},7.6{n * 3 % 10}\n" for n in range(10)) + "52.95,7.65\n"

    result = imported(text)
    assert (result.rows_read, result.far) == (11, {10: pytest.approx(111, abs=1)})
    assert imported(text, drop_far=True).unread[0].reason.startswith("is left out, as it lies 111 km")


def test_the_planner_names_the_columns():
    text = "lat,lon,a,b\n1.111,2.222,51.941,7.606\n"

    assert cells(imported(text, position=["a", "B"]), "lat") == ["51.941"]


@pytest.mark.parametrize(
    ("lon", "lat", "name"),
    [(121.74, 25.13, "Keelung"), (121.56, 25.04, "Taipei"), (-73.95, 40.65, "New York")],
)
def test_a_town_beside_a_metropolis_keeps_its_name_and_a_borough_does_not(lon, lat, name):
    assert str(whereabouts(lon, lat)).startswith(f"in {name}")
