"""Arc routing: the Valencia layout (gdb, egl), and Willemse and Joubert's with unloading sites."""

import re
from dataclasses import replace
from typing import Any, NamedTuple

from engine.formats.benchmarks.layout import lay_out
from engine.formats.benchmarks.source import LOAD, Source
from engine.scenario.draft import Draft
from engine.scenario.from_rows import draft_of
from engine.scenario.problems import Problem

# The header that begins each list of edges, and the header that counts it.
LISTS = {
    "LISTA_ARISTAS_REQ": "ARISTAS_REQ",
    "LISTA_ARISTAS_NOREQ": "ARISTAS_NOREQ",
    "LIST_REQ_EDGES": "REQ_EDGES",
    "LIST_NOREQ_EDGES": "NOREQ_EDGES",
    "LIST_REQ_ARCS": "REQ_ARCS",
    "LIST_NOREQ_ARCS": "NOREQ_ARCS",
}
FIGURES = {
    "coste": "drive",
    "cost": "drive",
    "trav_cost": "drive",
    "trave_cost": "drive",
    "serv_cost": "serve",
    "demanda": "load",
    "demand": "load",
}
EDGE = re.compile(r"\(\s*(\d+)\s*,\s*(\d+)\s*\)(.*)")
SPEED_KMH = 36  # where costs are seconds, any speed would do
LEAST_LOAD = 1e-9  # a street with no waste at all would not have to be served


class Edge(NamedTuple):
    start: int
    end: int
    oneway: bool
    required: bool
    drive: float
    serve: float  # the driving included
    load: float


Headers = dict[str, tuple[int, str]]  # by name: its row and its text


def is_arc_routing(source: Source) -> bool:
    return bool(re.search(r"^\s*(ARISTAS_REQ|REQ_EDGES|REQ_ARCS)\s*:", source.text, re.MULTILINE))


def read_arc_routing(source: Source) -> Draft:
    headers, edges, miscounts = _parse(source)

    def figures(*names: str) -> list[float]:
        found = next((headers[name] for name in names if name in headers), None)
        if found is None:
            raise source.error(f"the line '{' or '.join(names)} : …' is missing")
        return [source.number(word.strip(), found[0]) for word in found[1].split(",")]

    def junction(node: float) -> str:
        return f"J{node:.0f}"

    truck = {"id": "truck", "capacity": figures("CAPACIDAD", "CAPACITY")[0]}
    depot = junction(figures("DEPOSITO", "DEPOT")[0])
    sites: list[dict[str, Any]] = [{"id": "D1", "junction": depot, "role": "depot", "status": "required"}]
    if "ARISTAS_REQ" in headers:
        km_a_unit = 1.0
        truck |= {"cost_per_km": 1, "max_trips": 1}
    else:
        km_a_unit = SPEED_KMH / 3600
        truck |= {"cost_per_hour": 3600, "speed_kmh": SPEED_KMH, "max_hours": figures("MAX_TRIP")[0] / 3600}
        tip = {"role": "disposal", "status": "required", "unload_min": figures("DUMPING_COST")[0] / 60}
        for number, node in enumerate(figures("DUMPING_SITES"), 1):
            sites.append({"id": f"T{number}", "junction": junction(node), **tip})

    streets = []
    for letter, required in (("E", True), ("N", False)):
        for number, edge in enumerate((edge for edge in edges if edge.required == required), 1):
            ends = {"from": junction(edge.start), "to": junction(edge.end)}
            street = {"id": f"{letter}{number}", **ends, "km": edge.drive * km_a_unit, "oneway": edge.oneway}
            if required:
                street |= {LOAD: edge.load or LEAST_LOAD, "service_min": (edge.serve - edge.drive) / 60}
            streets.append(street)
    positions = lay_out([(edge.start, edge.end, edge.drive * km_a_unit) for edge in edges])
    junctions = [{"id": junction(node), "x": x, "y": y} for node, (x, y) in positions.items()]
    draft = draft_of(source.settings(), junctions=junctions, streets=streets, sites=sites, vehicles=[truck])
    return replace(draft, remarks=tuple(miscounts))


def _parse(source: Source) -> tuple[Headers, list[Edge], list[Problem]]:
    headers: Headers = {}
    lists: dict[str, list[Edge]] = {name: [] for name in LISTS}
    current = ""
    for row, line in source.lines:
        if current and (match := EDGE.fullmatch(line)):
            lists[current].append(_edge(source, row, match, current))
        elif ":" in line:
            name, text = (part.strip() for part in line.split(":", 1))
            headers[name] = (row, text)
            current = name if name in LISTS else ""
        elif line not in ("END", "EOF"):
            raise source.error("this is neither 'NAME : value' nor an edge '(1, 2) …' in a list", row)
    miscounts = []  # only warnings: the published Cen-IF-c has one
    for name, counter in LISTS.items():
        counted_in, text = headers.get(counter, (None, "0"))
        if source.number(text, counted_in) != len(lists[name]):
            message = f"{counter} is {text}, but {len(lists[name])} are listed; the list counts"
            miscounts.append(Problem(message, source.name, counted_in, is_warning=True))
    in_file_order = sorted((name for name in LISTS if name in headers), key=lambda name: headers[name][0])
    edges = [edge for name in in_file_order for edge in lists[name]]
    if not edges:
        raise source.error("no edges are listed")
    return headers, edges, miscounts


def _edge(source: Source, row: int, match: re.Match[str], listed_in: str) -> Edge:
    words = match[3].split()
    required = "NOREQ" not in listed_in
    named = dict(zip((FIGURES.get(word) for word in words[::2]), words[1::2], strict=False))
    if len(words) % 2 or None in named or "drive" not in named or (required and "load" not in named):
        raise source.error("an edge needs its cost and, if it is required, its demand", row)
    drive = source.number(named["drive"], row)
    serve = source.number(named.get("serve", named["drive"]), row)
    if not 0 <= drive <= serve:
        raise source.error("driving must cost at least 0, and no more than serving", row)
    load = source.number(named.get("load", "0"), row)
    return Edge(int(match[1]), int(match[2]), listed_in.endswith("ARCS"), required, drive, serve, load)
