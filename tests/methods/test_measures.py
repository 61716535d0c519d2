import csv
from collections import Counter
from itertools import combinations
from math import sqrt

import moocore
import numpy as np
import pytest

from engine.methods.measures import MEASURES, ReferenceFront
from engine.methods.significance import chances
from engine.methods.taguchi import ARRAYS, main_effects, signal_to_noise, weighted_scores

OBJECTIVES = ("cost", "impact", "exposure")


def test_measures_as_worked_by_hand():
    front = np.array([[10.0, 14], [13, 10], [18, -2]])  # 5, 13 and √320 apart
    found = ReferenceFront(OBJECTIVES[:2], [front], raw=True).measures(front)
    assert found == pytest.approx(
        {
            "hypervolume": 1,
            "igd_plus": 0,
            "nps": 3,
            "sm1": 8 / sqrt(3),  # of 5, 5, 13
            "sm2": 10 / sqrt(3),  # of 7, 7, 17
            "dm": sqrt(2 * sqrt(320) + 13),
            "diameter": sqrt(320),
            "md": sqrt(320),
            "mid": (16 + sqrt(153) + 8) / 3,
            "ras": (8 + 6.3 + 0.8) / 3,
        }
    )
    middle = ReferenceFront(OBJECTIVES[:2], [front]).hypervolume(front[1:2])
    assert middle == pytest.approx(0.725 * 0.35 / (0.375 * 0.1 + 0.625 * 0.35 + 0.1 * 1.1))


@pytest.mark.parametrize("count", [2, 3])
def test_igd_plus_agrees_with_moocore(count):
    fronts = np.random.default_rng(count).random((2, 20, count))
    known = moocore.filter_dominated(np.vstack(fronts))
    found = ReferenceFront(OBJECTIVES[:count], fronts, raw=True).measures(fronts[0])
    assert found["igd_plus"] == pytest.approx(moocore.igd_plus(fronts[0], ref=known)) != 0


def test_measures_agree_with_pymoo():
    from pymoo.indicators.hv import HV
    from pymoo.indicators.igd_plus import IGDPlus
    from pymoo.indicators.spacing import SpacingIndicator

    fronts = np.random.default_rng(1).random((2, 30, 3))
    scaled = (fronts - fronts.min(axis=(0, 1))) / np.ptp(fronts, axis=(0, 1))
    own, known = moocore.filter_dominated(scaled[0]), moocore.filter_dominated(np.vstack(scaled))
    found, volume = (
        ReferenceFront(OBJECTIVES, fronts * [1, 50, 900]).measures(fronts[0] * [1, 50, 900]),
        HV(ref_point=np.full(3, 1.1)),
    )
    assert found["hypervolume"] == pytest.approx(volume(own) / volume(known))
    assert found["igd_plus"] == pytest.approx(IGDPlus(known)(own))
    # pymoo takes the deviation of the population, not of the sample.
    assert found["sm2"] * sqrt(1 - 1 / len(own)) == pytest.approx(SpacingIndicator()(own))


@pytest.mark.parametrize(
    ("rows", "plans"),
    [([[3, 4]], 1), ([[3, 4], [3, 4]], 1), ([[1, 0, 2], [2, 0, 1]], 2), ([[0]], 1), ([[2], [1]], 1)],
)
def test_odd_fronts_have_finite_measures(rows, plans):
    table = np.array(rows, float)
    with np.errstate(all="raise"):
        found = ReferenceFront(OBJECTIVES[: table.shape[1]], [table]).measures(table)
    assert list(found) == list(MEASURES) and np.isfinite(list(found.values())).all()
    assert (found["nps"], found["hypervolume"]) == (plans, 1)


def test_no_plan_covers_nothing():
    nothing = np.zeros((0, 2))
    judge = ReferenceFront(OBJECTIVES[:2], [nothing])
    assert judge.hypervolume(nothing) == 0 and judge.measures(nothing)["mid"] is None


def test_the_tests_give_their_tables_figures():
    # t = 4.382 with 6 degrees of freedom; and 2 of the 70 ways to deal the ranks are as far apart.
    assert chances([1, 2, 3, 4], [5, 6, 7, 8]) == pytest.approx((0.00466, 2 / 70), abs=1e-5)
    assert chances([1, 1], [1, 1 + 1e-14]) == (1, 1)
    assert chances([1, 1, 1, 1], [2, 2, 2, 2]).is_clear and not chances([1, 2, 3], [4, 5, 6]).is_clear
    assert chances([1], [2, 3]) is None


@pytest.mark.parametrize("name", ARRAYS)
def test_any_two_columns_hold_each_pair_of_levels_once(name):
    for one, other in combinations(ARRAYS[name].T, 2):
        assert list(Counter(zip(one, other, strict=True)).values()) == [1] * int(name[1:])


def test_the_2018_tuning_has_its_published_winner(cases):
    with (cases / "tuning.csv").open() as file:
        trials = np.array(list(csv.reader(file))[1:], float)
    scores = weighted_scores(trials[:, 4:], (2 / 9, 2 / 9, 5 / 9))
    assert scores[0] == pytest.approx(4.016, abs=5e-4)
    assert scores.argmin() + 1 == 11
    assert trials[:, [2, 3, 1]] == pytest.approx(ARRAYS["L16"][:, :3] * [20, -0.1, 25] + [20, 0.9, 50])


def test_signal_to_noise_and_main_effects():
    ratios = signal_to_noise(np.array([[1, 1], [0.1, 0.1], [1, 0.5], [0, 0]]))
    assert ratios == pytest.approx([0, -20, -3.9794, -60], abs=1e-4)
    array = ARRAYS["L9"]
    effects = main_effects(array, 10.0 * array[:, 0] + array[:, 2])
    assert effects.tolist() == [[1, 11, 21], [11, 11, 11], [10, 11, 12], [11, 11, 11]]


def test_a_maximised_or_zero_criterion_is_scored():
    assert weighted_scores(np.array([[0.0, 2], [4, 8]]), (1, 1), (False, True)).tolist() == [2.5, 1.5]
