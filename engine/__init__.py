"""Wasteplan's engine. The names listed here are its public interface; all modules within it may change."""

from importlib import import_module
from typing import Any

# Imported on first use, so that a command starts without waiting for numba.
_HOMES = {
    "read_scenario": "engine.formats.scenario_files",
    "Options": "engine.options.search",
    "solve": "engine.solving.solve",
    "audit": "engine.solving.studies",
    "write_result": "engine.formats.results",
    "Plan": "engine.plan.plan",
    "Route": "engine.plan.plan",
    "Visit": "engine.plan.plan",
    "Haul": "engine.plan.plan",
    "InputError": "engine.scenario.problems",
    "InfeasibleError": "engine.scenario.problems",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'engine' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
