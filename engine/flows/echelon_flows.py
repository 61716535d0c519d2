"""One echelon's flows: over all periods at once where that is small, and else period by period."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats
from engine.flows.kernel.echelon import PENALTY, EchelonProblem, EchelonSolution, lay_out, read_off
from engine.flows.kernel.gains import find_options
from engine.flows.kernel.min_cost_flow import CRUMB, balance, empty_graph
from engine.flows.kernel.transportation import Transportation, clear_market, market_of
from engine.flows.schedules import MOVE, table_of

MOST_AT_ONCE = 1_500  # sources in all periods
FEWEST_OPTIONS, MOST_ARCS = 40, 30_000  # sites that a source may send to; more while the arcs stay few
RELUCTANCE = 5.0  # to store, where nothing is known of the next period: dearer than any other site
LAST_CAREFUL = 2  # periods before the last, in which nothing is stored just to save

Answered = tuple[EchelonSolution, NDArray[Any]]


class StoppedError(Exception):
    pass


def answer_to(
    subproblem: EchelonProblem, with_moves: bool, thorough: bool, must_stop: Callable[[], bool]
) -> Answered:
    if subproblem.supply.size <= MOST_AT_ONCE and len(subproblem.supply) > 1:
        return all_at_once(subproblem, with_moves)
    return period_by_period(subproblem, with_moves, thorough, must_stop)


def all_at_once(subproblem: EchelonProblem, with_moves: bool) -> Answered:
    options, answer = _options(subproblem), _blank_answer(subproblem)
    (periods, origins, _), sites, sources = (
        subproblem.supply.shape,
        len(subproblem.least),
        subproblem.supply.size,
    )
    arcs = sources * (options.shape[2] + 2) + 3 * periods * sites
    graph = empty_graph(1 + sources + periods * sites, arcs, periods * origins)
    lay_out(subproblem, graph, options)
    balance(graph)
    moves = np.empty(arcs if with_moves else 0, MOVE)
    return answer, moves[: read_off(subproblem, graph, answer, moves)].copy()


def period_by_period(
    subproblem: EchelonProblem, with_moves: bool, thorough: bool, must_stop: Callable[[], bool]
) -> Answered:
    """Stores are filled only when all else is full.

    To meet a minimum, or to be thorough, a second pass also fills them where the next period proved cheaper.
    """
    periods, sites = len(subproblem.supply), len(subproblem.least)
    market = _market(subproblem)
    first, prices, standing = _roll(
        subproblem, market, np.full((periods, sites), RELUCTANCE), with_moves, must_stop
    )
    can_store = periods > 1 and (subproblem.room.any() or subproblem.storage.any())
    if not (can_store and (thorough or first[0].lacking.sum() > CRUMB)):
        return first
    ahead = np.clip(np.roll(prices, -1, axis=0), -RELUCTANCE, RELUCTANCE)
    careful = ahead[-1 - LAST_CAREFUL :]
    careful[careful > -RELUCTANCE] = RELUCTANCE
    second, _, other = _roll(subproblem, market, ahead, with_moves, must_stop)
    return first if standing <= other else second


def _options(subproblem: EchelonProblem) -> NDArray[np.int32]:
    _, origins, kinds = subproblem.supply.shape
    ranks = min(len(subproblem.least), max(MOST_ARCS // max(origins * kinds, 1), FEWEST_OPTIONS))
    options = np.full((origins, kinds, max(ranks, 1)), -1, np.int32)
    find_options(
        subproblem.legs, subproblem.handling + subproblem.prices, subproblem.supply.sum(axis=0), options
    )
    return options


def _blank_answer(subproblem: EchelonProblem) -> EchelonSolution:
    (periods, origins, kinds), sites = subproblem.supply.shape, len(subproblem.least)
    shapes = (origins, sites), (periods, origins), kinds, (origins, kinds), (periods, sites, kinds)
    return EchelonSolution(*map(np.zeros, (*shapes, sites, sites, sites)))


def _market(subproblem: EchelonProblem) -> Transportation:
    """The bins are the sites, and then each origin's store, which is its sources' last option."""
    options, (periods, origins, kinds), sites = (
        _options(subproblem),
        subproblem.supply.shape,
        len(subproblem.least),
    )
    costs = np.full(options.shape, np.inf)
    if sites:
        costs = subproblem.legs[np.arange(origins)[:, None, None], options]
        costs += subproblem.handling[np.arange(kinds)[:, None], options]
        costs[options < 0] = np.inf
    if periods > 1:
        can_store = np.asarray(subproblem.room.any(axis=0))[:, None] & (options[..., 0] >= 0)
        options = np.dstack(
            [options, np.where(can_store, sites + np.arange(origins)[:, None], -1).astype(np.int32)]
        )
        costs = np.dstack([costs, np.full(can_store.shape, np.inf)])
    shape = (origins * kinds, options.shape[2])
    return market_of(options.reshape(shape), costs.reshape(shape), sites + origins * (periods > 1), 4)


def _open_period(subproblem: EchelonProblem, market: Transportation, period: int, ahead: Floats) -> Floats:
    """Sets the tiers and the cost of storing. Gives the load at which each store begins, and its room."""
    sites, is_last = len(subproblem.least), period == len(subproblem.supply) - 1
    storage, rate = subproblem.storage * (not is_last), subproblem.site_holding + ahead
    kept_from = np.where(rate < 0, subproblem.least, subproblem.most)
    market.ends[:sites, 0], market.ends[:sites, 2] = subproblem.least, subproblem.most + storage
    market.ends[:sites, 1] = np.where(rate < 0, subproblem.least + storage, subproblem.most)
    market.rates[:sites, 0], market.rates[:sites, 3] = -PENALTY, PENALTY
    market.rates[:sites, 1], market.rates[:sites, 2] = np.minimum(rate, 0), np.maximum(rate, 0)
    if len(market.ends) > sites:
        market.ends[sites:, :3] = subproblem.room[period, :, None] * (not is_last)
        market.rates[sites:, 3] = 3 * PENALTY
        later = (market.costs[:, :-1] + np.append(ahead, 0)[market.options[:, :-1]]).min(axis=1)
        market.costs[:, -1] = later + np.repeat(subproblem.holding, subproblem.supply.shape[2])
    return np.stack([kept_from, storage])


def _roll(
    subproblem: EchelonProblem,
    market: Transportation,
    ahead: Floats,
    with_moves: bool,
    must_stop: Callable[[], bool],
) -> tuple[Answered, Floats, tuple[float, float]]:
    """Gives the answer, the prices by period and site, and the answer's violation and cost."""
    (periods, origins, kinds), sites = subproblem.supply.shape, len(subproblem.least)
    answer, bins, totals = _blank_answer(subproblem), market.bins, subproblem.supply.sum(axis=(1, 2))
    prices = np.zeros((periods, len(bins)))
    waiting, stock, moves, cost = (
        np.zeros(origins * kinds),
        np.zeros((sites, kinds)),
        [np.empty(0, MOVE)],
        0.0,
    )
    homeless = market.options[:, 0] < 0
    answer.untaken[:] = (subproblem.supply.sum(axis=0) * homeless.reshape(origins, kinds)).sum(axis=0)
    bins["price"], bins["price"][:sites] = 0.0, subproblem.prices
    for period in range(periods):
        if period and must_stop():
            raise StoppedError
        kept_from, storage = _open_period(subproblem, market, period, ahead[period])
        bins["load"], bins["load"][:sites] = 0.0, stock.sum(axis=1)
        if period:  # the prices of the period that was most like this one are the best guess
            bins["price"] = prices[np.abs(totals[:period] - totals[period]).argmin()].clip(
                -2 * RELUCTANCE, 2 * RELUCTANCE
            )
            bins["price"][sites:] = bins["price"][sites:].clip(0)
        clear_market(market, subproblem.supply[period].ravel() + waiting)
        prices[period] = bins["price"]
        worth = (market.costs + bins["price"][market.options]).min(axis=1)
        answer.worth[:] += np.minimum(worth, PENALTY).reshape(origins, kinds) / periods

        source, rank = np.nonzero(market.flows > 0)
        site, tonnes = market.options[source, rank], market.flows[source, rank]
        waiting = np.bincount(source, tonnes * (site >= sites), origins * kinds)
        sent = site < sites
        source, rank, site, tonnes = source[sent], rank[sent], site[sent], tonnes[sent]
        origin, kind = np.divmod(source, kinds)
        np.add.at(answer.carried, (origin, site), tonnes)
        np.add.at(stock, (site, kind), tonnes)
        load = stock.sum(axis=1)
        kept, shares = np.clip(load - kept_from, 0, storage), stock / np.maximum(load, 1e-300)[:, None]
        answer.processed[period], stock = shares * (load - kept)[:, None], shares * kept[:, None]
        answer.untaken[:] += np.maximum(load - kept - subproblem.most, 0) @ shares
        answer.lacking[:] += np.maximum(subproblem.least - load, 0)
        answer.site_held[:] += kept
        answer.held[period] = waiting.reshape(origins, kinds).sum(axis=1)
        cost += (
            tonnes @ market.costs[source, rank]
            + kept @ subproblem.site_holding
            + answer.held[period] @ subproblem.holding
        )
        if with_moves:
            moves.append(table_of(MOVE, period, origin, kind, site, tonnes))
    answer.prices[:] = prices[:, :sites].mean(axis=0)
    violation = round(answer.untaken.sum() + answer.lacking.sum(), 7)
    return (answer, np.concatenate(moves)), prices[:, :sites], (violation, cost)
