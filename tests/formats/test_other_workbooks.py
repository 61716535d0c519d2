"""Workbooks in the old Excel format and in OpenDocument, as LibreOffice 7.4 saves them."""

from dataclasses import replace
from pathlib import Path

import pytest

from engine.formats.scenario_files import read_draft
from engine.scenario.build import build_scenario
from engine.scenario.problems import InputError
from tests.support.files import cells, imported, positions

FIXTURES = Path(__file__).parent / "fixtures"
both = pytest.mark.parametrize("suffix", [".xls", ".ods"])


@both
def test_a_scenario_is_the_same_as_in_its_xlsx(suffix):
    assert read_draft(FIXTURES / f"scenario-format-1{suffix}") == read_draft(
        FIXTURES / "scenario-format-1.xlsx"
    )


@both
def test_typed_times_formulas_and_zeros_that_only_a_format_shows(suffix):
    draft = read_draft(FIXTURES / f"typed{suffix}")
    stops = build_scenario(replace(draft, tables={"customers": draft.table("customers")})).customers

    assert [(one.id, one.opens, one.closes, one.waste["mixed"].expected) for one in stops] == [
        ("00042", 390, 1080, 1.125),
        ("43", 1320, 300, 1250),
    ]


@both
def test_a_failed_formula_is_not_taken_for_no_limit(suffix):
    with pytest.raises(InputError) as refusal:
        build_scenario(read_draft(FIXTURES / f"typed{suffix}"))

    assert [(one.row, one.column, one.message.split('"')[1]) for one in refusal.value.problems] == [
        (3, "capacity", "#DIV/0!"),
        (3, "max_km", "#N/A"),
        *((4, column, "#DIV/0!") for column in ("capacity", "max_km", "max_hours")),
    ]


@both
def test_a_citys_list_is_imported(suffix):
    result = imported((FIXTURES / f"typed{suffix}").read_bytes(), f"bins{suffix}")

    assert cells(result, "name") == ["Große  Allee", "北京"]
    assert positions(result) == pytest.approx([51.95, 7.6] * 2)
