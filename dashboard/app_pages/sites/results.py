"""What a site study has found."""

import streamlit as st

from dashboard import state
from dashboard.app_pages.sites.charts import count_chart
from dashboard.charts.frame import show_chart
from dashboard.navigation import go_to
from dashboard.ui.tables import show_table
from dashboard.ui.text import bullets, number, objective_title, objective_value, plain, site_names, with_unit
from engine.experiments.site_answers import Alternative, SiteAnswer, SiteAnswers
from engine.experiments.trials import Trial
from engine.plan.findings import AuditedPlan
from engine.plan.wording import called, capitalised, counted, listed
from engine.scenario.studies import ROLE_NAMES
from engine.workspace.scenarios import name_of

MOST_SENTENCES = 20


def show_answers(answers: SiteAnswers) -> None:
    if answers.best is not None:
        _show_best(answers, answers.best)
    elif answers.failure:
        st.warning(
            "**The scenario as it is has no valid plan.**\n" + bullets(answers.failure.splitlines(), 6)
        )
    if answers.counts:
        _show_counts(answers)
    if opened := [one for one in answers.sites if one.is_open]:
        st.subheader("Why these sites", anchor=False)
        st.markdown(bullets([_sentence(answers, one) for one in opened], MOST_SENTENCES))
    if others := [one for one in answers.sites if not one.is_open]:
        st.subheader("Why not the others", anchor=False)
        st.markdown(bullets([_sentence(answers, one) for one in others], MOST_SENTENCES))
    if answers.sites:
        with st.expander("Every answer as a table"):
            _show_table(answers)
    _offer_variant(answers)


def _money(answers: SiteAnswers, amount: float) -> str:
    return objective_value("cost", amount, answers.scenario.settings.currency)


def _show_best(answers: SiteAnswers, best: AuditedPlan) -> None:
    settings, cost = answers.scenario.settings, best.values["cost"]
    names = listed((called(answers.scenario.site_by_id[site]) for site in best.audit.open_sites), 12)
    span = counted(settings.time_steps, "period" if settings.study_kind.has_periods else "working day")
    st.markdown(plain(f"The cheapest plan opens {names}, and costs {_money(answers, cost)} for {span}."))
    if len(answers.repeats) > 1:
        low, high = (_money(answers, end(answers.repeats)) for end in (min, max))
        found = f"all gave {low}" if low == high else f"gave {low} to {high}"
        margin = f"{_money(answers, answers.noise.margin(cost))} ({number(100 * answers.noise.share, 2)} %)"
        st.caption(
            plain(
                f"{len(answers.repeats)} searches of the same scenario {found}. A difference of up to "
                f"{margin} may be the search's luck, and is called level."
            )
        )
    if answers.runners_up:
        st.subheader("Runners-up", anchor=False)
        st.markdown(
            bullets(
                [
                    f"A plan that {answers.change_words(one)} {_verdict(answers, one)}."
                    for one in answers.runners_up
                ]
            )
        )


def _verdict(answers: SiteAnswers, other: Alternative) -> str:
    if other.is_level:
        return "is level"
    best = other.plan.values["cost"] - other.extra
    share = f" ({number(100 * other.extra / best, 2)} %)" if best > 0 else ""
    return f"costs {_money(answers, other.extra)}{share} more"


def _sentence(answers: SiteAnswers, answer: SiteAnswer) -> str:
    forced = f"{'Without' if answer.is_open else 'With'} {called(answer.site)}"
    if answer.other is None:
        return f"{forced}, no valid plan was found. {_reason(answer.failure)}"
    change = answers.change_words(answer.other, answer.site.id)
    idle = " It would get no work." if answer.is_idle else ""
    return f"{forced}, the plan {change + ', and ' if change else ''}{_verdict(answers, answer.other)}.{idle}"


def _reason(failure: str) -> str:
    reason = " ".join(failure.splitlines()[:2])
    return capitalised(reason).removesuffix(".") + "."


def _show_counts(answers: SiteAnswers) -> None:
    scenario, noun = answers.scenario, ROLE_NAMES[answers.questions.role]
    currency = scenario.settings.currency
    st.subheader(f"How many {noun}s", anchor=False)
    if answers.best_numbers:
        best, *level = answers.best_numbers
        words = f"It is cheapest with {counted(best, noun) if best else f'no {noun}'}."
        if level:
            words += f" With {listed(map(str, sorted(level)))} it is level."
        if not next(one.is_allowed for one in answers.counts if one.number == best):
            words += " That number is outside the scenario's limits."
        st.markdown(plain(words))
        show_chart(count_chart(answers), "site_counts")
        show_table(
            [
                {
                    "Number": one.number,
                    objective_title("cost", currency): one.plan.values["cost"],
                    objective_title("investment", currency): one.plan.values["investment"]
                    if any(site.capital_cost.most for site in scenario.sites)
                    else None,
                    "Trucks": one.plan.audit.trucks,
                    f"{noun.capitalize()}s": site_names(scenario, answers.of_role(one.plan)),
                }
                for one in answers.counts
                if one.plan
            ]
        )
    if failed := [one for one in answers.counts if one.plan is None]:
        st.markdown(
            bullets([f"With {one.number}, no valid plan was found. {_reason(one.failure)}" for one in failed])
        )


def _show_table(answers: SiteAnswers) -> None:
    currency = answers.scenario.settings.currency
    show_table(
        [
            {
                "Site": called(one.site),
                "Role": capitalised(ROLE_NAMES[one.site.role]),
                "Forced": "shut" if one.is_open else "open",
                objective_title("cost", currency): one.other and one.other.plan.values["cost"],
                with_unit("Extra", "money", currency): one.other and one.other.extra,
                "Verdict": "no valid plan" if not one.other else "level" if one.other.is_level else "dearer",
                "The plan also": one.other and answers.change_words(one.other, one.site.id),
            }
            for one in answers.sites
        ]
    )


def _offer_variant(answers: SiteAnswers) -> None:
    questions = answers.questions
    choices: list[tuple[str, Trial, AuditedPlan]] = [
        (
            f"{'Without' if one.is_open else 'With'} {called(one.site)}",
            questions.forced(one.site.id, not one.is_open),
            one.other.plan,
        )
        for one in answers.sites
        if one.other
    ]
    choices += [
        (f"With {counted(one.number, ROLE_NAMES[questions.role])}", questions.counts[one.number], one.plan)
        for one in answers.counts
        if one.plan
    ]
    if not choices:
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        # Numbered, as two sites may have one name.
        options = {f"{place}. {choice[0]}": choice for place, choice in enumerate(choices, 1)}
        words, trial, plan = options[st.selectbox("Look closer at", options, width=300)]
        if st.button("Open as a variant"):
            name = f"{name_of(state.current_draft())} – {words}"
            state.open_new(
                trial.draft.with_settings({"name": name}), parent=state.current_revision().scenario
            )
            state.choose_plan(state.add_run(answers.front_of(trial, plan), "From a site study"), 0)
            go_to("variants")
