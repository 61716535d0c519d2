"""The .docx, and the letterhead of every kind of document."""

import io
import unicodedata

import docx
import pypdf
import pytest
from PIL import Image

from engine.formats.letterhead import Letterhead, letterhead_of, logo_from
from engine.reports import formats
from engine.reports.documents.blocks import Bullets, Grid, Heading, Paragraph, Tiles, Week
from engine.reports.documents.council_report import council_report
from engine.reports.report import Report, Variant
from engine.scenario.problems import InputError
from tests.support import fortnight
from tests.support.office import converted
from tests.support.reported import NAMES, along_the_equator, front_of, logo_png
from tests.support.scenarios import customer, depot, plan_of, scenario_of, truck

LETTERHEAD = Letterhead("Rounds <b>&</b> #panic()\x07", "Waste {{services}}", logo_png())


def squeezed(text):
    return "".join(unicodedata.normalize("NFKC", text).split())


def texts_of(block):
    match block:
        case Heading() | Paragraph():
            return [block.text]
        case Bullets():
            return block.lines
        case Tiles():
            return [text for tile in block.tiles for text in tile]
        case Grid():
            return [cell for row in (block.header, *block.rows) for cell in row]
        case Week():
            return [line for _, cells in block.rows for cell in cells for line in cell]
    return []


def test_libreoffice_opens_it_and_finds_all_the_content(tmp_path):
    front = fortnight.front()
    report = Report(front, letterhead=LETTERHEAD, variants=[Variant("Another", Report(front))])
    (tmp_path / "report.docx").write_bytes(formats.WORD.render(report))
    pages = pypdf.PdfReader(converted(tmp_path / "report.docx", "pdf", "writer")).pages
    found = squeezed("".join(page.extract_text() for page in pages))

    texts = [text for block in council_report(report).blocks for text in texts_of(block)]
    assert len(texts) > 200 and [text for text in texts if squeezed(text) not in found] == []
    assert found.startswith("Rounds<b>&</b>#panic()Fortnight·") and f"1/{len(pages)}" in found
    assert len(pages[0].images) >= 2  # the logo, and a map


def test_names_stay_text_and_persian_runs_from_the_right():
    word = docx.Document(io.BytesIO(formats.WORD.render(Report(along_the_equator()))))
    text = " ".join(paragraph.text for paragraph in word.paragraphs)
    assert all(NAMES[site] in text for site in ("depot", "near", "mid", "far"))
    assert {run.text for one in word.paragraphs for run in one.runs if run.font.rtl} == {NAMES["near"]}
    assert (word.paragraphs[0].text, word.paragraphs[0].style.name) == ("The decision", "Heading 1")


def test_the_pdf_and_the_web_page_have_the_letterhead():
    report = Report(fortnight.front(), letterhead=LETTERHEAD)
    pdf, page = pypdf.PdfReader(io.BytesIO(formats.PDF.render(report))), formats.HTML.render(report).decode()
    assert pdf.pages[0].extract_text().startswith("Rounds <b>&</b> #panic()")
    assert pdf.metadata.author == "Waste {{services}}" and pdf.pages[0].images[0].image.size == (300, 100)
    assert "<h1>Rounds &lt;b&gt;&amp;&lt;/b&gt;" in page and "<p>Waste {{services}} · " in page
    assert '<img alt="Logo" src="data:image/png;base64,iVBOR' in page


def test_a_logo_is_made_small_and_a_faulty_one_is_named():
    assert Image.open(io.BytesIO(logo_from(logo_png((3000, 500)), "wide.png"))).size == (1200, 200)
    for data in (b"", b"<svg/>", logo_png()[:60]):
        with pytest.raises(InputError, match=r"crest\.png: is not a picture"):
            logo_from(data, "crest.png")
    with pytest.raises(InputError, match="the title has 201 characters"):
        letterhead_of("x" * 201)


def test_the_hours_of_many_rounds_with_long_names_fit_their_pages():
    name = "{} Harbour side, north of the old Market"
    stops = [customer(f"s{at}", at % 9, at // 9, today_route=name.format(at) * 2) for at in range(45)]
    scenario = scenario_of(stops, [depot(open_today="yes")], [truck(capacity=100)])
    report = Report(front_of(scenario, plan_of(" ".join(stop["id"] for stop in stops))))
    pictures = docx.Document(io.BytesIO(formats.WORD.render(report))).inline_shapes
    assert 200 < max(picture.height.mm for picture in pictures) < 240  # A4 is 297 mm, less the margins
