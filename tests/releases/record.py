"""Makes the fixtures of a release. In an unpacked copy of that release, so that it is the one imported:

    PYTHONPATH=. python THIS_FILE THE_FIXTURES_FOLDER

The imports from within `engine` and `dashboard` are those of d934ac9; mend them for a later release.
"""

# ruff: noqa: I001

import json
import re
import runpy
import sqlite3
import sys
from contextlib import closing
from tempfile import TemporaryDirectory
from dataclasses import replace
from pathlib import Path

import engine
from engine.cli import app
from dashboard.navigation import PAGES
from engine.formats.results import flow_rows
from engine.formats.scenario_files import read_draft
from engine.plan.editing.by_hand import HandPlan
from engine.scenario.build import build_scenario
from engine.workspace.workspace import Workspace

TESTS = Path(__file__).parents[1]
surface = runpy.run_path(str(Path(__file__).with_name("surface.py")))
QUICK = engine.Options(generations=2, population=4)


def write_results(folder):
    """Each is named by its case, and then by what is special about it."""

    def write(name, options=QUICK, most=2, **more):
        scenario = engine.read_scenario(TESTS / "cases" / name.partition(".")[0])
        front = engine.solve(scenario, options, **more)
        front = replace(front, plans=front.plans[:most])
        engine.write_result(front, folder / f"{name}.json")
        return front

    folder.mkdir()
    first = write("tipping").plans[0].plan
    write("tipping.locked", locked=first.routes[:1])
    write("plants.exact", engine.Options(exact=True), most=None)
    write("queue-trucks.rule", replace(QUICK, method="weighted-sum", weights=(2, 1)))
    write("streets.nsga2", replace(QUICK, method="nsga2", population=20))
    front = write("hazardous", most=1)
    flow_rows.MOST_IN_JSON = 0  # a result that needs Parquet by its size is too large for a fixture
    engine.write_result(front, folder / "hazardous.parquet.json")
    flow_rows.MOST_IN_JSON = 20_000
    front = write("tipping.nearest")
    plan = engine.Plan(first.routes[:-1])
    nearest = replace(front.plans[0], plan=plan, audit=engine.audit(front.scenario, plan))
    engine.write_result(replace(front, plans=(), nearest=nearest), folder / "tipping.nearest.json")


def write_workspace(file):
    """Only the rows that further work adds to tests/workspace/format-1.sql."""
    with TemporaryDirectory() as folder, closing(sqlite3.connect(Path(folder, "workspace.sqlite"))) as saved:
        saved.executescript((TESTS / "workspace" / "format-1.sql").read_text())
        before = set(saved.iterdump())
        work_in(Workspace(Path(folder)))
        added = [line for line in saved.iterdump() if line not in before]
    file.write_text("".join(f"{line}\n" for line in added if "sqlite_sequence" not in line))


def work_in(workspace):
    """Scenario 3 has an edit to undo, a run from before it, and a hand edit with a lock. 4 is in the bin."""
    saved = workspace.scenarios.create(read_draft(TESTS / "cases" / "tipping"))
    workspace.runs.add(saved.scenario, engine.solve(build_scenario(saved.draft), QUICK))
    dearer = saved.draft.table("sites").with_cells({"d1": {"fixed_cost": "140"}})
    saved = workspace.scenarios.save(saved, saved.draft.with_table("sites", dearer))
    scenario = build_scenario(saved.draft)
    edited = HandPlan.of(scenario, engine.solve(scenario, QUICK).plans[0].plan).move(["c1"], None)
    workspace.runs.add(saved.scenario, edited.with_locks([0]).as_front(), "Edited by hand")
    print("Edited by hand:", edited.audited.values)
    binned = workspace.scenarios.create(saved.draft.with_settings({"name": "Old idea"}))
    workspace.scenarios.delete(binned.scenario)


def main(folder):
    folder.mkdir()
    [example] = re.findall(r"```python\n(.*?)```", Path("docs/python.md").read_text(), re.DOTALL)
    (folder / "example.py.txt").write_text(example)
    promised = {
        "names": {name: surface["parameters"](getattr(engine, name)) for name in engine.__all__},
        "commands": surface["commands"](app),
        "pages": {page.name: page.title for page in PAGES},
    }
    text = json.dumps(promised, indent=1, ensure_ascii=False)
    (folder / "surface.json").write_text(re.sub(r"\n {4,}|\n {3}(?=[\]}])", " ", text) + "\n")
    write_results(folder / "results")
    write_workspace(folder / "workspace-additions.sql")
    sweep = ["sweep", TESTS / "cases" / "tipping", *surface["SWEEP"], "--out", folder / "sweep"]
    app(list(map(str, sweep)), standalone_mode=False)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
