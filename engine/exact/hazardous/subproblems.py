"""What HiGHS does for the hybrid search, where that is quick."""

from collections.abc import Callable
from random import Random

from engine.arrays import Floats
from engine.exact.hazardous.flows import AFFORDABLE, FlowSolver, optimal_flows
from engine.exact.hazardous.program import FlowProgram, count_arcs
from engine.exact.hazardous.sites import SiteTree, suits_a_tree
from engine.flows.prices import WeightedCosts
from engine.flows.problem_data import FlowProblem
from engine.flows.schedules import Schedule

QUICK = 1_200  # flows, of which HiGHS finds the best in some hundredths of a second
FEW_SITES = 20  # a tree chooses among all of so few
LIKELY = (0.0, 0.15)  # of a site, open in the relaxation; drawn anew, so that two trees differ
EASY = 200  # programs; after a tree of so few, one over all sites is worth a try
GAP = 0.003  # about what summing the periods hides, so that a tree could not tell smaller gains


class ExactSubproblems:
    def __init__(self, network: FlowProblem) -> None:
        self.network, self.everything = network, frozenset(network.sites.tolist())
        arcs = count_arcs(network, self.everything)
        self.is_tiny = arcs <= QUICK and len(self.everything) <= FEW_SITES
        self.gap = GAP if len(self.everything) > FEW_SITES else 0.0
        self.has_trees = suits_a_tree(network)

    def flows(
        self, costs: WeightedCosts, sites: frozenset[int], may_take_long: bool, must_stop: Callable[[], bool]
    ) -> Schedule | None:
        if count_arcs(self.network, sites) > (AFFORDABLE if may_take_long else QUICK):
            return None
        return optimal_flows(self.network, sites, costs.weights, must_stop)

    def flows_by_weights(self, sites: frozenset[int]) -> Callable[[Floats], Schedule | None]:
        solver = FlowSolver(FlowProgram(self.network, sites), bool)
        solver.add_arcs(solver.program.every_arc)
        return solver.solve

    def better_sites(
        self,
        costs: WeightedCosts,
        start: frozenset[int],
        solves: float,
        rng: Random,
        must_stop: Callable[[], bool],
    ) -> list[Schedule]:
        """Of many sites, a tree begins with the start's and those that the relaxation partly opens."""
        whole = tree = SiteTree(costs, self.everything, self.gap, must_stop)
        if len(self.everything) > FEW_SITES:
            likely = start | {*whole.sites[whole.shares_open() > rng.uniform(*LIKELY)].tolist()}
            tree = SiteTree(costs, likely, self.gap, must_stop)
        tree.try_sites(start)
        tree.search(solves)
        if tree is not whole and tree.solves < EASY:
            whole.found, whole.value = tree.found, tree.value
            whole.search(min(solves - tree.solves, 4 * EASY))
        return [schedule for schedule in tree.found.values() if schedule]
