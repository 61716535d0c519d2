"""Many runs as a terminal shows them."""

from collections.abc import Sequence
from pathlib import Path

import typer
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, SpinnerColumn, TimeElapsedColumn

from engine.cli.exits import INFEASIBLE, INTERRUPTED, fail
from engine.cli.terminal import stop_on_interrupt
from engine.experiments.folder_store import FolderStore
from engine.experiments.runner import run_trials, runs_at_once
from engine.experiments.trials import Outcome, Trial
from engine.plan.wording import counted


def run_with_progress(
    trials: Sequence[Trial], out: Path, scheduler: str | None, threads: int | None
) -> list[Outcome | None]:
    """Ctrl-C ends it, and keeps the finished runs."""
    store = FolderStore(out / "runs")
    if kept := sum(trial.key in store for trial in trials):
        typer.echo(f"{kept} of {len(trials)} runs are finished already.", err=True)
    console = Console(stderr=True)
    columns = (SpinnerColumn(), BarColumn(20), MofNCompleteColumn(), "runs", TimeElapsedColumn())
    bar = Progress(*columns, console=console, transient=True, disable=not console.is_terminal)
    with stop_on_interrupt() as stop, bar:
        task = bar.add_task("", total=len(trials))

        def show(outcomes: Sequence[Outcome | None]) -> None:
            bar.update(task, completed=sum(outcome is not None for outcome in outcomes))

        return run_trials(trials, store, scheduler=scheduler, threads=threads, stop=stop, on_progress=show)


def run_to_end(
    trials: Sequence[Trial], out: Path, scheduler: str | None, threads: int | None
) -> list[Outcome]:
    """Exits unless every run has ended, and one has a plan."""
    threads = threads or runs_at_once(trials[0].options)
    outcomes = run_with_progress(trials, out, scheduler, threads)
    exit_if_unfinished(outcomes)
    ended = list(filter(None, outcomes))
    if all(one.failure for one in ended):
        fail(INFEASIBLE, f"No run found a valid plan. {ended[0].failure}")
    return ended


def exit_if_unfinished(outcomes: Sequence[Outcome | None]) -> None:
    if waiting := outcomes.count(None):
        fail(
            INTERRUPTED, f"Stopped with {counted(waiting, 'run')} to go. The same command goes on from here."
        )
