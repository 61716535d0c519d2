"""The sums that routes and hauls add to, from which the rows on sites and objectives are written."""

from collections import defaultdict

from engine.exact.model import Model
from engine.exact.routed.instance import Instance
from engine.scenario.records import Vehicle

Sum = defaultdict[int, float]  # a factor for each variable

# What is branched on first settles the most.
SITES, COUNTS, DISPATCH, SHARES, PAIRS = range(5)


def sums() -> defaultdict:
    return defaultdict(lambda: defaultdict(float))


class LinearSums:
    def __init__(self, instance: Instance) -> None:
        self.instance, self.model = instance, Model()
        self.open = [
            self.model.add_choice(f"open_{site.id}", forced=site.status == "required")
            for site in instance.sites
        ]
        self.model.ranks |= dict.fromkeys(self.open, SITES)
        self.uses: defaultdict[int, Sum] = sums()  # by site
        self.planned: defaultdict[tuple[int, str], Sum] = sums()  # tonnes, by site and waste
        self.expected: defaultdict[tuple[int, str], Sum] = sums()
        self.drives: defaultdict[str, Sum] = sums()  # by vehicle type
        # By station and waste, and then by stop: the routes that bring it there.
        self.brought: defaultdict[tuple[int, str], defaultdict[int, Sum]] = defaultdict(sums)
        # By site and stop: each amount of its expected tonnes that some route unloads there.
        self.amounts: defaultdict[int, defaultdict[int, set[float]]] = defaultdict(lambda: defaultdict(set))
        self.longest: int | None = None
        if "longest_route" in instance.settings.objectives:
            self.longest = self.model.add_variable("longest_route_minutes")
            self.model.add_to_objective("longest_route", {self.longest: 1 / 60})

    def charge(self, variable: int, kind: str, money: float) -> None:
        for objective in (kind, "cost"):
            self.model.add_to_objective(objective, ((variable, money),))

    def charge_drives(
        self, variable: int, vehicle: Vehicle, running: float, km: float, times: int = 1
    ) -> None:
        self.charge(variable, "transport_cost", running * times)
        self.model.add_to_objective("impact", ((variable, vehicle.co2_per_km * km * times),))
        self.drives[vehicle.id][variable] += times

    def of_all_wastes(self, tonnes: defaultdict[tuple[int, str], Sum], site: int) -> list[tuple[int, float]]:
        return [term for waste in self.instance.wastes for term in tonnes[site, waste].items()]
