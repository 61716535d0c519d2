"""One entry for each study: how it is checked, searched and proven. Its plain facts are its `StudyKind`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from engine.audits.hazardous.evaluation import audit_flows
from engine.audits.routed import audit_routes
from engine.feasibility.hazardous import fixed_hazardous_objectives, hazardous_infeasibilities, idle_sites
from engine.feasibility.routed import fixed_objectives as fixed_routed_objectives
from engine.feasibility.routed import routed_infeasibilities
from engine.listings.hazardous import LISTINGS as FLOW_LISTINGS
from engine.listings.routed import LISTINGS as ROUTE_LISTINGS
from engine.listings.tables import Listings
from engine.plan.findings import Audit
from engine.plan.plan import Plan, Route
from engine.scenario.problems import Problem
from engine.scenario.scenario import Scenario
from engine.solving import hazardous, routed
from engine.stress.simulation import FLOW_SIMULATION, ROUTE_SIMULATION, Simulation
from engine.travel.streets.diagnostics import street_notes

if TYPE_CHECKING:
    from engine.exact.model import Formulation
    from engine.methods.hybrid.study import Study
    from engine.methods.nsga2.encoding import Encoding

Kernels = Callable[[], None]  # compiles them, or loads them from the cache


@dataclass(frozen=True, kw_only=True)
class StudyEntry:
    audit: Callable[[Scenario, Plan], Audit]
    infeasibilities: Callable[[Scenario], tuple[Problem, ...]]
    fixed_objectives: Callable[[Scenario], Mapping[str, str]]
    notes: tuple[Callable[[Scenario], Iterable[str]], ...]  # what the planner should know before a search
    listings: Listings  # a plan as tables, by name
    stress: Simulation
    # The hybrid method. Its search takes the locked routes and the searched objectives.
    searched_objectives: Callable[[Scenario], Sequence[str]]
    search: Callable[[Scenario, Sequence[Route], Sequence[str]], Study]
    search_kernels: Kernels
    # NSGA-II
    encoding: Callable[[Scenario], Encoding]
    encoding_kernels: Kernels
    # The exact method. Both raise TooLargeError; the model takes the locked routes and a test for Stop.
    formulate: Callable[[Scenario, Sequence[Route], Callable[[], bool]], Formulation]
    check_size: Callable[[Scenario], None]


_ROUTED = StudyEntry(
    audit=audit_routes,
    infeasibilities=routed_infeasibilities,
    fixed_objectives=fixed_routed_objectives,
    notes=(street_notes,),
    listings=ROUTE_LISTINGS,
    stress=ROUTE_SIMULATION,
    searched_objectives=routed.searched_objectives,
    search=routed.search,
    search_kernels=routed.compile_routes,
    encoding=routed.encoding,
    encoding_kernels=routed.compile_genomes,
    formulate=routed.formulate,
    check_size=routed.check_size,
)
_HAZARDOUS = StudyEntry(
    audit=audit_flows,
    infeasibilities=hazardous_infeasibilities,
    fixed_objectives=fixed_hazardous_objectives,
    notes=(street_notes, idle_sites),
    listings=FLOW_LISTINGS,
    stress=FLOW_SIMULATION,
    searched_objectives=hazardous.searched_objectives,
    search=hazardous.search,
    search_kernels=hazardous.compile_kernels,
    encoding=hazardous.encoding,
    encoding_kernels=hazardous.compile_kernels,
    formulate=hazardous.formulate,
    check_size=hazardous.check_size,
)
STUDY_ENTRIES: Mapping[str, StudyEntry] = {
    "collection": _ROUTED,
    "transfer": _ROUTED,
    "hazardous": _HAZARDOUS,
}


def study_of(scenario: Scenario) -> StudyEntry:
    return STUDY_ENTRIES[scenario.settings.study]


def audit(scenario: Scenario, plan: Plan) -> Audit:
    """Score a plan, and list each limit that it breaks."""
    return study_of(scenario).audit(scenario, plan)


def infeasibilities(scenario: Scenario) -> tuple[Problem, ...]:
    """What arithmetic shows that no plan can overcome."""
    return study_of(scenario).infeasibilities(scenario)


def fixed_objectives(scenario: Scenario) -> Mapping[str, str]:
    """The objectives that cannot vary, each with a sentence that says why."""
    return study_of(scenario).fixed_objectives(scenario)
