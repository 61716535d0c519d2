"""A plan's headline figures, and what its cost and impact are made of."""

from collections.abc import Mapping, Sequence
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from dashboard import palette
from dashboard.charts.frame import framed, show_chart
from dashboard.plans.labelled_plan import LabelledPlan
from dashboard.ui.text import bullets, chart_text, objective_title, plain, short_number, with_unit
from engine.analysis.yearly import TOTALS, cycles_a_year, km_of
from engine.plan.findings import Audit
from engine.plan.measures import DAY, SHARES, day_figures, share_figure, shares_in
from engine.plan.wording import counted
from engine.scenario.cells import significant
from engine.scenario.objectives import OBJECTIVES, known_objectives
from engine.scenario.scenario import Scenario

SAME = 1e-9  # as a share: figures that differ by less are equal
SITES, DRIVEN = "Open sites", "Driven (km)"
A_YEAR, A_TONNE = "Cost a year", "Cost a tonne"
LEADING = {
    A_YEAR: "Sites, trucks and transport together, if the plan is repeated all year.",
    A_TONNE: "The total cost, for each tonne of waste.",
}
UNCHANGED = {"delta": "same", "delta_color": "off", "delta_arrow": "off"}


def show_headline(
    labelled: LabelledPlan,
    objectives: Sequence[str],
    beside: LabelledPlan | None = None,
    *,
    narrow: bool = False,
) -> None:
    """With `beside`, each figure says how it differs from that plan's."""
    ours, theirs = _figures(labelled, objectives), _figures(beside, objectives) if beside else {}
    if narrow and labelled.audit.routes:  # for room; the sentences above a pair say how these differ
        del ours[SITES], ours[DRIVEN]
    with st.container(horizontal=True):  # style.css sets the gaps
        for name, value in ours.items():
            title, hint = _described(name, labelled)
            st.metric(
                plain(title),
                _written(name, value),
                help=hint,
                width="content",
                **(_change(name, value, theirs[name]) if name in theirs else {}),
            )
        if labelled.audit.routes:
            _show_day(labelled.audit, beside.audit if beside and beside.audit.routes else None)


def _described(name: str, labelled: LabelledPlan) -> tuple[str, str | None]:
    """A figure's title and help."""
    if name in LEADING:
        return with_unit(name, "money", labelled.currency), LEADING[name]
    if name not in OBJECTIVES:
        return name, None
    span = f" Of {span_of(labelled)}." * (name in TOTALS)
    return objective_title(name, labelled.currency, labelled.is_yearly), OBJECTIVES[name].help + span


def _written(name: str, value: float) -> str:
    if name == A_YEAR:  # an estimate, whose last digits would only be noise
        return short_number(significant(value, 3))
    return share_figure(value) if name in SHARES else short_number(value)


def span_of(labelled: LabelledPlan) -> str:
    """The time that its totals cover."""
    settings = labelled.scenario.settings
    if labelled.is_yearly:
        return "a year"
    return "all periods" if settings.study_kind.has_periods else counted(settings.cycle_days, "working day")


def leading_costs(scenario: Scenario, audit: Audit) -> dict[str, float]:
    """The two by which plans and towns are compared, whatever their cycles."""
    cost = audit.values["cost"]
    return {A_YEAR: cost * cycles_a_year(scenario)} | ({A_TONNE: cost / audit.tonnes} if audit.tonnes else {})


def cost_words(labelled: LabelledPlan) -> str:
    """A sentence in Markdown."""
    costs = (
        f"**{plain(f'{_written(name, cost)} {labelled.currency}')}** {name.removeprefix('Cost ')}"
        for name, cost in leading_costs(labelled.scenario, labelled.audit).items()
    )
    return f"{plain(labelled.label)} costs about {', or '.join(costs)}."


def rounds_cells(audit: Audit, objectives: Sequence[str]) -> dict[str, Any]:
    """For a plan's row in a table of plans. Objectives tell plans apart, so they are not rounded."""
    if not audit.routes:
        return {}
    shares = {
        objective_title(name, ""): share if name in objectives else float(share_figure(share))
        for name, share in audit.measures.items()
        if name in SHARES
    }
    return {**shares, "Trucks": audit.trucks, with_unit(DAY, "h"): day_figures(audit.measures)}


