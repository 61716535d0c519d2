from graphlib import TopologicalSorter
from pathlib import Path

import grimp
import pytest

from dashboard import app_pages
from dashboard.navigation import PAGES

PREFIX = "dashboard.app_pages."
RELEASED = (
    "scenario map streets optimise compare report today hand_edits variants sweeps stress methods workspace"
)


@pytest.fixture(scope="module")
def imports():
    graph = grimp.build_graph("dashboard", cache_dir=None)
    return {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}


def page_of(module):
    return module.removeprefix(PREFIX).split(".")[0] if module.startswith(PREFIX) else None


def test_each_released_address_has_its_folder():
    folders = {page.parent.name for page in Path(app_pages.__file__).parent.glob("*/page.py")}
    assert folders == {entry.name for entry in PAGES} >= set(RELEASED.split())


def test_only_a_page_imports_from_its_folder(imports):
    pairs = [(module, target) for module, targets in imports.items() for target in targets if page_of(target)]
    assert pairs
    assert [pair for pair in pairs if page_of(pair[0]) != page_of(pair[1])] == []


def test_no_files_import_each_other_in_a_circle(imports):
    assert set(TopologicalSorter(imports).static_order()) == set(imports)
