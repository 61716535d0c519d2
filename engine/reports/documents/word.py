"""Documents as .docx. Text and tables can be edited; maps and charts are the PDF's, as pictures."""

import io
import re
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from itertools import groupby
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from engine.plan.wording import RIGHT_TO_LEFT_LETTERS, shortened
from engine.reports import palette
from engine.reports.documents.blocks import (
    Block,
    Bullets,
    Chart,
    Document,
    FrontChart,
    Grid,
    Heading,
    Hours,
    Paragraph,
    RoundMaps,
    Tiles,
    Week,
)
from engine.reports.documents.canvas import INK, RULE
from engine.reports.documents.council_report import council_report
from engine.reports.documents.hours_table import hours_table
from engine.reports.documents.maps import Picture
from engine.reports.documents.pdf import drawings
from engine.reports.documents.typesetting import printable
from engine.reports.report import Report

WIDTH = 170  # mm between the margins of A4
TALLEST = 225  # mm of a picture, which then fits on a page under two headings
LOGO = (45, 18)  # mm, at the most
FONT, MUTED, SHADE = "Calibri", "#5B6770", "#EEF4F8"
KEPT_TOGETHER = 14  # rows of a table that no page break parts
MANY_COLUMNS = 10  # which get smaller letters
LONGEST_PROPERTY = 255
UNIT = re.compile(r"\(.*\)$")  # in a column's title
# Without a mark on their run, Word sets the words of a Persian name from left to right.
RIGHT_TO_LEFT = re.compile(f"([{RIGHT_TO_LEFT_LETTERS}](?:[ \u200c]*[{RIGHT_TO_LEFT_LETTERS}])*)")
# By name: the size in points, the colour, whether it is bold, and the points of space before and after.
STYLES = {
    "Normal": (10.5, INK, False, 0, 6),
    "Title": (22, INK, True, 0, 2),
    "Subtitle": (11, MUTED, False, 0, 2),
    "Heading 1": (15, palette.BLUE, True, 16, 5),
    "Heading 2": (12, INK, True, 12, 4),
    "List Bullet": (10.5, INK, False, 0, 3),
    "Caption": (9, INK, True, 6, 2),
    "Footer": (8.5, MUTED, False, 0, 0),
    "Lead": (11, INK, False, 0, 8),
    "Note": (8.5, MUTED, False, 4, 6),
    "Key figure": (12, INK, True, 0, 5),
    "Table text": (8.5, INK, False, 2, 2),
    "Table heading": (8.5, INK, True, 2, 2),
    "Small table text": (7.5, INK, False, 2, 2),
    "Small table heading": (7.5, INK, True, 2, 2),
    "Spacer": (4, INK, False, 0, 0),
}


def report_bytes(report: Report) -> bytes:
    return word_bytes(report, council_report(report))


def word_bytes(report: Report, document: Document) -> bytes:
    writer = Writer()
    writer.head(report, document)
    blocks = document.blocks
    for block, following, pictures in zip(blocks, [*blocks[1:], None], drawings(report, blocks), strict=True):
        writer.block(block, pictures, isinstance(following, Grid | FrontChart | RoundMaps))
    writer.file.save(written := io.BytesIO())
    return written.getvalue()


