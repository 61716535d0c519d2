"""A hazardous plan's rows, checked one by one and then added up by period, place and waste type."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.audits.breaches import Breaches
from engine.model.hazardous.amounts import place_numbers, places_of
from engine.model.hazardous.legs import legs_of
from engine.plan.flows import STREAMS, Flows
from engine.plan.plan import Plan
from engine.plan.wording import called
from engine.scenario.records import PLANT_ROLES, Site
from engine.scenario.scenario import Scenario
from engine.scenario.settings import TOLERANCE

MOST_NAMED = 10  # faulty rows of one kind


@dataclass(frozen=True)
class FlowTotals:
    moved: NDArray[Any]  # the sound rows, with the scenario's own numbers for places and wastes
    sites: list[Site]  # the open ones; the next three are by period, open site and waste
    received: NDArray[np.float64]
    processed: NDArray[np.float64]
    passed_on: NDArray[np.float64]  # and by stream
    sent: NDArray[np.float64]  # by period, customer, waste and stream


def flow_totals(scenario: Scenario, plan: Plan, breaches: Breaches) -> FlowTotals:
    flows, places, numbers = plan.flows or Flows.of(), places_of(scenario), place_numbers(scenario)
    moved = _sound_legs(scenario, _renumbered(scenario, flows, flows.moved, breaches), breaches)
    work = _renumbered(scenario, flows, flows.processed, breaches)
    customers = len(scenario.customers)
    for number in np.unique(work["site"][work["site"] < customers]):
        message = f"{called(places[number])} is a customer and processes nothing"
        breaches.add("role", places[number].id, message, work["tonnes"][work["site"] == number].sum(), "t")
    work = work[work["site"] >= customers]

    is_open = np.array([False] * customers + [site.status == "required" for site in scenario.sites], bool)
    for name in plan.open:
        if name in scenario.site_by_id:
            is_open[numbers[name]] = True
        else:
            breaches.add("unknown", name, f"The plan opens {name}, which is not a site of the scenario")
    for rows, field in ((moved, "start"), (moved, "end"), (work, "site")):
        is_open[rows[field][rows["tonnes"] > 0]] = True
    is_open[:customers] = False
    moved, work = moved[moved["tonnes"] > 0], work[work["tonnes"] > 0]
    slot = np.cumsum(is_open) - 1
    sites = [scenario.sites[number - customers] for number in np.flatnonzero(is_open)]

    periods, wastes = scenario.settings.periods, len(scenario.wastes)
    shape = (periods, len(sites), wastes)
    first, later = moved[moved["start"] < customers], moved[moved["start"] >= customers]
    return FlowTotals(
        moved,
        sites,
        received=_summed(moved, shape, slot[moved["end"]]),
        processed=_summed(work, shape, slot[work["site"]]),
        passed_on=_summed(later, (*shape, 3), slot[later["start"]], later["stream"]),
        sent=_summed(first, (periods, customers, wastes, 2), first["start"], first["stream"]),
    )


def _summed(rows: NDArray[Any], shape: tuple[int, ...], place: Any, *stream: Any) -> NDArray[np.float64]:
    if not len(rows):
        return np.zeros(shape)
    cells = np.ravel_multi_index((rows["period"] - 1, place, rows["waste"], *stream), shape)
    return np.asarray(np.bincount(cells, rows["tonnes"], int(np.prod(shape))), float).reshape(shape)


def _renumbered(scenario: Scenario, flows: Flows, given: NDArray[Any], breaches: Breaches) -> NDArray[Any]:
    rows, sound = given.copy(), np.ones(len(given), bool)
    wastes = {waste: number for number, waste in enumerate(scenario.wastes)}
    for field in (name for name in ("start", "end", "site", "waste") if name in (given.dtype.names or ())):
        names, known = (flows.wastes, wastes) if field == "waste" else (flows.places, place_numbers(scenario))
        rows[field] = np.array([known.get(name, -1) for name in names], dtype=int)[given[field]]
        sound &= rows[field] >= 0
        for number in np.unique(given[field][rows[field] < 0])[:MOST_NAMED]:
            kind = "waste type" if field == "waste" else "customer or site"
            breaches.add("unknown", names[number], f"{names[number]} is not a {kind} of the scenario")
    periods = scenario.settings.periods
    outside = (rows["period"] < 1) | (rows["period"] > periods)
    for period in np.unique(rows["period"][outside])[:MOST_NAMED]:
        breaches.add("periods", "", f"The plan has a row for period {period}; the periods are 1 to {periods}")
    senseless = ~np.isfinite(rows["tonnes"]) | (rows["tonnes"] < -TOLERANCE)
    for row in rows[senseless][:MOST_NAMED]:
        breaches.add("tonnes", "", f"The plan has a row of {row['tonnes']:g} t in period {row['period']}")
    sound &= ~outside & ~senseless
    return rows if sound.all() else rows[sound]


def _sound_legs(scenario: Scenario, moved: NDArray[Any], breaches: Breaches) -> NDArray[Any]:
    places, legs = places_of(scenario), legs_of(scenario)
    roles = [place.role if isinstance(place, Site) else "" for place in places]
    takes = np.array([PLANT_ROLES.index(role) if role in PLANT_ROLES else -1 for role in roles], dtype=int)
    misdirected = takes[moved["end"]] != moved["stream"]
    impassable = np.isinf(legs.km[legs.row[moved["start"]], legs.column[moved["end"]]])
    faulty = misdirected | impassable
    wrong = moved[faulty]
    for start, end, stream in sorted(set(wrong[["start", "end", "stream"]].tolist()))[:MOST_NAMED]:
        on_leg = (wrong["start"] == start) & (wrong["end"] == end) & (wrong["stream"] == stream)
        tonnes = wrong["tonnes"][on_leg].sum()
        leg = f"from {called(places[start])} to {called(places[end])}"
        if takes[end] != stream:
            message = (
                f"The {STREAMS[stream]} stream must go to a {PLANT_ROLES[stream]} site, but it goes {leg}"
            )
            breaches.add("role", places[end].id, message, tonnes, "t")
        else:
            breaches.add("unreachable", places[end].id, f"Waste cannot go {leg}", tonnes, "t")
    return moved[~faulty] if faulty.any() else moved
