"""OpenStreetMap's turn restrictions as rows of the turns table."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from engine.formats.street_files.street_map import Section


class Restriction(NamedTuple):
    only: bool  # the one way on that is allowed, rather than one that is forbidden
    is_u_turn: bool
    starts: list[str]  # roads
    via_nodes: list[int]
    via_roads: list[str]
    ends: list[str]


class Step(NamedTuple):
    section: Section
    reaches: Hashable


class TurnFinder:
    def __init__(self, sections: Sequence[Section]) -> None:
        self.meeting: dict[Hashable, list[Section]] = defaultdict(list)
        self.of_road: dict[str, list[Section]] = defaultdict(list)
        for section in sections:
            self.of_road[section.road.id].append(section)
            for node in section.ends:
                self.meeting[node].append(section)

    def rows(self, restriction: Restriction) -> Iterator[tuple[str, str, str, str]]:
        """From, to, at and via."""
        for steps in self._approaches(restriction):
            for *before, last in self._forbidden(restriction, steps):
                via = "+".join(section.id for section in before[1:])
                yield before[0].id, last.id, f"n{steps[0].reaches}", via

    def _approaches(self, restriction: Restriction) -> Iterator[list[Step]]:
        """Each way of driving from a first street to the junction of the last turn."""
        for section in (one for road in restriction.starts for one in self.of_road[road]):
            for node in section.ends[_is_oneway(section) :]:
                steps = [Step(section, node)]
                if restriction.via_roads:
                    yield from self._through(restriction, steps)
                elif node in restriction.via_nodes or (
                    not restriction.via_nodes and self._only_meeting(restriction) == node
                ):
                    yield steps

    def _through(self, restriction: Restriction, steps: list[Step]) -> Iterator[list[Step]]:
        driven, node = [step.section for step in steps], steps[-1].reaches
        passed = {section.road.id for section in driven[1:]} >= set(restriction.via_roads)
        if passed and any(section.road.id in restriction.ends for section in self.meeting[node]):
            yield steps
            return
        for section in self._exits(node):
            if section.road.id in restriction.via_roads and section not in driven:
                other = section.ends[section.ends[0] == node]
                yield from self._through(restriction, [*steps, Step(section, other)])

    def _forbidden(self, restriction: Restriction, steps: list[Step]) -> Iterator[list[Section]]:
        driven = [step.section for step in steps]
        for section in self._exits(steps[-1].reaches):
            named = section.road.id in restriction.ends
            if named and section.road.id == driven[-1].road.id:
                named = (section is driven[-1]) == restriction.is_u_turn
            if named != restriction.only:
                yield [*driven, section]
        for count in range(1, len(steps) if restriction.only else 0):
            exits = self._exits(steps[count - 1].reaches)
            yield from ([*driven[:count], section] for section in exits if section is not driven[count])

    def _exits(self, node: Hashable) -> list[Section]:
        return [one for one in self.meeting[node] if one.ends[0] == node or not _is_oneway(one)]

    def _only_meeting(self, restriction: Restriction) -> Hashable | None:
        """Cutting out an extract can lose the via member."""
        starts, ends = (
            {node for road in roads for section in self.of_road[road] for node in section.ends}
            for roads in (restriction.starts, restriction.ends)
        )
        return shared.pop() if len(shared := starts & ends) == 1 else None


def _is_oneway(section: Section) -> bool:
    return section.road.cells["oneway"] == "yes"
