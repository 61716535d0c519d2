"""A plan's trucks by type, and what each route asks of its truck."""

from collections import Counter
from collections.abc import Iterable, Sequence
from statistics import fmean

from engine.analysis.fleet import binding_limits, trucks_by_type, weight_share
from engine.listings.tables import COST, DRIVEN, EMISSIONS, TONNES, Field, Listing, Listings, Value
from engine.plan.findings import AuditedPlan, HaulFinding, RouteFinding
from engine.scenario.records import Vehicle
from engine.scenario.scenario import Scenario

NO_LIMIT = "none"
VEHICLE = Field("vehicle", "Vehicle", str)
USE = (
    Field("hours", "Hours"),
    Field("paid_hours", "Paid hours"),
    Field("overtime_hours", "Overtime", float, "h"),
    Field("weight_percent", "Full by weight", float, "%"),
    Field("volume_percent", "Full by volume", float, "%"),
    Field("energy", "Energy"),
    Field("energy_unit", "Energy in", str),
    Field("energy_left_percent", "Energy left", float, "%"),
    Field("limit", "Bound by", str),
)


def fleet_note(table: Listing) -> str:
    """How to read the table that `fleet` gives."""
    note = "Hours are the mean of the routes, and fills the mean of each route's fullest load."
    has_batteries = bool(table.only(["energy_left_percent"]).fields)
    return note + " The energy left is the least of any route." * has_batteries


def fleet(scenario: Scenario, plan: AuditedPlan) -> Listing:
    """Hours and fills are the means of a type's routes, and the energy left is the least.

    Hauls are paid by the drive, so their trucks are not counted.
    """
    fields = [
        VEHICLE,
        Field("trucks", "On the busiest day", int),
        Field("spares", "Spares"),
        Field("owned", "Owned"),
        Field("routes", "Routes", int),
        Field("drives", "Hauls", int),
        *USE,
        DRIVEN,
        TONNES,
        COST,
        EMISSIONS,
    ]
    audit, records = plan.audit, []
    for name, trucks in trucks_by_type(audit).items():
        own = [route for route in audit.routes if route.vehicle == name]
        records.append(_collecting(scenario, scenario.vehicle_by_id[name], trucks, own))
    for name in dict.fromkeys(haul.vehicle for haul in audit.hauls):
        hauls = [haul for haul in audit.hauls if haul.vehicle == name]
        records.append(_hauling(scenario.vehicle_by_id[name], hauls))
    return Listing(fields, [[record.get(field.key) for field in fields] for record in records])


def truck_use(scenario: Scenario, plan: AuditedPlan) -> Listing:
    fields = [
        Field("route", "Route", int),
        Field("round", "Round", str),
        Field("day", "Day", int),
        VEHICLE,
        *USE,
    ]
    rows: list[list[Value]] = []
    for number, route in enumerate(plan.audit.routes, 1):
        use = _use(scenario.vehicle_by_id[route.vehicle], [route])
        rows.append([number, route.round, route.day, route.vehicle, *(use[field.key] for field in USE)])
    return Listing(fields, rows)


def _collecting(
    scenario: Scenario, vehicle: Vehicle, trucks: int, routes: Sequence[RouteFinding]
) -> dict[str, Value]:
    spares = trucks * scenario.settings.spare_share
    standing = (trucks + spares) * scenario.standing_cost(vehicle) * scenario.settings.cycle_days
    return {
        "vehicle": vehicle.id,
        "trucks": trucks,
        "spares": spares,
        "owned": trucks + spares,
        "routes": len(routes),
        **_use(vehicle, routes),
        **{key: sum(getattr(route, key) for route in routes) for key in ("km", "tonnes", "co2")},
        "cost": standing + sum(route.cost for route in routes),
    }


def _hauling(vehicle: Vehicle, hauls: Sequence[HaulFinding]) -> dict[str, Value]:
    drives = sum(haul.times for haul in hauls)
    most = max(haul.energy / max(haul.times, 1) for haul in hauls)
    has_limit = 0 < vehicle.energy_capacity < float("inf")
    return {
        "vehicle": vehicle.id,
        "drives": drives,
        "hours": sum(haul.hours for haul in hauls) / max(drives, 1),
        **_energy(vehicle, sum(haul.energy for haul in hauls)),
        "energy_left_percent": 100 * (1 - most / vehicle.energy_capacity) if has_limit else None,
        **{key: sum(getattr(haul, key) for haul in hauls) for key in ("km", "tonnes", "cost", "co2")},
    }


def _use(vehicle: Vehicle, routes: Sequence[RouteFinding]) -> dict[str, Value]:
    """A figure is blank where the truck has no rule for it."""
    has_overtime = bool(vehicle.overtime_per_hour.most)
    drained = [route.usage["energy_capacity"] for route in routes if "energy_capacity" in route.usage]
    limits = Counter(limit for route in routes for limit in binding_limits(route) or [NO_LIMIT])
    named = (name if len(routes) == 1 else f"{name} ({count})" for name, count in limits.most_common())
    return {
        "hours": fmean(route.hours for route in routes),
        "paid_hours": fmean(route.paid_hours for route in routes)
        if vehicle.paid_hours or has_overtime
        else None,
        "overtime_hours": fmean(route.overtime_hours for route in routes) if has_overtime else None,
        "weight_percent": _mean_percent(map(weight_share, routes)),
        "volume_percent": _mean_percent(route.usage.get("volume_m3") for route in routes),
        **_energy(vehicle, sum(route.energy for route in routes)),
        "energy_left_percent": 100 * (1 - max(drained)) if drained else None,
        "limit": ", ".join(named),
    }


def _energy(vehicle: Vehicle, used: float) -> dict[str, Value]:
    is_counted = bool(vehicle.energy_per_km or vehicle.energy_per_t)
    return {
        "energy": used if is_counted else None,
        "energy_unit": (is_counted and vehicle.energy_unit) or None,
    }


def _mean_percent(shares: Iterable[float | None]) -> float | None:
    known = [share for share in shares if share is not None]
    return 100 * fmean(known) if known else None


LISTINGS: Listings = {"fleet": fleet, "truck_use": truck_use}
