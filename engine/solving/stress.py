"""The stress test, for any study."""

from engine.plan.findings import AuditedPlan
from engine.scenario.problems import InputError, Problem
from engine.scenario.scenario import Scenario
from engine.solving.studies import study_of
from engine.stress import DAYS, USUAL_CORRELATION, Stress
from engine.stress.sampling import Days
from engine.stress.simulation import simulate


def stress_test(
    scenario: Scenario,
    audited: AuditedPlan,
    *,
    correlation: float = USUAL_CORRELATION,
    days: int = DAYS,
    seed: int = 1,
) -> Stress:
    """`correlation` is 0 where each stop's waste varies on its own, and 1 where all vary together."""
    if not 0 <= correlation <= 1:
        raise InputError(Problem(f"the correlation is {correlation}; it must be from 0 to 1"))
    if days < 1:
        raise InputError(Problem(f"days is {days}; it must be at least 1"))
    return simulate(study_of(scenario).stress, scenario, audited, Days(days, correlation, seed), days)
