"""The hazardous study on HiGHS: its MILP, the best flows for given sites, and the best sites for one aim."""

from engine.exact.hazardous.formulation import check_size, formulate

__all__ = ["check_size", "formulate"]
