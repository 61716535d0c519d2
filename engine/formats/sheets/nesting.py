"""How deeply a file or a shape may be nested. Parsers recurse, and GEOS has no limit but a crash."""

import re
import struct
from xml.parsers import expat

import numpy as np

from engine.scenario.problems import InputError, Problem

MOST_LEVELS = 100
TOO_DEEP = f"is nested too deeply: the limit is {MOST_LEVELS} levels"

_JSON_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_TOML_WORDS = re.compile(
    r'''#[^\n]*|"""(?:[^"\\]++|\\.|"(?!""))*+"{0,5}|"(?:[^"\\\n]++|\\.)*+"?'''
    r"""|'''(?:[^']++|'(?!''))*+'{0,5}|'[^'\n]*+'?""",
    re.DOTALL,
)
_DOTTED_KEY = re.compile(rf"(?:\.[\w \t-]*+){{{MOST_LEVELS}}}")
_STEPS = np.zeros(256, np.int8)
_STEPS[list(b"([{")], _STEPS[list(b")]}")] = 1, -1
_NOT_BRACKETS = bytes(set(range(256)) - set(b"()[]{}\n"))


def check_json(source: str, text: str) -> None:
    _refuse(source, too_deep_line(_JSON_STRING.sub("", text)))


def check_toml(source: str, text: str) -> None:
    bare = _TOML_WORDS.sub(lambda found: "\n" * found[0].count("\n"), text)
    dotted = _DOTTED_KEY.search(bare)
    _refuse(source, bare.count("\n", 0, dotted.start()) + 1 if dotted else too_deep_line(bare))


def check_xml(source: str, text: str) -> None:
    """Raises ExpatError for what is not XML."""
    parser, depth = expat.ParserCreate(), 0

    def step(levels: int) -> None:
        nonlocal depth
        depth += levels
        if depth > MOST_LEVELS:
            _refuse(source, parser.CurrentLineNumber)

    parser.StartElementHandler = lambda _name, _attributes: step(1)
    parser.EndElementHandler = lambda _name: step(-1)
    parser.Parse(text, True)


def is_json_too_deep(text: str) -> bool:
    return too_deep_line(_JSON_STRING.sub("", text)) is not None


def too_deep_line(text: str) -> int | None:
    """The line on which more brackets are open than the limit allows."""
    marks = text.encode("ascii", "ignore").translate(None, _NOT_BRACKETS)
    if len(marks) <= MOST_LEVELS:
        return None
    is_deep = _STEPS[np.frombuffer(marks, np.uint8)].cumsum(dtype=np.int32) > MOST_LEVELS
    return marks.count(b"\n", 0, int(is_deep.argmax())) + 1 if is_deep.any() else None


def is_wkb_too_deep(data: bytes) -> bool:
    """Steps from header to header, as GEOS does, for the ISO and the PostGIS kind."""
    at, order, unread = 0, "<", [1]  # the members still to come of each open collection
    try:
        while unread:
            if not unread[-1]:
                unread.pop()
                continue
            unread[-1] -= 1
            order = {0: ">", 1: "<"}.get(data[at], order)
            (code,) = struct.unpack_from(f"{order}I", data, at + 1)
            iso, kind = divmod(code & 0xFFFF, 1000)
            has_z, has_m = bool(code >> 31) or iso in (1, 3), bool(code >> 30 & 1) or iso in (2, 3)
            point = 8 * (2 + has_z + has_m)
            at += 9 if code >> 29 & 1 else 5  # with an SRID, or without
            if kind == 1:
                at += point
                continue
            (count,) = struct.unpack_from(f"{order}I", data, at)
            at += 4
            if kind in (2, 8):  # a line, straight or curved
                at += count * point
            elif kind == 3:
                for _ in range(count):
                    at += 4 + point * struct.unpack_from(f"{order}I", data, at)[0]
            elif len(unread) > MOST_LEVELS:
                return True
            else:
                unread.append(count)
    except (IndexError, struct.error):
        pass  # it is cut short, and GEOS stops there too
    return False


def _refuse(source: str, line: int | None) -> None:
    if line is not None:
        raise InputError(Problem(TOO_DEEP, source, line))
