"""The audit against fronts that were found by enumeration."""

import pytest

from engine.audits.routed import audit_routes
from engine.feasibility.routed import fixed_objectives, routed_infeasibilities
from engine.formats.results import as_solved, audit_stored, read_result
from engine.formats.scenario_files import read_scenario

CASES = [
    (name, "expected.json", None)
    for name in ("plants", "tipping", "queue-trucks", "queue-tonnes", "transfer", "streets", "tehran")
] + [("tehran", f"expected-confidence-{level}.json", level) for level in (0, 0.2, 0.5, 1)]


@pytest.mark.parametrize(("name", "file", "confidence"), CASES)
def test_every_expected_plan_is_feasible_and_has_its_values(cases, name, file, confidence):
    result = read_result(cases / name / file)
    scenario = as_solved(
        read_scenario(cases / name), result, {} if confidence is None else {"confidence": confidence}
    )
    assert result.plans
    for stored, audited in zip(result.plans, audit_stored(scenario, result, audit_routes), strict=True):
        audit = audited.audit
        assert audit.breaches == ()
        assert {name: audit.values[name] for name in stored.values} == pytest.approx(stored.values, abs=1e-6)
        assert sum(audit.cost_parts.values()) == pytest.approx(audit.values["cost"])
        parts = (*audit.routes, *audit.hauls, *audit.sites)
        assert sum(part.cost for part in parts) == pytest.approx(audit.values["cost"])
    assert routed_infeasibilities(scenario) == ()
    for objective in fixed_objectives(scenario).keys() & result.plans[0].values.keys():
        assert len({stored.values[objective] for stored in result.plans}) == 1
