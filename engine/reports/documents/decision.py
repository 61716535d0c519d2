"""The paragraph that a report opens with: what to do, what it costs, whom it touches, and how sure it is."""

from collections import Counter
from collections.abc import Iterator, Sequence

from engine.analysis.differences import short_days_words, value_change
from engine.analysis.fleet import fleet_words, mix_change, trucks_words
from engine.listings.electric import winter_words
from engine.listings.guesses import described_guesses
from engine.listings.measured import check_words
from engine.plan.findings import Audit
from engine.plan.measures import NOTICED_OVERLAP, SHARES, day_range, percent
from engine.plan.origins import confidence_words
from engine.plan.rounding import DIGITS, GAP_DIGITS, rounded_words
from engine.plan.wording import ROLE_NAMES, called, capitalised, counted, figure, listed
from engine.reports.documents.calendar import usual_frequencies
from engine.reports.report import COST_PARTS, Report
from engine.scenario.cells import significant
from engine.scenario.scenario import Scenario
from engine.solving.stress import stress_test
from engine.stress import FAILURES, is_uncertain

MOST_NAMED = 4  # sites; more are counted
LEVEL = 0.005  # the share of today's cost within which a plan costs the same
STRIKING = 0.05  # the share by which a burden must change to be named
BURDENS = {"exposure": "the number of people exposed to sites {}s by {}", "impact": "emissions {} by {}"}
RISKS = ("transport_risk", "site_risk")


def decision(report: Report) -> str:
    topics = (_action, _money, _residents, _crews, _certainty)
    return " ".join(sentence for topic in topics for sentence in topic(report))


def round_count(audit: Audit) -> int:
    return len({route.round for route in audit.routes})


def shows_exposure(scenario: Scenario) -> bool:
    """Without populations it only counts stops, which a reader would take for people."""
    has_people = scenario.residents or any(one.population for one in scenario.customers)
    return bool(has_people) or "exposure" in scenario.settings.objectives


def yearly_gap(report: Report) -> float | None:
    """What the plan costs a year more than today's; 0 where they are level, and None without today's."""
    if report.today is None:
        return None
    before = report.today.audited.values["cost"]
    gap = report.audit.values["cost"] - before
    return 0.0 if abs(gap) <= LEVEL * abs(before) else report.rates(gap).year


def _action(report: Report) -> Iterator[str]:
    scenario, audit, today = report.scenario, report.audit, report.today
    if not audit.routes:
        waste = rounded_words(report.rates(audit.tonnes).year, "t")
        sources = counted(len(scenario.stops), "source")
        yield f"Handle {waste} of waste a year, from {sources}, at {_sites(scenario, audit.open_sites)}."
        return
    rounds, trucks = counted(round_count(audit), "round"), trucks_words(scenario, audit)
    work = f"collect from {counted(len(scenario.stops), 'stop')} on {rounds}, with {trucks}"
    if today:
        before = today.audited.audit
        if round_count(before) != round_count(audit):
            work = f"replace today's {counted(round_count(before), 'round')} with {round_count(audit)}"
        else:
            work = f"{'redraw' if audit.measures.get('changed') else 'keep'} today's {rounds}"
        if mix_change(audit, before):
            trucks += f" instead of {fleet_words(before)}"
        else:
            trucks = counted(audit.trucks, "truck")
            trucks += ", as now" if audit.trucks == before.trucks else f" instead of {before.trucks}"
        work += f", driven by {trucks}"
    if (known := report.before) is None:
        yield f"{capitalised(work)}, using {_sites(scenario, audit.open_sites)}."
        return
    old, new = known[1].audit.open_sites, audit.open_sites
    changes = [
        f"{verb} {_sites(scenario, sites)}"
        for verb, these, those in (("open", new, old), ("close", old, new))
        if (sites := [site for site in these if site not in those])
    ]
    if changes:
        yield f"{capitalised('; '.join(changes))}."
    yield f"{capitalised(work)}{'' if changes else ', from the same sites'}."


def _sites(scenario: Scenario, ids: Sequence[str]) -> str:
    sites = [scenario.site_by_id[site] for site in ids]
    if len(sites) > MOST_NAMED:
        roles = Counter(site.role for site in sites)
        return listed(counted(roles[role], noun) for role, noun in ROLE_NAMES.items() if roles[role])
    # A bare id, such as "north", does not say what it is.
    names = (called(site) if site.name else f"the {ROLE_NAMES[site.role]} “{site.id}”" for site in sites)
    return listed(names) or "no site"


def _money(report: Report) -> Iterator[str]:
    currency, values = report.scenario.settings.currency, report.audit.values
    rates, gap = report.rates(values["cost"]), yearly_gap(report)
    verb = "earns" if rates.year < 0 else "costs"
    words = f"This {verb} about {rounded_words(abs(rates.year), currency)} a year"
    if rates.tonne is not None:
        words += f", or {rounded_words(abs(rates.tonne), currency)} a tonne"
    if gap and report.today:
        before = report.rates(report.today.audited.values["cost"]).year
        share = f" ({percent(100 * abs(gap) / before)})" if before > 0 else ""
        money = rounded_words(abs(gap), currency, GAP_DIGITS)
        words += f": {money} a year{share} {'more' if gap > 0 else 'less'} than today"
    elif gap is not None:
        words += ": much the same as today"
    yield f"{words}."
    if investment := values.get("investment"):
        yield f"That includes paying off {rounded_words(investment, currency)} for new sites."
    if gap is None:
        why = "could not be worked out" if report.today_failure else "are not known"
        yield f"Today's {'rounds' if report.audit.routes else 'costs'} {why}, so no saving is claimed."
        yield from _against_the_cheapest(report)


