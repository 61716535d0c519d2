"""Capacitated vehicle routing in the VRPLIB layout, such as the X set."""

import re
from typing import Any

from engine.formats.benchmarks.source import LOAD, Source
from engine.scenario.draft import Draft
from engine.scenario.from_rows import draft_of

NEEDED = ("dimension", "capacity", "edge_weight_type", "node_coord", "demand", "depot")
OPTIONAL = ("name", "comment", "type", "vehicles")


def is_vrplib(source: Source) -> bool:
    return bool(re.search(r"^\s*(NODE_COORD|EDGE_WEIGHT|DEMAND)_SECTION\b", source.text, re.MULTILINE))


def read_vrplib(source: Source) -> Draft:
    content = _parse(source)
    depot = int(content["depot"][0])
    nodes = [
        {"x": source.number(str(x)), "y": source.number(str(y)), LOAD: source.number(str(demand))}
        for (x, y), demand in zip(content["node_coord"], content["demand"], strict=True)
    ]
    base = nodes.pop(depot)
    truck = {"count": content.get("vehicles"), "capacity": content["capacity"]}
    return draft_of(
        source.settings(rounding="nearest"),
        customers=[{"id": f"C{number}", **node} for number, node in enumerate(nodes, 1)],
        sites=[{"id": "D1", "x": base["x"], "y": base["y"], "role": "depot", "status": "required"}],
        vehicles=[{"id": "truck", **truck, "cost_per_km": 1, "max_trips": 1}],
    )


def _parse(source: Source) -> dict[str, Any]:
    from vrplib.parse import parse_vrplib

    try:
        content: dict[str, Any] = parse_vrplib(source.text, compute_edge_weights=False)
    except (ValueError, RuntimeError, TypeError, IndexError) as error:
        raise source.error(f"this is not a valid VRPLIB file: {error}") from None
    if unknown := [key.upper() for key in content if key not in NEEDED + OPTIONAL]:
        raise source.error(f"only plain capacitated VRPLIB files are read; this has {', '.join(unknown)}")
    if missing := [key.upper() for key in NEEDED if key not in content]:
        raise source.error(f"this VRPLIB file lacks {', '.join(missing)}")
    if (content.get("type", "CVRP"), content["edge_weight_type"]) != ("CVRP", "EUC_2D"):
        raise source.error("only VRPLIB files of TYPE CVRP with EDGE_WEIGHT_TYPE EUC_2D are read")
    count = content["dimension"]
    for section, shape in (("node_coord", (count, 2)), ("demand", (count,))):
        if getattr(content[section], "shape", None) != shape:
            raise source.error(
                f"{section.upper()}_SECTION must have one whole line for each of {count} nodes"
            )
    if len(content["depot"]) != 1 or content["depot"][0] not in range(count):
        raise source.error("DEPOT_SECTION must name exactly one of the nodes")
    return content
