"""Runs as Markdown."""

import os
import platform
from collections.abc import Iterable, Iterator, Sequence
from importlib import metadata
from pathlib import Path
from statistics import fmean

from benchmarks.runs import PEER, Run
from benchmarks.sets import Comparison, Target

ROUNDING = 1e-7  # a cost that equals its reference may differ from it in the last bits


def header(*titles: str) -> str:
    return f"{row(titles)}\n|---|{'--:|' * (len(titles) - 1)}"


def row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def comparison_header(with_peer: bool) -> str:
    ours = ("Best known", "Cost", "Gap %", "Routes", "Plans", "First plan s", "Seconds", "CPU s", "Peak MB")
    peers = [f"{PEER} {title}" for title in ("cost", "gap %", "seconds", "peak MB")] if with_peer else []
    return header("Instance", "Seed", *ours, *peers)


def comparison_row(comparison: Comparison) -> str:
    ours, peer = comparison
    cells = [ours.job.instance, str(ours.job.seed), _cost(ours.best_known), _outcome(ours)]
    cells += [figure(comparison.gap(ours), 2), str(ours.routes), str(ours.plans)]
    cells += [figure(one, 1) for one in (ours.first_plan_seconds, ours.seconds, ours.processor_seconds)]
    cells.append(figure(ours.megabytes, 0))
    if peer:
        cells += [_outcome(peer), figure(comparison.gap(peer), 2), figure(peer.seconds, 1)]
        cells.append(figure(peer.megabytes, 0))
    return row(cells)


def summary(comparisons: Sequence[Comparison], targets: Iterable[Target]) -> Iterator[str]:
    for runs in zip(*comparisons, strict=True):
        gaps = [gap for one, run in zip(comparisons, runs, strict=True) if (gap := one.gap(run)) is not None]
        if gaps:
            figures = f"mean gap {figure(fmean(gaps), 3)} %, worst {figure(max(gaps), 3)} %"
            yield f"- {runs[0].job.solver}: {figures}, over {len(gaps)} of {len(runs)} runs."
        for run in runs:
            if run and run.fault:
                yield f"- **{run.job.solver} failed on {run.job.instance}, seed {run.job.seed}:** {run.fault}"
    for target in targets:
        value = target.measure(comparisons)
        verdict = (
            "not measured" if value is None else "met" if value <= target.most + ROUNDING else "**missed**"
        )
        goal = f"at most {target.most:g} {target.unit}"
        yield f"- {target.label}: {figure(value, 3)} {target.unit} (target: {goal}): {verdict}."


def machine(*packages: str) -> str:
    about = Path("/proc/cpuinfo")
    lines = about.read_text().splitlines() if about.is_file() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    processor = names[0] if names else platform.processor() or platform.machine()
    versions = "".join(f", {name} {metadata.version(name)}" for name in packages)
    return f"{processor}, {os.cpu_count()} cores; Python {platform.python_version()}{versions}."


def figure(value: float | None, decimals: int) -> str:
    return "–" if value is None else f"{round(value, decimals) + 0.0:,.{decimals}f}"


def _cost(value: float | None) -> str:
    return figure(value, 2).removesuffix(".00")


def _outcome(run: Run) -> str:
    return "**failed**" if run.fault else _cost(run.cost)
