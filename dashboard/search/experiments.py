"""What sweeps, comparisons and tunings share: each is many runs, which are saved and can be resumed."""

import json
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Protocol

import streamlit as st

from dashboard import state
from dashboard.plans.pickers import cached_confidence_words
from dashboard.state.jobs import Job, running_job, start_job
from dashboard.state.tab import remembered
from dashboard.status.preconditions import changed_settings
from dashboard.status.progress import follow_job, show_failure
from dashboard.ui.text import duration, moment, plain
from engine.experiments.runner import run_trials
from engine.experiments.stages import FollowUps, run_stages
from engine.experiments.trials import Outcome, Trial
from engine.options.search import Options
from engine.plan.wording import counted
from engine.scenario.scenario import Scenario
from engine.workspace.experiments import Experiment

SECONDS = (1, 2, 3, 5, 10, 20, 30, 60, 120, 300)
SCHEDULER_VARIABLE = "DASK_SCHEDULER_ADDRESS"

_under_way: set[tuple[int, str, str]] = set()  # in any tab: each by its scenario, kind and design


class Question(Protocol):
    @property
    def scenario(self) -> Scenario: ...
    @property
    def options(self) -> Options: ...
    @property
    def title(self) -> str: ...
    def design(self) -> dict[str, Any]: ...


class Design(Question, Protocol):
    """One whose runs are known beforehand."""

    def trials(self) -> Sequence[Trial]: ...


class ExperimentProgress(NamedTuple):
    design: Any
    outcomes: Sequence[Outcome | None]


