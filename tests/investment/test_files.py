"""`wasteplan invest` and its files."""

import io
import json
import re
from dataclasses import replace

import docx
import openpyxl
import pypdf
import pytest

from engine.formats.business_case import case_bytes, restore_case
from engine.reports.business_case.decision import case_decision
from engine.reports.business_case.document import case_pdf
from engine.reports.business_case.workbook import case_workbook
from engine.solving.studies import audit
from tests.support.business_cases import case_of, two_landfills
from tests.support.commands import wasteplan
from tests.support.office import converted

NAME = '=HYPERLINK("x") #panic() <b>'


@pytest.fixture(scope="module")
def staging(cases, tmp_path_factory):
    folder = tmp_path_factory.mktemp("case")
    outs = [
        part for suffix in ("json", "xlsx", "pdf", "docx") for part in ("--out", folder / f"case.{suffix}")
    ]
    said = wasteplan("invest", cases / "by-hand" / "staging", *outs, "--threads", 1, "--author", "Finance")
    return folder, said, json.loads((cases / "by-hand" / "staging" / "expected.json").read_text())


@pytest.fixture(scope="module")
def with_trucks():
    """A site that is built again twice, and a fleet that grows and wears out."""
    lorry = {"capacity": 10, "max_trips": 1, "capital_cost": 1_000, "lifetime_years": 3}
    settings = {"years": 6, "growth": 0.2, "spare_share": 0.1, "interest_rate": 0.05, "name": NAME}
    near = {"lifetime_years": 2.3, "capital_cost": 25_000, "name": NAME}
    return case_of(
        two_landfills(settings, town={"waste_mixed": 9, "divisible": True}, lorry=lorry, near=near)
    )


def recalculated(workbook, folder, **changes):
    """Its values as LibreOffice works them out, after changing some cells of the first sheet."""
    book = openpyxl.load_workbook(io.BytesIO(workbook))  # which forgets the stored values of formulas
    for cell, value in changes.items():
        book["Decision"][cell] = value
    book.save(folder / "in.xlsx")
    return openpyxl.load_workbook(converted(folder / "in.xlsx", "xlsx", "calc"), data_only=True)


def figures_of(book):
    return {row[0]: row[1] for row in book["Decision"].values}


def text_of(pdf):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(io.BytesIO(pdf)).pages]


def test_the_staging_case_gives_its_year_npv_and_payback(staging):
    folder, said, expected = staging
    found = json.loads((folder / "case.json").read_text())
    assert (found["opens"], found["payback_year"]) == (expected["opens"], expected["payback_year"])
    assert found["npv"] == pytest.approx(expected["npv"], abs=0.01)
    assert [row["year"] for row in found["years"]] == list(range(1, 19))
    assert found["years"][0]["running_cost"] == pytest.approx(250 * (100 + 60 * 10))
    assert "Open near in year 6." in said


def test_more_growth_is_solved_for(staging):
    """From year 6, a day saves 80 of driving and 20 a tonne, and costs 100 more; 7 of 20 years are left."""
    savings = sum(250 * (200 * 1.06 ** (year - 1) - 20) / 1.04**year for year in range(6, 19))
    variations = json.loads((staging[0] / "case.json").read_text())["variations"]
    (more,) = (one for one in variations if (one["input"], one["change"]) == ("growth", 0.01))
    assert more["npv"] == pytest.approx(savings - 800_000 / 1.04**5 + 280_000 / 1.04**18)


