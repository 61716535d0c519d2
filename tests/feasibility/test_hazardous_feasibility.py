import pytest

from engine.feasibility.hazardous import idle_sites
from engine.scenario.problems import InfeasibleError
from engine.solving.solve import solve
from engine.solving.studies import fixed_objectives, infeasibilities
from tests.support.hazardous import chain

OVEN = {"id": "oven", "x": 9, "role": "treatment", "technology": "burn"}
BUSY = {"status": "required", "min_throughput": 45}


def said(scenario):
    return " ".join(map(str, infeasibilities(scenario)))


def test_a_waste_that_no_technology_takes_is_named_before_the_search():
    with pytest.raises(InfeasibleError, match="No technology takes acid, of which 6 t need treatment"):
        solve(chain(cells={"works": {"waste_acid": 6}}))


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"kiln": {"status": "excluded"}}, "80 t of oil need a treatment site, and none takes it. It can be"),
        ({"pit": {"status": "excluded"}}, "At least 33 t of oil need a disposal site"),
        (
            {"kiln": {"capacity": 79}},
            "80 t of oil need treatment in period 1, but the sites that take it have",
        ),
        (
            {"pit": {"min_throughput": 34}},
            "pit needs at least 34 t in each period (min_throughput), but at most 33",
        ),
        (
            {"mill": {"min_throughput": 31, "status": "required"}},
            "30 t can reach there in period 1, and it is req",
        ),
        (
            {"kiln": {"status": "required", "place": "p"}, "pit": {"status": "required", "place": "p"}},
            "plot p has",
        ),
    ],
)
def test_an_infeasibility_is_named_with_its_figures(cells, words):
    assert words in said(chain(cells=cells))


def test_limits_that_are_just_met_are_no_infeasibility():
    exact = {
        site: {"min_throughput": t, "capacity": t} for site, t in (("kiln", 80), ("mill", 30), ("pit", 33))
    }

    assert said(chain(cells=exact)) == "" and said(chain(cells={"works": {"waste_acid": 0}})) == ""


def test_minimums_that_can_be_met_alone_but_not_together_are_named():
    scenario = chain(more_sites=[OVEN | BUSY], cells={"kiln": BUSY})

    assert "kiln and oven are required and together need at least 90 t in each period" in said(scenario)


@pytest.mark.parametrize(("peak", "storage", "fits"), [(1, 20, True), (1, 19, False), (2, 500, False)])
def test_a_store_takes_a_peak_unless_that_comes_last(peak, storage, fits):
    """120 t of the peak's 150 need treatment, and the kiln takes 100."""
    cells = {"kiln": {"capacity": 100, "storage": storage}}
    generation = [{"customer": "works", "period": peak, "waste": "oil", "tonnes": 150}]

    assert (said(chain({"periods": 2}, cells=cells, generation=generation)) == "") == fits


def test_a_candidate_that_can_never_be_kept_busy_is_pointed_out():
    scenario = chain(more_sites=[OVEN | {"min_throughput": 81}])

    assert said(scenario) == "" and "oven needs at least 81 t" in idle_sites(scenario)[0]


def test_a_risk_that_nobody_bears_cannot_vary():
    assert list(fixed_objectives(chain(links=[], residents=[{"x": 0, "y": 50}]))) == ["transport_risk"]
    assert fixed_objectives(chain()) == {}
