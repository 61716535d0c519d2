"""Collection and transfer as set partitioning: list every route that no other beats, and choose among them.

It shares no code with the route search, so that each is a check on the other.
"""

from engine.exact.routed.formulation import formulate
from engine.exact.routed.size import check_size

__all__ = ["check_size", "formulate"]
