import pytest

from engine.formats.city_files import drafts
from engine.formats.starters import starter_draft, with_model, without_starter_trucks
from engine.scenario.build import build_scenario
from engine.scenario.catalogue import CATALOGUE
from engine.scenario.draft import Table
from engine.scenario.guesses import open_guesses
from engine.scenario.offers import model_cells, with_site_times
from tests.formats.city_files.test_amounts import bins
from tests.support.scenarios import audited, customer, depot, plant, route, scenario_of, station


def bases(draft):
    return {(one.table, one.row, one.header): one.basis for one, _ in open_guesses(draft)}


@pytest.mark.parametrize("model", CATALOGUE.values(), ids=CATALOGUE)
def test_each_truck_joins_a_scenario_without_a_warning_and_all_its_figures_are_guesses(model):
    town = scenario_of([customer("a")], [station(), plant()], settings={"study": "transfer"})

    scenario = build_scenario(with_model(town.draft, model, carries="mixed"))

    added = scenario.vehicles[-1]
    assert scenario.warnings == ()
    assert added.capacity.most <= (24 if model.hauls else 10)
    assert (added.energy_capacity < 1000) == (added.energy_unit == "kWh") == model.is_electric
    assert {header for _, row, header in bases(scenario.draft) if row == added.id} == {*model.figures} - {
        "energy_unit"
    }


def test_a_typical_day_takes_the_published_energy():
    for name, all_in in (("rear loader", 0.65), ("electric rear loader", 1.9)):
        model = CATALOGUE[name]
        day = 70 * model.number("energy_per_km") + 15 * model.number("energy_per_t")
        assert day / 70 == pytest.approx(all_in, rel=0.02)


def test_only_money_is_converted():
    town = scenario_of([customer("a")], settings={"currency": "SEK"})
    added = build_scenario(with_model(town.draft, CATALOGUE["rear loader"], rate=10)).vehicles[-1]
    assert (added.capital_cost.most, added.energy_price.most, added.capacity.most) == (2_150_000, 15, 10)


def test_a_new_scenario_takes_a_break_and_time_to_unload():
    far = scenario_of([customer("a", x=85)]).draft
    draft = starter_draft("New", "collection", geographic=False)
    for name in ("customers", "sites"):
        draft = draft.with_table(name, far.table(name))
    scenario = build_scenario(with_site_times(draft, ["depot"]))

    (day,) = audited(scenario, route("a depot", "rear loader")).routes

    assert day.break_starts is not None
    assert day.hours == pytest.approx(170 / 25 + 0.5 + 0.25)
    assert bases(scenario.draft)["sites", "", "unload_min"] == "Wasteplan's estimate"


def test_a_new_site_gets_no_handicap_against_rivals_that_have_no_times():
    draft = scenario_of([customer("a")], [depot(), depot("new")]).draft
    assert with_site_times(draft, ["new"]) == draft


def test_starter_trucks_give_way_only_while_they_are_untouched():
    draft = starter_draft("New", "transfer")
    assert not {"vehicles", "wastes", "guesses"} & without_starter_trucks(draft).tables.keys()
    draft = draft.with_table("vehicles", draft.table("vehicles").with_cells({"rear loader": {"count": "2"}}))
    assert without_starter_trucks(draft) == draft


def test_an_import_marks_the_fill_level_and_density_unless_they_were_given():
    def guessed(**answers):
        imported = bins("type;litres", "glass;1000", "glass;2000", **answers)
        trucks = drafts.offered_trucks(imported).with_cells({"crane truck": {"id": "ours", "capacity": "7"}})
        return bases(drafts.new_draft("a.csv", imported, trucks))

    usual, given = guessed(), guessed(fill=0.5, density=["400"])

    assert usual["customers", "", "waste_glass"] == "a fill level of 75 %, a density of 300 kg/m³"
    assert ("wastes", "glass", "density") in usual
    assert ("vehicles", "ours", "volume_m3") in usual
    assert (
        not {
            ("vehicles", "ours", "capacity"),
            ("customers", "", "waste_glass"),
            ("wastes", "glass", "density"),
        }
        & given.keys()
    )


def test_a_stop_is_divided_only_where_one_pass_is_too_much_for_its_truck():
    stops = [customer("fits", waste={"glass": 9, "mixed": 8}), customer("bulky", waste={"mixed": 9})]
    wastes = [{"waste": name, "pass": name} for name in ("glass", "mixed")]
    draft = scenario_of(stops, vehicles=[], wastes=wastes).draft
    trucks = [{**model_cells(CATALOGUE["rear loader"]), "capacity_glass": "0"}]  # 76 m³ are 8.36 t
    trucks.append({**model_cells(CATALOGUE["crane truck"]), "capacity_mixed": "0"})

    scenario = build_scenario(drafts.with_trucks(draft, Table.from_records(trucks)))

    assert [stop.divisible for stop in scenario.customers] == [False, True]
