"""Checks drawn lines against an extract's own tags, sharing nothing with the reader or the path search."""

from itertools import groupby, pairwise
from math import cos, radians

import numpy as np
import osmium
import shapely

NEAR_M = 0.15  # a map's positions are rounded to a tenth of a metre
NOT_ROADS = ("footway", "path", "cycleway", "steps", "construction", "proposed", "corridor")


class TrafficWarden:
    def __init__(self, file, latitude):
        self.metres = 111_195 * np.array([cos(radians(latitude)), 1])
        self.pieces, self.restrictions, corners = [], [], []
        for one in (
            osmium.FileProcessor(file)
            .with_locations()
            .with_filter(osmium.filter.KeyFilter("highway", "type"))
        ):
            tags = dict(one.tags)
            if one.is_way() and tags.get("highway", "path") not in NOT_ROADS:
                implied = tags.get("junction") == "roundabout" or tags["highway"] == "motorway"
                oneway = tags.get("oneway", "yes" if implied else "no")
                for start, end in pairwise([(n.ref, n.lon, n.lat) for n in one.nodes if n.location.valid()]):
                    self.pieces.append((one.id, start[0], end[0], oneway))
                    corners.append([start[1:], end[1:]])
            elif (
                one.is_relation()
                and tags.get("type") == "restriction"
                and "hgv" not in tags.get("except", "")
            ):
                keys = ("restriction:hgv", "restriction", "restriction:conditional")
                rule = next((tags[key] for key in keys if key in tags), "")
                members = {
                    role: [member.ref for member in one.members if member.role + member.type == role]
                    for role in ("fromw", "vian", "viaw", "tow")
                }
                if rule and members["fromw"] and members["tow"]:
                    self.restrictions.append((one.id, rule, members))
        self.corners = np.array(corners) * self.metres
        self.tree = shapely.STRtree(shapely.linestrings(self.corners))

    def offences(self, line):
        """Of a line of (lon, lat), in the direction driven."""
        found, driven = [], []
        for start, end in pairwise(np.array(line) * self.metres):
            if np.hypot(*(end - start)) < 4 * NEAR_M:
                continue
            near = [set(self.tree.query(shapely.Point(at), "dwithin", NEAR_M)) for at in (start, end)]
            moves = [self._move(piece, end - start) for piece in sorted(near[0] & near[1])]
            lawful = [move for move, is_lawful in moves if is_lawful]
            if not lawful:
                found.append(
                    f"the wrong way on {moves[0][0]}" if moves else f"off the road at {start / self.metres}"
                )
            driven += lawful[:1]
        return found + list(self._forbidden_turns([move for move, _ in groupby(driven)]))

    def _move(self, piece, heading):
        way, start, end, oneway = self.pieces[piece]
        if (self.corners[piece, 1] - self.corners[piece, 0]) @ heading > 0:
            return (way, start, end), oneway not in ("-1", "reversible")
        return (way, end, start), oneway not in ("yes", "true", "1", "reversible")

    def _forbidden_turns(self, moves):
        for number, rule, members in self.restrictions:
            for at, (way, _, reached) in enumerate(moves[:-1]):
                if way not in members["fromw"]:
                    continue
                onward = at + 1
                while onward < len(moves) - 1 and moves[onward][0] in members["viaw"]:
                    onward += 1
                passed = {move[0] for move in moves[at + 1 : onward]} == set(members["viaw"])
                applies = passed and (members["viaw"] or reached in members["vian"])
                if applies and (moves[onward][0] in members["tow"]) == rule.startswith("no_"):
                    yield f"{rule} (relation {number})"
