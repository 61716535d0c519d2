"""The timing of a run of visits, after Vidal et al. 2013. The searches and the exact method share it.

This is plain Python; `kernel.cost.time_windows` compiles it. Times are in minutes.
"""

from typing import NamedTuple

UNDRIVABLE = 1e300  # the time warp of a segment that does not exist


class DurationSegment(NamedTuple):
    duration: float  # the least, with the waiting that no start avoids
    time_warp: float  # by how much its windows are missed
    earliest_start: float  # that gives the least duration
    latest_start: float  # that adds no time warp


def merge(first: DurationSegment, drive: float, second: DurationSegment) -> DurationSegment:
    reached = first.duration - first.time_warp + drive if first.time_warp < UNDRIVABLE else 0.0
    wait = max(second.earliest_start - reached - first.latest_start, 0.0)
    time_warp = max(first.earliest_start + reached - second.latest_start, 0.0)
    return DurationSegment(
        first.duration + second.duration + drive + wait,
        first.time_warp + second.time_warp + time_warp,
        max(second.earliest_start - reached, first.earliest_start) - wait,
        min(second.latest_start - reached, first.latest_start) + time_warp,
    )


def earliest_end(segment: DurationSegment) -> float:
    return segment.earliest_start + segment.duration - segment.time_warp
