"""The paragraph that a business case opens with."""

from collections.abc import Iterator

from engine.investment import wording
from engine.investment.case import BusinessCase
from engine.listings.business_case import cost_guesses
from engine.plan.measures import day_range
from engine.plan.rounding import GAP_DIGITS
from engine.plan.wording import counted, figure
from engine.reports.documents.decision import neighbourhood
from engine.reports.report import sites_today

DOUBTFUL = 0.25  # of the net present value: noise beyond it is said at once


def case_decision(case: BusinessCase) -> str:
    return " ".join([wording.decision(case), *_money(case), *_people(case), *_certainty(case)])


def _money(case: BusinessCase) -> Iterator[str]:
    """Running costs are those of the first year in which all the new sites work."""
    year, appraisal = max(case.opens.values(), default=1), case.appraisal
    cost, tonnes = case.proposal[year - 1].running_cost, case.growth.tonnes(year)
    if case.investment:
        yield f"Building costs {wording.money(case, case.investment)}."
    yield from wording.free_building(case.scenario, case.opens)
    words = f"In year {year}, the service costs about {wording.money(case, cost)} to run"
    words += f", or {wording.money(case, cost / tonnes)} a tonne" if tonnes else ""
    if year in appraisal.compared_years and (saved := round(appraisal.saving(year), 2)):
        gap = wording.money(case, abs(saved), GAP_DIGITS)
        words += f": {gap} a year {'less' if saved > 0 else 'more'} than with today's sites"
    yield f"{words}."
    if appraisal.npv is None and case.rules.today:
        ending = case.baseline_fails_from
        yield f"Doing nothing is no choice: today's sites cannot take the waste from year {ending}."
    elif appraisal.npv is None:
        yield "Today's sites are not known, so no saving is claimed."
    elif case.opens:
        worth = f"{wording.money(case, abs(appraisal.npv))} {'better' if appraisal.npv >= 0 else 'worse'} off"
        paid = (
            "" if appraisal.payback_year is None else f"is paid back in year {appraisal.payback_year}, and "
        )
        years = counted(case.finance.years, "year")
        subject = f"The investment {paid}" if case.investment else "The change "
        yield f"{subject}leaves the council {worth} over {years}, in today's money."


def _people(case: BusinessCase) -> Iterator[str]:
    audit, today = case.last_plan.plans[0].audit, sites_today(case.scenario)
    for words in neighbourhood(case.scenario, audit, today[1].audit if today else None):
        yield f"For residents, {words}."
    if audit.routes:
        owned = [
            round(sum(years[-1].trucks.values()), 1) for years in (case.proposal, case.baseline) if years
        ]
        trucks = counted(owned[0], "truck")
        if len(case.baseline) == len(case.proposal) and owned[0] != owned[1]:
            trucks += f" where today's sites would take {figure(owned[1])}"
        hours = day_range(audit.measures)
        yield f"In year {case.finance.years} it takes {trucks}, and crews work {hours} a day."


def _certainty(case: BusinessCase) -> Iterator[str]:
    npv = case.appraisal.npv
    if case.opens and npv is not None and abs(npv) <= case.noise:
        yield "The difference is so small that it may be chance in the search."
    elif case.opens and npv is not None and case.noise > DOUBTFUL * abs(npv):
        noise = wording.money(case, case.noise, GAP_DIGITS)
        yield f"Chance in the search may move the net present value by about {noise}."
    if tried := case.variations:
        same = sum(one.best_opens == case.opens and not one.proposal_fails_from for one in tried)
        share = f"all {len(tried)}" if same == len(tried) else f"{same or 'none'} of the {len(tried)}"
        words = f"The same choice is best in {share} cases tried of other growth, interest or building costs"
        if case.opens and npv is not None and npv > 0 and same < len(tried):
            paying = sum(one.npv is not None and one.npv > 0 for one in tried)
            words += f", and it pays in {'all' if paying == len(tried) else paying or 'none'} of them"
        yield f"{words}."
    if guesses := cost_guesses(case):
        yield f"The figures rest on {counted(len(guesses), 'guess', 'guesses')} that nobody has confirmed."
