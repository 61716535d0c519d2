"""Questions on how much waste there is, of which types, and how often it is fetched."""

from collections import Counter
from collections.abc import Callable
from typing import Any

import streamlit as st

from dashboard.app_pages.scenario.import_step.upload import Upload
from dashboard.ui.text import plain
from engine.formats.city_files import amount_detection
from engine.formats.city_files.import_options import WORKING_DAYS, Amounts
from engine.formats.city_files.units import PERIODS, UNITS
from engine.formats.city_files.wastes import MIXED, typical, waste_key

MOST_DENSITIES = 12


def ask_amounts(upload: Upload) -> None:
    with st.container(border=True):
        st.markdown("**How much?**")
        _ask_source(upload)
        _ask_types(upload)
        if upload.choices.amounts.unit and UNITS[upload.choices.amounts.unit].is_volume:
            _ask_weights(upload)
    with st.container(border=True):
        st.markdown("**How often?**")
        _ask_rhythm(upload)


def _ask_source(upload: Upload) -> None:
    listing, amounts = upload.placed, upload.choices.amounts

    def choose(headers: list[str]) -> None:
        upload.set_amounts(
            amount_detection.with_usual_bin(amount_detection.with_amount_columns(listing, amounts, headers))
        )

    if not amounts.columns:
        possible = amount_detection.possible_amounts(listing)
        hint = f" If {' or '.join(possible[:3])} holds the amounts, choose it below." if possible else ""
        words = f"No amounts were found, so a usual bin is filled in. How much does one of yours hold?{hint}"
        st.info(plain(words), icon=":material/help:")
    elif not amounts.unit:
        st.warning(
            "The file does not say in which unit these amounts are. Choose it.", icon=":material/help:"
        )
    numeric = [one for one in amount_detection.numeric_columns(listing) if one not in upload.choices.position]
    if numeric:
        with st.container(horizontal=True):
            st.multiselect(
                "Amounts are in",
                list(dict.fromkeys([*amounts.columns, *numeric])),
                placeholder="No column",
                help="One column, or one for each waste type.",
                **upload.widget("columns", list(amounts.columns), choose),
            )
            st.multiselect(
                "Bins are counted in",
                list(dict.fromkeys([*amounts.bins, *numeric])),
                placeholder="One in each row",
                help="One column, or one for each waste type.",
                **upload.widget(
                    "bins",
                    list(amounts.bins),
                    lambda headers: upload.set_amounts(amount_detection.with_bins_columns(amounts, headers)),
                ),
            )
    with st.container(horizontal=True):
        st.number_input(
            "Where a row has none" if amounts.columns else "Amount in each bin",
            min_value=0.0,
            value=None,
            step=1.0,
            format="%g",
            placeholder="no waste",
            **upload.amount("each"),
        )
        st.selectbox(
            "Unit",
            list(UNITS),
            index=None,
            format_func=lambda unit: UNITS[unit].label,
            **upload.widget(
                "unit", amounts.unit or None, lambda unit: upload.set_amounts(amounts.in_unit(unit or ""))
            ),
        )
        st.selectbox(
            "Counted",
            list(PERIODS),
            format_func=lambda per: f"per {per}",
            help="A bin's size, or what is taken from it, is per visit.",
            **upload.amount("per"),
        )


def _ask_types(upload: Upload) -> None:
    listing, amounts = upload.placed, upload.choices.amounts
    if amounts.typed:
        rows = {header: {"Column": header, "Waste type": waste} for header, waste in amounts.typed.items()}
        names = {
            header: waste_key(name) or MIXED for header, name in _renamed(upload, "Column", rows).items()
        }
        upload.change_amounts(**{"columns" if amounts.columns else "bins": names})
        return

    def choose(header: str) -> None:
        upload.set_amounts(amount_detection.with_type_column(listing, amounts, header))

    few = [one for one, cells in listing.columns.items() if len(set(cells)) <= amount_detection.MOST_TYPES]
    with st.container(horizontal=True):
        st.selectbox(
            "Waste types are in",
            ["", *few],
            format_func=lambda header: header or "No column",
            **upload.widget("type_column", amounts.type_column, choose),
        )
        if not amounts.type_column:
            st.text_input(
                "Waste type",
                **upload.widget(
                    "waste", amounts.waste, lambda text: upload.change_amounts(waste=waste_key(text) or MIXED)
                ),
            )
    if amounts.type_column:
        counts = Counter(listing.columns[amounts.type_column])
        rows = {
            text: {"In the file": text, "Rows": f"{count:,}", "Waste type": amounts.types_of(text)}
            for text, count in counts.most_common()
        }
        upload.change_amounts(types=_renamed(upload, "In the file", rows))
        st.caption("Types with one name are collected together. Clear a name to leave its rows out.")


def _renamed(upload: Upload, first: str, rows: dict[str, dict[str, str]]) -> dict[str, str]:
    edited = upload.grid(f"names-{hash(tuple(rows))}", list(rows.values()), disabled=(first, "Rows"))
    return {
        text: "+".join(filter(None, map(waste_key, row["Waste type"].split("+"))))
        for text, row in zip(rows, edited, strict=True)
    }


def _ask_weights(upload: Upload) -> None:
    amounts = upload.choices.amounts
    with st.container(horizontal=True):
        if amounts.per == "visit":
            _ask_number(
                upload,
                "Full at a visit (%)",
                round(amounts.fill * 100),
                lambda full: upload.change_amounts(fill=Amounts().fill if full is None else full / 100),
                min_value=1,
                max_value=100,
                step=5,
                width=170,
            )
        for waste in amounts.wastes[:MOST_DENSITIES]:

            def weigh(density: float | None, waste: str = waste) -> None:
                given = {waste: density or typical(waste).density}
                upload.change_amounts(densities={**upload.choices.amounts.densities, **given})

            _ask_number(
                upload,
                f"{plain(waste.capitalize())} (kg/m³)",
                float(amounts.density(waste)),
                weigh,
                min_value=1.0,
                step=10.0,
                width=170,
                help="The weight of the waste as it lies in the bin. This is a rough figure; use your own.",
            )


def _ask_rhythm(upload: Upload) -> None:
    amounts = upload.choices.amounts
    usual = typical(next(iter(amounts.wastes), MIXED))
    with st.container(horizontal=True):
        _ask_number(
            upload,
            "Days between visits",
            float(amounts.every_days),
            lambda days: upload.change_amounts(every_days=days or usual.every_days),
            min_value=1.0,
            max_value=366.0,
            step=1.0,
            help="7 is once a week, 3.5 twice a week, 14 every other week.",
        )
        _ask_number(
            upload,
            "Working days a week",
            amounts.working_days,
            lambda days: upload.change_amounts(working_days=days or WORKING_DAYS),
            min_value=1,
            max_value=7,
        )
        if "service_min" not in map(str.lower, upload.listing.columns):
            _ask_number(
                upload,
                "Minutes at a stop",
                float(upload.minutes_at_a_stop),
                lambda minutes: setattr(upload, "service_min", minutes),
                min_value=0.0,
                step=0.5,
            )


def _ask_number(upload: Upload, label: str, now: float, change: Callable[[Any], None], **looks: Any) -> None:
    """A cleared field gives None, for the default. Streamlit would otherwise put in its least value."""
    digits = "%g" if isinstance(now, float) else None
    st.number_input(label, value=None, format=digits, **looks, **upload.widget(label, now, change))
