"""A whole plan, worked on many days."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from engine.plan.audit.breaches import Breaches
from engine.plan.audit.driving import drive_route
from engine.plan.audit.loading import load_route
from engine.plan.findings import Audit, AuditedPlan
from engine.plan.stress.drawing import Daily, Days
from engine.plan.stress.outcome import FAILURES, Stress
from engine.plan.stress.shifts import Shift, Throughput
from engine.plan.stress.tally import Tally
from engine.scenario.problems import InputError, Problem
from engine.scenario.scenario import Scenario

DAYS = 10_000
USUAL_CORRELATION = 0.5


def is_uncertain(scenario: Scenario) -> bool:
    """Whether any figure that a stress test draws is a range."""
    figures = [amount for stop in scenario.stops for amount in (stop.service_min, *stop.waste.values())]
    figures += [figure for site in scenario.sites for figure in (site.capacity, site.unload_min)]
    figures += [row.service_min for row in scenario.service if row.service_min]
    for vehicle in scenario.vehicles:
        figures += [vehicle.capacity, vehicle.load_min_per_t, *vehicle.compartments.values()]
    return not all(figure.is_crisp for figure in figures)


def stress_test(
    scenario: Scenario,
    audited: AuditedPlan,
    *,
    correlation: float = USUAL_CORRELATION,
    days: int = DAYS,
    seed: int = 1,
) -> Stress:
    """`correlation` is 0 where each stop's waste varies on its own, and 1 where all vary together."""
    if scenario.settings.study == "hazardous":
        raise InputError(Problem("a stress test follows trucks' routes, and a hazardous study has none"))
    if not 0 <= correlation <= 1:
        raise InputError(Problem(f"the correlation is {correlation}; it must be from 0 to 1"))
    if days < 1:
        raise InputError(Problem(f"days is {days}; it must be at least 1"))
    random, cycle = np.random.default_rng(seed), scenario.settings.cycle_days
    worked = sorted({route.day for route in audited.audit.routes})
    tallies = [_work_day(scenario, audited, day, Days(days, correlation, random)) for day in worked]
    by_route = {route: float(failed.mean()) for tally in tallies for route, failed in tally.by_route.items()}
    spots = [spot for tally in tallies for spot in tally.weak_spots]
    return Stress(
        rate=sum(tally.rate for tally in tallies) / cycle,
        rates={
            name: sum(float(tally.by_failure[name].mean()) for tally in tallies) / cycle for name in FAILURES
        },
        route_rates=tuple(by_route.get(route, 0.0) for route in range(len(audited.plan.routes))),
        weak_spots=tuple(sorted(spots, key=lambda spot: -spot.rate)),
        days=days,
    )


def _work_day(scenario: Scenario, audited: AuditedPlan, day: int, days: Days) -> Tally:
    audit, tally, ignored = audited.audit, Tally(day, days.count), Breaches()
    stays = {site.id: site.stay_min for site in audit.sites if site.utilisation is not None}
    throughput: Throughput = defaultdict(float)
    for index, (route, found) in enumerate(zip(audited.plan.routes, audit.routes, strict=True)):
        if found.day == day and (loaded := load_route(scenario, route, ignored)):
            driven = drive_route(scenario, loaded, stays, ignored)
            Shift(scenario, index, loaded, driven, days, tally).work(throughput, stays)
    for site, tonnes in _by_site(audit, throughput).items():
        tally.note("site", tonnes - days.draw(scenario.site_by_id[site].capacity), None, site)
    return tally


def _by_site(audit: Audit, throughput: Throughput) -> Mapping[str, Daily]:
    """A station sends each day's waste on, on that day."""
    onward = {(station, haul.waste): haul.plant for haul in audit.hauls for station in haul.fetched}
    totals: defaultdict[str, Daily] = defaultdict(float)
    for (site, waste), tonnes in throughput.items():
        for handler in filter(None, (site, onward.get((site, waste)))):
            totals[handler] = totals[handler] + tonnes
    return totals
