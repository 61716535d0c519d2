"""How a search of 3 s shares out its time in a city, on a clock that only the tasks move."""

from dataclasses import replace

import pytest

from engine.methods.hybrid.evolution import Evolution, Executor
from engine.methods.hybrid.routed import RoutedStudy
from engine.methods.hybrid.study import Monitor
from engine.options.search import Options
from engine.scenario.build import build_scenario
from engine.scenario.generators import generate
from engine.solving.solve import solve

SECONDS, THREADS = 3, 2
UNMONITORED = Monitor(lambda: False, lambda: False, id)


@pytest.fixture(scope="module")
def earlier():
    front = solve(build_scenario(generate("collection", 13)), Options(generations=3, population=8))
    assert len(front.plans) > 1
    return front


def tasks_given(scenario, start):
    study, given = RoutedStudy(scenario), []
    study.child_seconds = 0.1  # as for 2,000 stops

    def seconds_left():
        return max(SECONDS - sum(task.seconds for task in given) / THREADS, 0)

    def run(tasks):
        results = []
        for task in tasks:
            if seconds_left():
                given.append(task)
                results.append(study.improve(replace(task, moves=500, seconds=float("inf")), UNMONITORED))
        return results

    evolution = Evolution(study, Options(seconds=SECONDS), Executor(run, THREADS, seconds_left))
    aims = evolution.variation.spread_aims(len(start))
    evolution.run([study.adopt(plan.plan, aim) for plan, aim in zip(start, aims, strict=True)])
    return given


def test_from_earlier_plans_each_thread_gets_one_run_of_most_of_the_time(earlier):
    tasks = tasks_given(earlier.scenario, earlier.plans)
    assert sum(task.seconds > 0.7 * SECONDS for task in tasks) == THREADS


def test_from_earlier_plans_new_sites_are_still_looked_for(earlier):
    tasks = tasks_given(earlier.scenario, earlier.plans)
    founders = tasks[: [task.thorough for task in tasks].index(True)]
    assert any(all(task.sites != parent.sites for parent in task.parents) for task in founders)


def test_from_nothing_most_of_the_time_goes_to_finding_the_front(earlier):
    tasks = tasks_given(earlier.scenario, [])
    assert max(task.seconds for task in tasks) < SECONDS / 2
    assert len({task.sites for task in tasks}) > 10
