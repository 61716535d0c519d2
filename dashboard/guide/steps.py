"""The steps from a question to its report, each judged on the open scenario."""

from collections import Counter
from collections.abc import Callable, Mapping
from typing import NamedTuple

from dashboard import state
from engine.analysis.fleet import has_choice_of_trucks
from engine.editing.today import todays_sites
from engine.plan.wording import counted, listed
from engine.scenario import questions
from engine.scenario.scenario import Scenario
from engine.scenario.studies import ROLE_NAMES

OVERVIEW, DAYS = "overview", "collection days"  # parts of the Scenario page that are no tables


class Action(NamedTuple):
    label: str
    page: str
    part: str = ""  # of the Scenario page


class Step(NamedTuple):
    title: str
    is_done: bool
    words: str  # what there is, or what is missing
    action: Action


def current_steps() -> list[Step]:
    if (scenario := state.current_scenario()) is None:
        words = f"The scenario has {counted(len(state.current_problems()), 'problem')} to mend first."
        return [Step("Problems", False, words, Action("See the list", "scenario", OVERVIEW))]
    settings = scenario.settings
    usual = (_stops, _sites, _trucks) if settings.study_kind.has_routes else (_stops, _plants, _technologies)
    steps = [step(scenario) for step in usual]
    if settings.asked and (own := OWN_STEPS.get(settings.asked.name)):
        steps.append(own(scenario))
    return [*steps, _plans(all(step.is_done for step in steps)), _REPORT]


def next_step(steps: list[Step]) -> Step:
    """With plans at hand it is the report, whatever was passed over on the way."""
    if steps[-1] is _REPORT and steps[-2].is_done:
        return _REPORT
    return next(step for step in steps if not step.is_done)


def _stops(scenario: Scenario) -> Step:
    title = "Collection points" if scenario.settings.study_kind.has_routes else "Producers"
    action = Action("See the table", "scenario", "customers" if scenario.customers else "streets")
    if not scenario.stops:
        words = "Upload your collection points on the Scenario page, type them in, or place them on the map."
        return Step(title, False, words, Action("Type them in", "scenario", "customers"))
    if not scenario.wastes:
        return Step(title, False, "None has an amount of waste yet.", action)
    return Step(
        title, True, f"{counted(len(scenario.stops), 'place')}. Waste: {listed(scenario.wastes)}.", action
    )


def _site_counts(scenario: Scenario, *statuses: str) -> str:
    roles = Counter(site.role for site in scenario.sites if site.status in statuses)
    return listed(counted(roles[role], name) for role, name in ROLE_NAMES.items() if roles[role])


def _sites(scenario: Scenario) -> Step:
    title, action = "Depot and plants", Action("Place sites", "map")
    if not any(site.is_base and site.status != "excluded" for site in scenario.sites):
        return Step(title, False, "Say where the trucks start and where they unload.", action)
    remark = " Without a plant, trucks unload at their depot." * (not scenario.has_plants)
    return Step(title, True, f"{_site_counts(scenario, 'required', 'candidate')}.{remark}", action)


def _plants(scenario: Scenario) -> Step:
    counts = _site_counts(scenario, "required", "candidate")
    words = f"{counts}." if counts else "Say where the waste could be treated, recycled and buried."
    return Step("Plants", bool(counts), words, Action("Place sites", "map"))


def _technologies(scenario: Scenario) -> Step:
    names = list(dict.fromkeys(row.technology for row in scenario.technologies))
    words = f"{listed(names)}." if names else "Say which treatment takes which waste, and what it leaves."
    return Step("Technologies", bool(names), words, Action("See the table", "scenario", "technologies"))


def _trucks(scenario: Scenario) -> Step:
    names = [truck.id for truck in scenario.collecting_trucks]
    words = "Add a truck from the catalogue, or upload your fleet list."
    if names:
        words = f"{counted(len(names), 'type')}: {listed(names)}."
    return Step("Trucks", bool(names), words, Action("Edit the trucks", "scenario", "vehicles"))


def _todays_rounds(scenario: Scenario) -> Step:
    title, rounds = "Today's rounds", scenario.todays_rounds
    if not rounds:
        words = "Say which round serves each stop now. Savings are counted against that."
        return Step(title, False, words, Action("Load today's rounds", "today"))
    has_base = any(site.is_base for site in scenario.sites)  # or an earlier step asks for one
    if has_base and not any(site.is_base for site in todays_sites(scenario)):
        words = f"{counted(len(rounds), 'round')}, but no depot is marked as in use today."
        return Step(title, False, words, Action("Mark today's sites", "today"))
    sizes = " to ".join(f"{size:,}" for size in sorted({min(rounds.values()), max(rounds.values())}))
    words = f"{counted(len(rounds), 'round')} of {sizes} stops."
    return Step(title, True, words, Action("See today's rounds", "today"))


def _collection_days(scenario: Scenario) -> Step:
    settings, words = scenario.settings, "Say on which days you work, and how often each waste is emptied."
    if settings.working_days:
        words = f"{settings.working_days}, in a cycle of {counted(settings.calendar.weeks, 'week')}."
    return Step(
        "Collection days", bool(settings.working_days), words, Action("Set the days", "scenario", DAYS)
    )


def _candidates(scenario: Scenario) -> Step:
    candidates = Counter(site.role for site in scenario.sites if site.status == "candidate")
    roles = Counter(site.role for site in scenario.sites if site.status != "excluded")
    # Waste can pass a station by, but the only depot or plant of its kind has to open.
    is_choice = any(role == "transfer" or roles[role] > 1 for role in candidates)
    words = "There is nothing to choose between yet. Place the plots that you have in mind, or ask for some."
    if is_choice:
        words = f"{_site_counts(scenario, 'candidate')} to choose from."
    return Step("Candidate sites", is_choice, words, Action("Add candidates", "map"))


def _truck_types(scenario: Scenario) -> Step:
    is_choice = has_choice_of_trucks(scenario)
    words = "Add a second type, such as an electric one from the catalogue."
    if is_choice:
        words = "The search chooses how many of each type to use."
    clean = [one.id for one in scenario.vehicles if not (one.co2_per_km or one.energy_co2)]
    if is_choice and 0 < len(clean) < len(scenario.vehicles):
        words += f" No emissions are given for {listed(clean)}, so they count as none."
    return Step("Trucks to choose from", is_choice, words, Action("Add a truck type", "scenario", "vehicles"))


def _plans(is_ready: bool) -> Step:
    run, find = state.current_run(), Action("Find plans", "optimise")
    if run is not None and run.plan_count and not state.is_outdated(run):
        words = f"{counted(run.plan_count, 'plan')} found for this scenario."
        return Step("Plans", True, words, Action("Compare the plans", "compare"))
    if is_ready and (obstacles := state.current_infeasibilities()):
        words = f"No plan can work yet: {obstacles[0].message}."
        return Step("Plans", False, words, Action("See what to change", "optimise"))
    if run is None:
        return Step("Plans", False, "Let the search find the best plans.", find)
    words = "Edited since the last run." if state.is_outdated(run) else "The last run found no valid plan."
    return Step("Plans", False, words, find)


_REPORT = Step("Report", False, "Take the chosen plan to the council.", Action("Make the report", "report"))
OWN_STEPS: Mapping[str, Callable[[Scenario], Step]] = {
    questions.ROUNDS.name: _todays_rounds,
    questions.WEEK.name: _collection_days,
    questions.BUILD.name: _candidates,
    questions.FLEET.name: _truck_types,
}
