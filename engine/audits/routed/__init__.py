"""Scores any plan of a collection or transfer study, and lists each limit that it breaks.

It is plain Python that uses none of the search's code, so that each can be tested against the other.
"""

from engine.audits.routed.evaluation import audit_routes

__all__ = ["audit_routes"]
