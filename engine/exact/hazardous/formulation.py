"""The hazardous study as a MILP: the flow program over all sites, with a choice to open each."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from operator import itemgetter

import numpy as np
from scipy.sparse import hstack

from engine.exact.hazardous.program import FlowProgram, count_arcs
from engine.exact.hazardous.sites import SiteTree, suits_a_tree
from engine.exact.model import Answer, Hint, Model, Shortcut, Solution, TooLargeError, UnfinishedError
from engine.feasibility.hazardous import Echelon, echelons_of
from engine.flows.prices import WeightedCosts
from engine.flows.problem_data import OBJECTIVES, TREATMENT, FlowProblem, flow_problem
from engine.flows.schedules import plan_of
from engine.plan.flows import STREAMS
from engine.plan.plan import Plan
from engine.scenario.scenario import Scenario

MOST_FLOWS = 400_000
FEW_SITES = 15  # so few are branched on sooner than HiGHS can make its cuts


class HazardousFormulation:
    continuous = True

    def __init__(
        self, network: FlowProblem, bounds: Sequence[Echelon], must_stop: Callable[[], bool]
    ) -> None:
        self.network, self.model, self._must_stop = network, Model(), must_stop
        self._kind = cache(self._new_kind_name)
        self.program = program = FlowProgram(network, frozenset(network.sites.tolist()))
        self.picked = program.every_arc
        self._add_flows()
        self.opens = {
            site: self.model.add_choice(f"open {network.ids[site]}", forced=bool(network.required[site]))
            for site in network.sites.tolist()
        }
        self.model.add_to_objective(
            "cost", {choice: network.fixed[site] for site, choice in self.opens.items()}
        )
        if network.idle_cost:
            self.model.add_to_objective(
                "cost", {self.model.add_choice("other sites", forced=True): network.idle_cost}
            )
        self.shortcuts: dict[str, Shortcut] = {}
        self._tree: SiteTree | None = None
        if len(self.opens) <= FEW_SITES:
            self.model.ranks |= dict.fromkeys(self.opens.values(), 0)
        elif suits_a_tree(network):  # not for the risks, on which very many choices of sites tie
            self.shortcuts["cost"] = self._cheapest
        self._add_rows()
        self._tie_arcs_to_sites()
        self._add_covers(bounds)
        self._add_plots()

    def plan_of(self, solution: Solution) -> Plan:
        schedule = self.program.schedule_of(solution[: self.program.width + len(self.picked)], self.picked)
        opened = [site for site, choice in self.opens.items() if solution[choice] > 0.5]
        # HiGHS's tolerance can leave a crumb on the way to a closed site, which the audit counts as open.
        stages = tuple(
            stage._replace(moves=stage.moves[np.isin(stage.sites[stage.moves["site"]], opened)])
            for stage in schedule.stages
        )
        flows = plan_of(self.network, schedule._replace(stages=stages)).flows
        return Plan(open=tuple(self.network.ids[site] for site in opened), flows=flows)

    def start_from(self, plan: Plan) -> Mapping[int, float]:
        network = self.network
        return {
            choice: float(network.required[site] or network.ids[site] in plan.open)
            for site, choice in self.opens.items()
        }

    def _cheapest(self, start: Hint | None, must_stop: Callable[[], bool]) -> Answer:
        """The tree goes on from where an earlier call left it."""
        tree = self._tree = self._tree or SiteTree(
            WeightedCosts(self.network, (1, 0, 0)), frozenset(self.opens)
        )
        tree.must_stop = must_stop
        if start is not None:
            tree.try_sites(frozenset(site for site, choice in self.opens.items() if start[choice] > 0.5))
        tree.search()
        bound, solution = tree.bound * tree.costs.scale, None
        if best := tree.best:
            solution = np.array(self.model.lows)
            solution[[self.opens[site] for site in best.sites]] = 1.0
        return Answer(solution, bound, tree.is_searched and bound > -np.inf)

    def _go_on(self) -> None:
        if self._must_stop():
            raise UnfinishedError

    def _new_kind_name(self, role: int, kind: int) -> str:
        first, *others = np.flatnonzero(self.network.echelons[role].kind_of == kind)
        return f"{STREAMS[role]} {self.network.wastes[first]}{' and its like' if others else ''}"

    def _add_flows(self) -> None:
        ids, program, periods = self.network.ids, self.program, self.network.periods
        groups = [
            (
                periods - (verb == "hold"),
                [f"{verb} {self._kind(role, k)} at {ids[p]}" for p, k in zip(places, kinds, strict=True)],
            )
            for verb, role, places, kinds in program.column_labels
        ]
        self.arc_names = [
            f"{self._kind(role, kind)} from {ids[program.layers[role].origins[origin]]} "
            f"to {ids[program.layers[role].sites[site]]}"
            for role, origin, kind, site in program.arcs[["role", "origin", "kind", "site"]].tolist()
        ]
        for count, names in [*groups, (periods, self.arc_names)]:
            for period in range(1, count + 1):
                self._go_on()
                for name in names:
                    self.model.add_variable(f"{name} in {period}")
        values = np.concatenate([program.values, program.arc_values(self.picked)])
        for name, factors in zip(OBJECTIVES, values.T, strict=True):
            self._go_on()
            self.model.add_to_objective(name, filter(itemgetter(1), enumerate(factors.tolist())))

    def _add_rows(self) -> None:
        network, program = self.network, self.program
        matrix = hstack([program.matrix(), program.arc_matrix(self.picked)]).tocsr()
        lows, highs = program.row_bounds()
        for row, (name, site) in self._row_labels().items():
            self._go_on()
            for period in range(network.periods):
                span = slice(*matrix.indptr[period * program.height + row :][:2])
                terms = list(zip(matrix.indices[span].tolist(), matrix.data[span].tolist(), strict=True))
                low, high, label = lows[period, row], highs[period, row], f"{name} in {period + 1}"
                if site not in self.opens:
                    self.model.add_row(label, terms, low, high)
                    continue
                most = min(high, network.generated.sum())
                self.model.add_row(f"most {label}", [*terms, (self.opens[site], -most)], high=0)
                if low:
                    self.model.add_row(f"least {label}", [*terms, (self.opens[site], -low)], low=0)

    def _row_labels(self) -> dict[int, tuple[str, int]]:
        """Each row's name, and the place whose limit it is."""
        program, ids = self.program, self.network.ids
        labels: dict[int, tuple[str, int]] = {}
        for name, rows in (("throughput", program.throughput_rows), ("storage", program.store_rows)):
            labels |= {int(rows[at]): (f"{name} of {ids[at]}", int(at)) for at in np.flatnonzero(rows >= 0)}
        for role, layer in enumerate(program.layers):
            for places, rows in ((layer.origins, layer.source_rows), (layer.sites, layer.intake_rows)):
                for slot, kind in np.argwhere(rows >= 0):
                    labels[int(rows[slot, kind])] = (
                        f"balance of {self._kind(role, kind)} at {ids[places[slot]]}",
                        -1,
                    )
        return labels

    def _add_plots(self) -> None:
        network, plots = self.network, defaultdict(list)
        for site, choice in self.opens.items():
            plots[int(network.plot[site])].append((choice, 1.0))
        for plot, choices in plots.items():
            if len(choices) > 1:
                self.model.add_row(f"one site on the plot of {network.ids[plot]}", choices, high=1)

    def _add_covers(self, bounds: Sequence[Echelon]) -> None:
        """The open sites need room for the busiest periods. It is implied, but HiGHS makes cuts of it."""
        network, periods = self.network, self.network.periods
        for role, echelon in enumerate(network.echelons):
            arising = bounds[role].least @ echelon.merging
            kinds = np.eye(echelon.kinds, dtype=bool) if echelon.kinds > 1 else ()
            for number, group in enumerate([np.ones(echelon.kinds, bool), *kinds]):
                sites, tonnes = (
                    np.flatnonzero(echelon.takes[:, group].any(axis=1)),
                    arising[:, group].sum(axis=1),
                )
                # Nothing stays in store after the last period, and only customers store before treatment.
                covers = [(max(tonnes[first:].mean() for first in range(periods)), network.most[sites])]
                if role == TREATMENT and periods > 1:
                    peak = tonnes[:-1].max() - network.storage[network.customers].sum()
                    covers.append((peak, network.most[sites] + network.storage[sites]))
                for when, (need, room) in zip(("at the end", "at the peak"), covers, strict=False):
                    if need > 0:
                        terms = zip(
                            map(self.opens.__getitem__, sites.tolist()), np.minimum(room, need), strict=True
                        )
                        what = self._kind(role, number - 1) if number else STREAMS[role]
                        self.model.add_row(f"room for {what} {when}", terms, low=need)

    def _tie_arcs_to_sites(self) -> None:
        """A site that is a tenth open may take a tenth of a customer's tonnes. This lifts the bound."""
        network, program = self.network, self.program
        totals = [echelon.supply.sum(axis=0) for echelon in network.echelons]
        for number, (role, origin, kind, slot) in enumerate(
            program.arcs[["role", "origin", "kind", "site"]].tolist()
        ):
            self._go_on()
            site = int(program.layers[role].sites[slot])
            if origin < len(totals[role]) and not network.required[site]:
                flows = program.width + self.picked[number :: len(program.arcs)]
                terms = [
                    *((flow, 1.0) for flow in flows.tolist()),
                    (self.opens[site], -totals[role][origin, kind]),
                ]
                self.model.add_row(f"only if open: {self.arc_names[number]}", terms, high=0)


def formulate(scenario: Scenario, must_stop: Callable[[], bool] = bool) -> HazardousFormulation:
    check_size(scenario)
    formulation = HazardousFormulation(flow_problem(scenario), echelons_of(scenario), must_stop)
    # The network leaves out a site whose minimum no flow can meet. If it is required, there is no plan.
    model, ruled_out = formulation.model, [name for one in echelons_of(scenario) for name in one.ruled_out]
    for name in ruled_out:
        if scenario.site_by_id[name].status == "required":
            model.add_row(
                f"least throughput of {name}", {model.add_choice(f"open {name}", forced=True): 1}, high=0
            )
    return formulation


def check_size(scenario: Scenario) -> None:
    network = flow_problem(scenario)
    if (flows := count_arcs(network, frozenset(network.sites.tolist()))) > MOST_FLOWS:
        raise TooLargeError(
            f"This scenario has {flows:,} possible flows, and an exact model can have {MOST_FLOWS:,}. "
            "Exclude some sites, or use fewer periods."
        )
