"""A scenario as a folder, a zip or a workbook."""

from engine.formats.scenario_files.reading import read_draft, read_draft_bytes, read_scenario
from engine.formats.scenario_files.writing import write_folder, zip_bytes

__all__ = ["read_draft", "read_draft_bytes", "read_scenario", "write_folder", "zip_bytes"]
