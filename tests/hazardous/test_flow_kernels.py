"""The compiled flow solvers against a plain linear program of the same echelon."""

from itertools import product

import numpy as np
import pytest
from scipy.optimize import linprog

from engine.flows.echelon_flows import all_at_once, period_by_period
from engine.flows.kernel.echelon import PENALTY, EchelonProblem

pytestmark = pytest.mark.kernels


def question_of(seed, periods, kinds):
    random, origins, sites = np.random.default_rng(seed), 6, 4

    def some(most, *shape):
        """Few different figures, so that there are many ties."""
        return random.integers(0, 5, shape) * most / 4

    handling = np.where(random.random((kinds, sites)) < 0.3, np.inf, some(0.3, kinds, sites))
    handling[:, 0], least = 0.2, some(3 * kinds, sites)
    limits = least, least + some(12 * kinds, sites), some(4, sites), some(0.1, sites)
    stores = np.tile(some(3, origins), (periods, 1)), some(0.1, origins)
    return EchelonProblem(
        some(7.3, periods, origins, kinds),
        *stores,
        some(0.6, origins, sites),
        handling,
        *limits,
        some(1, sites) - 0.5,
    )


def least_cost(asked):
    (periods, origins, kinds), sites = asked.supply.shape, len(asked.least)
    columns = []  # cost, upper bound, and factors by row
    for period in range(periods):
        goes_on = period < periods - 1
        for origin, kind in product(range(origins), range(kinds)):
            source = "source", period, origin, kind
            columns.append((PENALTY, None, {source: 1}))
            for site in np.flatnonzero(np.isfinite(asked.handling[kind])):
                columns.append(
                    (
                        asked.legs[origin, site] + asked.handling[kind, site],
                        None,
                        {source: 1, (period, site): -1},
                    )
                )
            if goes_on:
                rows = {source: 1, ("source", period + 1, origin, kind): -1, ("store", period, origin): 1}
                columns.append((asked.holding[origin], None, rows))
        columns += [(0, None, {("store", period, origin): 1}) for origin in range(origins)]
        for site in range(sites):
            columns.append((-PENALTY, asked.least[site], {(period, site): 1}))
            columns.append((0, asked.most[site] - asked.least[site], {(period, site): 1}))
            if goes_on:
                columns.append(
                    (
                        asked.site_holding[site],
                        asked.storage[site],
                        {(period, site): 1, (period + 1, site): -1},
                    )
                )
    rows = list({row: None for _, _, factors in columns for row in factors})
    sides = [{"source": asked.supply, "store": asked.room}[row[0]][row[1:]] if row[2:] else 0 for row in rows]
    matrix = [[factors.get(row, 0) for _, _, factors in columns] for row in rows]
    found = linprog(
        [one[0] for one in columns], A_eq=matrix, b_eq=sides, bounds=[(0, one[1]) for one in columns]
    )
    return found.fun + PENALTY * periods * asked.least.sum()


def cost_of(asked, answer, moves):
    sent = asked.legs[moves["origin"], moves["site"]] + asked.handling[moves["kind"], moves["site"]]
    held = answer.held.sum(axis=0) @ asked.holding + answer.site_held @ asked.site_holding
    return moves["tonnes"] @ sent + held + PENALTY * (answer.untaken.sum() + answer.lacking.sum())


@pytest.mark.parametrize("seed", range(25))
def test_all_at_once_is_optimal_where_kinds_share_no_store(seed):
    for asked in (question_of(seed, 4, 1), question_of(seed, 1, 3)):
        assert cost_of(asked, *all_at_once(asked, True)) == pytest.approx(least_cost(asked))


def test_period_by_period_is_optimal_in_one_period():
    questions = [question_of(seed, 1, 3) for seed in range(60)]
    answered = [(asked, *period_by_period(asked, True, False, bool)) for asked in questions]
    # The two ways price an overflow differently, so only those without one compare.
    fitting = [one for one in answered if all_at_once(one[0], False)[0].untaken.sum() < 1e-9]

    assert len(fitting) > 20
    for asked, answer, moves in fitting:
        assert cost_of(asked, answer, moves) == pytest.approx(least_cost(asked))


@pytest.mark.parametrize("thorough", [False, True])
def test_period_by_period_stays_near_the_optimum_and_loses_no_tonne(thorough):
    gaps = []
    for asked in (question_of(seed, 4, 2) for seed in range(30)):
        answer, moves = period_by_period(asked, True, thorough, bool)
        assert answer.processed.sum(axis=(0, 1)) == pytest.approx(asked.supply.sum(axis=(0, 1)))
        assert (answer.held <= asked.room + 1e-9).all()
        if (least := least_cost(asked)) < PENALTY:
            gaps.append(cost_of(asked, answer, moves) / least - 1)

    assert len(gaps) > 10 and min(gaps) > -1e-9 and np.median(gaps) < 0.02
