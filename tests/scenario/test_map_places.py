import pytest

from engine.formats.scenario_files import read_draft
from engine.scenario.build import build_scenario
from engine.scenario.map_places import add_place, change_places, delete_places, move_places
from engine.scenario.problems import InputError
from engine.scenario.records import Position
from tests.support.scenarios import customer, depot, scenario_of, truck


def test_a_new_site_has_a_free_id_and_the_figures_of_the_last_like_it():
    sites = [{**depot("old", fixed_cost=70, status="required", open_today="yes"), "name": "Yard"}]
    draft, new, model = add_place(
        scenario_of([customer("depot-2")], sites).draft, "depot", Position(1, 2), False
    )
    site = build_scenario(draft).site_by_id[new]

    assert (new, model, site.position, site.fixed_cost.expected) == ("depot-3", "old", (1, 2), 70)
    assert (site.name, site.status, site.open_today) == ("", "candidate", False)


def test_a_moved_site_leaves_its_junction(cases):
    draft = move_places(read_draft(cases / "streets"), ["t3"], Position(1.5, 0.25), False)
    sites = build_scenario(draft).site_by_id

    assert (sites["t3"].position, sites["t3"].junction) == ((1.5, 0.25), "")
    assert (sites["t8"].position, sites["t8"].junction) == ((1, 2), "j8")


def test_deleting_leaves_no_name_that_leads_nowhere():
    before = scenario_of(
        [customer("a"), customer("b")],
        [depot(), depot("other")],
        [truck(depot="other")],
        service=[{"stop": "a", "vehicle": "truck"}, {"stop": "b", "vehicle": "truck"}],
        links=[{"from": "b", "to": "a", "km": 1}, {"from": "b", "to": "depot", "km": 1}],
    )
    after = build_scenario(delete_places(before.draft, ["a", "other"]))

    assert [row.stop for row in after.service] == ["b"]
    assert [link.end for link in after.links] == ["depot"]
    assert after.vehicles[0].depot == ""


def test_a_wrong_cell_is_refused_by_its_column():
    with pytest.raises(InputError, match=r"waste_glass: .* is negative"):
        change_places(scenario_of([customer("a")]).draft, ["a"], {"waste_glass": "-1"})
