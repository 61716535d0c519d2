"""A limit on the size of files stands in for a full disk: either makes a write fail part of the way."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from engine.formats.disk import write_files
from engine.scenario.problems import InputError
from tests.support.commands import wasteplan

ROOT = Path(__file__).parents[2]
CASE = ROOT / "tests" / "cases" / "tipping"
RESULT = CASE / "expected.json"
SHORT = ("--generations", 1)
LIMITED = """
import resource, matplotlib.font_manager, engine.cli  # the list of fonts is cached before the limit
resource.setrlimit(resource.RLIMIT_FSIZE, ({room}, {room}))
engine.cli.main()
"""


def refused(folder, *arguments, stdout=subprocess.DEVNULL, room=64):
    done = subprocess.run(
        [sys.executable, "-B", "-c", LIMITED.format(room=room), *map(str, arguments)],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(ROOT), "TMPDIR": str(folder)},
        stdout=stdout,
        stderr=subprocess.PIPE,
        text=True,
    )
    assert done.returncode == 2 and "Traceback" not in done.stderr, done.stderr
    assert "Error: " in done.stderr
    return done.stderr


def files_in(folder):
    return {path.name: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    ("command", "out"),
    [
        (("solve", CASE, *SHORT), "out.json"),
        (("export-model", CASE), "out.lp"),
        *((("report", CASE, RESULT), f"out.{kind}") for kind in ("pdf", "gpkg", "xlsx", "html", "geojson")),
    ],
    ids=lambda value: value if isinstance(value, str) else value[0],
)
def test_an_earlier_file_stays_and_no_half_file_is_left(tmp_path, command, out):
    (tmp_path / out).write_bytes(b"earlier")
    refused(tmp_path, *command, "--out", out)
    assert files_in(tmp_path) == {out: b"earlier"}


@pytest.mark.parametrize(
    "command", [("generate", "collection", 1), ("sweep", CASE, "--vary", "waste=90%,100%", *SHORT)]
)
def test_a_folder_gets_no_half_file(tmp_path, command):
    assert "cannot be written" in refused(tmp_path, *command, "--out", "out")
    assert files_in(tmp_path) == {}


def test_an_earlier_scenario_stays_whole_though_the_first_files_would_fit(tmp_path):
    wasteplan("generate", "hazardous", 1, "--out", tmp_path / "out")
    earlier = files_in(tmp_path)
    assert "customers.csv" in refused(tmp_path, "generate", "collection", 12, "--out", "out", room=600)
    assert files_in(tmp_path) == earlier


@pytest.mark.parametrize("command", [("check", CASE, RESULT), ("--help",)])
def test_output_that_is_sent_to_a_file(tmp_path, command):
    with (tmp_path / "log").open("w") as log:
        assert "File too large" in refused(tmp_path, *command, stdout=log)


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_a_model_is_not_cut_short_by_a_full_temporary_folder(tmp_path, suffix):
    assert "no room for the model" in refused(tmp_path, "export-model", CASE, "--out", f"out.{suffix}")


def test_files_that_belong_together_are_replaced_together(tmp_path):
    (tmp_path / "first").write_bytes(b"earlier")
    with pytest.raises(InputError, match="second: cannot be written"):
        write_files({tmp_path / "first": b"new", tmp_path / "missing" / "second": b"new"})
    assert files_in(tmp_path) == {"first": b"earlier"}
