"""The same three bins in each format that cities publish, written by other code than ours."""

import json

import numpy as np
import pyogrio
import shapely
from pyproj import Transformer

from tests.support.files import workbook_of, zip_of

BINS = [
    {"id": "007", "name": "Mühlenweg 1", "kg": 120.5, "lat": 51.941853, "lon": 7.606371},
    {"id": "012", "name": "Große Allee", "kg": 80, "lat": 51.947723, "lon": 7.607582},
    {"id": "013", "name": "Café & Bar", "kg": 1500, "lat": 51.937237, "lon": 7.597556},
]
PLACES = [row[axis] for row in BINS for axis in ("lat", "lon")]
ROWS = [list(BINS[0]), *(list(row.values()) for row in BINS)]
OWN = [{key: row[key] for key in ("id", "name", "kg")} for row in BINS]


def projected(crs):
    to_grid = Transformer.from_crs(4326, crs, always_xy=True)
    return [to_grid.transform(row["lon"], row["lat"]) for row in BINS]


def delimited(separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in ROWS).encode()


def geojson(crs=4326):
    features = [
        {"type": "Feature", "geometry": {"type": "Point", "coordinates": point}, "properties": own}
        for own, point in zip(OWN, projected(crs), strict=True)
    ]
    stated = {"crs": {"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{crs}"}}}
    return json.dumps(
        {"type": "FeatureCollection", "features": features, **(stated if crs != 4326 else {})}
    ).encode()


def arcgis():
    features = [
        {"attributes": own, "geometry": {"x": x, "y": y}}
        for own, (x, y) in zip(OWN, projected(3857), strict=True)
    ]
    fields = [{"name": name, "type": "esriFieldTypeString"} for name in "abcde"]
    reference = {"wkid": 102100, "latestWkid": 3857}
    return json.dumps({"spatialReference": reference, "fields": fields, "features": features}).encode()


def by_gdal(path, crs=4326, **options):
    shapes = shapely.to_wkb(shapely.points(projected(crs)))
    fields = [np.array([own[key] for own in OWN], object if key != "kg" else float) for key in OWN[0]]
    pyogrio.raw.write(path, shapes, fields, list(OWN[0]), geometry_type="Point", crs=f"EPSG:{crs}", **options)
    return path.read_bytes()


def shapefile(folder, without=(), **options):
    by_gdal(folder / "bins.shp", 25832, **options)
    parts = [path for path in folder.glob("bins.*") if path.suffix not in without]
    return zip_of({f"export/{path.name}": path.read_bytes() for path in parts})


def kml():
    placemarks = "".join(
        f"<Placemark><name>{row['name'].replace('&', '&amp;')}</name><ExtendedData>"
        f'<Data name="id"><value>{row["id"]}</value></Data>'
        f'<SchemaData><SimpleData name="kg">{row["kg"]}</SimpleData></SchemaData></ExtendedData>'
        f"<Point><coordinates>\n {row['lon']},{row['lat']},0 </coordinates></Point></Placemark>"
        for row in BINS
    )
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{placemarks}</Document></kml>'.encode()


# Each takes a folder to work in.
FORMATS = {
    "bins.csv": lambda _: delimited(),
    "bins.tsv": lambda _: delimited("\t"),
    "bins.xlsx": lambda _: workbook_of({"About": [["Our bins"]] * 9, "Data": [["Bins, 2024"], [], *ROWS]}),
    "bins.json": lambda _: json.dumps({"success": True, "result": {"records": BINS}}).encode(),
    "bins.jsonl": lambda _: "\n".join(map(json.dumps, BINS)).encode(),
    "arcgis.json": lambda _: arcgis(),
    "bins.geojson": lambda _: geojson(),
    "utm.geojson": lambda _: geojson(25832),
    "bins.kml": lambda _: kml(),
    "bins.kmz": lambda _: zip_of({"doc.kml": kml(), "images/pin.png": b"\x89PNG"}),
    "bins.gpkg": lambda folder: by_gdal(folder / "bins.gpkg", 25832),
    "shapes.zip": shapefile,
}
