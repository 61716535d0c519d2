"""Result files that release d934ac9 wrote. Each is named after its case."""

import json
from pathlib import Path

import pytest

import engine
from tests.releases.surface import RELEASE
from tests.support.commands import wasteplan

RESULTS = {file.stem: file for file in sorted((RELEASE / "results").glob("*.json"))}
RESULTS["transfer"] = Path(__file__).parents[1] / "formats" / "fixtures" / "result-format-1.json"


def assert_holds(now, then, where="the result"):
    """All that the release wrote is still written; there may be more."""
    if isinstance(then, dict):
        for name in then:
            assert name in now, f"{where} has lost {name}"
            assert_holds(now[name], then[name], f"{where}.{name}")
    elif isinstance(then, list):
        assert len(now) == len(then), where
        for place, pair in enumerate(zip(now, then, strict=True)):
            assert_holds(*pair, f"{where}[{place}]")
    else:
        assert now == (pytest.approx(then) if isinstance(then, float) else then), where


def written_again(name, cases, folder):
    scenario = engine.read_scenario(cases / name.partition(".")[0])
    engine.write_result(engine.read_result(RESULTS[name], scenario), str(folder / "again.json"))
    return json.loads((folder / "again.json").read_text())


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_opens_whole_and_is_written_with_the_same_fields(name, cases, tmp_path):
    then = json.loads(RESULTS[name].read_text())
    if then.pop("parquet", None):  # the very plan whose flows the other file holds as JSON
        then["plans"] = json.loads(RESULTS["hazardous"].read_text())["plans"]
    del then["wasteplan"], then["format"]
    assert_holds(written_again(name, cases, tmp_path), then)


@pytest.mark.parametrize("name", RESULTS)
def test_the_commands_check_it_and_report_on_it(name, cases, tmp_path):
    given = (cases / name.partition(".")[0], RESULTS[name])
    has_plans = name != "tipping.nearest"
    assert "edited" not in wasteplan("check", *given, status=0 if has_plans else 1)
    wasteplan("report", *given, "--out", tmp_path / "a.xlsx", status=0 if has_plans else 3)
    assert (tmp_path / "a.xlsx").exists() == has_plans
