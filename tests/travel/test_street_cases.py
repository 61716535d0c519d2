import json
from pathlib import Path

import pytest

from engine.formats.inputs import read_input
from engine.options.search import Options
from engine.scenario.build import revise
from engine.solving.solve import solve

pytestmark = pytest.mark.kernels

CASES = Path(__file__).parents[1] / "cases"


@pytest.mark.parametrize(
    ("case", "confidence"), [("streets", None), *(("tehran", level) for level in (None, 0, 0.2, 0.5, 1))]
)
def test_the_search_finds_the_true_front(case, confidence):
    scenario = revise(read_input(CASES / case), {} if confidence is None else {"confidence": confidence})
    name = "expected.json" if confidence is None else f"expected-confidence-{confidence}.json"
    expected = json.loads((CASES / case / name).read_text())

    def values(plan):
        return tuple(plan[objective] for objective in expected["objectives"])

    front = solve(scenario, Options(generations=10, seed=1))
    found = sorted(values(plan.audit.values) for plan in front.plans)
    true = sorted(values(plan["values"]) for plan in expected["plans"])
    assert found == [pytest.approx(point, abs=2e-6) for point in true]  # the files have six decimals
