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
from engine.reports.documents.word import _picture
from engine.reports.report import Report, Variant
from engine.scenario.problems import InputError
from tests.support import fortnight
from tests.support.office import converted
from tests.support.reported import NAMES, along_the_equator, logo_png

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


def test_a_picture_that_is_taller_than_a_page_is_made_smaller():
    Image.new("RGB", (100, 200)).save(png := io.BytesIO(), "PNG")
    shape = _picture(docx.Document().add_paragraph(), png.getvalue(), "Hours", width=170)
    assert shape.height.mm < 297 - 2 * 20  # A4, less its margins
    assert shape.height.mm == pytest.approx(2 * shape.width.mm)
