"""A report as one HTML file that needs no internet: the charts' library and the data are inside it."""

import json
from base64 import b64encode
from collections.abc import Mapping, Sequence
from html import escape
from pathlib import Path
from typing import Any

import numpy as np
from plotly.offline import get_plotlyjs

from engine.analysis.differences import headline
from engine.analysis.passes import main_pass, stops_served
from engine.analysis.territories import reads_as_areas
from engine.analysis.yearly import TOTALS, yearly
from engine.listings.calendar import in_order_of_days
from engine.listings.tables import unit_in
from engine.plan.findings import AuditedPlan
from engine.plan.rounding import rounded_words
from engine.plan.wording import in_reading_order, round_title
from engine.reports import label_placement, palette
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
    Side,
    Tiles,
    Week,
)
from engine.reports.documents.council_report import council_report
from engine.reports.documents.hours_table import Cell, HoursTable, hours_table
from engine.reports.documents.map_shapes import Points, ShapeBuilder, joined
from engine.reports.documents.side_by_side import yearly_field
from engine.reports.report import Report
from engine.scenario.records import Stop

HERE = Path(__file__).parent
MOST_MAPPED_STOPS = 100_000  # over all plans; beyond it, only the alternatives have maps
MOST_DOTS = 5000
MOST_PLACES = 40
# Nothing outside the file may be fetched, whatever a name holds.
POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"
SHORT = 12  # letters; a column of such cells is not wrapped


def html_bytes(report: Report) -> bytes:
    document = council_report(report)
    maps = [block for block in document.blocks if isinstance(block, RoundMaps) and not block.is_small]
    sides = [side for block in maps for side in block.sides]
    builder = ShapeBuilder(report.scenario)
    keys = {id(side): _key(report, side, at) for at, side in enumerate(sides)}
    data = json.dumps(_data(report, builder, sides), separators=(",", ":"), allow_nan=False).replace(
        "<", "\\u003c"
    )
    page = [
        '<!doctype html><html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}"><link rel="icon" href="data:,">',
        _tag("title", document.title),
        f"<style>{(HERE / 'web_page.css').read_text(encoding='utf-8')}</style></head><body>",
        f"{_header(report, document)}<main>",
        *(_block(block, builder, keys) for block in document.blocks),
        f'</main><script type="application/json" id="data">{data}</script>',
        f"<script>{get_plotlyjs()}</script>",
        f"<script>{label_placement.SCRIPT.read_text(encoding='utf-8')}</script>",
        f"<script>{(HERE / 'web_page.js').read_text(encoding='utf-8')}</script></body></html>",
    ]
    return "\n".join(page).encode()


def _tag(name: str, text: str, style: str = "") -> str:
    content = escape(in_reading_order(text))
    return f'<{name} class="{style}">{content}</{name}>' if style else f"<{name}>{content}</{name}>"


def _header(report: Report, document: Document) -> str:
    words = _tag("h1", document.title) + _tag("p", document.subtitle) + _tag("p", report.byline)
    logo = b64encode(report.letterhead.logo).decode()
    picture = f'<img alt="Logo" src="data:image/png;base64,{logo}">' if logo else ""
    return f"<header><div>{words}</div>{picture}</header>"


def _block(block: Block | Chart, builder: ShapeBuilder, keys: Mapping[int, str]) -> str:
    """`keys` say where the page's data has each side's map, by the side's identity."""
    match block:
        case Heading():
            return _tag(f"h{block.level + 1}", block.text)
        case Paragraph():
            return _tag("p", block.text, "aside" if block.is_aside else "lead" * block.is_lead)
        case Bullets():
            return f"<ul>{''.join(_tag('li', line) for line in block.lines)}</ul>"
        case Tiles():
            tiles = (f"<div>{_tag('dt', label)}{_tag('dd', value)}</div>" for label, value in block.tiles)
            return f'<dl class="tiles">{"".join(tiles)}</dl>'
        case Grid():
            return _grid(block)
        case FrontChart():
            caption = _tag("figcaption", f"{block.caption} Click one to see it on the map.")
            return (
                f'<figure><div id="front"></div>{caption}</figure><div id="explorer">'
                '<label>Show <select id="plan"></select></label>'
                '<p id="difference"></p><div id="map"></div></div>'
            )
        case RoundMaps(is_small=True) | Chart():  # the explorer shows the alternatives
            return ""
        case RoundMaps():
            close = builder.around_stops(block.sides, block.as_areas and not block.sites_differ)
            box = [close.min(axis=0).tolist(), close.max(axis=0).tolist()] if len(close) else None
            look = " data-moves" * block.marks_moves + (f' data-close="{box}"' if box else "")
            figures = (
                f"<figure>{_tag('figcaption', side.caption)}"
                f'<div class="map" data-plan="{keys[id(side)]}"{look}></div></figure>'
                for side in block.sides
            )
            click = " Click a round's name for its route." * block.as_areas
            how = _tag("p", f"Drag to move; double-click to reset.{click}", "aside")
            return f'<div class="sides">{"".join(figures)}</div>{how}'
        case Hours():
            return _hours(hours_table(block))
        case Week():
            return _week(block)


def _key(report: Report, side: Side, place: int) -> str:
    """The report's own plan is in the page's data already."""
    return str(report.index) if side.plan is report.plan and side.pass_name is None else f"side{place}"


def _week(week: Week) -> str:
    def cell(lines: Sequence[str]) -> str:
        return f"<td>{''.join(_tag('div', line) for line in lines)}</td>"

    head = "".join(_tag("th", day) for day in ("", *week.days))
    body = "".join(f"<tr>{_tag('td', truck)}{''.join(map(cell, cells))}</tr>" for truck, cells in week.rows)
    return f'<div class="table"><table class="week"><thead><tr>{head}</thead><tbody>{body}</table></div>'


