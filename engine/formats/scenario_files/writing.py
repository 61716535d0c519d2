"""A draft as a folder or a zip."""

import csv
import io
import zipfile
from pathlib import Path

import tomli_w

from engine.scenario.draft import Draft, Table
from engine.scenario.records import TABLES
from engine.scenario.settings import FORMAT


def write_folder(draft: Draft, path: str | Path) -> None:
    """Replaces the scenario in this folder, if there is one, and leaves other files alone."""
    folder = Path(path)
    folder.mkdir(parents=True, exist_ok=True)
    files = _files(draft)
    for name, data in files.items():
        (folder / name).write_bytes(data)
    for name in TABLES:
        if f"{name}.csv" not in files:
            (folder / f"{name}.csv").unlink(missing_ok=True)


def zip_bytes(draft: Draft) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in _files(draft).items():
            # Without a date, the same scenario gives the same bytes.
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def csv_bytes(table: Table) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([table.columns, *table.rows])
    return text.getvalue().encode()


def _files(draft: Draft) -> dict[str, bytes]:
    tables = {f"{name}.csv": csv_bytes(table) for name, table in draft.tables.items() if table.columns}
    return {"scenario.toml": tomli_w.dumps({"format": FORMAT, **draft.settings}).encode(), **tables}
