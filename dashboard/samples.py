"""The worked samples, opened with their stored results."""

from dashboard import state
from engine.formats.scenario_files import read_scenario
from sample_data import Sample


def open_sample(sample: Sample) -> None:
    scenario = read_scenario(sample.folder)
    state.open_new(scenario.draft)
    if sample.result.is_file():
        from engine.formats.results import parse_result, restore_front
        from engine.solving.studies import audit

        result = parse_result(sample.result.read_bytes(), sample.result.name)
        front = restore_front(scenario, result, audit)
        state.workspace().runs.add(state.current_revision().scenario, front, "Sample result")
