"""A plan's trucks by type, how full they run, and which limit binds each route."""

from collections import Counter
from collections.abc import Mapping

from engine.plan.findings import Audit, RouteFinding
from engine.plan.wording import counted, listed
from engine.scenario.scenario import Scenario

BINDING = 0.9  # the share of a limit from which little more fits
LIMITS = {
    "capacity": "weight",
    "volume_m3": "volume",
    "energy_capacity": "energy",
    "max_hours": "shift",
    "max_km": "range",
    "max_stops": "stops",
    "max_tonnes": "day's tonnes",
    "max_trips": "trips",
}
MOST_TYPES = 6  # named in one sentence


def trucks_by_type(audit: Audit) -> Mapping[str, int]:
    """Of each type, as many as its busiest day takes; the commonest first."""
    trucks = Counter(vehicle for vehicle, _ in sorted({(one.vehicle, one.truck) for one in audit.routes}))
    return dict(trucks.most_common())


def fleet_words(audit: Audit) -> str:
    """Such as "9 diesel and 4 electric"."""
    return listed(
        (f"{count:,}{' ×' * name[:1].isdigit()} {name}" for name, count in trucks_by_type(audit).items()),
        MOST_TYPES,
    )


def has_choice_of_trucks(scenario: Scenario) -> bool:
    return len(scenario.collecting_trucks) > 1


def trucks_words(scenario: Scenario, audit: Audit) -> str:
    """With their types, where there was a choice."""
    trucks = counted(audit.trucks, "truck")
    return f"{trucks} ({fleet_words(audit)})" if has_choice_of_trucks(scenario) else trucks


def mix_change(plan: Audit, other: Audit) -> str:
    """Blank unless the fleets differ, and have more than one type between them."""
    now, before = trucks_by_type(plan), trucks_by_type(other)
    if not (now and before) or now == before or len({*now, *before}) == 1:
        return ""
    return f"{fleet_words(plan)} instead of {fleet_words(other)}"


def is_weight(limit: str) -> bool:
    return limit == "capacity" or limit.startswith("capacity_")


def weight_share(route: RouteFinding) -> float | None:
    """Of its fullest load, in the whole truck or in a compartment."""
    return max((share for limit, share in route.usage.items() if is_weight(limit)), default=None)


def binding_limits(route: RouteFinding) -> list[str]:
    """In the planner's words, the tightest first. Having no trip left matters only to a full truck."""
    tight = sorted(
        (one for one, share in route.usage.items() if share >= BINDING), key=lambda one: -route.usage[one]
    )
    if "max_trips" in tight:
        tight.remove("max_trips")
        tight += ["max_trips"] * any(is_weight(one) or one == "volume_m3" for one in tight)
    return [LIMITS.get(one) or f"{one.removeprefix('capacity_')} compartment" for one in tight]


def limit_counts(audit: Audit) -> Mapping[str, int]:
    """The routes that each limit binds; the commonest first."""
    return dict(Counter(limit for route in audit.routes for limit in binding_limits(route)).most_common())
