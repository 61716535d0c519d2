"""How long each kind of report takes for a town of 2,000 stops, as a whole command."""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks import cities
from benchmarks.tables import figure, header, machine, row
from engine.formats.results import write_result
from engine.formats.scenario_files import write_folder
from engine.options.search import Options
from engine.reports.formats import BY_SUFFIX

STOPS = 2000


def time_reports() -> bool:
    from engine.solving.solve import solve

    front = solve(cities.generated_city(STOPS, on_globe=True), Options(seconds=5))
    routes = len(front.plans[0].plan.routes) if front.plans else 0
    print(f"### reports: {STOPS:,} stops, {len(front.plans)} plans, {routes} routes in the cheapest\n")
    print(machine("typst", "matplotlib"), header("File", "Seconds", "CPU s", "MB"), sep="\n\n")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_folder(front.scenario.draft, folder / "town")
        write_result(front, folder / "result.json")
        for suffix, *flags in [*([suffix] for suffix in BY_SUFFIX), [".pdf", "--route-sheets"]]:
            out = folder / f"report{suffix}"
            arguments = ["report", f"{name}/town", f"{name}/result.json", "--out", str(out), *flags]
            began, worked = time.perf_counter(), _childrens_seconds()
            if subprocess.run(
                [sys.executable, "-m", "engine.cli", *arguments], stdout=subprocess.DEVNULL
            ).returncode:
                return False
            figures = (time.perf_counter() - began, _childrens_seconds() - worked, out.stat().st_size / 1e6)
            print(row([" ".join([suffix, *flags]), *(figure(one, 1) for one in figures)]), flush=True)
    return True


def _childrens_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
