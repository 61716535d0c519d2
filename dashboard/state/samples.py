"""The worked samples, opened with their stored results."""

from dashboard import state
from engine.formats.results import read_result, restore_front
from engine.formats.scenario_files import read_scenario
from engine.solving.studies import audit
from sample_data import Sample


def open_sample(sample: Sample) -> None:
    scenario = read_scenario(sample.folder)
    state.open_new(scenario.draft)
    if sample.result.is_file():
        front = restore_front(scenario, read_result(sample.result), audit)
        state.add_run(front, "Sample result")
