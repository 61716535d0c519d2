"""A scenario's files as a draft."""

import csv
import io
import tomllib
import zipfile
from pathlib import Path

from engine.scenario.build import build_scenario
from engine.scenario.draft import Draft, Table
from engine.scenario.problems import InputError, Problem
from engine.scenario.records import TABLES
from engine.scenario.scenario import Scenario


def read_scenario(path: str | Path) -> Scenario:
    return build_scenario(read_draft(path))


def read_draft(path: str | Path) -> Draft:
    path = Path(path)
    if path.is_file():
        return read_draft_bytes(path.name, path.read_bytes())
    if not (path / "scenario.toml").is_file():
        raise InputError(Problem("there is no scenario.toml here", str(path)))
    return _draft({file.name: file.read_bytes() for file in path.iterdir() if file.is_file()})


def read_draft_bytes(name: str, data: bytes) -> Draft:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return _draft({Path(member).name: archive.read(member) for member in archive.namelist()})


def _draft(files: dict[str, bytes]) -> Draft:
    tables = {}
    for name in TABLES:
        if f"{name}.csv" in files:
            header, *rows = csv.reader(io.StringIO(files[f"{name}.csv"].decode("utf-8-sig")))
            lines = tuple(range(2, len(rows) + 2))
            tables[name] = Table(tuple(header), tuple(map(tuple, rows)), f"{name}.csv", lines)
    return Draft(tomllib.loads(files["scenario.toml"].decode("utf-8-sig")), tables)
