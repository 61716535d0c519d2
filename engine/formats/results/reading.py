"""Reading a result, without its scenario."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from engine.formats.results import flow_rows
from engine.formats.results.fields import Fields
from engine.formats.results.writing import FORMAT
from engine.formats.sheets.decoding import guess_encoding
from engine.formats.sheets.nesting import check_json
from engine.options.rules import RULES
from engine.options.search import Options
from engine.plan.findings import Proof
from engine.plan.front import Origin
from engine.plan.plan import Haul, Plan, Route, Visit
from engine.scenario.cells import key_of
from engine.scenario.columns import Kind, columns_of
from engine.scenario.problems import InputError, Problem
from engine.scenario.settings_reader import GROUPS

HAND_EDIT_NOTE = "This plan was edited by hand."  # the only mark of one, before the field `origin`


@dataclass(frozen=True)
class StoredPlan:
    plan: Plan
    values: Mapping[str, float]  # as the file claims them
    proof: Proof | None = None


@dataclass(frozen=True, kw_only=True)
class Result:
    source: str
    plans: tuple[StoredPlan, ...]
    nearest: StoredPlan | None
    settings: Mapping[str, Any]  # those of RUN_SETTINGS that the file settles; None is a default
    study: str  # this and the fingerprint are blank in a file from elsewhere
    fingerprint: str  # of the draft that was solved
    options: Options
    origin: Origin
    from_scratch: bool
    seconds: float
    generations: int
    stopped: bool
    complete: bool
    notes: tuple[str, ...]
    locked: tuple[Route, ...]


def read_result(path: Path) -> Result:
    try:
        data = Path(path).read_bytes()
    except OSError as error:
        raise InputError(Problem(f"cannot be read: {error.strerror}", str(path))) from error
    return parse_result(data, str(path), Path(path).parent)


def parse_result(data: bytes, source: str, folder: Path | None = None) -> Result:
    """`folder` is where a Parquet file of flows may lie."""
    document = _document(data, source)
    version = document.whole("format", 1)
    if version > FORMAT:
        message = f"has format {version}, which is newer than this Wasteplan reads (format {FORMAT})"
        raise document.fault("", f"{message}; update Wasteplan to open it")
    if version < 1:
        raise document.fault("format", f"{version} is not a known format")
    listed = document.each("plans", "plan", needed=True)
    stored = [
        _plan(one, version)
        for one in (*listed, *([document.group("nearest")] if document.has("nearest") else []))
    ]
    if document.has("parquet"):
        flows = flow_rows.from_parquet(document.group("parquet"), folder, len(stored))
        stored = [
            replace(one, plan=replace(one.plan, flows=rows)) for one, rows in zip(stored, flows, strict=True)
        ]
    return Result(
        source=source,
        plans=tuple(stored[: len(listed)]),
        nearest=stored[-1] if document.has("nearest") else None,
        settings=_settings(document),
        study=document.group("scenario").text("study", ""),
        fingerprint=document.group("scenario").text("fingerprint", ""),
        options=_options(document.group("options")),
        origin=_origin(document),
        from_scratch=document.flag("from_scratch"),
        seconds=document.number("seconds", 0.0),
        generations=document.whole("generations", 0),
        stopped=document.flag("stopped"),
        complete=document.flag("complete"),
        notes=document.texts("notes"),
        locked=_routes(document, "locked", version),
    )


def parse_options(text: str, source: str) -> Options:
    """From JSON, as a result's field `options` has them."""
    try:
        return _options(Fields(json.loads(text), source))
    except (ValueError, RecursionError) as error:
        raise InputError(Problem("is not JSON text", source)) from error


def _document(data: bytes, source: str) -> Fields:
    if not data.strip():
        raise InputError(Problem("is empty", source))
    check_json(source, data.decode(json.detect_encoding(data), "replace"))
    try:
        try:
            content = json.loads(data)
        except UnicodeDecodeError:
            content = json.loads(data.decode(guess_encoding(data)))  # as saved again by an older editor
    except json.JSONDecodeError as error:
        message = f"is not a result file, or is damaged: {error.msg} (character {error.colno} of the row)"
        raise InputError(Problem(message, source, error.lineno)) from error
    except ValueError as error:
        raise InputError(
            Problem("is not a result file, or is damaged: it is not JSON text", source)
        ) from error
    if not isinstance(content, dict) or not {"format", "plans"} & content.keys():
        raise InputError(Problem("is not a result file: it has no plans", source))
    return Fields(content, source)