def _show_day(audit: Audit, beside: Audit | None) -> None:
    change: dict[str, Any] = {}
    if beside:
        minutes = round(60 * (audit.measures["longest_day"] - beside.measures["longest_day"]))
        change = {"delta": f"{minutes:+,} min longest", "delta_color": "off"} if minutes else UNCHANGED
    hint = "From the shortest day of any crew to the longest."
    st.metric(plain(with_unit(DAY, "h")), day_figures(audit.measures), help=hint, width="content", **change)


def _change(name: str, value: float, before: float) -> dict[str, Any]:
    """No change takes a line too, so that what is below stays where it is."""
    if abs(value - before) <= SAME * max(1.0, abs(value)):
        return UNCHANGED
    colour = "off"
    if name in OBJECTIVES:
        colour = "blue" if (value > before) == OBJECTIVES[name].maximised else "orange"
    elif name in LEADING:
        colour = "blue" if value < before else "orange"
    gap = _written(name, abs(value - before))
    # Streamlit reads the direction from a plain minus sign.
    return {"delta": ("+" if value > before else "-") + gap, "delta_color": colour}


def show_breaches(labelled: LabelledPlan) -> None:
    """The limits that a plan breaks, and what else the audit points out."""
    if breaches := labelled.audit.breaches:
        listed = bullets([breach.message for breach in breaches], most=6)
        st.error(
            f"**This plan breaks {counted(len(breaches), 'limit')}.**\n\n{listed}", icon=":material/error:"
        )
    if warnings := labelled.audit.warnings:
        st.warning(
            bullets(warnings, most=4) if warnings[1:] else plain(warnings[0]), icon=":material/warning:"
        )


def show_breakdown(plans: Sequence[LabelledPlan], key: str) -> None:
    """The cost of each plan by its parts, and its impact where there is any."""
    settings = plans[0].scenario.settings
    span = span_of(plans[0])
    charts = [
        (with_unit(f"Cost of {span}", "money", settings.currency), [one.totals.cost_parts for one in plans]),
        (objective_title("impact", "", plans[0].is_yearly), [one.totals.impact_parts for one in plans]),
    ]
    for index, (title, parts) in enumerate(charts):
        if any(value for part in parts for value in part.values()):
            st.markdown(f"**{plain(title)}**")
            show_chart(_bars([one.label for one in plans], parts), f"{key}-parts-{index}")


def _figures(labelled: LabelledPlan, objectives: Sequence[str]) -> dict[str, float]:
    audit = labelled.totals
    known = known_objectives(labelled.scenario)
    figures = leading_costs(labelled.scenario, labelled.audit)
    figures |= {name: audit.values[name] for name in ("cost", *objectives) if name in known}
    if labelled.is_yearly:
        del figures["cost"]  # it leads already
    figures[SITES] = len(audit.sites)
    if audit.routes:
        if labelled.scenario.settings.cycle_days > 1 and not labelled.is_yearly:  # or one for each truck
            figures["Routes"] = len(audit.routes)
        if "trucks" not in figures:
            figures["Trucks"] = audit.trucks
        figures[DRIVEN] = km_of(audit)
        figures |= {name: audit.measures[name] for name in shares_in(audit.measures)}
    return figures


def _bars(labels: Sequence[str], parts: Sequence[Mapping[str, float]]) -> go.Figure:
    names = list(dict.fromkeys(name for part in parts for name, value in part.items() if value))
    figure = go.Figure()
    for label, part, colour in zip(labels, parts, (palette.BLUE, palette.MUTED), strict=False):
        values = [part.get(name, 0.0) for name in names]
        figure.add_bar(
            name=chart_text(label),
            x=values,
            y=[chart_text(name) for name in names],
            text=[short_number(value) for value in values],
            orientation="h",
            marker_color=colour,
            textangle=0,
            cliponaxis=False,
            hoverinfo="skip",
        )
    is_pair = len(parts) > 1
    framed(figure, 16 + 40 * is_pair + (26 + 16 * is_pair) * len(names))
    figure.update_xaxes(visible=False, fixedrange=True)
    figure.update_yaxes(autorange="reversed", type="category", fixedrange=True)
    return figure.update_layout(showlegend=is_pair, margin_t=32 if is_pair else 0, modebar_remove="toImage")
