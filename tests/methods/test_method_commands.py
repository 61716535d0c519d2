import csv
import json

import pytest

from engine.experiments.comparison import Comparison
from engine.experiments.runner import run_trials
from engine.experiments.standings import MethodRanking
from engine.experiments.trials import Outcome
from engine.experiments.tuning import Tuned, Tuning, usual_levels
from engine.options.search import Options
from tests.support.app_driver import stored_front
from tests.support.commands import wasteplan


def rows_of(file):
    return list(csv.DictReader(file.read_text().splitlines()))


def test_compare_writes_its_tables_and_resumes(cases, tmp_path):
    command = ("compare", cases / "plants", "--out", tmp_path, "--seeds", 2, "--generations", 1)
    assert "hybrid covers" in wasteplan(*command)
    runs = rows_of(tmp_path / "compare.csv")
    assert [(run["method"], run["seed"]) for run in runs] == [
        (one, seed) for seed in "12" for one in ("hybrid", "nsga2")
    ]
    assert rows_of(tmp_path / "tests.csv")[0]["ahead"] == "hybrid"
    assert "4 of 4 runs are finished already" in wasteplan(*command)
    assert rows_of(tmp_path / "compare.csv") == runs


def test_a_comparison_keeps_how_fronts_grew_and_names_failures(cases):
    scenario = stored_front(cases / "plants").scenario
    planned = Comparison(scenario, Options(generations=30), ("nsga2", "hybrid"), 1)
    assert Comparison.from_design(scenario, json.loads(json.dumps(planned.design()))) == planned
    found = MethodRanking(planned, [*run_trials(planned.trials()[:1]), Outcome(None, "Too far.")])
    _, volumes = found.growth(found.runs[0])
    assert volumes[0] < volumes[-1] == 1
    assert found.failures() == ["hybrid has no valid plan in 1 of 1 runs. Too far."]
    assert found.mean("hybrid", "hypervolume") == 0 and found.typical_front("hybrid") is None


def test_tuning_finds_the_level_that_matters(cases):
    true, options = stored_front(cases / "plants"), Options(method="nsga2")
    planned = Tuning(true.scenario, options, "L16", usual_levels(options, "L16"), 2)
    outcomes = [Outcome(true if trial.options.mutation_rate == 0.3 else None) for trial in planned.trials()]
    assert Tuned(planned, outcomes).winner["mutation_rate"] == 0.3
    assert Tuned(planned, outcomes, (1, 1, 1)).winner["mutation_rate"] == 0.3


def test_tune_gives_flags_that_solve_takes(cases, tmp_path):
    flags = ["--method", "nsga2", "--generations", "2", "--seeds", "1", "--levels", "population=4,8,40"]
    said = wasteplan("tune", cases / "plants", "--out", tmp_path, *flags)
    best = said.partition("Best: ")[2].splitlines()[0].split()
    assert "--population 40" in said and len(rows_of(tmp_path / "tune.csv")) == 9
    wasteplan("solve", cases / "plants", "--out", tmp_path / "result.json", *best)
    weighed = ("--best-to-others", "2,3,1", "--others-to-worst", "2,1,3")
    assert "0.2985, 0.1667, 0.5348" in wasteplan(
        "tune", cases / "plants", "--out", tmp_path, *flags, *weighed
    )


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("compare --methods hybrid,magic", "no method magic"),
        ("compare --seeds 0", "from 1 to 100"),
        ("tune --array L8", "no array L8"),
        ("tune --method th", "only hybrid and nsga2"),
        ("tune --levels population=5,6", "3 different levels"),
        ("tune --levels population=5,6,7.5", "whole numbers"),
        ("tune --levels mutation_rate=0,1,2", "at most 1"),
        ("tune --levels seed=1,2,3", "cannot be tuned"),
        ("tune --weights 1,2", "one number for each"),
    ],
)
def test_bad_requests_are_refused_before_any_run(cases, tmp_path, words, said):
    command, *flags = words.split()
    assert said in wasteplan(command, cases / "plants", "--out", tmp_path, *flags, status=2)
    assert not (tmp_path / "runs").exists()