def _origin(document: Fields) -> Origin:
    """As recorded, or else as far as the other fields show it. One that a later release adds is unknown."""
    if document.has("origin"):
        return next((one for one in Origin if one == document.text("origin")), Origin.UNKNOWN)
    if HAND_EDIT_NOTE in document.texts("notes"):
        return Origin.HAND_EDIT
    if not (document.has("options") and (document.number("seconds", 0) or document.whole("generations", 0))):
        return Origin.UNKNOWN
    return Origin.RULE if document.group("options").text("method", "") in RULES else Origin.SEARCH


def _settings(document: Fields) -> dict[str, Any]:
    settings: dict[str, Any] = {}
    if objectives := document.texts("objectives"):
        settings["objectives"] = list(objectives)
    for name, record in GROUPS.items():
        group = document.group("settings").group(name)
        members = [column.header for column in columns_of(record) if group.has(column.header)]
        if members:
            settings[name] = {member: group.number(member) for member in members}
    given = document.group("settings")
    for name, read in (("rounds", given.text), ("max_changed", given.number)):
        # Wasteplan leaves out only what it did not use. A file from elsewhere is held to the scenario's.
        if given.has(name) or document.has("wasteplan"):
            settings[name] = read(name) if given.has(name) else None
    return settings


def _options(group: Fields) -> Options:
    """An option that a later release has added is passed over."""
    readers: dict[Kind, Callable[[str], Any]] = {
        Kind.NUMBER: group.number,
        Kind.WHOLE: group.whole,
        Kind.YES_NO: group.flag,
    }
    given: dict[str, Any] = {}
    for column in columns_of(Options):
        if group.has(column.field):
            if isinstance(column.default, tuple):
                given[column.field] = group.numbers(column.field)
            else:
                given[column.field] = readers.get(column.kind, group.text)(column.field)
    try:
        return Options(**given)
    except InputError as error:
        raise InputError(
            replace(one, source=group.source, column="options") for one in error.problems
        ) from error


def _routes(fields: Fields, name: str, version: int) -> tuple[Route, ...]:
    return tuple(_route(one, version) for one in fields.each(name, "route"))


def _route(fields: Fields, version: int) -> Route:
    name = fields.text("round", "")
    # The audit judges it.
    day = fields.whole("day", signed=True) if version > 1 and fields.has("day") else None
    return Route(
        fields.text("vehicle"),
        fields.text("base"),
        _visits(fields),
        None if fields.has("automatic_day") and day == fields.whole("automatic_day") else day,
        None if name in ("", fields.text("automatic_round", "")) else name,
        fields.text("renamed_from", "") or None,
    )


def _plan(fields: Fields, version: int) -> StoredPlan:
    hauls = tuple(
        Haul(haul.text("vehicle"), haul.text("plant"), _visits(haul), haul.whole("times", 1))
        for haul in fields.each("hauls", "haul")
    )
    values = fields.group("values")
    # The sites of a routed plan follow from its routes.
    opened = () if fields.has("routes") else fields.texts("open")
    plan = Plan(_routes(fields, "routes", version), hauls, opened, flow_rows.from_json(fields))
    gap = fields.number("gap") if fields.has("gap") else None
    proof = Proof(fields.flag("proven"), gap) if fields.has("proven") else None
    return StoredPlan(plan, {name: values.number(name) for name in values.content}, proof)


def _visits(fields: Fields) -> tuple[Visit, ...]:
    visits = fields.each("visits", "visit", needed=True)
    return tuple(
        Visit(
            visit.text("id"),
            visit.flag("reversed"),
            tuple(map(key_of, visit.texts("wastes"))),
            visit.number("share", 1.0),
        )
        for visit in visits
    )
