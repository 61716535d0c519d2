"""Imported rows keep their meaning in a scenario that has other rows already."""

import pytest

from engine.formats.city_files import drafts
from engine.formats.scenario_files import read_scenario
from engine.scenario.draft import Draft, Table
from engine.scenario.from_rows import draft_of
from tests.support.commands import wasteplan
from tests.support.files import cells, imported

BINS = "lat,lon,kg\n51.96,7.62,600\n51.95,7.64,200|400|800\n"
STOP = [{"id": "a", "lat": 51.9, "lon": 7.6, "waste_mixed": 1}]
STREET = {
    "junctions": [{"id": "j", "lat": 51.9, "lon": 7.6}, {"id": "k", "lat": 51.91, "lon": 7.6}],
    "streets": [{"id": "s", "from": "j", "to": "k", "waste_mixed": 1}],
}


@pytest.mark.parametrize(
    ("settings", "tables", "replacing", "factor", "cycle"),
    [
        ({"cycle_days": 5}, {"customers": STOP}, False, 0.5, 5),
        ({"cycle_days": 10, "days_per_year": 250}, {"customers": STOP}, False, 1, 10),
        ({"cycle_days": 7, "days_per_year": 364}, {"customers": STOP}, False, 0.5, 7),
        ({"cycle_days": 5}, {"customers": STOP}, True, 1, 10),
        ({"cycle_days": 5}, {}, False, 1, 10),
        ({"cycle_days": 20}, STREET, True, 2, 20),
        ({"study": "hazardous", "period_days": 28}, {}, False, 2, None),
    ],
)
def test_bins_emptied_every_14_days_keep_their_rate(settings, tables, replacing, factor, cycle):
    draft, bins = draft_of(settings, **tables), imported(BINS, every=14)

    assert drafts.rate_factor(draft, bins, replacing=replacing) == pytest.approx(factor)
    assert drafts.into_draft(draft, bins, replacing=replacing).settings.get("cycle_days") == cycle


@pytest.mark.parametrize(
    ("flags", "added"),
    [
        (["--every", 14], [(0.3,) * 4, (0.1, 0.2, 0.2, 0.4)]),
        (["--per", "day"], [(4.2,) * 4, (1.4, 2.8, 2.8, 5.6)]),
        ([], [(0.6,) * 4, (0.2, 0.4, 0.4, 0.8)]),
    ],
)
def test_the_command_converts_a_rate_that_it_is_given(tmp_path, flags, added):
    (out := tmp_path / "town").mkdir()
    (out / "scenario.toml").write_text("cycle_days = 5")
    (out / "customers.csv").write_text("id,lat,lon,waste_glass\na,51.9,7.6,1")
    (tmp_path / "glass.csv").write_text(BINS)

    said = wasteplan("import", tmp_path / "glass.csv", "--out", out, "--add", *flags)

    assert [stop.waste["glass"] for stop in read_scenario(out).stops] == [(1,) * 4, *added]
    assert ("every 7 days, not 14, so the amounts are multiplied by 0.5" in said) == bool(flags)


def test_a_truck_joins_the_others_under_an_id_of_its_own():
    draft = Draft({}, {"vehicles": Table(("ID", "capacity"), (("van", "1"),))})

    vehicles = drafts.with_trucks(draft, Table(("id", "capacity"), (("van", "7,5"),))).table("vehicles")
    assert vehicles == Table(("id", "capacity"), (("van", "1"), ("van-2", "7.5")))


def test_sites_without_a_role_column_keep_their_figures_but_a_place_is_no_plot():
    sites = imported("name,lat,lon,fixed_cost,capacity,place\nMill,51.9,7.6,900,40,North\n", kind="treatment")

    assert [cells(sites, header) for header in ("role", "fixed_cost", "capacity", "note_place")] == [
        ["treatment"],
        ["900"],
        ["40"],
        ["North"],
    ]


@pytest.mark.parametrize(("header", "warnings"), [("TOTAL_LITROS", 1), ("LITROS", 0)])
def test_a_total_that_is_multiplied_by_a_count_is_pointed_out(header, warnings):
    bins = imported(f"lat,lon,CONTENTOR_QT,{header}\n38.7,-9.1,2,2200\n", bins=["CONTENTOR_QT"])

    assert sum("the bins count twice" in remark.message for remark in bins.remarks) == warnings
