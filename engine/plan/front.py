"""The outcome of a search."""

from dataclasses import dataclass
from enum import StrEnum

from engine.options.search import Options
from engine.plan.findings import AuditedPlan
from engine.plan.plan import Route
from engine.scenario.scenario import Scenario


class Origin(StrEnum):
    """What last made or changed a front's plans."""

    SEARCH = "search"  # by any method that looks for the whole front, the exact one too
    RULE = "rule"  # a compromise rule picked among the plans that were found
    FURTHER_SEARCH = "further_search"
    REOPTIMISED_FLOWS = "reoptimised_flows"
    HAND_EDIT = "hand_edit"
    UNKNOWN = "unknown"


@dataclass(frozen=True, kw_only=True)
class Front:
    scenario: Scenario  # exactly as solved, with its objectives, confidence and spread
    options: Options
    origin: Origin = Origin.UNKNOWN
    from_scratch: bool = False  # known to be one solve of these options, begun from no plan and no lock
    plans: tuple[AuditedPlan, ...] = ()  # feasible, none dominated, best first by the first objective
    nearest: AuditedPlan | None = None  # only where no plan is feasible: the one that comes closest
    seconds: float = 0.0
    generations: int = 0
    stopped: bool = False  # by the planner, before its time
    complete: bool = False  # the exact method has proven that no plan is missing
    notes: tuple[str, ...] = ()  # such as an objective that cannot vary
    locked: tuple[Route, ...] = ()  # every plan has these routes, and a further search keeps them

    @property
    def objectives(self) -> tuple[str, ...]:
        return self.scenario.settings.objectives


@dataclass(frozen=True)
class Progress:
    stage: str  # "compiling", "preparing", "searching" or "proving"
    share: float  # of the search, from 0 to 1
    front: Front  # so far
