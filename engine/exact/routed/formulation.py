"""The model itself: one variable for each listed route, and each stop on exactly one that is chosen."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from itertools import islice
from math import inf

from engine.exact.model import PLAIN_BRANCHING, Shortcut, Solution, UnfinishedError
from engine.exact.routed.branching import add_splits
from engine.exact.routed.enumeration import (
    Effort,
    Option,
    OutOfEffortError,
    follow,
    list_options,
    unloaded_by,
)
from engine.exact.routed.hauls import add_hauls
from engine.exact.routed.instance import Instance, members
from engine.exact.routed.linear_sums import COUNTS, LinearSums, Sum, sums
from engine.exact.routed.queues import add_times
from engine.exact.routed.sites import add_sites
from engine.exact.routed.size import MOST_EFFORT, MOST_OPTIONS, check_size, too_large
from engine.model.amounts import total
from engine.plan.plan import Plan, Route
from engine.scenario.scenario import Scenario


def formulate(
    scenario: Scenario, locked: Sequence[Route] = (), must_stop: Callable[[], bool] = lambda: False
) -> "RouteChoice":
    kept = {visit.id for route in locked for visit in route.visits}
    free = [stop for stop in scenario.stops if stop.id not in kept]
    check_size(scenario, free)
    instance = Instance(scenario, [*free, *(stop for stop in scenario.stops if stop.id in kept)])
    effort = Effort(MOST_EFFORT, must_stop)
    try:
        options = list(islice(list_options(instance, (1 << len(free)) - 1, effort), MOST_OPTIONS + 1))
    except OutOfEffortError:
        raise (too_large(scenario, free) if effort.spent > effort.most else UnfinishedError()) from None
    if len(options) > MOST_OPTIONS:
        raise too_large(scenario, free)
    given = [option for route in locked for option in follow(instance, route)]
    return RouteChoice(instance, options, given, must_stop)


class RouteChoice:
    continuous = False

    def __init__(
        self,
        instance: Instance,
        listed: Sequence[Option],
        locked: Sequence[Option],
        must_stop: Callable[[], bool],
    ) -> None:
        self.instance, self.linear_sums = instance, LinearSums(instance)
        self.model = self.linear_sums.model
        self.shortcuts: dict[str, Shortcut] = {}
        self.model.hints.update(PLAIN_BRANCHING)
        self.options: dict[int, Option] = {}
        self._serving: defaultdict[int, Sum] = sums()  # by stop
        self._needing: defaultdict[tuple[int, int], Sum] = sums()  # by stop and site
        self._leaving: defaultdict[int, Sum] = sums()  # by base
        for number, option in enumerate((*listed, *locked)):
            if number % 200 == 0 and must_stop():
                raise UnfinishedError
            self._add_option(option, number >= len(listed))
        self._add_route_rows()
        add_times(self.linear_sums, list(self.options.items()))
        self.hauls = add_hauls(self.linear_sums)
        self._add_counts()
        add_sites(self.linear_sums)
        add_splits(self.linear_sums, self.options)

    def plan_of(self, solution: Solution) -> Plan:
        routes = [option.route for variable, option in self.options.items() if solution[variable] > 0.5]
        hauls = [haul for variable, haul in self.hauls.items() if solution[variable] > 0.5]
        return Plan(tuple(routes), tuple(hauls))

    def start_from(self, plan: Plan) -> Mapping[int, float]:
        """Each route that is not listed gives way to the cheapest with the same stops and sites, if any."""
        wanted = {_likeness(route): route for route in plan.routes}
        served = {self._stops_of(route) for route in plan.routes}
        found: dict[Hashable, tuple[bool, float, int]] = {}
        for variable, option in self.options.items():
            if option.stops in served and (like := _likeness(option.route)) in wanted:
                rank = (option.route != wanted[like], option.label.money, variable)
                found[like] = min(found.get(like, rank), rank)
        if len(found) < len(wanted):
            return {}
        return dict.fromkeys(self.options, 0.0) | {variable: 1.0 for *_, variable in found.values()}

    def _stops_of(self, route: Route) -> int:
        numbers = self.instance.stop_numbers
        return sum(1 << numbers[visit.id] for visit in route.visits if visit.id in numbers)

    def _add_option(self, option: Option, is_locked: bool) -> None:
        instance, linear_sums, vehicle = self.instance, self.linear_sums, option.truck.vehicle
        base = instance.site_numbers[option.base.id]
        path = [f"{visit.id}{'r' * visit.reversed}" for visit in option.label.visits]
        variable = self.model.add_choice("_".join((vehicle.id, option.base.id, *path)))
        self.options[variable] = option
        self._leaving[base][variable] = 1.0
        sites = list(members(option.label.sites & ~instance.required))
        for stop in members(option.stops):
            self._serving[stop][variable] = 1.0
            for site in sites:
                self._needing[stop, site][variable] = 1.0
        for site in sites:
            linear_sums.uses[site][variable] = 1.0
        money = option.label.money
        unloaded: defaultdict[tuple[int, int], float] = defaultdict(float)
        for site, stop, waste in unloaded_by(instance, option):
            tonnes = instance.loads[stop][waste]
            # A listed route has its fees already, since they decide which of two is the better.
            money += instance.sites[site].cost_per_t.expected * tonnes.expected if is_locked else 0.0
            if instance.weighed >> site & 1:
                linear_sums.planned[site, waste][variable] += tonnes.planned
                linear_sums.expected[site, waste][variable] += tonnes.expected
                unloaded[site, stop] += tonnes.expected
                if instance.sends_on(instance.sites[site]):
                    linear_sums.brought[site, waste][stop][variable] = 1.0
        for (site, stop), amount in unloaded.items():
            linear_sums.amounts[site][stop].add(amount)
        if not instance.unloads_at_base(option.base):
            collected = instance.load_of(option.stops)
            money += option.base.cost_per_t.expected * total(collected).expected
            for waste, tonnes in collected.items():
                linear_sums.planned[base, waste][variable] += tonnes.planned
                linear_sums.expected[base, waste][variable] += tonnes.expected
        linear_sums.charge_drives(variable, vehicle, money, option.label.km)

    def _add_route_rows(self) -> None:
        instance, model, opened = self.instance, self.model, self.linear_sums.open
        for number, stop in enumerate(instance.stops):
            model.add_row(f"serve_{stop.id}", self._serving[number], 1, 1)
        # For each stop and not for each route: fewer rows, and a far tighter bound.
        for (number, site), routes in self._needing.items():
            name = f"needs_{instance.stops[number].id}_{instance.sites[site].id}"
            model.add_row(name, {**routes, opened[site]: -1.0}, high=0)
        for number, routes in self._leaving.items():
            base = instance.sites[number]
            if (most := base.max_vehicles * instance.settings.cycle_days) < len(instance.stops):
                model.add_row(f"max_vehicles_{base.id}", {**routes, opened[number]: -most}, high=0)

    def _add_counts(self) -> None:
        """Branching on how many of a type are used settles far more than branching on one route."""
        for vehicle in self.instance.scenario.vehicles:
            most = inf if vehicle.duty == "shuttle" else vehicle.count * self.instance.settings.cycle_days
            used = self.model.add_variable(f"used_{vehicle.id}", high=most, whole=True)
            self.model.add_row(
                f"count_{vehicle.id}", {**self.linear_sums.drives[vehicle.id], used: -1.0}, 0, 0
            )
            self.model.ranks[used] = COUNTS
            self.linear_sums.charge(used, "fleet_cost", vehicle.fixed_cost.expected)


def _likeness(route: Route) -> Hashable:
    return route.vehicle, route.base, frozenset(visit.id for visit in route.visits)