def test_the_documents_lead_with_the_decision_and_the_investment(staging):
    """In year 6 the town makes 10 × 1.05⁵ = 12.76 t a day. That costs 100 + 20 + 40 × 12.76 = 630.5 with the
    near site, and 100 + 60 × 12.76 = 865.8 with the far one, on each of 250 days."""
    first, word = text_of((staging[0] / "case.pdf").read_bytes())[0], docx.Document(staging[0] / "case.docx")
    decision = " ".join(word.paragraphs[1].text.split())
    assert decision.startswith(
        "Open near in year 6. Building costs 800,000. In year 6, the service costs about 158,000 to run, or "
        "49.4 a tonne: 59,000 a year less than with today's sites. The investment is paid back in year 16, "
        "and leaves the council 134,000 better off over 18 years, in today's money. For residents, the "
        "nearest plant or station lies 10 km from homes instead of 50 km."
    )
    assert f"The decision {decision} Investment in sites 800,000 Net present value 134,000" in first
    assert re.search("Today's sites .*far .*Proposed, in year 18 .*near", first)
    assert "Finance" in first and word.core_properties.author == "Finance"


def test_libreoffice_recalculates_the_workbook_to_the_same_npv(staging, tmp_path):
    folder, _, expected = staging
    figures = figures_of(recalculated((folder / "case.xlsx").read_bytes(), tmp_path))
    assert figures["Net present value"] == pytest.approx(expected["npv"], abs=0.01)
    assert figures["Payback year"] == expected["payback_year"]


def test_every_formula_gives_its_stored_value_and_follows_the_inputs(with_trucks, tmp_path):
    workbook = case_workbook(with_trucks)
    stored, again = (
        openpyxl.load_workbook(io.BytesIO(workbook), data_only=True),
        recalculated(workbook, tmp_path),
    )
    assert sum(map(bool, with_trucks.appraisal.proposal.site_capital)) > 1
    for sheet in stored:
        for ours, theirs in zip(sheet.values, again[sheet.title].values, strict=True):
            assert theirs == pytest.approx(ours, abs=1e-6), sheet.title
    assert again["Sites"]["A2"].value == again["Decision"]["A1"].value == NAME

    npvs = {(one.input, one.change): one.npv for one in with_trucks.variations}
    for cells, change in (({"B4": 0.07}, ("interest_rate", 0.02)), ({"B5": 1.25}, ("building_cost", 0.25))):
        changed = figures_of(recalculated(workbook, tmp_path, **cells))
        assert changed["Net present value"] == pytest.approx(npvs[change])


def test_a_saved_case_is_the_same_case_and_names_stay_text(with_trucks):
    record = case_bytes(with_trucks)
    restored = restore_case(with_trucks.scenario, record, audit)
    assert case_bytes(restored) == record
    assert f"Open {NAME} in year" in text_of(case_pdf(restored))[0]


@pytest.mark.parametrize("far", [{"last_year": 0}, {"last_year": 2}])
def test_without_a_baseline_the_files_give_the_cost_and_no_npv(far):
    case = case_of(two_landfills(far=far))
    figures = figures_of(openpyxl.load_workbook(io.BytesIO(case_workbook(case)), data_only=True))
    assert (figures["Net present value"], figures["Discounted cost of the proposal"]) == ("none", 20_000)
    assert f"Today's sites fail from year {far['last_year'] + 1}" in text_of(case_pdf(case))[0]


def test_what_cannot_work_is_refused_before_the_search(cases, tmp_path):
    said = wasteplan("invest", cases / "hazardous", "--out", tmp_path / "case.json", status=2)
    assert "a business case is for collection and transfer studies" in said
    said = wasteplan("invest", cases / "by-hand" / "staging", "--out", tmp_path / "case.csv", status=2)
    assert "--out must end in .json, .xlsx, .pdf or .docx" in said
    assert not list(tmp_path.iterdir())


def test_the_decision_owns_up_to_a_free_site_and_to_much_noise():
    case = case_of(two_landfills(near={"capital_cost": ""}))  # it saves 80 on each of 400 days
    assert "No building cost is given for near, so none is counted." in case_decision(case)
    assert "with the building paid for" not in text_of(case_pdf(case))[0]
    assert "Chance" not in case_decision(replace(case, noise=1_000))
    assert "move the net present value by about 16,000" in case_decision(replace(case, noise=16_000))
