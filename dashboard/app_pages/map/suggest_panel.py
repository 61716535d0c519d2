"""Suggest sites: the question, its heat map, and suggestions that become candidates."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

import streamlit as st

from dashboard import palette, state
from dashboard.app_pages.map.area_panel import show_area, show_area_tools
from dashboard.map.layers import Key, Layer, Pin, pins_layer
from dashboard.map.places import ROLE_NAMES, title_of
from dashboard.map.regions import AREA_MARK, heat_layer
from dashboard.state.cache import cached
from dashboard.ui.callbacks import queued
from dashboard.ui.text import number, plain, short_number
from dashboard.ui.widgets import bound, choose_from, show_error
from engine.plan.wording import counted
from engine.scenario.catalogue import CURRENCY
from engine.scenario.draft import Draft
from engine.scenario.problems import ProblemsError
from engine.scenario.scenario import Scenario
from engine.siting.candidates import with_sites_like, with_sized_sites, without_trailers
from engine.siting.heat import Heat, heat_of
from engine.siting.sizes import CAPACITIES, fitting_capacities, size_of
from engine.siting.suggestions import MOST_SITES, Suggestions, suggest_sites
from engine.siting.wording import summary

SIZES, BLANK = " sizes", ""  # where the figures come from, besides a site's id
MOST_MODELS = 30

_heat = cached(heat_of)


@dataclass
class Question:
    role: str
    count: int = 3
    figures: str = SIZES
    shows_heat: bool = True
    rate: float = 1.0
    capacities: list[int] = field(default_factory=list)
    answer: Suggestions | None = None
    answered: Draft | None = None  # an answer holds only for this


def suggestion_layers(scenario: Scenario) -> tuple[list[Layer], list[Layer]]:
    """Those under the places, and those over them."""
    question, under = _question(scenario), []
    if heat := _heat_shown(scenario, question):
        under.append(heat_layer(heat, scenario.settings.currency))
    sites = question.answer.sites if question.answer else ()
    pins = (
        Pin(
            (),
            one.position,
            str(rank),
            palette.CHOSEN,
            "solid",
            "",
            f"Would serve {number(one.tonnes)} t a day",
        )
        for rank, one in enumerate(sites, 1)
    )
    return under, [pins_layer(pins, [Key("Suggested", palette.CHOSEN, "solid", "1")])] if sites else []


def show_suggesting(scenario: Scenario, selected: Sequence[str]) -> bool:
    """True once suggestions have been added as candidates."""
    question = _question(scenario)
    for area in scenario.areas:
        if AREA_MARK + area.id in selected:
            show_area(scenario, area)
    if question.answer:
        return _show_answer(scenario, question, question.answer)
    _show_question(scenario, question)
    return False


def _question(scenario: Scenario) -> Question:
    """Mended where the scenario has changed under it."""
    roles = _roles(scenario)
    first = Question("transfer" if "transfer" in roles and scenario.has_plants else roles[0])
    question: Question = st.session_state.setdefault(f"suggest-{state.current_revision().scenario}", first)
    if question.role not in roles:
        question.role = roles[0]
    if question.figures not in (offered := _figures_offered(scenario, question.role)):
        question.figures = next(iter(offered))
    if question.answered != scenario.draft:
        question.answer = None
    return question


def _roles(scenario: Scenario) -> list[str]:
    """A collection study becomes a transfer study when it gets stations."""
    kind = scenario.settings.study_kind
    return list(ROLE_NAMES if kind.has_routes else kind.roles)


def _figures_offered(scenario: Scenario, role: str) -> dict[str, str]:
    sizes = {SIZES: "Usual sizes, with guessed costs"} if scenario.settings.study_kind.has_routes else {}
    models = [site for site in scenario.sites if site.role == role][:MOST_MODELS]
    return (
        sizes | {site.id: f"Like {title_of(site)}" for site in models} | {BLANK: "None; I will fill them in"}
    )


def _wastes(scenario: Scenario, question: Question) -> frozenset[str]:
    model = scenario.site_by_id.get(question.figures)
    return frozenset(model.accepts if model else ())


def _heat_shown(scenario: Scenario, question: Question) -> Heat | None:
    if not question.shows_heat:
        return None
    try:
        with st.spinner("Estimating the savings…"):
            return _heat(scenario, question.role, _wastes(scenario, question))
    except ProblemsError:  # asking for suggestions says why
        return None


def _key(name: str) -> str:
    return f"suggest-{state.current_revision().scenario}-{name}"


def _show_question(scenario: Scenario, question: Question) -> None:
    def keep(name: str) -> partial[None]:
        return partial(setattr, question, name)

    def set_setback(km: float) -> None:
        state.edit_settings({"setback_km": km or None})

    roles = {role: ROLE_NAMES[role] for role in _roles(scenario)}
    choose_from("Kind of site", _key("role"), roles, question.role, keep("role"))
    offered = _figures_offered(scenario, question.role)
    choose_from("Their figures", _key("figures"), offered, question.figures, keep("figures"))
    left, right = st.columns([2, 3], vertical_alignment="bottom")
    left.number_input("How many", 1, MOST_SITES, **bound(_key("count"), question.count, keep("count")))
    right.number_input(
        "Km from homes",
        0.0,
        step=0.5,
        format="%g",
        help="The least distance from any stop or resident. A district counts at its dot.",
        **bound(_key("setback"), float(scenario.settings.setback_km), set_setback),
    )
    show_area_tools(scenario)
    if st.button("Suggest", type="primary", icon=":material/travel_explore:", width="stretch"):
        try:
            with st.spinner("Looking for the best places…", show_time=True):
                found = suggest_sites(scenario, question.role, question.count, _wastes(scenario, question))
                question.answer, question.answered = found, scenario.draft
                question.capacities = list(fitting_capacities(scenario, found))
            st.rerun()
        except ProblemsError as error:
            show_error(error)
    st.toggle("Heat map", **bound(_key("heat"), question.shows_heat, keep("shows_heat")))
    if heat := _heat_shown(scenario, question):
        st.caption(_heat_words(heat, question.role))


def _heat_words(heat: Heat, role: str) -> str:
    name = ROLE_NAMES[role].lower()
    if not heat.bands:
        return f"By this estimate, one more {name} saves no driving anywhere that it may stand."
    others = "the required ones" + " and driving straight to the plants" * (role == "transfer")
    return (
        f"The purple shows an estimate of the driving that one more {name} saves, against "
        f"{'the worst place shown' if heat.is_relative else others}. It leaves out routes, capacities and "
        "the site's own costs; the search on the Optimise page counts those."
    )


def _show_answer(scenario: Scenario, question: Question, found: Suggestions) -> bool:
    st.subheader(counted(len(found.sites), "suggestion"), anchor=False)
    st.markdown(plain(" ".join(summary(found))))
    is_sized, currency = question.figures == SIZES, scenario.settings.currency or CURRENCY
    trailers = without_trailers(scenario, found)
    if currency != CURRENCY and (is_sized or trailers):
        kept = bound(_key("rate"), question.rate, partial(setattr, question, "rate"))
        st.number_input(plain(f"{currency} for 1 {CURRENCY}"), 1e-4, step=0.1, format="%.10g", **kept)
    if is_sized:
        _show_sizes(scenario, question, currency)
    if trailers:
        st.caption(plain(f"A trailer with guessed figures is added to haul {', '.join(trailers)}."))
    if found.role not in scenario.settings.study_kind.roles:
        st.caption("The scenario becomes a study of transfer stations.")
    with st.container(horizontal=True):
        is_added = st.button(
            "Add as candidates", type="primary", disabled=is_sized and not question.capacities
        )
        st.button("Ask again", on_click=queued(partial(setattr, question, "answer", None)))
    if is_added:
        state.edit(
            with_sized_sites(scenario, found, question.capacities, question.rate)
            if is_sized
            else with_sites_like(scenario, found, question.figures, question.rate)
        )
        state.notify(f"Added candidates at {counted(len(found.sites), 'place')}. Undo takes that back.")
    elif heat := _heat_shown(scenario, question):
        st.caption(_heat_words(heat, question.role))
    return is_added


def _show_sizes(scenario: Scenario, question: Question, currency: str) -> None:
    st.pills(
        "Sizes to choose from, in tonnes a day",
        CAPACITIES,
        selection_mode="multi",
        help="Each place gets a candidate of each size, and the search opens at most one of them.",
        **bound(_key("sizes"), question.capacities, partial(setattr, question, "capacities")),
    )
    sizes = [size_of(scenario, question.role, one, question.rate) for one in sorted(question.capacities)]
    if sizes:
        columns = {
            "t a day": [f"{size.capacity:,}" for size in sizes],
            "To build": [short_number(size.capital_cost) for size in sizes],
            "To run a day": [short_number(size.fixed_cost) for size in sizes],
        }
        st.table(columns, border="horizontal", hide_index=True)
        st.caption(plain(f"In {currency}. They stay marked as guesses until you change or confirm them."))
