"""The entries of studies and methods, and what each method refuses."""

import subprocess
import sys

import pytest

from engine.options.search import Options
from engine.scenario.draft import Draft
from engine.scenario.problems import InputError
from engine.scenario.studies import STUDY_KINDS
from engine.solving.exact import exported_model
from engine.solving.features import FEATURES, Feature
from engine.solving.solve import solve
from engine.solving.studies import STUDY_ENTRIES
from tests.support.scenarios import customer, plan_of, route, scenario_of

TOWN = scenario_of([customer("a", 3), customer("b", 0, 4)])
LOCKED = [route("a depot")]


def solved(method, exact=False, **asked):
    return solve(TOWN, Options(method=method, exact=exact, generations=1, threads=1), **asked)


@pytest.fixture
def new_feature(monkeypatch):
    monkeypatch.setitem(FEATURES, "calendar", Feature("plan a calendar", lambda request: True))


def test_every_study_has_an_entry():
    assert STUDY_ENTRIES.keys() == STUDY_KINDS.keys()


@pytest.mark.parametrize(
    ("typed", "name"), [(" Hazardous", "hazardous"), ("nuclear", "collection"), (["transfer"], "collection")]
)
def test_a_draft_has_a_study_whatever_was_typed(typed, name):
    assert Draft({"study": typed}).study_kind.name == name


def test_nsga2_refuses_locks_and_only_notes_earlier_plans():
    with pytest.raises(InputError, match="nsga2 cannot keep routes locked; use the method hybrid"):
        solved("nsga2", locked=LOCKED)
    assert solved("nsga2").notes == ()
    assert solved("nsga2", start=[plan_of("a b depot")]).notes == (
        "NSGA-II makes its own first plans, so it has not used the earlier ones.",
    )


@pytest.mark.parametrize(
    ("method", "exact"), [("hybrid", False), ("epsilon", False), ("th", False), ("th", True), ("nsga2", True)]
)
def test_the_other_methods_keep_locks(method, exact):
    (best,) = solved(method, exact, locked=LOCKED, start=[plan_of("a b depot")]).plans
    assert LOCKED[0] in best.plan.routes
    assert best.values["cost"] == pytest.approx(6 + 8)


@pytest.mark.parametrize(
    ("method", "exact", "name"),
    [
        ("nsga2", False, "nsga2"),
        ("epsilon", False, "the exact method"),
        ("hybrid", True, "the exact method"),
        ("weighted-sum", True, "the exact method"),
    ],
)
def test_a_new_feature_is_refused_by_methods_that_have_not_learnt_it(new_feature, method, exact, name):
    with pytest.raises(InputError, match=f"{name} cannot plan a calendar; use the method hybrid"):
        solved(method, exact)


def test_no_model_is_exported_that_would_leave_a_feature_out(new_feature):
    with pytest.raises(InputError, match="the exact method cannot plan a calendar"):
        exported_model(TOWN, ".lp")


@pytest.mark.parametrize("method", ["hybrid", "weighted-sum"])
def test_the_usual_search_takes_a_new_feature(new_feature, method):
    assert solved(method).plans[0].values["cost"] == pytest.approx(3 + 5 + 4)


def test_all_that_is_refused_is_named_at_once(new_feature):
    with pytest.raises(InputError) as refused:
        solved("nsga2", locked=LOCKED)
    assert len(refused.value.problems) == 2


def test_the_registries_load_no_solver():
    program = "import sys, engine.solving.solve; print({'numba', 'highspy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "set()"
