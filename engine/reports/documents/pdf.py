"""Documents as PDF, and their pictures by themselves."""

from collections.abc import Iterator, Sequence
from math import ceil
from pathlib import Path
from typing import Any

from engine.reports.documents.blocks import Block, Chart, FrontChart, Hours, RoundMaps
from engine.reports.documents.council_report import council_report
from engine.reports.documents.front_chart import front_chart
from engine.reports.documents.hours_table import hours_table
from engine.reports.documents.map_shapes import ShapeBuilder
from engine.reports.documents.maps import Picture, round_maps
from engine.reports.documents.typesetting import compile_pdf, compile_pngs
from engine.reports.report import Report

TEMPLATE = Path(__file__).with_name("template.typ")
DRAWINGS = Path(__file__).with_name("drawings.typ")
LOOSE = Path(__file__).with_name("loose_drawings.typ")
BARS_A_PICTURE = 50  # as many as fit on a page


def report_bytes(report: Report) -> bytes:
    return typeset(report, *council_report(report))


def typeset(report: Report, title: str, subtitle: str, parts: Sequence[Block | Chart]) -> bytes:
    blocks, files = _content(report, parts)
    if logo := report.letterhead.logo:
        files["logo.png"] = logo
    head = {"title": title, "subtitle": subtitle, "byline": report.byline, "author": report.letterhead.author}
    return compile_pdf(TEMPLATE, {**head, "has_logo": bool(logo), "blocks": blocks}, files)


def drawings(report: Report, parts: Sequence[Block | Chart]) -> list[list[Picture]]:
    """For each block, what the PDF draws of it, as PNG."""
    blocks, files = _content(report, parts)
    for block in blocks:
        if block["kind"] == "Hours":
            count = len(block["rows"])
            each = ceil(count / ceil(count / BARS_A_PICTURE))
            block["pictures"] = [
                {"hours": {**block, "pictures": (), "rows": rows, "note": ""}, "caption": "", "is_wide": True}
                for first in range(0, count, each)
                for rows in [block["rows"][first : first + each]]
            ]
    pages = iter(
        compile_pngs(LOOSE, {"pictures": [one for block in blocks for one in block["pictures"]]}, files)
    )
    return [
        [Picture(next(pages), one["caption"], is_wide=one["is_wide"]) for one in block["pictures"]]
        for block in blocks
    ]


def _content(report: Report, parts: Sequence[Block | Chart]) -> tuple[list[dict[str, Any]], dict[str, bytes]]:
    builder, blocks, files = ShapeBuilder(report.scenario), [], {DRAWINGS.name: DRAWINGS.read_bytes()}
    for number, block in enumerate(parts):
        shown = []
        for place, picture in enumerate(_pictures(report, builder, block)):
            files[file := f"{number}-{place}.svg"] = picture.image
            shown.append({**picture._asdict(), "image": file})
        blocks.append({"kind": type(block).__name__, **_fields(block), "pictures": shown})
    return blocks, files


def _pictures(report: Report, builder: ShapeBuilder, block: Block | Chart) -> Iterator[Picture]:
    if isinstance(block, FrontChart):
        currency = report.scenario.settings.currency
        yield Picture(front_chart(report), block.caption + (f" Costs are in {currency}." if currency else ""))
    elif isinstance(block, Chart):
        yield Picture(block.svg, block.caption)
    elif isinstance(block, RoundMaps):
        yield from round_maps(builder, block)


def _fields(block: Block | Chart) -> dict[str, Any]:
    if isinstance(block, Hours):
        return hours_table(block)._asdict()
    return {} if isinstance(block, RoundMaps | Chart) else block._asdict()
