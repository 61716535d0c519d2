"""The searches and the exact model of the studies that have routes.

Numba and HiGHS take a second to import, which a command that only reads or checks should not pay. So each
function imports what it needs.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from engine.feasibility.routed import fixed_objectives
from engine.plan.plan import Route
from engine.scenario.scenario import Scenario

if TYPE_CHECKING:
    from engine.exact.model import Formulation
    from engine.methods.hybrid.study import Study
    from engine.methods.nsga2.encoding import Encoding


def searched_objectives(scenario: Scenario) -> Sequence[str]:
    fixed = fixed_objectives(scenario)
    return [name for name in scenario.settings.objectives if name not in fixed] or ["cost"]


def search(scenario: Scenario, locked: Sequence[Route], objectives: Sequence[str]) -> Study:
    from engine.methods.hybrid.routed import RoutedStudy

    return RoutedStudy(scenario, locked, objectives)


def encoding(scenario: Scenario) -> Encoding:
    from engine.methods.nsga2.routed import RoutedEncoding

    return RoutedEncoding(scenario)


def formulate(scenario: Scenario, locked: Sequence[Route], must_stop: Callable[[], bool]) -> Formulation:
    from engine.exact import routed

    return routed.formulate(scenario, locked, must_stop)


def check_size(scenario: Scenario) -> None:
    from engine.exact import routed

    routed.check_size(scenario, scenario.stops)


def compile_routes() -> None:
    from engine.routing.kernel.anneal import run
    from engine.routing.searcher import compile_search
    from engine.solving.compile_process import compile_apart

    compile_apart(compile_search, run)


def compile_genomes() -> None:
    from engine.methods.nsga2.kernel.fitness import score_genomes
    from engine.methods.nsga2.routed import compile_decoder
    from engine.solving.compile_process import compile_apart

    compile_apart(compile_decoder, score_genomes)
