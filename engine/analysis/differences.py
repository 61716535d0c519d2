"""How one plan differs from another, in words."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence

from engine.analysis.fleet import mix_change
from engine.plan.findings import Audit, RouteFinding
from engine.plan.measures import SHARES, day_range, percent, shares_in
from engine.plan.wording import called, counted, figure, listed
from engine.scenario.objectives import OBJECTIVES, minimised
from engine.scenario.scenario import Scenario
from engine.scenario.settings import FLOAT_NOISE

# What a rise and a fall of an objective are called, after the amount.
CHANGES = {
    "cost": ("dearer", "cheaper"),
    "impact": ("more impact", "less impact"),
    "clearance": ("farther from homes", "nearer to homes"),
    "exposure": ("more people exposed", "fewer people exposed"),
    "longest_route": ("more on the longest route", "less on the longest route"),
}
MANY_TIMES = 3  # "12 times the risk" is easier to take in than "1,100 % more risk"
SHORT_DAYS = 0.5  # of a shift
STRIKING_POINTS = 5  # percentage points of overlap or of moved stops


def headline(scenario: Scenario, plan: Audit, other: Audit, other_scenario: Scenario | None = None) -> str:
    """What `plan` does that `other` does not, to follow the plan's name.

    For example "opens North instead of Harbour: 4 % dearer, 2.1 km farther from homes".
    """
    before = other_scenario or scenario
    does = ", with ".join(
        filter(None, [_site_change(scenario, plan, before, other), mix_change(plan, other)])
    )
    return f"{does}: {consequences(scenario, plan, other, before)}"


def consequences(scenario: Scenario, plan: Audit, other: Audit, before: Scenario) -> str:
    """Such as "4 % dearer, 12 % less impact"."""
    objectives = dict.fromkeys([*scenario.settings.objectives, *before.settings.objectives])
    changes = [
        change
        for name in objectives
        if name in plan.values and name in other.values and name not in SHARES
        if (change := value_change(name, plan.values[name], other.values[name], scenario.settings.currency))
    ]
    changes += [
        _share_change(name, plan, other)
        for name in _differing_shares(plan, other)
        if name in objectives or _is_striking(name, plan, other)
    ]
    return ", ".join(changes) or "no better and no worse"


def details(scenario: Scenario, plan: Audit, other: Audit) -> list[str]:
    """Sentences on the trucks, the rounds, the driving and the parts of the cost that differ."""
    slight = [
        _share_change(name, plan, other)
        for name in _differing_shares(plan, other)
        if name not in scenario.settings.objectives and not _is_striking(name, plan, other)
        if percent(plan.measures[name]) != percent(other.measures[name])
    ]
    return [
        *_fleet_changes(plan, other),
        *crew_changes(plan, other, says_trucks=scenario.settings.cycle_days > 1),  # else one for each route
        *([f"It has {listed(slight)}."] if slight else []),
        *_work_changes(plan, other),
        *_other_days(scenario, plan, other),
        *_cost_changes(scenario, plan, other),
    ]


def rounds_against_today(plan: Audit, today: Audit) -> str:
    """What a saving asks of the crews, to stand beside it."""
    if not (plan.routes and today.routes):
        return ""
    now, before = (percent(audit.measures["overlap"]) for audit in (plan, today))
    words = f"Overlap stays at {now}" if now == before else f"Overlap goes from {before} to {now}"
    if (moved := plan.measures.get("changed")) is not None:
        words += f", and {f'{percent(moved)} of the stops change' if moved else 'no stop changes'} round"
    fleet = [f"It takes {mix}."] if (mix := mix_change(plan, today)) else []
    return " ".join([f"{words}.", *day_changes_words(plan), *fleet, *crew_changes(plan, today)])


def short_days_words(scenario: Scenario, plan: Audit, today: Audit) -> Iterator[str]:
    """Trucks that are saved by joining short rounds may exist only in the model."""
    shifts = sum(scenario.vehicle_by_id[route.vehicle].max_hours for route in today.routes)
    share = sum(route.hours for route in today.routes) / shifts if shifts else 0.0
    if 0 < share < SHORT_DAYS and plan.trucks < today.trucks:
        yield (
            f"As modelled, today's rounds fill only {percent(100 * share)} of a shift, and each takes a "
            "truck. If trucks drive several a day, or stops take longer, the saving is smaller."
        )


def day_changes_words(plan: Audit) -> Iterator[str]:
    if share := plan.measures.get("day_changes"):
        yield f"Collection days change at {percent(share)} of the stops."
    elif share is not None:
        yield "Every stop keeps its collection days."


def crew_changes(plan: Audit, other: Audit, *, says_trucks: bool = True) -> Iterator[str]:
    """A change in the mix of trucks is left to the headline."""
    if not (plan.routes and other.routes):
        return
    if says_trucks and plan.trucks != other.trucks and not mix_change(plan, other):
        yield f"It takes {counted(plan.trucks, 'truck')} instead of {other.trucks}."
    now, before = day_range(plan.measures), day_range(other.measures)
    if now != before:
        yield f"Its working days last {now} instead of {before}."


def beats(plan: Audit, other: Audit, objectives: Sequence[str]) -> bool:
    """Whether it keeps every limit, and is better in some objective and worse in none."""
    pairs = zip(minimised(plan.values, objectives), minimised(other.values, objectives), strict=True)
    are_better = [ours < theirs for ours, theirs in pairs if not _same(ours, theirs)]
    return plan.feasible and bool(are_better) and all(are_better)


def value_change(objective: str, value: float, before: float, currency: str = "") -> str:
    """Blank where nothing changes."""
    if _same(value, before):
        return ""
    label, unit = OBJECTIVES[objective].label.lower(), OBJECTIVES[objective].unit
    rise, fall = CHANGES.get(objective, (f"more {label}", f"less {label}"))
    gap = abs(value - before)
    if objective == "trucks":
        return f"{counted(gap, 'truck')} {'more' if value > before else 'fewer'}"
    if objective == "longest_route":
        amount = f"{_rough(gap * 60)} min"
    elif objective == "exposure":
        amount = _rough(gap)
    elif objective == "clearance" or min(value, before) <= 0:  # a share of nothing, or of a profit, misleads
        amount = f"{_rough(gap)} {unit.replace('money', currency)}".strip()
    elif value >= MANY_TIMES * before:
        return f"{_rough(value / before)} times the {label}"
    else:
        amount = f"{_rough(100 * gap / before)} %"
    return f"{amount} {rise if value > before else fall}"


def _differing_shares(plan: Audit, other: Audit) -> list[str]:
    known = (name for name in shares_in(plan.measures) if name in other.measures)
    return [name for name in known if not _same(plan.measures[name], other.measures[name])]


def _is_striking(share: str, plan: Audit, other: Audit) -> bool:
    """Whether it belongs beside the objectives even if it is none. The first stop to move does."""
    now, before = plan.measures[share], other.measures[share]
    return abs(now - before) >= STRIKING_POINTS or (share == "changed" and not min(now, before))


def _share_change(share: str, plan: Audit, other: Audit) -> str:
    """Both figures, as a percentage of a percentage misleads."""
    values = plan.measures[share], other.measures[share]
    now, before = map(percent, values)
    if now == before:
        now, before = (f"{figure(*pair)} %" for pair in (values, values[::-1]))
    if share == "overlap":
        return f"{now} overlap instead of {before}"
    return f"{now} of the stops moved" + (f" instead of {before}" if values[1] else "")


def _same(value: float, other: float) -> bool:
    return abs(value - other) <= FLOAT_NOISE * max(abs(value), abs(other), 1.0)


def _rough(amount: float) -> str:
    return figure(round(amount) if amount >= 10 else float(f"{amount:.2g}"))


def _site_change(scenario: Scenario, plan: Audit, before: Scenario, other: Audit) -> str:
    opens = _names(scenario, [site for site in plan.open_sites if site not in other.open_sites])
    closes = _names(before, [site for site in other.open_sites if site not in plan.open_sites])
    if opens and closes:
        return f"opens {opens} instead of {closes}"
    if opens or closes:
        return f"also opens {opens}" if opens else f"does without {closes}"
    return "opens the same sites"


def _names(scenario: Scenario, sites: Sequence[str]) -> str:
    return listed(
        called(scenario.site_by_id[site]) if site in scenario.site_by_id else site for site in sites
    )


def _fleet_changes(plan: Audit, other: Audit) -> Iterator[str]:
    now, before = (Counter(route.vehicle for route in audit.routes) for audit in (plan, other))
    for vehicle in dict.fromkeys([*now, *before]):
        if now[vehicle] != before[vehicle]:
            yield f"It has {counted(now[vehicle], 'route')} of {vehicle} instead of {before[vehicle]}."
    hauls, hauls_before = (sum(haul.times for haul in audit.hauls) for audit in (plan, other))
    if hauls != hauls_before:
        yield f"It has {counted(hauls, 'haul')} from stations to plants instead of {hauls_before}."


def _work_changes(plan: Audit, other: Audit) -> Iterator[str]:
    km, km_before = (
        sum(route.km for route in audit.routes) + sum(haul.km for haul in audit.hauls)
        for audit in (plan, other)
    )
    if abs(km - km_before) >= 0.05:
        yield f"Its trucks drive {figure(round(km, 1))} km instead of {figure(round(km_before, 1))}."
    if moved := _stops_that_differ(plan, other, lambda route: route.base):
        yield f"It serves {counted(moved, 'stop')} from another base."


def _other_days(scenario: Scenario, plan: Audit, other: Audit) -> Iterator[str]:
    """Without a calendar, days say nothing about a plan."""
    if scenario.has_calendar and (moved := _stops_that_differ(plan, other, lambda route: route.day)):
        are_unknown = plan.measures.get("day_changes") == other.measures.get("day_changes") == 0
        caveat = ", where today's days are not known" * are_unknown
        yield f"It serves {counted(moved, 'stop')} on other days{caveat}."


def _stops_that_differ(plan: Audit, other: Audit, trait: Callable[[RouteFinding], object]) -> int:
    """Those at which a pass of both plans has routes that differ in this."""
    now, before = (defaultdict[tuple[str, tuple[str, ...]], set[object]](set) for _ in range(2))
    for audit, traits in ((plan, now), (other, before)):
        for route in audit.routes:
            for visit in route.visits:
                if not visit.unloads:
                    traits[visit.id, visit.wastes].add(trait(route))
    return len({call[0] for call, own in now.items() if before.get(call, own) != own})


def _cost_changes(scenario: Scenario, plan: Audit, other: Audit) -> Iterator[str]:
    parts = dict.fromkeys([*plan.cost_parts, *other.cost_parts])
    pairs = {part: (plan.cost_parts.get(part, 0.0), other.cost_parts.get(part, 0.0)) for part in parts}
    gaps = {part: now - before for part, (now, before) in pairs.items() if not _same(now, before)}
    for part, gap in sorted(gaps.items(), key=lambda item: -abs(item[1])):
        amount = f"{_rough(abs(gap))} {scenario.settings.currency}".strip()
        yield f"It spends {amount} {'more' if gap > 0 else 'less'} on {part.lower()}."
