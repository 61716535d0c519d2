"""Many runs as a terminal shows them."""

from collections.abc import Sequence

import typer
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, SpinnerColumn, TimeElapsedColumn

from engine.cli.terminal import stop_on_interrupt
from engine.experiments.runner import run_trials
from engine.experiments.trials import Outcome, Store, Trial


def run_with_progress(
    trials: Sequence[Trial], store: Store, scheduler: str | None, threads: int | None
) -> list[Outcome | None]:
    """Ctrl-C ends it, and keeps the finished runs."""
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
