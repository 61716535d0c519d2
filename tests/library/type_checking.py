"""A user's program, put through mypy outside the repository."""

import re
import subprocess
import sys

import wasteplan

PROGRAM = """
import threading
from pathlib import Path

import pandas as pd

import engine
import wasteplan
from wasteplan import {names}
from engine import {names}

def show(progress: wasteplan.Progress) -> float:
    return progress.share

def best(front: wasteplan.Front) -> wasteplan.AuditedPlan:
    return front.plans[0]

def faults(scenario: wasteplan.Scenario, plan: engine.Plan) -> tuple[wasteplan.Breach, ...]:
    found: wasteplan.Audit = wasteplan.audit(scenario, plan)
    return found.breaches

def causes(error: wasteplan.InputError) -> tuple[wasteplan.Problem, ...]:
    return error.problems

scenario = wasteplan.scenario_from_frames(settings=dict(name="Town"), customers=pd.DataFrame())
front = engine.solve(scenario, wasteplan.Options(seconds=2), on_progress=print, stop=threading.Event())
plans: pd.DataFrame = wasteplan.to_frames(front)["plans"]
wasteplan.write_result(front, "town.json")
wasteplan.write_report(wasteplan.read_result("town.json", scenario), "town.pdf", plan=best(front))
wasteplan.write_report(front, Path("town.gpx"), plan=2, route=1)

wasteplan.slove(scenario)  # attr-defined
engine.slove(scenario)  # attr-defined
wasteplan.solve("town")  # arg-type
engine.solve("town")  # arg-type
wasteplan.Options(seconds="2")  # arg-type
wasteplan.scenario_from_frames(costumers=pd.DataFrame())  # call-arg
wasteplan.solve(scenario).plnas  # attr-defined
"""


def check_types(folder, environment):
    """Each line that ends in an error's code must get that error, and no other line any."""
    program = PROGRAM.format(names=", ".join(wasteplan.__all__))
    (folder / "program.py").write_text(program)
    command = [sys.executable, "-m", "mypy", "--strict", "--config-file=", "program.py"]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    found = re.findall(r"^(.*):(\d+): error: .*\[([\w-]+)\]$", done.stdout, re.MULTILINE)
    lines = enumerate(program.splitlines(), 1)
    expected = [("program.py", str(at), line.partition("  # ")[2]) for at, line in lines if "  # " in line]
    assert found == expected, done.stdout + done.stderr