class Writer:
    def __init__(self) -> None:
        self.file: Any = docx.Document()
        self.styles = {name: self._style(name, *look) for name, look in STYLES.items()}
        for setting in self.file.settings.element.xpath("//w:compatSetting[@w:name='compatibilityMode']"):
            setting.set(qn("w:val"), "15")  # or Word opens it as a file of an old version
        page = self.file.sections[0]
        page.page_width, page.page_height = Mm(210), Mm(297)
        page.left_margin = page.right_margin = page.bottom_margin = Mm(20)
        page.top_margin, page.footer_distance = Mm(18), Mm(10)

    def _style(self, name: str, size: float, colour: str, is_bold: bool, before: int, after: int) -> str:
        """Its id."""
        styles = self.file.styles
        style = styles[name] if name in styles else styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        # The library's template has fonts, rules and tabs of its own.
        for own in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:tabs | w:pPr/w:contextualSpacing"):
            own.getparent().remove(own)
        font, spacing = style.font, style.paragraph_format
        font.name, font.size, font.bold, font.color.rgb = (
            FONT,
            Pt(size),
            is_bold,
            RGBColor.from_string(colour[1:]),
        )
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1.0
        return str(style.style_id)

    def head(self, report: Report, document: Document) -> None:
        about, letterhead = self.file.core_properties, report.letterhead
        about.title = shortened(printable(document.title), LONGEST_PROPERTY)
        about.author = about.last_modified_by = shortened(printable(letterhead.author), LONGEST_PROPERTY)
        about.comments, about.created, about.modified = "", datetime.now(UTC), datetime.now(UTC)
        table = self._table([WIDTH - LOGO[0], LOGO[0]] if letterhead.logo else [WIDTH], padding=0)
        cells = table.add_row().cells
        self._fill(cells[0], [document.title, document.subtitle, report.byline], "Title", "Subtitle")
        if letterhead.logo:
            cells[1].paragraphs[0].alignment = WD_ALIGN_PARAGRAPH.RIGHT
            logo = _picture(cells[1].paragraphs[0], letterhead.logo, "Logo", LOGO[0])
            if logo.height > Mm(LOGO[1]):
                logo.width, logo.height = max(logo.width * Mm(LOGO[1]) // logo.height, 1), Mm(LOGO[1])
        for cell in cells:
            _decorate(cell, rule=palette.BLUE)
        foot = self._write(
            self.file.sections[0].footer.paragraphs[0], shortened(document.title, 100), "Footer"
        )
        foot.paragraph_format.tab_stops.add_tab_stop(Mm(WIDTH), WD_TAB_ALIGNMENT.RIGHT)
        for before, field in (("\t", "PAGE"), (" / ", "NUMPAGES")):
            foot.add_run(before)
            foot._p.append(_element("w:fldSimple", instr=field))

    def block(self, block: Block | Chart, pictures: Sequence[Picture], introduces: bool) -> None:
        match block:
            case Heading():
                self._paragraph(block.text, f"Heading {block.level}")
            case Paragraph(is_aside=True):
                self._paragraph(block.text, "Note")
            case Paragraph():
                paragraph = self._paragraph(block.text, "Lead" if block.is_lead else "Normal")
                paragraph.paragraph_format.keep_with_next = introduces or None
            case Bullets():
                for line in block.lines:
                    self._paragraph(line, "List Bullet")
            case Tiles():
                self._tiles(block)
            case Grid():
                self._grid(block)
            case Week():
                self._week(block)
            case Hours():
                table = hours_table(block)
                for picture in pictures:
                    _picture(self._paragraph("", "Normal"), picture.image, "; ".join(table.header), WIDTH)
                self._paragraph(table.note, "Note")
            case _:
                self._pictures(pictures)

    def _tiles(self, block: Tiles) -> None:
        across = len(block.tiles) if len(block.tiles) <= 4 else 3
        table = self._table([WIDTH / across] * across)
        for first in range(0, len(block.tiles), across):
            for cell, tile in zip(table.add_row().cells, block.tiles[first:], strict=False):
                self._fill(cell, [text.replace("\u00a0", " ") for text in tile], "Note", "Key figure")
                cell.paragraphs[0].paragraph_format.space_after = 0
                _decorate(cell, is_shaded=True)
        self._paragraph("", "Spacer")

    def _grid(self, grid: Grid) -> None:
        titles = [UNIT.sub(lambda unit: unit[0].replace(" ", "\u00a0"), title) for title in grid.header]
        grid = grid._replace(header=titles)
        rows = [titles, *grid.rows] if titles else grid.rows
        is_whole = len(rows) <= KEPT_TOGETHER or grid.marked_column is not None
        style = "Small table" if len(titles) >= MANY_COLUMNS else "Table"
        table = self._table(_widths(grid))
        for at, texts in enumerate(rows, -bool(grid.header)):
            for column, (cell, text) in enumerate(zip(_row(table, at < 0), texts, strict=True)):
                self._fill(cell, [text], f"{style} {'heading' if at < 0 else 'text'}")
                _decorate(
                    cell, at in grid.marked_rows or column == grid.marked_column, INK if at < 0 else RULE
                )
                look = cell.paragraphs[0].paragraph_format
                look.alignment = WD_ALIGN_PARAGRAPH.RIGHT if grid.numeric[column] else None
                look.keep_with_next = at < 1 or (is_whole and at < len(grid.rows) - 1) or None
                cell.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.BOTTOM if at < 0 else None
        self._paragraph("", "Spacer")  # or two tables would join

    def _week(self, week: Week) -> None:
        table = self._table([WIDTH / (len(week.days) + 1)] * (len(week.days) + 1))
        for at, (truck, cells) in enumerate([("", [[day] for day in week.days]), *week.rows]):
            for cell, lines in zip(_row(table, not at), [[truck], *cells], strict=True):
                self._fill(cell, lines or [""], "Table heading", "Table text")
                _decorate(cell, at == len(week.rows), RULE if at else INK)
                for line in cell.paragraphs:
                    line.paragraph_format.space_before = 0
                    line.paragraph_format.keep_with_next = at < len(week.rows) <= KEPT_TOGETHER
        self._paragraph("", "Spacer")

    def _pictures(self, pictures: Iterable[Picture]) -> None:
        for is_wide, group in groupby(pictures, lambda picture: picture.is_wide):
            shown, across = list(group), 1 if is_wide else 2
            table = self._table([WIDTH / across] * across, padding=0)
            for first in range(0, len(shown), across):
                for cell, picture in zip(_row(table), shown[first:], strict=False):
                    self._fill(cell, [picture.caption, ""], "Caption", "Spacer")
                    _picture(cell.paragraphs[1], picture.image, picture.caption, WIDTH / across - 2)
            self._paragraph("", "Spacer")

    def _table(self, widths: Sequence[float], padding: int = 70) -> Any:
        """`padding` is in twentieths of a point."""
        table = self.file.add_table(0, len(widths))
        table.autofit = False
        for column, width in zip(table.columns, widths, strict=True):
            column.width = Mm(width)
        margins = _element("w:tblCellMar")
        margins.extend(_element(side, w=str(padding), type="dxa") for side in ("w:left", "w:right"))
        table._tbl.tblPr.insert_element_before(margins, "w:tblLook")
        return table

    def _fill(self, cell: Any, lines: Sequence[str], first_style: str, later_style: str = "") -> None:
        for at, line in enumerate(lines):
            self._write(
                cell.add_paragraph() if at else cell.paragraphs[0], line, later_style if at else first_style
            )

    def _paragraph(self, text: str, style: str) -> Any:
        return self._write(self.file.add_paragraph(), text, style)

    def _write(self, paragraph: Any, text: str, style: str) -> Any:
        paragraph._p.style = self.styles[style]  # by its name, each would search all the styles
        for at, piece in enumerate(RIGHT_TO_LEFT.split(printable(text))):
            if piece and (run := paragraph.add_run(piece)) and at % 2:
                run.font.rtl = True
        return paragraph


def _widths(grid: Grid) -> list[float]:
    """Each column gets its longest word, and the rest goes to those that have most to say."""
    count = len(grid.numeric)
    if grid.marked_column is not None:
        return [WIDTH * share / (count + 0.6) for share in (1.6, *[1] * (count - 1))]
    columns = list(zip(grid.header or [""] * count, *grid.rows, strict=True))
    longest = [max(len(word) for cell in own for word in cell.split(" ")) for own in columns]
    for most in range(22, 7, -1):  # in a crowded table long names are broken, and not short headings
        if sum(least := [min(letters, most) * 1.9 + 3 for letters in longest]) <= WIDTH:
            break
    wanted = [
        max(max(map(len, own[1:]), default=0) * 1.9 + 3 - width, 1)
        for own, width in zip(columns, least, strict=True)
    ]
    spare = WIDTH - sum(least)
    if spare <= 0:
        return [width * WIDTH / sum(least) for width in least]
    return [width + spare * more / sum(wanted) for width, more in zip(least, wanted, strict=True)]


def _row(table: Any, is_header: bool = False) -> Any:
    """The cells of a new one, which no page break parts. A header is repeated on each page."""
    row = table.add_row()
    row._tr.get_or_add_trPr().extend(map(_element, ["w:cantSplit", *["w:tblHeader"] * is_header]))
    return row.cells


def _decorate(cell: Any, is_shaded: bool = False, rule: str = "") -> None:
    look = cell._tc.get_or_add_tcPr()
    if rule:
        look.append(borders := _element("w:tcBorders"))
        borders.append(_element("w:bottom", val="single", sz="4" if rule == RULE else "8", color=rule[1:]))
    if is_shaded:
        look.append(_element("w:shd", val="clear", color="auto", fill=SHADE[1:]))


def _picture(paragraph: Any, png: bytes, description: str, width: float) -> Any:
    shape = paragraph.add_run().add_picture(io.BytesIO(png), width=Mm(width))
    if shape.height > Mm(TALLEST):
        shape.width, shape.height = shape.width * Mm(TALLEST) // shape.height, Mm(TALLEST)
    shape._inline.attrib.update(dict.fromkeys(("distT", "distB", "distL", "distR"), "0"))
    shape._inline.docPr.set("descr", printable(description))
    return shape


def _element(tag: str, **attributes: str) -> Any:
    return OxmlElement(tag, {qn(f"w:{name}"): value for name, value in attributes.items()})
