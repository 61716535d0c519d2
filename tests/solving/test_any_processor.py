"""Numpy picks its sorts and its trigonometry by the processor, and a cluster's machines may differ."""

import json
import os
import subprocess
import sys

import numpy as np
import pytest

FEATURES = np.show_config(mode="dicts")["SIMD Extensions"].get("found", [])
SEARCH = """
import json, sys
import engine
from engine.routing.problem_data import ProblemData

scenario = engine.read_scenario(sys.argv[1])
front = engine.solve(scenario, engine.Options(method=sys.argv[2], generations=2, population=20))
neighbours = ProblemData(scenario).nodes.neighbours[0].tolist()
print(json.dumps([neighbours, [repr(plan.plan) for plan in front.plans]]))
"""


@pytest.mark.skipif(not FEATURES, reason="numpy uses no special instructions here")
@pytest.mark.parametrize("method", ["hybrid", "nsga2"])
def test_a_seed_gives_the_same_plans_without_vector_instructions(cases, method):
    def found(disabled):
        command = [sys.executable, "-c", SEARCH, cases / "tehran", method]
        settings = os.environ | {"NPY_DISABLE_CPU_FEATURES": " ".join(disabled)}
        return json.loads(subprocess.run(command, env=settings, capture_output=True, check=True).stdout)

    neighbours, plans = found([])
    assert plans
    assert found(FEATURES) == [neighbours, plans]
