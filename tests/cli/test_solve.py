import json
import os
import shutil
import signal

import pytest

from tests.support.commands import wasteplan


@pytest.fixture
def case(cases, tmp_path):
    return shutil.copytree(cases / "plants", tmp_path / "plants")


def test_a_generated_scenario_is_solved_and_checked_with_its_recorded_settings(tmp_path):
    folder, out = tmp_path / "queue", tmp_path / "new" / "result.json"
    assert "5 customers" in wasteplan("generate", "queue", 1, "--seed", 4, "--out", folder)
    flags = ("--generations", 2, "--seed", 9, "--objectives", "clearance,cost", "--confidence", 0.6)
    assert f"to {out}" in wasteplan("solve", folder, "--out", out, *flags)
    result = json.loads(out.read_text())
    assert result["objectives"] == ["clearance", "cost"]
    assert set(result["settings"]["confidence"].values()) == {0.6}
    assert (result["options"]["seed"], result["generations"]) == (9, 2)
    assert wasteplan("check", folder, out).count(": ok; clearance") == len(result["plans"]) > 0


def test_an_impossible_scenario_exits_3_and_says_why(case, tmp_path):
    (case / "vehicles.csv").write_text("id,capacity\ntruck,0.01\n")
    output = wasteplan("solve", case, "--out", tmp_path / "result.json", status=3)
    assert "0.01 t" in output
    assert not (tmp_path / "result.json").exists()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--objectives", "cots"), "cost"),
        (("--seconds", "0"), "seconds is 0"),
        (("--seconds", "nan"), "seconds is nan"),
        (("--confidence", "90"), "confidence"),
        (("--method", "magic"), "hybrid"),
    ],
)
def test_a_bad_flag_exits_2(case, tmp_path, flags, message):
    assert message in wasteplan("solve", case, "--out", tmp_path / "result.json", *flags, status=2)


def test_a_bad_cell_is_named_by_file_and_row(case, tmp_path):
    (case / "vehicles.csv").write_text("id,capacity\ntruck,plenty\n")
    assert "vehicles.csv, row 2, capacity" in wasteplan("solve", case, "--out", tmp_path / "r.json", status=2)


def test_a_missing_input_is_named(tmp_path):
    assert "nowhere" in wasteplan("solve", tmp_path / "nowhere", "--out", tmp_path / "r.json", status=2)


@pytest.mark.parametrize("out", [".", "customers.csv", "scenario.toml"])
def test_the_result_never_replaces_the_scenario(case, out):
    before = {path: path.read_bytes() for path in case.iterdir()}
    assert "--out needs" in wasteplan("solve", case, "--out", case / out, status=2)
    assert {path: path.read_bytes() for path in case.iterdir()} == before


def test_ctrl_c_keeps_the_plans_so_far(case, tmp_path, monkeypatch):
    pressed = []

    def press_once(front):  # the progress line asks for this
        if front.plans and not pressed:
            pressed.append(os.kill(os.getpid(), signal.SIGINT))
        return ""

    monkeypatch.setattr("engine.cli.terminal._so_far", press_once)
    assert "Stopped early" in wasteplan("solve", case, "--out", tmp_path / "result.json", "--seconds", 200)
    assert json.loads((tmp_path / "result.json").read_text())["stopped"]
    wasteplan("check", case, tmp_path / "result.json")
