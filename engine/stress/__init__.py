"""How often a plan fails when the real figures differ from the planned ones."""

from engine.stress.outcome import FAILURES, Stress, WeakSpot
from engine.stress.simulation import DAYS, USUAL_CORRELATION, is_uncertain

__all__ = ["DAYS", "FAILURES", "USUAL_CORRELATION", "Stress", "WeakSpot", "is_uncertain"]
