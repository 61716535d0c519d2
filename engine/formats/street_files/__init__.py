"""OpenStreetMap extracts and line layers as a scenario's streets."""

from dataclasses import replace
from pathlib import Path

from engine.formats.sheets.limits import check_size, read_file
from engine.formats.street_files.drafts import area_around, with_streets
from engine.formats.street_files.street_map import StreetMap
from engine.formats.street_files.street_options import MARGIN_KM, Choices
from engine.scenario.draft import Draft
from engine.scenario.map_places import readable_places
from engine.scenario.problems import Problem

__all__ = [
    "MARGIN_KM",
    "SUFFIXES",
    "Choices",
    "StreetMap",
    "area_around",
    "read_streets",
    "with_roads",
    "with_streets",
]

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


def with_roads(draft: Draft, path: Path) -> Draft:
    """For a command, which cannot ask: unless the draft says not, points use streets that work."""
    street_map = read_streets(
        path.name, read_file(path), Choices(area=area_around(readable_places(draft), MARGIN_KM))
    )
    draft = with_streets(draft, street_map).with_settings(
        {"snap_to": draft.settings.get("snap_to", "reachable")}
    )
    remarks = (Problem(note, path.name, is_warning=True) for note in street_map.notes)
    return replace(draft, remarks=(*draft.remarks, *remarks))