def _hours(table: HoursTable) -> str:
    def bar(cell: Cell) -> str:
        marks = {"mean": cell.mean, "shift": cell.shift}
        lines = "".join(f'<i class="{name}" style="left:{at:.2%}"></i>' for name, at in marks.items() if at)
        filled = f'<b style="width:{cell.length:.2%};background:{cell.colour}"></b>'
        return f'<td class="bar"><div>{filled}{lines}</div></td>{_tag("td", cell.hours, "number")}'

    head = "".join(f'<th colspan="2">{escape(title)}</th>' for title in table.header)
    body = "".join(f"<tr>{_tag('td', name)}{''.join(map(bar, cells))}</tr>" for name, cells in table.rows)
    note = _tag("p", table.note, "aside")
    columns = '<col class="names">' + '<col><col class="figures">' * len(table.header)
    return f'<table class="hours">{columns}<thead><tr><th></th>{head}</thead><tbody>{body}</table>{note}'


def _grid(grid: Grid) -> str:
    kinds = [
        "number" if numeric else "short" if all(len(cells[at]) <= SHORT for cells in grid.rows) else ""
        for at, numeric in enumerate(grid.numeric)
    ]

    def row(tag: str, cells: Any, marked: bool = False) -> str:
        styles = (
            f"{kind} {'marked' if marked or at == grid.marked_column else ''}".strip()
            for at, kind in enumerate(kinds)
        )
        return (
            f"<tr>{''.join(_tag(tag, cell, style) for cell, style in zip(cells, styles, strict=True))}</tr>"
        )

    head = f"<thead>{row('th', grid.header)}</thead>" if grid.header else ""
    body = "".join(row("td", cells, at in grid.marked_rows) for at, cells in enumerate(grid.rows))
    return f'<div class="table"><table>{head}<tbody>{body}</tbody></table></div>'


def _data(report: Report, builder: ShapeBuilder, sides: Sequence[Side]) -> dict[str, Any]:
    scenario, plans = report.scenario, report.front.plans
    currency, objectives = scenario.settings.currency, report.front.objectives
    fields = [yearly_field(name) for name in objectives]
    maps_all = len(plans) * len(scenario.stops) <= MOST_MAPPED_STOPS
    dotted = scenario.stops if len(scenario.stops) <= MOST_DOTS else ()
    described, as_areas = [], reads_as_areas(report.audit)
    for index, plan in enumerate(plans):
        own = yearly(scenario, plan.audit).values
        values = [
            rounded_words(own[one.key], unit_in(one.unit, currency)) + " a year" * (one.key in TOTALS)
            for one in fields
        ]
        note = f" ({report.notes[index].lower()})" if index in report.notes else ""
        difference = f"Against plan {report.index + 1}, it {headline(scenario, plan.audit, report.audit)}."
        entry: dict[str, Any] = {
            "label": f"Plan {index + 1}{note}: {'; '.join(values)}",
            "values": [own[name] for name in objectives],
            "difference": "This is the recommended plan."
            if index == report.index
            else in_reading_order(difference),
        }
        if maps_all or index in report.alternatives:
            entry |= _mapped(builder, plan, dotted, as_areas)
        described.append(entry)
    return {
        "recommended": report.index,
        **{
            key: _mapped(builder.of(side.scenario), side.plan, dotted, as_areas, side.pass_name)
            for at, side in enumerate(sides)
            if not (key := _key(report, side, at)).isdecimal()
        },
        "places": [place._asdict() for place in builder.place_names[:MOST_PLACES]],
        "moves": [move._asdict() for move in builder.moves(report.plan)],
        "axes": [field.title(currency) for field in fields],
        "plans": described,
        "streets": _coordinates(np.vstack([builder.streets, builder.districts])),
        "stops": {
            **_coordinates(builder.stops[: len(dotted)]),
            "names": [stop.name or stop.id for stop in dotted],
        },
        "colours": {**palette.ROLES, "plan": palette.BLUE, "chosen": palette.CHOSEN, "muted": palette.MUTED},
    }


def _mapped(
    builder: ShapeBuilder,
    plan: AuditedPlan,
    dotted: Sequence[Stop],
    as_areas: bool,
    pass_name: str | None = None,
) -> dict[str, Any]:
    scenario, routes = builder.scenario, plan.audit.routes
    shown = main_pass(scenario) if pass_name is None else pass_name
    serving = {
        stop: at
        for at in in_order_of_days(plan.audit, range(len(routes)))[::-1]  # so that a stop's first round stays
        for stop in stops_served(scenario, routes[at], shown)
    }
    return {
        "routes": [{"round": route.round, "title": round_title(route.round)} for route in routes],
        "serving": [serving.get(stop.id) for stop in dotted],
        "markers": [
            {**marker._asdict(), "name": label_placement.label_lines(marker.name)}
            for marker in builder.markers(plan)
        ],
        "lines": [
            {**_coordinates(joined(line.pieces)), **line._replace(pieces=[])._asdict()}
            for line in builder.lines(plan, pass_name=pass_name)
        ],
        "areas": [
            {
                **_coordinates(joined(area.rings)),
                "round": area.name,
                "name": label_placement.label_lines(area.name),
                "label": area.label,
                "colour": area.colour,
                "points": np.column_stack([area.label_points, area.rooms]).round(4).tolist(),
                "ties": _coordinates(joined(area.ties)),
            }
            for area in (builder.areas(plan, pass_name) if as_areas else ())
        ],
    }


def _coordinates(points: Points) -> dict[str, list[float | None]]:
    """To the metre, with null for a gap in a line."""
    x, y = np.where(np.isnan(points), None, points.round(3)).T.tolist()  # type: ignore[call-overload]
    return {"x": x, "y": y}