@dataclass(frozen=True)
class ExperimentKind:
    name: str  # as the workspace stores it, and as sentences call it
    page: str
    doing: str  # the title of its job

    def saved(self) -> list[Experiment]:
        return state.workspace().experiments.of(state.current_revision().scenario, self.name)

    def follow(
        self, describe: Callable[[Job], str] | None = None, show: Callable[[Job], None] | None = None
    ) -> bool:
        """Whether this page's job is running. If it is not, this says why the last one failed, if it did."""
        if (job := running_job(self.page)) is None:
            show_failure(self.page)
            return False
        follow_job(job, describe or _progress_words, show, every=1)
        st.caption("Each finished run is saved, so what is stopped can go on later.")
        return True

    def offer_run(self, runs: int, seconds: float | None) -> bool:
        """Whether the button was pressed. The `seconds` are those of all runs on this computer."""
        wait = f", about {duration(seconds)}" if seconds and not _scheduler() else ""
        return self.offer_start(f"Run the {self.name}", counted(runs, "run") + wait)

    def offer_start(self, label: str, caption: str) -> bool:
        above = st.container()
        _ask_scheduler()
        is_pressed = above.button(
            label,
            type="primary",
            icon=":material/play_arrow:",
            width="stretch",
            disabled=running_job(self.page) is not None,
        )
        above.caption(caption)
        return is_pressed

    def start(
        self, design: Design, threads: int | None, follow_ups: FollowUps = lambda _: (), expected: int = 0
    ) -> None:
        """`expected` is about how many follow-ups there will be."""
        workspace, first = state.workspace(), design.trials()
        keys = [trial.key for trial in first]

        def work(job: Job, scheduler: str | None) -> bool:
            earlier: list[Outcome | None] = []
            later: list[str] = []

            def report(outcomes: Sequence[Outcome | None]) -> None:
                so_far = (*earlier, *outcomes, *[None] * (0 if earlier else expected))
                job.progress, job.share = ExperimentProgress(design, so_far), _ended(so_far) / len(so_far)

            def run(trials: Sequence[Trial]) -> list[Outcome | None]:
                if earlier:
                    later.extend(trial.key for trial in trials)
                    workspace.experiments.add_later(keys, design.design(), later)
                outcomes = run_trials(
                    trials,
                    workspace.trials,
                    scheduler=scheduler,
                    threads=threads,
                    stop=job.stop,
                    on_progress=report,
                )
                earlier.extend(outcomes)
                return outcomes

            return not run_stages(first, follow_ups, run).waiting

        self.launch(design, keys, work)

    def launch(self, asked: Question, keys: Sequence[str], work: Callable[[Job, str | None], bool]) -> None:
        """`work` is given the scheduler, fills the workspace's `keys`, and says whether it finished."""
        scenario, scheduler, key = state.current_revision().scenario, _scheduler(), self._key(asked.design())
        if key in _under_way:
            state.notify(f"Another tab is running this {self.name} already.")
            st.rerun()
        state.workspace().experiments.add(
            scenario, self.name, asked.title, asked.scenario.draft, asked.design(), keys
        )

        def carry_out(job: Job) -> str:
            _under_way.add(key)
            try:
                end = "done" if work(job, scheduler) else "stopped. Its finished runs are kept"
            finally:
                _under_way.discard(key)
            return f"The {self.name} is {end}."

        start_job(self.page, self.doing, carry_out)
        st.rerun()

    def choose(self, saved: Sequence[Experiment]) -> Experiment:
        names = {
            f"No. {len(saved) - at}: {one.label} ({moment(one.saved)})": one for at, one in enumerate(saved)
        }
        return names[
            st.selectbox(self.name.capitalize(), names, key=f"{self.name}_{saved[0].id}_{len(saved)}")
        ]

    def offer_delete(self, experiment: Experiment) -> None:
        delete, is_running = state.workspace().experiments.delete, self._key(experiment.design) in _under_way
        with st.popover("Delete", key=f"delete_{self.name}_{experiment.id}", disabled=is_running):
            st.button(f"Delete this {self.name} for good", on_click=delete, args=(experiment.id,))

    def show_how_made(self, design: Design, confidence: str = "") -> None:
        """`confidence` is words for it where the runs do not all have the scenario's."""
        options = design.options
        length = (
            duration(limit)
            if (limit := options.time_limit)
            else counted(options.generations or 0, "generation")
        )
        confidence = confidence or cached_confidence_words(design.scenario)
        st.caption(plain(f"This {self.name} was made {confidence}, with {length} for a run."))
        if not state.current_draft().matches(design.scenario.fingerprint):
            st.warning(
                f"The scenario has been edited since this {self.name} was made.", icon=":material/history:"
            )
        elif changed := changed_settings(design.scenario.settings):
            st.info(changed, icon=":material/tune:")

    def offer_resume(self, experiment: Experiment, waiting: int | None, is_checking: bool = False) -> bool:
        """Whether the button was pressed. `waiting` is None where the number of runs is not known.

        With `is_checking` it has all its answers, and the runs would only test them for noise.
        """
        if waiting == 0:
            return False
        to_go = "" if waiting is None else f": {counted(waiting, 'run')} to go"
        with st.container(horizontal=True, vertical_alignment="center"):
            if self._key(experiment.design) in _under_way:
                st.info(f"Another tab is running this {self.name}{to_go}.")
                st.button("Look again")
                return False
            if is_checking:
                return st.button("Check the changes of sites against luck")
            st.info(f"This {self.name} is not finished{to_go}.")
            return st.button("Resume", type="primary")

    def _key(self, design: Mapping[str, Any]) -> tuple[int, str, str]:
        return state.current_revision().scenario, self.name, json.dumps(design, sort_keys=True)


def _progress_words(job: Job) -> str:
    if (so_far := job.progress) is None:
        return "Preparing…"
    return f"{_ended(so_far.outcomes)} of {len(so_far.outcomes)} runs finished"


def ask_length(options: Options, caution: str | None = None) -> Options:
    """By time or by generations, as on the Optimise page. The `caution` is about generations."""
    if options.generations is None:
        seconds = st.select_slider("Time for each run", SECONDS, 3, duration, **remembered("seconds"))
        return replace(options, seconds=seconds)
    usual = options.generations
    generations = st.slider(
        "Generations in each run", 1, max(500, usual), usual, help=caution, **remembered(f"length_{usual}")
    )
    return replace(options, generations=generations)


def _ended(outcomes: Sequence[Outcome | None]) -> int:
    return sum(outcome is not None for outcome in outcomes)


def _ask_scheduler() -> None:
    with st.expander("Run on many computers"):
        st.text_input(
            "Dask scheduler",
            os.environ.get(SCHEDULER_VARIABLE, ""),
            placeholder="tcp://host:8786",
            help="Blank runs on this computer. The manual's what-if page says how to start a cluster.",
            key="scheduler",
            persist_state="session",
        )


def _scheduler() -> str | None:
    return st.session_state.get("scheduler", "").strip() or None
