"""`wasteplan compare`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from engine.cli.exits import INFEASIBLE, INTERRUPTED, fail
from engine.cli.inputs import (
    ConfidenceOption,
    InputArgument,
    ObjectivesOption,
    RoadsOption,
    load_scenario,
    prepare_output,
)
from engine.cli.sweep import SchedulerOption
from engine.plan.options import DEFAULT_SECONDS, Options

if TYPE_CHECKING:
    from engine.experiments.comparison import Standings
    from engine.experiments.trials import Outcome, Trial

FolderOption = Annotated[
    Path, typer.Option(help="The folder for the tables and the runs. Reuse it to resume.")
]
SecondsOption = Annotated[
    float | None, typer.Option(help=f"Time for each run; {DEFAULT_SECONDS:g} by default.")
]
GenerationsOption = Annotated[
    int | None, typer.Option(help="Rounds of breeding in each run, instead of time.")
]
SeedOption = Annotated[int, typer.Option(help="The first seed.")]
ThreadsOption = Annotated[
    int | None, typer.Option(help="Runs at once. By default timed runs go one at a time, which is fair.")
]


def compare(
    source: InputArgument,
    out: FolderOption,
    methods: Annotated[str, typer.Option(metavar="A,B", help="Any of solve's methods.")] = "hybrid,nsga2",
    seeds: Annotated[int, typer.Option(help="Runs of each method. The rank test needs at least 4.")] = 5,
    seconds: SecondsOption = None,
    generations: GenerationsOption = None,
    seed: SeedOption = Options.seed,
    threads: ThreadsOption = None,
    raw: Annotated[
        bool, typer.Option("--raw", help="Measure distances in the objectives' own units, as the studies do.")
    ] = False,
    objectives: ObjectivesOption = None,
    confidence: ConfidenceOption = None,
    roads: RoadsOption = None,
    scheduler: SchedulerOption = None,
) -> None:
    """Run methods over several seeds, measure their fronts, and test whether they differ."""
    from engine.experiments.comparison import Comparison, Standings
    from engine.experiments.rows import rows_csv

    options = Options(seconds=seconds, generations=generations, seed=seed, threads=threads)
    if generations is None:
        options = Options(seconds=options.time_limit, seed=seed, threads=threads)  # a proof gets no longer
    scenario = load_scenario(source, objectives=objectives, confidence=confidence, roads=roads)
    planned = Comparison(scenario, options, tuple(methods.replace(",", " ").split()), seeds)
    table, tests = out / "compare.csv", out / "tests.csv"
    prepare_output(table, source)
    prepare_output(tests, source)
    found = Standings(planned, run_to_end(planned.trials(), out, scheduler, threads), raw)
    table.write_bytes(rows_csv(found.rows()))
    tests.write_bytes(rows_csv(found.test_rows()))
    _print(found)
    typer.echo(f"Wrote {table} ({len(found.runs)} runs) and {tests}.")


def run_to_end(
    trials: Sequence["Trial"], out: Path, scheduler: str | None, threads: int | None
) -> list["Outcome"]:
    """Exits unless every run has ended, and one has a plan."""
    from engine.cli.trials import run_with_progress
    from engine.experiments.comparison import runs_at_once
    from engine.experiments.folder_store import FolderStore

    threads = threads or runs_at_once(trials[0].options)
    outcomes = run_with_progress(trials, FolderStore(out / "runs"), scheduler, threads)
    if waiting := outcomes.count(None):
        fail(INTERRUPTED, f"Stopped with {waiting} runs to go. The same command goes on from here.")
    ended = list(filter(None, outcomes))
    if all(one.failure for one in ended):
        fail(INFEASIBLE, f"No run found a valid plan. {ended[0].failure}")
    return ended


def _print(found: "Standings") -> None:
    from engine.methods.measures import MEASURES

    typer.echo(f"{'Mean of':<12}" + "".join(f"{method:>18}" for method in found.methods))
    for measure in MEASURES:
        means = [found.mean(method, measure) for method in found.methods]
        typer.echo(
            f"{measure:<12}" + "".join(f"{'–' if mean is None else f'{mean:.4g}':>18}" for mean in means)
        )
    for _, ahead, behind, chances in found.duels("hypervolume"):
        if chances:
            tests = f"t-test p = {chances.t_test:.3g}, rank test p = {chances.rank_test:.3g}"
            typer.echo(f"Hypervolume of {ahead} against {behind}: {tests}")
    for line in filter(None, [*found.failures(), found.verdict()]):
        typer.echo(line)
