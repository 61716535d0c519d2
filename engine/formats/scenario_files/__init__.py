"""A scenario as a folder, a zip or a workbook."""

from engine.formats.scenario_files.reading import holds_scenario, read_draft, read_draft_bytes, read_scenario
from engine.formats.scenario_files.workbook import template_bytes, workbook_bytes
from engine.formats.scenario_files.writing import write_folder, zip_bytes

__all__ = [
    "holds_scenario",
    "read_draft",
    "read_draft_bytes",
    "read_scenario",
    "template_bytes",
    "workbook_bytes",
    "write_folder",
    "zip_bytes",
]
