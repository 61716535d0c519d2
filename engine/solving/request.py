"""What `solve` hands to a method."""

import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import inf

from engine.plan.front import Front, Progress
from engine.plan.plan import Plan, Route


@dataclass(frozen=True)
class Request:
    empty: Front  # the scenario, the options and the notes
    on_progress: Callable[[Progress], None] | None
    stop: threading.Event
    start: Sequence[Plan]
    locked: Sequence[Route]
    checking_seconds: float = 0.0  # on streets, the check works out the road distances

    def announce(self, stage: str) -> None:
        if self.on_progress:
            self.on_progress(Progress(stage, 0.0, self.empty))

    def clock_start(self, preparing_began: float) -> float:
        """The moment from which a search's seconds count, once it is ready to run."""
        if not self.empty.scenario.streets:
            return preparing_began
        # Road distances can take longer than the whole search, which then still has half of its time.
        earliest = time.perf_counter() - (self.empty.options.time_limit or inf) / 2
        return max(preparing_began - self.checking_seconds, earliest)
