"""The planner's own columns, as notes to print beside a stop or site."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from engine.scenario.cache import per_scenario
from engine.scenario.cells import key_of
from engine.scenario.checks import PLACES
from engine.scenario.headers import NOTE, column_for, standard_header
from engine.scenario.problems import InputError, Problem
from engine.scenario.scenario import Scenario
from engine.scenario.spelling import quoted

PLAIN = re.compile("(note|comment|remark)s?", re.IGNORECASE)  # a header that adds nothing to its text
# A city's list has many columns that no driver needs, so only these are printed unasked.
FOR_DRIVERS = re.compile(rf"(?<![a-z])({PLAIN.pattern}|access|gate|instructions?|driver|crew)(?![a-z])")


@per_scenario
def note_columns(scenario: Scenario) -> list[str]:
    """Those that hold any text, without their prefix."""
    return list(dict.fromkeys(title for title, cells in _columns(scenario) if next(cells, None)))


def usual_columns(scenario: Scenario) -> list[str]:
    return [title for title in note_columns(scenario) if FOR_DRIVERS.search(title.lower())]


def chosen_columns(scenario: Scenario, asked: Sequence[str] | None) -> list[str]:
    """Raises InputError for one that is not there. Capitals and the prefix do not matter."""
    if asked is None:
        return usual_columns(scenario)
    known, chosen = note_columns(scenario), []
    by_key = {key_of(title): title for title in known}
    for name in asked:
        if (title := name if name in known else by_key.get(key_of(_title(name)))) is None:
            there = f"it has {', '.join(map(quoted, known))}" if known else "it has none"
            raise InputError(Problem(f"the scenario has no column of notes called {quoted(name)}; {there}"))
        chosen.append(title)
    return list(dict.fromkeys(chosen))


def notes_by_place(scenario: Scenario, columns: Sequence[str]) -> dict[str, list[str]]:
    notes = defaultdict(list)
    own = (one for one in _columns(scenario) if one[0] in columns)
    for title, cells in sorted(own, key=lambda one: columns.index(one[0])):
        for place, text in cells:
            notes[place].append(text if PLAIN.fullmatch(title) else f"{title.replace('_', ' ')}: {text}")
    return dict(notes)


def _columns(scenario: Scenario) -> Iterator[tuple[str, Iterator[tuple[str, str]]]]:
    """Each with the id and text of its filled cells."""
    for name in PLACES:
        table = scenario.draft.table(name)
        headers = list(map(standard_header, table.columns))
        for at, header in enumerate(headers if "id" in headers else ()):
            if header and not column_for(name, header):
                yield _title(header), _filled(table.rows, headers.index("id"), at, scenario)


def _filled(
    rows: Sequence[Sequence[str]], id_at: int, at: int, scenario: Scenario
) -> Iterator[tuple[str, str]]:
    for row in rows:
        if (text := row[at].strip()) and (place := row[id_at].strip()) in scenario.place_by_id:
            yield place, text


def _title(header: str) -> str:
    return standard_header(header).removeprefix(NOTE) or "note"
