"""Wasteplan's engine. The names listed here are its public interface; all modules within it may change."""

from importlib import import_module
from typing import TYPE_CHECKING

# Imported on first use, so that a command starts without waiting for numba or pandas.
_HOMES = {
    "read_scenario": "engine.formats.scenario_files",
    "scenario_from_frames": "engine.library.scenario_frames",
    "Options": "engine.options.search",
    "solve": "engine.solving.solve",
    "audit": "engine.solving.studies",
    "read_result": "engine.library.files",
    "write_result": "engine.formats.results",
    "write_report": "engine.library.files",
    "to_frames": "engine.library.front_frames",
    "Scenario": "engine.scenario.scenario",
    "Front": "engine.plan.front",
    "Progress": "engine.plan.front",
    "AuditedPlan": "engine.plan.findings",
    "Audit": "engine.plan.findings",
    "Breach": "engine.plan.findings",
    "Plan": "engine.plan.plan",
    "Route": "engine.plan.plan",
    "Visit": "engine.plan.plan",
    "Haul": "engine.plan.plan",
    "Problem": "engine.scenario.problems",
    "InputError": "engine.scenario.problems",
    "InfeasibleError": "engine.scenario.problems",
}

# A type checker that saw `__getattr__` would accept any name, so it sees plain imports instead.
if TYPE_CHECKING:
    from engine.formats.results import write_result as write_result
    from engine.formats.scenario_files import read_scenario as read_scenario
    from engine.library.files import read_result as read_result
    from engine.library.files import write_report as write_report
    from engine.library.front_frames import to_frames as to_frames
    from engine.library.scenario_frames import scenario_from_frames as scenario_from_frames
    from engine.options.search import Options as Options
    from engine.plan.findings import Audit as Audit
    from engine.plan.findings import AuditedPlan as AuditedPlan
    from engine.plan.findings import Breach as Breach
    from engine.plan.front import Front as Front
    from engine.plan.front import Progress as Progress
    from engine.plan.plan import Haul as Haul
    from engine.plan.plan import Plan as Plan
    from engine.plan.plan import Route as Route
    from engine.plan.plan import Visit as Visit
    from engine.scenario.problems import InfeasibleError as InfeasibleError
    from engine.scenario.problems import InputError as InputError
    from engine.scenario.problems import Problem as Problem
    from engine.scenario.scenario import Scenario as Scenario
    from engine.solving.solve import solve as solve
    from engine.solving.studies import audit as audit
else:
    __all__ = list(_HOMES)

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'engine' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return [*__all__, *(name for name in globals() if name.startswith("__"))]
