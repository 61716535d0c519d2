"""The awkward input of test_awkward_scenarios.py, in the transfer and hazardous studies.

The hazardous chain costs 2,739: 500 for the kiln, -120 and 99 by the tonne, and 2,260 tonne-km.
"""

import pytest

from engine.options.search import Options
from engine.scenario.build import build_scenario
from engine.scenario.draft import Table
from engine.scenario.problems import InfeasibleError, InputError
from engine.solving.solve import solve
from tests.support.hazardous import chain
from tests.support.scenarios import customer, plant, scenario_of, station, truck

BRIEFLY = Options(generations=1, population=2, threads=1)
SITES = ("kiln", "mill", "pit")


def cheapest(scenario, options=BRIEFLY):
    return solve(scenario, options).plans[0].audit


def every_site(settings=None, **cells):
    return chain(settings, cells=dict.fromkeys(SITES, cells))


def test_with_no_hazardous_source_nothing_opens():
    audit = cheapest(build_scenario(chain(links=[]).draft.with_table("customers", Table())))
    assert (audit.values["cost"], audit.open_sites) == (0, ())


def test_with_every_hazardous_site_excluded_the_need_is_named():
    with pytest.raises(InfeasibleError, match="80 t of oil need a treatment site"):
        cheapest(every_site(status="excluded"))


def test_hazardous_sites_at_the_sources_own_position():
    assert cheapest(every_site(x=0)).values["cost"] == pytest.approx(500 - 120 + 99)


def test_decimal_tonnes_that_exactly_fill_every_hazardous_site():
    rooms = {site: {"capacity": room} for site, room in zip(SITES, (0.24, 0.09, 0.099), strict=True)}
    scenario = chain(cells={"works": {"waste_oil": 0.3}, **rooms})
    assert cheapest(scenario).values["cost"] == pytest.approx(500 + 2239 * 0.003)


@pytest.mark.parametrize("options", [BRIEFLY, Options(exact=True, grid=2)], ids=["search", "exact"])
@pytest.mark.parametrize("huge", ["1e14", "1e30", "no limit"])
def test_a_huge_number_for_no_limit_on_a_capacity_or_a_store(huge, options):
    scenario = every_site({"periods": 2}, capacity=huge, storage=huge)
    assert cheapest(scenario, options).values["cost"] == pytest.approx(500 + 2 * 2239)


def transfer(stops, shuttle_load):
    shuttle = truck("shuttle", duty="shuttle", carries="mixed", capacity=shuttle_load)
    return scenario_of(stops, [station(), plant(x=3)], [truck(), shuttle], {"study": "transfer"})


@pytest.mark.parametrize(("tonnes", "load", "hauls"), [((0.1, 0.2), 0.3, 1), ((1,), "1e14", 1), ((0,), 1, 0)])
def test_an_exact_shuttle_load_a_huge_shuttle_and_no_waste(tonnes, load, hauls):
    stops = [customer(f"c{at}", 1, waste=amount) for at, amount in enumerate(tonnes)]
    assert cheapest(transfer(stops, load)).values["cost"] == 2 + 6 * hauls


def test_a_shuttle_without_a_limit_has_no_full_load():
    with pytest.raises(InputError, match=r"row 2, capacity: .* above 0 and not unlimited"):
        transfer([customer("a")], "no limit")
