"""Seeded runs of every study and method, to show that a change to the code leaves the plans as they are.

Run `python -m benchmarks.seeded_runs FILE` before the change, which records them, and again after it, which
compares. It uses only the public interface, so it also runs in a copy of an older release.
"""

import hashlib
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

import typer

import engine

ROOT = Path(__file__).parents[1]
CASES = sorted(path for path in (ROOT / "tests" / "cases").iterdir() if path.is_dir())
SAMPLES = [ROOT / "sample_data" / name for name in ("town", "transfer", "helsinki", "hazardous")]
RULES = ("weighted-sum", "goal-programming", "goal-attainment", "max-min", "th", "so", "fgp")
SMALLEST = ("plants", "transfer", "hazardous")  # one case of each study
PROVABLE = ("plants", "queue-tonnes", "queue-trucks", "streets", "tipping", "transfer", "hazardous")


def runs(more: list[Path]) -> Iterator[tuple[Path, str]]:
    for folder in (*CASES, *SAMPLES, *more):
        yield from ((folder, method) for method in ("hybrid", "nsga2"))
    yield from ((case, rule) for case in CASES if case.name in SMALLEST for rule in RULES)
    yield from ((case, "epsilon") for case in CASES if case.name in PROVABLE)


def outcome(folder: Path, method: str) -> dict[str, Any]:
    population = 20 if method == "nsga2" else 4
    options = engine.Options(method=method, generations=2, population=population, seed=7, threads=1, grid=3)
    try:
        front = engine.solve(engine.read_scenario(folder), options)
    except engine.InfeasibleError as error:
        return {"refused": str(error)}
    plans = front.plans or ([front.nearest] if front.nearest else [])
    decisions = [
        (
            [(route.vehicle, route.base, route.visits) for route in one.plan.routes],
            [(haul.vehicle, haul.plant, haul.visits, haul.times) for haul in one.plan.hauls],
            one.plan.open,
            one.plan.flows and one.plan.flows.moved.tolist(),
        )
        for one in plans
    ]
    return {
        "values": [[one.values[name] for name in front.objectives] for one in plans],
        "decisions": hashlib.sha256(json.dumps(decisions).encode()).hexdigest()[:16],
    }


def main(
    record: Annotated[Path, typer.Argument(help="Written if it is missing, and else compared with.")],
    more: Annotated[list[Path] | None, typer.Argument(help="Further scenarios to run.")] = None,
    method: Annotated[str, typer.Option(help="Only this method.")] = "",
) -> None:
    """Exits 1 if a run differs from the record."""
    before = json.loads(record.read_text()) if record.exists() else None
    found = {
        f"{folder.parent.name}/{folder.name} {name}": outcome(folder, name)
        for folder, name in runs(more or [])
        if method in ("", name)
    }
    if before is None:
        record.write_text(json.dumps(found))
        print(f"Recorded {len(found)} runs.")
        return
    differing = [name for name in found if found[name] != before.get(name)]
    for name in differing:
        print(f"{name}: {_first_plan(before.get(name, {}))} before, {_first_plan(found[name])} now")
    print(f"{len(found) - len(differing)} of {len(found)} runs give the recorded plans.")
    raise typer.Exit(bool(differing))


def _first_plan(run: dict[str, Any]) -> str:
    values = run.get("values")
    return f"{len(values)} plans from {[round(value, 3) for value in values[0]]}" if values else "no plan"


if __name__ == "__main__":
    typer.run(main)
