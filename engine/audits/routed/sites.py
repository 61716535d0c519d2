"""Which sites a plan opens, what they handle, and their limits."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from math import isinf

from engine.audits.breaches import Breaches
from engine.audits.routed.loads import LoadedRoute, unloads_at_base
from engine.model.amounts import Load, add_to, total, whole_load
from engine.model.plots import shared_plots
from engine.model.queues import BUSY, stay_minutes, utilisation
from engine.plan.findings import SiteFinding
from engine.plan.plan import Plan
from engine.plan.wording import called, counted, figure, listed
from engine.scenario.records import Site
from engine.scenario.scenario import Scenario
from engine.scenario.settings import TOLERANCE


@dataclass
class Traffic:
    """What the collection routes bring to each site."""

    handled: defaultdict[str, Load] = field(default_factory=lambda: defaultdict(dict))
    routes: Counter[str] = field(default_factory=Counter)
    unloadings: Counter[str] = field(default_factory=Counter)


@dataclass
class Queues:
    stays: dict[str, float] = field(default_factory=dict)  # minutes, by site
    utilisation: dict[str, float] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    # Each day's stays. Where it has any, the figures above are those of the worst days.
    by_day: dict[int, dict[str, float]] = field(default_factory=dict)

    def stays_on(self, day: int) -> dict[str, float]:
        return self.by_day.get(day, self.stays)


def open_sites(scenario: Scenario, plan: Plan) -> list[Site]:
    used = {route.base for route in plan.routes} | {haul.plant for haul in plan.hauls}
    for drives in (plan.routes, plan.hauls):
        used.update(visit.id for drive in drives for visit in drive.visits)
    return [site for site in scenario.sites if site.status == "required" or site.id in used]


def handled_for(scenario: Scenario, route: LoadedRoute) -> dict[str, Load]:
    """What one route adds to each site's throughput. A depot counts all that its routes collect."""
    handled: defaultdict[str, Load] = defaultdict(dict)
    if not unloads_at_base(scenario, route.base):
        add_to(handled[route.base.id], route.collected)
    for handling in route.handlings:
        if isinstance(handling.place, Site):
            add_to(handled[handling.place.id], handling.load)
    return handled


def count_traffic(scenario: Scenario, routes: Iterable[LoadedRoute]) -> Traffic:
    traffic = Traffic()
    for route in routes:
        traffic.routes[route.base.id] += 1
        traffic.unloadings.update(one.place.id for one in route.handlings if isinstance(one.place, Site))
        for site, load in handled_for(scenario, route).items():
            add_to(traffic.handled[site], load)
    return traffic


def daily_queues(
    scenario: Scenario, routes: Sequence[LoadedRoute | None], days: Sequence[int], breaches: Breaches
) -> Queues:
    """With a calendar each day has its own."""
    queues, settings = Queues(), scenario.settings
    for day in sorted(set(days)) if settings.queue != "off" else ():
        traffic = count_traffic(
            scenario, (one for one, own in zip(routes, days, strict=True) if one and own == day)
        )
        when = f"On {settings.calendar.name(day)}: " if settings.cycle_days > 1 else ""
        found = form_queues(scenario, traffic, replace(breaches, prefix=when), 1)
        queues.by_day[day] = found.stays
        queues.warnings += [when + warning for warning in found.warnings]
        for site, busy in found.utilisation.items():
            if busy >= queues.utilisation.get(site, 0.0):
                queues.utilisation[site], queues.stays[site] = busy, found.stays[site]
    return queues


def form_queues(scenario: Scenario, traffic: Traffic, breaches: Breaches, days: int) -> Queues:
    """Of traffic that is spread evenly over some days."""
    settings, queues = scenario.settings, Queues()
    for site_id, visits in traffic.unloadings.items() if settings.queue != "off" else ():
        site = scenario.site_by_id[site_id]
        arrivals = visits if settings.queue == "trucks" else total(traffic.handled[site_id]).expected
        hourly, unload_min = arrivals / (settings.queue_hours * days), site.unload_min.expected
        stay = stay_minutes(hourly, unload_min, site.bays)
        busy = queues.utilisation[site_id] = utilisation(hourly, unload_min, site.bays)
        queues.stays[site_id] = unload_min if isinf(stay) else stay
        if isinf(stay):
            most = f"{counted(site.bays, 'bay')} can unload {figure(hourly / busy)}"
            message = f"{called(site)} gets {figure(hourly)} {settings.queue} an hour and its {most}"
            excess, unit = hourly - hourly / busy, f"{settings.queue}/h"
            breaches.add("queue", site_id, f"{message}, so the queue never ends", excess, unit)
        elif busy > BUSY:
            queues.warnings.append(
                f"The bays of {called(site)} are busy {busy * 100:.0f} % of the time, and a visit takes "
                f"{figure(stay)} min. A little more traffic would make the queue much longer."
            )
    return queues


def find_site(
    scenario: Scenario, site: Site, traffic: Traffic, queues: Queues, delivered: Load, breaches: Breaches
) -> SiteFinding:
    days, confidence = scenario.settings.cycle_days, scenario.settings.confidence
    load = dict(traffic.handled[site.id])
    add_to(load, delivered)
    tonnes, name = total(load), called(site)
    capacity, least = (
        site.capacity.planned_capacity(confidence.site) * days,
        site.min_throughput.expected * days,
    )
    cycle = f" in {days} days" if days > 1 else ""
    if site.status == "excluded":
        breaches.add("status", site.id, f"{name} is excluded, but the plan uses it")
    breaches.at_most("capacity", site.id, tonnes.planned, capacity, f"{name} handles", "t", cycle)
    routes, most = traffic.routes[site.id], site.max_vehicles * days
    breaches.at_most("max_vehicles", site.id, routes, most, f"{name} sends out", "routes", cycle)
    if tonnes.expected < least - TOLERANCE:
        figures = (
            f"{figure(tonnes.expected, least)} t{cycle}; it needs at least {figure(least, tonnes.expected)}"
        )
        breaches.add("min_throughput", site.id, f"{name} handles {figures}", least - tonnes.expected, "t")
    return SiteFinding(
        id=site.id,
        tonnes=tonnes.planned,
        expected_tonnes=tonnes.expected,
        by_waste={waste: load[waste].planned for waste in scenario.wastes if waste in load},
        capacity=capacity,
        routes=routes,
        unloadings=traffic.unloadings[site.id],
        stay_min=queues.stays.get(site.id, site.unload_min.planned_demand(confidence.time)),
        utilisation=queues.utilisation.get(site.id),
        cost=scenario.fixed_cost(site) + site.cost_per_t.expected * tonnes.expected,
    )


def check_choice(scenario: Scenario, opened: Sequence[Site], breaches: Breaches) -> None:
    for plot, rivals in shared_plots(opened).items():
        message = f"{listed(map(called, rivals))} are open, but the plot {plot} has room for one"
        breaches.add("place", rivals[-1].id, message, len(rivals) - 1, "sites")
    if not (scenario.settings.one_plant_per_waste and scenario.has_plants):
        return
    for waste in whole_load(scenario):
        takers = [called(site) for site in opened if site.is_plant and site.takes(waste)]
        if len(takers) != 1:
            found = f"{listed(takers)} do" if takers else "none does"
            message = f"Exactly one open plant must take {waste}, but {found}"
            breaches.add("one_plant_per_waste", waste, message, abs(len(takers) - 1), "plants")
