"""What a command takes as its INPUT: a scenario, or a benchmark file, known by its content."""

from pathlib import Path

from engine.formats.benchmarks import read_benchmark
from engine.formats.scenario_files import read_draft
from engine.formats.sheets.decoding import decode
from engine.formats.sheets.limits import is_zip, read_file
from engine.formats.sheets.workbooks import is_workbook
from engine.scenario.build import build_scenario
from engine.scenario.draft import Draft
from engine.scenario.scenario import Scenario


def read_input(path: str | Path) -> Scenario:
    return build_scenario(read_input_draft(path))


def read_input_draft(path: str | Path) -> Draft:
    path = Path(path)
    if path.is_file() and path.suffix.lower() != ".toml":
        data = read_file(path)
        if not is_zip(data) and not is_workbook(path.name, data):
            text, _ = decode(data, path.name)
            if benchmark := read_benchmark(path.name, text):
                return benchmark
    return read_draft(path)
