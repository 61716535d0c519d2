"""`wasteplan sweep`."""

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
from engine.plan.options import DEFAULT_SECONDS, Options

if TYPE_CHECKING:
    from engine.experiments.sensitivity import Sensitivity

TORNADO_SHARE = 0.2
SchedulerOption = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="A Dask cluster to run on, such as tcp://host:8786.")
]


def sweep(
    source: InputArgument,
    out: Annotated[Path, typer.Option(help="The folder for sweep.csv and the runs. Reuse it to resume.")],
    vary: Annotated[
        list[str] | None,
        typer.Option(
            metavar="INPUT=VALUES", help="Such as waste=80%:120%:5 or confidence=0.5,0.9; up to twice."
        ),
    ] = None,
    tornado: Annotated[
        bool,
        typer.Option(
            "--tornado", help="One input at a time; by default waste, costs and capacities, ± 20 %."
        ),
    ] = False,
    seconds: Annotated[
        float | None, typer.Option(help=f"Time for each run; {DEFAULT_SECONDS:g} by default.")
    ] = None,
    generations: Annotated[
        int | None, typer.Option(help="Rounds of breeding in each run. Alone, it makes the sweep repeatable.")
    ] = None,
    seed: Annotated[int, typer.Option(help="Starts the random choices.")] = Options.seed,
    threads: Annotated[int | None, typer.Option(help="Processor cores to use; all by default.")] = None,
    method: Annotated[str, typer.Option(help="How plans are found.")] = Options.method,
    objectives: ObjectivesOption = None,
    confidence: ConfidenceOption = None,
    roads: RoadsOption = None,
    scheduler: SchedulerOption = None,
) -> None:
    """Solve again and again while inputs vary. Finished runs are kept, so an interrupted sweep resumes."""
    from engine.cli.trials import run_with_progress
    from engine.experiments.folder_store import FolderStore
    from engine.experiments.sensitivity import Sensitivity
    from engine.experiments.sweep import Sweep, parse_axis, tornado_axes, tornado_inputs
    from engine.experiments.sweep_table import sweep_csv

    options = Options(method=method, seconds=seconds, generations=generations, seed=seed, threads=threads)
    scenario = load_scenario(source, objectives=objectives, confidence=confidence, roads=roads)
    axes = tuple(parse_axis(scenario, text) for text in vary or ())
    if tornado and not axes:
        axes = tornado_axes(tornado_inputs(scenario), TORNADO_SHARE)
    planned = Sweep(scenario, axes, options, separately=tornado)
    table = out / "sweep.csv"
    prepare_output(table, source)
    outcomes = run_with_progress(planned.trials(), FolderStore(out / "runs"), scheduler, threads)
    found = Sensitivity(planned, outcomes)
    table.write_bytes(sweep_csv(found))
    _print(found)
    if None in outcomes:
        fail(
            INTERRUPTED,
            f"Stopped with {outcomes.count(None)} runs to go. The same command goes on from here.",
        )
    if not found.best:
        fail(INFEASIBLE, f"No run found a valid plan; {table} says why.")
    typer.echo(f"Wrote {table} ({len(outcomes)} runs).")


def _print(found: "Sensitivity") -> None:
    objectives = found.sweep.scenario.settings.objectives
    for point, outcome in found.outcomes.items():
        if best := found.best.get(point):
            result = ", ".join(f"{name} {best.values[name]:,.2f}" for name in objectives)
        else:
            result = outcome.failure.partition("\n")[0]
        typer.echo(f"{found.sweep.words(point)}: {result}")
    for switch in found.switches:
        typer.echo(found.switch_words(switch))
