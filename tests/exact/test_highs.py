import json
from concurrent.futures import ThreadPoolExecutor

import highspy
import pytest

from benchmarks import proofs
from engine.formats.inputs import read_input
from engine.options.search import Options
from engine.solving.solve import solve

EXACT = Options(method="epsilon", generations=1, threads=1)


@pytest.mark.parametrize("case", ["streets", "hazardous"])
def test_every_solve_has_one_thread(cases, case, monkeypatch):
    threads, run = set(), highspy.Highs.run

    def noting(highs):
        threads.add(highs.getOptions().threads)
        return run(highs)

    monkeypatch.setattr(highspy.Highs, "run", noting)
    solve(read_input(cases / case), Options(method="epsilon", generations=1, grid=2))
    assert threads == {1}


def test_a_program_may_have_run_highs_itself_on_several_threads(cases):
    def program():
        own = highspy.Highs()
        own.silent()
        own.setOptionValue("threads", 3)
        own.addVariable(0, 1, 1)
        assert own.run() == highspy.HighsStatus.kOk
        return solve(read_input(cases / "streets"), EXACT)

    with ThreadPoolExecutor(1) as fresh_thread:
        front = fresh_thread.submit(program).result()
    assert proofs.is_as_expected(front, json.loads((cases / "streets" / "expected.json").read_text()))
