"""What a comparison of methods shows."""

from collections.abc import Sequence

import streamlit as st

from dashboard.app_pages.methods.charts import growth_chart
from dashboard.charts.frame import show_chart
from dashboard.charts.front import FrontChart
from dashboard.ui.text import number, plain
from engine.experiments.comparison import Comparison
from engine.experiments.rows import rows_csv
from engine.experiments.standings import MethodRanking
from engine.experiments.trials import Outcome
from engine.methods.measures import MEASURES
from engine.methods.significance import LEVEL

RAW = "measures_raw"


def show_comparison_results(comparison: Comparison, outcomes: Sequence[Outcome | None]) -> None:
    found = MethodRanking(comparison, outcomes, st.session_state.get(RAW, False))
    if verdict := found.verdict():
        st.success(plain(verdict))
    for failure in found.failures():
        st.warning(plain(failure))
    fronts = {method: front for method in found.methods if (front := found.typical_front(method))}
    plans, growth, measures, tests = st.tabs(["Plans", "Over time", "Measures", "Tests"])
    with plans:
        if fronts:
            FrontChart(list(fronts.items())).show("methods_fronts")
        st.caption("Each method's middle run. To use a method, choose it under Search settings on Optimise.")
    with growth:
        show_chart(growth_chart(found, list(dict.fromkeys([*fronts, *found.methods]))), "methods_growth")
        st.caption("Hypervolume, with a line for each run. A rule ends lower, as it keeps only its picks.")
    with measures:
        _show_measures(found)
    with tests:
        _show_tests(found)


def _show_measures(found: MethodRanking) -> None:
    def mean(method: str, measure: str) -> str:
        figure = found.mean(method, measure)
        return "–" if figure is None else number(figure)

    st.table(
        [
            {
                "Mean of": measure.title,
                **{method: mean(method, name) for method in found.methods},
                "Better": "more" if measure.more_is_better else "less",
                "Meaning": measure.help,
            }
            for name, measure in MEASURES.items()
        ],
        hide_index=True,
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.toggle(
            "Distances in the objectives' own units",
            key=RAW,
            help="As the studies report them. Otherwise each objective counts by its range.",
        )
        st.download_button(
            "Every run", rows_csv(found.rows()), "compare.csv", icon=":material/download:", on_click="ignore"
        )


def _show_tests(found: MethodRanking) -> None:
    rows = [
        {
            "Measure": measure.title,
            "Ahead": duel.ahead,
            "Behind": duel.behind,
            "t-test p": f"{duel.chances.t_test:.3f}",
            "Rank test p": f"{duel.chances.rank_test:.3f}",
            "More than luck": "yes" if duel.chances.is_clear else "not shown",
        }
        for name, measure in MEASURES.items()
        for duel in found.duels(name)
        if duel.chances
    ]
    if not rows:
        st.info("Tests need two methods with at least two runs each.")
        return
    st.table(rows, hide_index=True)
    st.caption(
        "p is the chance of so large a difference between methods that are equally good. "
        f"A difference counts where Welch's t-test and the Mann–Whitney test are both below {LEVEL}."
    )
