"""A scenario whose what-ifs can be worked out in the head."""

from tests.support.scenarios import customer, depot, scenario_of, truck


def two_depots(**settings):
    """With k a km, Near costs 100 + 2k and Far 60 + 22k. They are level at k = 2."""
    sites = [
        {**depot("near", x=1, fixed_cost=100), "name": "Near"},
        {**depot("far", x=11, fixed_cost=60), "name": "Far"},
    ]
    return scenario_of(
        [customer("bin", waste=4)], sites, [truck(capacity=5)], {"name": "Two depots", **settings}
    )
