"""OpenStreetMap extracts and line layers as a scenario's streets."""

from engine.formats.sheets.limits import check_size
from engine.formats.street_files.choices import Choices
from engine.formats.street_files.drafts import area_around, with_streets
from engine.formats.street_files.street_map import StreetMap

__all__ = ["SUFFIXES", "Choices", "StreetMap", "area_around", "read_streets", "with_streets"]

SUFFIXES = ("pbf", "osm", "xml", "gz", "bz2", "geojson", "json", "zip", "gpkg")


def read_streets(name: str, data: bytes, choices: Choices | None = None) -> StreetMap:
    """The content, not the name, says what kind of file it is."""
    # Their libraries are slow to load, and the page that offers them should not wait.
    from engine.formats.street_files.extracts import extract_in
    from engine.formats.street_files.line_layers import read_line_layer
    from engine.formats.street_files.osm import read_osm

    check_size(name, len(data))
    choices = choices or Choices()
    extract = extract_in(name, data)
    return read_osm(extract, choices) if extract else read_line_layer(name, data, choices)
