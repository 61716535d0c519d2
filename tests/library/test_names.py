import os
import pydoc
import subprocess
import sys
from pathlib import Path

import pytest

import engine
import wasteplan
from tests.library.type_checking import check_types

ROOT = Path(__file__).parents[2]
AS_INSTALLED = {**os.environ, "PYTHONPATH": str(ROOT)}  # an editable install puts this folder on the path


def imported_by(statement, folder):
    program = f"import sys; before = set(sys.modules); {statement}; print(*set(sys.modules) - before)"
    command = [sys.executable, "-c", program]
    return set(subprocess.check_output(command, cwd=folder, env=AS_INSTALLED, text=True).split())


def test_both_packages_give_the_very_same_objects():
    assert wasteplan.__all__ == engine.__all__
    for name in wasteplan.__all__:
        assert getattr(wasteplan, name) is getattr(engine, name)
        assert getattr(wasteplan, name).__name__ == name


@pytest.mark.parametrize("package", [wasteplan, engine])
def test_dir_and_help_list_the_names_and_a_misspelt_one_is_refused(package):
    assert [name for name in dir(package) if not name.startswith("_")] == sorted(package.__all__)
    assert "scenario_from_frames(" in pydoc.render_doc(package, renderer=pydoc.plaintext)
    with pytest.raises(AttributeError, match=f"'{package.__name__}' has no attribute 'slove'"):
        _ = package.slove


def test_importing_and_listing_load_nothing_but_the_standard_library(tmp_path):
    (tmp_path / "wasteplan").mkdir()  # as in the folder above a clone
    loaded = imported_by("import wasteplan; assert 'solve' in dir(wasteplan)", tmp_path)
    assert {name for name in loaded if name.partition(".")[0] not in sys.stdlib_module_names} == {
        "wasteplan",
        "engine",
    }


def test_reading_and_auditing_wait_for_no_heavy_library(tmp_path):
    loaded = imported_by("from wasteplan import audit, read_result, read_scenario, write_report", tmp_path)
    assert not loaded & {"numba", "pandas", "matplotlib", "streamlit", "highspy", "typst"}


def test_mypy_knows_every_name_and_catches_mistakes(tmp_path):
    check_types(tmp_path, AS_INSTALLED)
