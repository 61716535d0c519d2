"""A result says what made it, and an older one is not said to be more than it shows."""

import json
import sqlite3
from contextlib import closing

import pytest

import engine
from engine.formats.results import parse_result, restore_front, result_bytes, result_document
from engine.plan.front import Origin
from engine.solving.compromise import search_further
from engine.workspace.contents import pack
from engine.workspace.workspace import Workspace
from tests.releases.surface import RELEASE

QUICK = engine.Options(generations=2, population=4)


@pytest.fixture
def front(cases):
    return engine.solve(engine.read_scenario(cases / "queue-trucks"), QUICK)


def read_back(front, changes=None):
    result = parse_result(result_bytes(front), "result.json")
    restored = restore_front(front.scenario, result, engine.audit, changes)
    return restored.origin, restored.from_scratch


def test_each_way_to_a_front_is_recorded(front):
    scenario, plan = front.scenario, front.plans[0].plan
    assert read_back(front) == (Origin.SEARCH, True)
    assert read_back(front, {"confidence": 0.6}) == (Origin.SEARCH, False)
    assert read_back(engine.solve(scenario, QUICK.with_method("weighted-sum"))) == (Origin.RULE, True)
    assert read_back(engine.solve(scenario, QUICK, start=[plan])) == (Origin.SEARCH, False)
    assert read_back(engine.solve(scenario, QUICK, locked=plan.routes[:1])) == (Origin.SEARCH, False)
    assert read_back(search_further(front, 0, QUICK)) == (Origin.FURTHER_SEARCH, False)


@pytest.mark.parametrize(
    ("name", "origin"),
    [("tipping", Origin.SEARCH), ("plants.exact", Origin.SEARCH), ("queue-trucks.rule", Origin.RULE)],
)
def test_a_released_result_is_never_taken_to_be_from_scratch(name, origin):
    result = parse_result((RELEASE / "results" / f"{name}.json").read_bytes(), name)
    assert (result.origin, result.from_scratch) == (origin, False)


@pytest.mark.parametrize(
    ("fields", "origin"),
    [
        ({}, Origin.UNKNOWN),
        ({"options": {"method": "hybrid"}, "seconds": 0}, Origin.UNKNOWN),
        ({"origin": "oracle", "options": {}, "seconds": 3}, Origin.UNKNOWN),
        ({"options": {}, "notes": ["This plan was edited by hand."]}, Origin.HAND_EDIT),
    ],
)
def test_no_search_is_claimed_without_a_sign_of_one(fields, origin):
    assert parse_result(json.dumps({"plans": [], **fields}).encode(), "r.json").origin == origin


def test_a_released_run_is_known_by_its_label_and_a_new_one_is_not(front, tmp_path):
    workspace = Workspace(tmp_path)
    scenario = workspace.scenarios.create(front.scenario.draft).scenario
    old, _ = (workspace.runs.add(scenario, front, "Run 1, further at plan 2") for _ in range(2))
    document = result_document(front)
    del document["origin"], document["from_scratch"]
    with closing(sqlite3.connect(tmp_path / "workspace.sqlite")) as connection, connection:
        connection.execute("UPDATE runs SET result = ? WHERE id = ?", (pack(document), old.id))
    origins = [run.front.origin for run in Workspace(tmp_path).runs.of(scenario)]
    assert origins == [Origin.SEARCH, Origin.FURTHER_SEARCH]
