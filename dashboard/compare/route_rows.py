"""A plan's routes, stops, sites and hauls as the rows of tables."""

from math import isfinite
from typing import Any

from dashboard.compare.shown import Shown
from dashboard.map.places import ROLE_NAMES, title_of
from dashboard.map.routes import time_text
from dashboard.text import number, with_unit


def route_rows(shown: Shown) -> list[dict[str, Any]]:
    has_days = shown.scenario.settings.cycle_days > 1
    return [
        {
            "Route": index + 1,
            "Known as": shown.route_names[index] if shown.route_names else None,
            "Day": route.day if has_days else None,
            "Truck": f"{route.vehicle} {route.truck}",
            "From": shown.place_name(route.base),
            "Starts": time_text(route.starts),
            "Break": None if route.break_starts is None else time_text(route.break_starts),
            "Ends": time_text(route.ends),
            "Takes (h)": route.hours,
            "Stops": route.stops,
            "Trips": route.trips,
            "Waste (t)": route.tonnes,
            "Driven (km)": route.km,
            with_unit("Cost", "money", shown.currency): route.cost,
        }
        for index, route in enumerate(shown.audit.routes)
    ]


def stop_rows(shown: Shown, index: int) -> list[dict[str, Any]]:
    """One route from leaving its base to its end, with the break."""
    route, scenario = shown.audit.routes[index], shown.scenario
    base, stops = shown.place_name(route.base), 0
    blank = dict.fromkeys(["Stop", "What", "Where", "Arrives", "Waits (min)", "Leaves"])
    rows: list[dict[str, Any]] = [
        {**blank, "What": "Start", "Where": base, "Leaves": time_text(route.starts)}
    ]
    pause = route.break_starts
    for visit in route.visits:
        if pause is not None and pause < visit.begins:
            rows.append(_break_row(shown, index, pause))
            pause = None
        stops += not visit.unloads
        rows.append(
            {
                "Stop": None if visit.unloads else str(stops),
                "What": "Unload" if visit.unloads else "Collect",
                "Where": shown.place_name(visit.id)
                if visit.unloads
                else title_of(scenario.stop_by_id[visit.id]),
                "Arrives": time_text(visit.arrives),
                "Waits (min)": visit.begins - visit.arrives if visit.begins - visit.arrives >= 0.5 else None,
                "Leaves": time_text(visit.leaves),
                "Waste (t)": visit.tonnes,
                "On board (t)": visit.on_board,
                "So far (km)": visit.km,
            }
        )
    if pause is not None:
        rows.append(_break_row(shown, index, pause))
    if route.visits and route.visits[-1].id != route.base and scenario.vehicle_by_id[route.vehicle].returns:
        rows.append({"What": "End", "Where": base, "Arrives": time_text(route.ends), "So far (km)": route.km})
    return rows


def _break_row(shown: Shown, index: int, starts: float) -> dict[str, Any]:
    minutes = shown.scenario.vehicle_by_id[shown.audit.routes[index].vehicle].break_min
    return {"What": "Break", "Arrives": time_text(starts), "Leaves": time_text(starts + minutes)}


def site_rows(shown: Shown) -> list[dict[str, Any]]:
    rows = []
    for site in shown.audit.sites:
        is_limited = isfinite(site.capacity) and site.capacity > 0
        wastes = ", ".join(f"{waste} {number(tonnes)}" for waste, tonnes in site.by_waste.items() if tonnes)
        rows.append(
            {
                "Site": shown.place_name(site.id),
                "Kind": ROLE_NAMES[shown.scenario.site_by_id[site.id].role],
                "Waste (t)": site.tonnes,
                "Capacity (t)": site.capacity if is_limited else None,
                "Capacity used": 100 * site.tonnes / site.capacity if is_limited else None,
                "By type (t)": wastes if len(shown.scenario.wastes) > 1 else None,
                "Routes from here": site.routes or None,
                "Unloadings": site.unloadings or None,
                "Each takes (min)": site.stay_min if site.unloadings and site.stay_min else None,
                "Bays busy": None if site.utilisation is None else 100 * site.utilisation,
                with_unit("Cost", "money", shown.currency): site.cost,
            }
        )
    return rows


def haul_rows(shown: Shown) -> list[dict[str, Any]]:
    return [
        {
            "Truck": haul.vehicle,
            "Waste": haul.waste,
            "From": ", ".join(map(shown.place_name, haul.fetched)),
            "To": shown.place_name(haul.plant),
            "Loads": haul.times,
            "Waste (t)": haul.tonnes,
            "Driven (km)": haul.km,
            with_unit("Cost", "money", shown.currency): haul.cost,
        }
        for haul in shown.audit.hauls
    ]
