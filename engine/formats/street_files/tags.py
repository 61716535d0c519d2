"""What OpenStreetMap's tags mean for a refuse truck. docs/streets.md lists the rules."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from engine.formats.street_files.street_options import Choices

Tags = Mapping[str, str]

# The drivable kinds of highway, with a truck's usual pace in km/h, junctions and traffic included.
SPEEDS = {
    "motorway": 80,
    "trunk": 65,
    "primary": 45,
    "secondary": 40,
    "tertiary": 35,
    "motorway_link": 45,
    "trunk_link": 40,
    "primary_link": 30,
    "secondary_link": 30,
    "tertiary_link": 25,
    "unclassified": 30,
    "road": 20,
    "residential": 20,
    "living_street": 10,
    "service": 10,
}
SHARE_OF_LIMIT = 0.8
ONLY_BY_LEAVE = ("pedestrian", "track", "busway")  # driven, at a crawl, where a tag lets trucks in
CRAWL_KMH = 8
NOT_FOR_TRUCKS = ("parking_aisle", "driveway", "drive-through", "emergency_access")  # kinds of service road
NO_STOPPING = ("motorway", "motorway_link")

MODES = ("hgv", "motorcar", "motor_vehicle", "vehicle")  # the most specific first
ALLOWED = frozenset(
    ("yes", "designated", "official", "permissive", "destination", "delivery", "local", "discouraged")
)
PRIVATE = frozenset(("private", "permit", "customers", "residents"))
OPEN_BARRIERS = frozenset((
    "no", "entrance", "gate", "lift_gate", "swing_gate", "sliding_gate", "bump_gate", "toll_booth",
    "border_control", "cattle_grid", "height_restrictor", "sally_port", "kerb",
))  # fmt: skip

METRES = {"": 1.0, "m": 1.0, "meter": 1.0, "metre": 1.0, "cm": 0.01, "ft": 0.3048, "feet": 0.3048}
TONNES = {"": 1.0, "t": 1.0, "ton": 1.0, "tonne": 1.0, "kg": 0.001, "st": 0.9071847, "lt": 1.016047}
TONNES["lb"] = 0.00045359237
KMH = {"": 1.0, "km/h": 1.0, "kmh": 1.0, "kph": 1.0, "mph": 1.609344, "knot": 1.852}

_MEASURE = re.compile(r"(\d+(?:[.,]\d+)?) ?([a-z/]*)")
_FEET = re.compile(r"(\d+(?:\.\d+)?) ?(?:['′’]|ft) ?(?:(\d+(?:\.\d+)?) ?(?:[\"″”]|''|in)?)?")
_LOCAL_EXEMPTION = re.compile(r"(?:none|no) ?@ ?\(? ?(?:destination|delivery)")

CLOSED, BANNED, TOO_LARGE, REVERSIBLE = (
    "closed or private",
    "closed to trucks",
    "too low, narrow or weak for the truck",
    "one-way in a direction that changes",
)


class Passage(NamedTuple):
    forward: bool
    backward: bool
    why_not: str = ""  # where it is neither


def is_road(tags: Tags, choices: Choices) -> bool:
    kind = tags.get("highway", "")
    if tags.get("area") == "yes":
        return False
    if kind in ONLY_BY_LEAVE:
        return any(tags.get(mode) in ALLOWED for mode in MODES)
    if kind == "service":
        return choices.service_roads and tags.get("service") not in NOT_FOR_TRUCKS
    return kind in SPEEDS


def passage(tags: Tags, choices: Choices) -> Passage:
    oneway = next((tags[key] for key in (*(f"oneway:{mode}" for mode in MODES), "oneway") if key in tags), "")
    oneway = oneway.strip().lower()
    if oneway == "reversible":
        return Passage(False, False, REVERSIBLE)
    implied = tags.get("junction") in ("roundabout", "circular") or tags.get("highway") == "motorway"
    against = oneway in ("-1", "reverse")
    along = oneway in ("yes", "true", "1") or (
        implied and not against and oneway not in ("no", "false", "0", "alternating")
    )
    ahead, back = (_hindrance(tags, choices, side) for side in (":forward", ":backward"))
    forward, backward = not (against or ahead), not (along or back)
    return Passage(forward, backward, "" if forward or backward else ahead or back)


def blocks(node: Tags, choices: Choices) -> bool:
    """Whether a node with a barrier tag stops the truck."""
    if _hindrance(node, choices, ""):
        return True
    return node["barrier"] not in OPEN_BARRIERS and not any(key in node for key in (*MODES, "access"))


def speed_kmh(tags: Tags) -> float:
    keys = ("maxspeed", "maxspeed:hgv", "maxspeed:forward", "maxspeed:backward")
    limits = [SHARE_OF_LIMIT * limit for key in keys if (limit := measure(tags.get(key, ""), KMH))]
    walking = [6] if tags.get("maxspeed") == "walk" else []
    return max(round(min([SPEEDS.get(tags["highway"], CRAWL_KMH), *limits, *walking]), 1), 1)


def allows_stopping(tags: Tags) -> bool:
    underground = tags.get("tunnel", "no") not in ("no", "building_passage")
    flyover = tags.get("bridge", "no") != "no" and tags["highway"].startswith("trunk")
    return not (underground or flyover or tags["highway"] in NO_STOPPING or tags.get("motorroad") == "yes")


def turn_rule(tags: Tags) -> str:
    """ "no", "only", or "" where it does not bind the truck. A rule for some hours counts for all."""
    kind, _, only_for = tags.get("type", "").partition(":")
    excepted = {mode.strip() for mode in tags.get("except", "").split(";")}
    if kind != "restriction" or only_for not in ("", *MODES) or not excepted.isdisjoint(MODES):
        return ""
    for key in (*(f"restriction:{mode}" for mode in MODES), "restriction"):
        values = [tags[name] for name in (key, f"{key}:conditional") if name in tags]
        if rules := [value for value in values if value.startswith(("no_", "only_"))]:
            return "" if "_on_red" in rules[0] else rules[0].partition("_")[0]
        if key in tags:
            break
    return ""


def measure(text: str, units: Mapping[str, float]) -> float | None:
    """The least of the figures in a tag, in the default unit; None for words such as "none" and "default"."""
    figures = []
    for part in text.lower().split(";"):
        if units is METRES and (feet := _FEET.fullmatch(part.strip())):
            figures.append((12 * float(feet[1]) + float(feet[2] or 0)) * 0.0254)
        elif (found := _MEASURE.fullmatch(part.strip())) and (unit := found[2].removesuffix("s")) in units:
            grouped = unit in ("kg", "lb") and re.search(r",\d{3}$", found[1])
            figures.append(float(found[1].replace(",", "" if grouped else ".")) * units[unit])
    return min(filter(None, figures), default=None)


def _hindrance(tags: Tags, choices: Choices, side: str) -> str:
    modes = MODES[1:] if choices.exempt_from_truck_bans and tags.get("hgv") not in ALLOWED else MODES
    keys = (key for mode in (*modes, "access") for key in (mode + side, mode))
    if key := next((key for key in keys if tags.get(key, "unknown") != "unknown"), None):
        values = {value.strip() for value in tags[key].lower().split(";")}
        if values.isdisjoint(ALLOWED) and (not choices.private_roads or values.isdisjoint(PRIVATE)):
            return BANNED if key.startswith("hgv") else CLOSED
    return TOO_LARGE if any(key.startswith("max") for key in tags) and _too_large(tags, choices, side) else ""


def _too_large(tags: Tags, choices: Choices, side: str) -> bool:
    sizes = {
        "maxheight": (choices.height_m, METRES),
        "maxwidth": (choices.width_m, METRES),
        "maxlength": (choices.length_m, METRES),
        "maxweight": (choices.weight_t, TONNES),
        "maxweightrating": (choices.weight_t, TONNES),
    }
    for key, (size, units) in sizes.items():
        legal = next((tags[name] for name in (f"{key}:hgv", key + side, key) if name in tags), "")
        conditions = (tags.get(f"{key}{mode}:conditional", "") for mode in ("", ":hgv"))
        if any(map(_LOCAL_EXEMPTION.search, conditions)):
            legal = ""
        limit = measure(f"{legal};{tags.get(f'{key}:physical', '')}", units)
        if limit and limit < size:
            return True
    return False
