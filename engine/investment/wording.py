"""A business case in sentences, for the page, the terminal and the documents alike."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import groupby

from engine.investment.case import BUILDING, GROWTH, INTEREST, BusinessCase, Variation
from engine.investment.cash_flows import priced_trucks
from engine.plan.rounding import DIGITS, GAP_DIGITS, rounded_words
from engine.plan.wording import called, capitalised, counted, figure, listed
from engine.scenario.scenario import Scenario
from engine.scenario.settings import TOLERANCE

MOST_NAMED = 12
MOST_LEVEL = 6
ABOUT_VARIATIONS = (
    "The figures are for the proposal as it stands. “Best then” is the best of the sequences tried, had this "
    "been known from the start."
)
ABOUT_ALTERNATIVES = (
    "Each has the best years for its sites, short of opening them only near the end. “Level” is within the "
    "search's own noise, which "
    "is wider for a sequence of which few years were solved."
)


def money(case: BusinessCase, value: float, digits: int = DIGITS) -> str:
    return rounded_words(round(value, 2), case.scenario.settings.currency, digits)


def names(case: BusinessCase, sites: Iterable[str]) -> str:
    return listed((called(case.scenario.site_by_id[site]) for site in sites), MOST_NAMED)


def timed(case: BusinessCase, years: Mapping[str, int], when: str = "in") -> str:
    """Such as "North and East in year 1, and West in year 7"."""
    groups = groupby(sorted(years, key=years.__getitem__), years.__getitem__)
    parts = [f"{names(case, sites)} {when} year {year}" for year, sites in groups]
    return ", and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def sequence_words(case: BusinessCase, opens: Mapping[str, int], closes: Mapping[str, int]) -> str:
    """Sites that reach their last year close anyway, and are left out."""
    sites = case.scenario.site_by_id
    early = {site: year for site, year in closes.items() if sites[site].last_year not in range(year)}
    words = f"open {timed(case, opens)}" if opens else "build nothing"
    return words + (f"; close {timed(case, early, 'from')}" if early else "")


def decision(case: BusinessCase) -> str:
    return capitalised(sequence_words(case, case.opens, case.closes)) + "."


def key_figures(case: BusinessCase) -> list[tuple[str, str]]:
    appraisal = case.appraisal
    figures = [("Investment in sites", money(case, case.investment))]
    if appraisal.npv is None:
        figures.append(("Discounted cost of all years", money(case, appraisal.proposal.present_cost)))
        ending = ("Today's sites fail from", f"year {case.baseline_fails_from}")
        return [*figures, ending] if case.rules.today else figures
    figures.append(("Net present value", money(case, appraisal.npv)))
    return [*figures, ("Paid back", payback_words(case, appraisal.payback_year))] if case.opens else figures


def payback_words(case: BusinessCase, year: int | None) -> str:
    return f"not within {counted(case.finance.years, 'year')}" if year is None else f"in year {year}"


def findings(case: BusinessCase) -> list[str]:
    """What the decision is worth, and how sure that is."""
    return [*_worth(case), *free_building(case.scenario, case.opens), *_ends(case), *_level(case)]


def free_building(scenario: Scenario, sites: Collection[str]) -> Iterator[str]:
    if free := listed(called(one) for one in scenario.sites if one.id in sites and not one.capital_cost.most):
        yield f"No building cost is given for {free}, so none is counted."


def _worth(case: BusinessCase) -> Iterator[str]:
    npv, years = case.appraisal.npv, counted(case.finance.years, "year")
    if npv is None:
        yield from _without_baseline(case)
    elif case.staging == case.rules.baseline:
        tried = (
            "No other sites that were tried pay" if case.rules.optional else "There are no other sites to try"
        )
        yield f"{tried}, so today's are the best for these {years}."
    else:
        interest = figure(100 * case.finance.interest_rate)
        yield (
            f"Over {years}, at {interest} % interest, this costs {money(case, abs(npv))} "
            f"{'less' if npv >= 0 else 'more'} than keeping today's sites"
            f"{', with the building paid for' if case.investment else ''}."
        )
        if abs(npv) <= case.noise:
            yield "That is within the search's own noise, so it is level with keeping today's sites."
        elif npv < 0:
            yield "The sites' statuses or the limits on them rule out keeping just today's."
        elif share := _overrun_allowed(case):
            yield f"It pays unless building costs {figure(round(100 * share))} % more than expected."


def _overrun_allowed(case: BusinessCase) -> float | None:
    """The NPV falls in a straight line with the building cost."""
    dearer, npv = [one for one in case.variations if one.input == BUILDING][-1:], case.appraisal.npv
    if not dearer or npv is None or dearer[0].npv is None or npv - dearer[0].npv <= TOLERANCE:
        return None
    return dearer[0].change * npv / (npv - dearer[0].npv)


def _without_baseline(case: BusinessCase) -> Iterator[str]:
    year, why = case.baseline_fails_from, " ".join(case.baseline_failure.splitlines()[:2]).rstrip(".")
    if not case.rules.today:
        yield "No site is marked open_today, so there is nothing to compare with, and no net present value."
    else:
        yield f"Today's sites cannot take the waste from year {year}. {capitalised(why)}."
        if year == 1:
            yield f"Today's sites are {names(case, sorted(case.rules.today))}; mark any others open_today."
        yield "So doing nothing is no choice, and there is no net present value over all the years."
    yield "This is the cheapest sequence that was found to take the waste of every year."
    if (npv := case.npv_while_baseline_lasts) and abs(npv) > TOLERANCE:
        until = counted(len(case.baseline), "year")
        yield f"Over the {until} that today's sites last, its net present value is {money(case, npv)}."


def _ends(case: BusinessCase) -> Iterator[str]:
    sites = case.scenario.site_by_id
    if ended := {
        site: year - 1 for site, year in case.closes.items() if sites[site].last_year == year - 1 > 0
    }:
        yield f"Work has to end at {timed(case, ended, 'after')}."


def _level(case: BusinessCase) -> Iterator[str]:
    stand_ins = defaultdict[tuple[str, ...], list[str]](list)  # by the sites that they replace
    changes = []
    for one in (one for one in case.alternatives if one.is_level):
        added = {site: year for site, year in one.opens.items() if site not in case.opens}
        spared = tuple(site for site in case.opens if site not in one.opens)
        if added and spared:
            stand_ins[spared].append(names(case, added))
        elif added or spared:
            changes.append(
                f"also {timed(case, added, 'from')}" if added else f"doing without {names(case, spared)}"
            )
    swaps = [
        f"{' or '.join(dict.fromkeys(own))} in place of {names(case, old)}" for old, own in stand_ins.items()
    ]
    if level := list(dict.fromkeys([*swaps, *changes])):
        more = "; and others" if len(level) > MOST_LEVEL else ""
        yield (
            f"Level with it, within the search's own noise: {'; '.join(level[:MOST_LEVEL])}{more}. "
            "Choose among these on other grounds."
        )


def variation_title(case: BusinessCase, one: Variation) -> str:
    low, high = case.growth.rates
    if one.input == INTEREST:
        return f"Interest of {figure(100 * (case.finance.interest_rate + one.change))} %"
    if one.input == GROWTH and low == high:
        return f"Growth of {figure(round(100 * (low + one.change), 6) + 0.0)} % a year".replace("-", "−")
    size, way = figure(100 * abs(one.change)), "more" if one.change > 0 else "less"
    return f"Growth {size} point {way}" if one.input == GROWTH else f"Building costs {size} % {way}"


def variation_advice(case: BusinessCase, one: Variation) -> str:
    """What would be best then."""
    fails = f"The proposal fails from year {one.proposal_fails_from}. " if one.proposal_fails_from else ""
    if one.baseline_fails_from and one.baseline_fails_from != case.baseline_fails_from:
        fails += f"Today's sites fail from year {one.baseline_fails_from}. "
    if one.best_opens is None:
        return f"{fails}No sequence was found that lasts."
    if one.best_opens == case.opens and not one.proposal_fails_from:
        return f"{fails}The same"
    gain = f", which gains {money(case, one.best_gain)}" if one.best_gain else ""
    return fails + capitalised(sequence_words(case, one.best_opens, {})) + gain


def about_years(case: BusinessCase) -> str:
    said = ["The balance is the savings so far, less the extra capital."] if case.baseline else []
    if left := case.appraisal.proposal.left(case.finance.years):
        said.append(
            f"After the last year, what the proposal has paid for is still worth {money(case, left)}."
        )
    return " ".join(said)


def assumptions(case: BusinessCase) -> list[str]:
    scenario, (low, high) = case.scenario, case.growth.rates
    rates = figure(100 * low) if low == high else f"from {figure(100 * low)} to {figure(100 * high)}"
    first, last = (rounded_words(case.growth.tonnes(year)) for year in (1, case.finance.years))
    read_off = sum(not one.is_solved for one in (*case.baseline, *case.proposal))
    days, noise = counted(scenario.settings.days_per_year, "working day"), money(case, case.noise, GAP_DIGITS)
    said = [
        (
            True,
            f"The waste changes by {rates.replace('-', '−')} % a year, from {first} t in year 1 to {last} t "
            f"in year {case.finance.years}. Nothing else grows, and all money is in today's prices."
            if low or high
            else f"The waste stays at {first} t a year, and all money is in today's prices.",
        ),
        (
            case.rules.today,
            f"The baseline keeps {names(case, sorted(case.rules.today))}, with routes planned as well as "
            "the proposal's. So the case shows what the sites save, not what better routes would anyway.",
        ),
        (
            True,
            f"Running costs are paid at each year's end, for {days}. "
            "Only cost counts: no other objective, and no limit on stops moved.",
        ),
        (
            True,
            "A site is paid for at the start of the year in which it opens, and again when its life ends. "
            "What is left of its life is credited after the last year. Today's sites need no capital.",
        ),
        (
            priced_trucks(scenario),
            "Both sides buy their collection trucks in year 1, and more as the fleet grows or wears out. One "
            "that is no longer needed is not sold.",
        ),
        (
            read_off,
            f"Of the two sides' years, {read_off} were read off the solved years around them.",
        ),
        (
            case.noise and case.appraisal.npv is not None,
            f"The search's own noise may move the net present value by about {noise}. "
            "Errors in the figures that it was given come on top of that.",
        ),
        (True, "An independent audit has checked that the plan of each solved year keeps every limit."),
    ]
    return [sentence for applies, sentence in said if applies]