def _against_the_cheapest(report: Report) -> Iterator[str]:
    """What the extra money buys, where there is no today to compare with."""
    scenario, values = report.scenario, report.audit.values
    cheapest, currency = report.front.plans[report.best("cost")].values, scenario.settings.currency
    changes = {
        name: value_change(name, _known(name, values[name]), _known(name, cheapest[name]), currency)
        for name in report.front.objectives
        if name not in ("cost", *COST_PARTS, *SHARES)
    }
    distance, rest = changes.pop("clearance", ""), listed(filter(None, changes.values()))
    gains = listed(filter(None, [rest and f"it has {rest}", distance and f"its sites lie {distance}"]))
    if gains and value_change("cost", values["cost"], cheapest["cost"]):
        extra = rounded_words(report.rates(values["cost"] - cheapest["cost"]).year, currency, GAP_DIGITS)
        yield f"It costs {extra} a year more than the cheapest plan found, but {gains}."


def _known(objective: str, value: float) -> float:
    """A change in people is given as a number, and not as a rounded share."""
    return significant(value, DIGITS) if objective == "exposure" else value


def _residents(report: Report) -> Iterator[str]:
    if report.audit.flows:
        yield from _risk(report)
        return
    near = neighbourhood(report.scenario, report.audit, report.before[1].audit if report.before else None)
    if changes := [*_service(report), *near, *_burdens(report)]:
        yield f"For residents, {'; '.join(changes)}."


def _service(report: Report) -> Iterator[str]:
    measures = report.audit.measures
    if share := measures.get("day_changes"):
        yield f"collection days change at {percent(share)} of the stops"
    elif share is not None:
        yield "every stop keeps its collection days"
    elif report.scenario.has_calendar and (usual := usual_frequencies(report.scenario)):
        yield usual
    if share := measures.get("changed"):
        yield f"{percent(share)} of the stops move to another round"
    elif share is not None:
        yield "every stop stays on its round"


def neighbourhood(scenario: Scenario, plan: Audit, today: Audit | None) -> Iterator[str]:
    """How near the plants and stations come to homes, unless that stays as it is."""

    def distance(audit: Audit) -> str:
        has_plant = any(scenario.site_by_id[site].role != "depot" for site in audit.open_sites)
        km = audit.values["clearance"]
        words = rounded_words(km, "km") if km >= 1 else rounded_words(round(1000 * km, -1), "m")
        return words if has_plant else ""

    now, before = distance(plan), distance(today) if today else ""
    if now and now != before:
        instead = f" instead of {before}" if before else ""
        yield f"the nearest plant or station lies {now} from homes{instead}"


def _burdens(report: Report) -> Iterator[str]:
    for name, words in BURDENS.items():
        if name == "exposure" and not shows_exposure(report.scenario):
            continue
        now, before = report.audit.values[name], report.today.audited.values[name] if report.today else 0
        if before > 0 and abs(now - before) >= STRIKING * before:
            yield words.format("rise" if now > before else "fall", percent(100 * abs(now / before - 1)))


def _risk(report: Report) -> Iterator[str]:
    """A risk in tonnes times people means little by itself, so it is held against another plan's."""
    plans = report.front.plans
    if report.index == report.best("cost"):  # any other has been held against this one
        gaps = (
            value_change(name, report.audit.values[name], plans[report.best(name)].values[name])
            for name in RISKS
        )
        if risks := listed(filter(None, gaps)):
            yield f"As the cheapest plan, it leaves residents with {risks}, against the safest found."


def _crews(report: Report) -> Iterator[str]:
    if report.audit.routes:
        now = day_range(report.audit.measures).replace(" ", "\u00a0")
        before = report.today and day_range(report.today.audited.audit.measures).replace(" ", "\u00a0")
        instead = "" if before is None else ", as now" if before == now else f" instead of {before}"
        yield f"Crews work {now} a day{instead}."
        yield from _tangling(report)
        yield from winter_words(report.scenario, report.audit)


def _tangling(report: Report) -> Iterator[str]:
    if report.today:
        now, before = (audit.measures["overlap"] for audit in (report.audit, report.today.audited.audit))
        if now > before + NOTICED_OVERLAP:
            inside = f"{percent(now)} of the stops lie in another round's area, instead of {percent(before)}"
            yield f"Their rounds are more tangled than today's: {inside}."


def _certainty(report: Report) -> Iterator[str]:
    if is_uncertain(report.scenario):
        yield f"The plan keeps every limit {confidence_words(report.scenario)}; {_simulated(report)}."
    else:
        yield "The plan keeps every limit with the amounts as given; heavier days were not allowed for."
    if report.today:
        yield check_words(report.today)
        yield from short_days_words(report.today.scenario, report.audit, report.today.audited.audit)
        if breaches := report.today.audited.audit.breaches:
            yield f"On the same figures, today's rounds break {counted(len(breaches), 'limit')}."
    if guesses := described_guesses(report.scenario.draft):
        yield f"The figures rest on {counted(len(guesses), 'guess', 'guesses')} that nobody has confirmed."


def _simulated(report: Report) -> str:
    stress, step = stress_test(report.scenario, report.plan), report.scenario.settings.study_kind.time_step
    if not stress.rate:
        return f"nothing went wrong in {stress.days:,} simulated {step}s"
    often = f"{percent(100 * stress.rate)} of {step}s"
    if stress.rate <= 0.4:
        often = f"about 1 {step} in {figure(significant(round(1 / stress.rate), GAP_DIGITS))}"
    chief = FAILURES[max(stress.rates, key=stress.rates.__getitem__)].lower()
    when = f"{'on' if step == 'day' else 'in'} {often}"
    return f"in a simulation, something goes wrong {when} (most often, {chief})"
