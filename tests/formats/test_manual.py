import re
import shlex

import pytest
from typer.main import get_command

from engine.cli import app
from engine.formats.scenario_files import read_scenario
from tests.support.commands import wasteplan
from tests.support.format_tables import DOCS, MADE, PAGES, current, parts


def text_of(page):
    return (DOCS / page).read_text(encoding="utf-8")


def write_examples(page, folder):
    for name, content in re.findall(r"`([\w.]+)`:\n\n```\w+\n(.*?)```", text_of(page), re.DOTALL):
        (folder / name).write_text(content, encoding="utf-8")


@pytest.mark.parametrize("page", PAGES)
def test_the_tables_are_current(page):
    assert text_of(page) == current(page), "run: python -m tests.support.format_tables"


def test_each_table_is_shown():
    assert {name for page in PAGES for _, name, _ in MADE.findall(text_of(page))} == set(parts())


def test_the_example_scenario_reads(tmp_path):
    write_examples("scenario-format.md", tmp_path)

    scenario = read_scenario(tmp_path)

    assert (len(scenario.stops), len(scenario.sites), scenario.warnings) == (2, 3, ())


def test_the_example_import_runs(tmp_path, monkeypatch):
    write_examples("importing.md", tmp_path)
    monkeypatch.chdir(tmp_path)

    for command in re.findall(r"^wasteplan (.*)", text_of("importing.md"), re.MULTILINE):
        wasteplan(*shlex.split(command))

    scenario = read_scenario("town")
    assert [stop.waste["glass"].expected for stop in scenario.stops] == pytest.approx([0.72, 0.72])
    assert scenario.stops[0].service_min.expected == 6
    assert [len(scenario.sites), len(scenario.vehicles), scenario.settings.cycle_days] == [1, 1, 10]


def test_each_flag_of_import_is_described():
    flags = [
        flag for option in get_command(app).commands["import"].params for flag in option.opts if "--" in flag
    ]

    assert [flag for flag in flags if f"`{flag}" not in text_of("importing.md")] == []
