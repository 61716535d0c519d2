import pytest

from engine.audits.routed import audit_routes
from engine.plan.plan import Plan, Route, Visit
from engine.scenario.build import build_scenario
from engine.scenario.generators import generate, sizes_of
from engine.scenario.problems import InputError


def shape(scenario):
    depots = [site for site in scenario.sites if site.is_base]
    plots = {site.place for site in scenario.sites if site.is_plant}
    assert len(scenario.sites) == len(depots) + len(plots) * len(scenario.wastes)
    return len(scenario.customers), len(scenario.wastes), len(depots), len(plots)


@pytest.mark.parametrize(
    ("family", "size", "published"),
    [
        ("collection", 1, (10, 4, 10, 10)),
        ("collection", 10, (20, 5, 10, 15)),
        ("collection", 20, (100, 5, 20, 20)),
        ("queue", 1, (5, 4, 5, 5)),
        ("queue", 8, (10, 4, 9, 6)),
        ("queue", 15, (14, 4, 5, 5)),
    ],
)
def test_sizes_are_the_published_ones(family, size, published):
    assert shape(build_scenario(generate(family, size))) == published


def test_a_seed_names_one_instance():
    assert generate("queue", 4, 7) == generate("queue", 4, 7)
    assert generate("queue", 4, 7).tables != generate("queue", 4, 8).tables


def plain_plan(scenario):
    """Customers dealt to every depot's five trucks, which unload at the most central plots."""
    depots = [site.id for site in scenario.sites if site.is_base]
    plots = {site.place: site.position for site in scenario.sites if site.is_plant}
    central = sorted(plots, key=lambda plot: (plots[plot].x - 50) ** 2 + (plots[plot].y - 50) ** 2)
    plant_for = {
        waste: f"p{plot.removeprefix('plot')}-{waste}"
        for waste, plot in zip(scenario.wastes, central, strict=False)
    }
    trucks = min(len(scenario.customers), 5 * len(depots))
    routes = []
    for truck in range(trucks):
        stops = scenario.customers[truck::trucks]
        plants = [
            plant for waste, plant in plant_for.items() if any(stop.waste[waste].most for stop in stops)
        ]
        visits = tuple(map(Visit, [stop.id for stop in stops] + plants))
        routes.append(Route("own", depots[truck % len(depots)], visits))
    return Plan(tuple(routes))


@pytest.mark.parametrize("family", ["collection", "queue"])
@pytest.mark.parametrize("seed", [0, 1, 2])
def test_every_instance_has_a_feasible_plan(family, seed):
    for size in sizes_of(family):
        scenario = build_scenario(generate(family, size, seed))
        assert scenario.warnings == ()
        assert audit_routes(scenario, plain_plan(scenario)).breaches == (), size


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("colection", 1), "no family 'colection'"),
        (("queue", 16), "sizes 1 to 15"),
        (("queue", 1, -1), "seed"),
    ],
)
def test_a_wrong_argument_is_named(arguments, message):
    with pytest.raises(InputError, match=message):
        generate(*arguments)
