"""The searches and the exact model of the hazardous study. As in `routed`, each is imported on first use."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from engine.plan.plan import Route
from engine.scenario.scenario import Scenario

if TYPE_CHECKING:
    from engine.exact.model import Formulation
    from engine.methods.hybrid.study import Study
    from engine.methods.nsga2.encoding import Encoding


def searched_objectives(scenario: Scenario) -> Sequence[str]:
    return scenario.settings.objectives


def search(scenario: Scenario, _locked: Sequence[Route], _objectives: Sequence[str]) -> Study:
    from engine.exact.hazardous.subproblems import ExactSubproblems
    from engine.flows.problem_data import flow_problem
    from engine.methods.hybrid.hazardous import HazardousStudy
    from engine.methods.hybrid.hazardous_tiny import TinyHazardousStudy

    subproblems = ExactSubproblems(flow_problem(scenario))
    return (
        TinyHazardousStudy(scenario, subproblems)
        if subproblems.is_tiny
        else HazardousStudy(scenario, subproblems)
    )


def encoding(scenario: Scenario) -> Encoding:
    from engine.methods.nsga2.hazardous import HazardousEncoding

    return HazardousEncoding(scenario)


def formulate(scenario: Scenario, _locked: Sequence[Route], must_stop: Callable[[], bool]) -> Formulation:
    from engine.exact import hazardous

    return hazardous.formulate(scenario, must_stop)


def check_size(scenario: Scenario) -> None:
    from engine.exact import hazardous

    hazardous.check_size(scenario)


def compile_kernels() -> None:
    from engine.flows.kernel.gains import find_gains
    from engine.flows.precompile import compile_flows
    from engine.solving.compile_process import compile_apart

    compile_apart(compile_flows, find_gains)
