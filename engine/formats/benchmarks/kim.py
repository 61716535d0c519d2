"""Kim, Kim and Sahoo's waste collection, with landfill trips, windows and lunch. Lengths are miles."""

from typing import Any

from engine.formats.benchmarks.source import LOAD, Source, is_number
from engine.scenario.clock import DAY, clock_text
from engine.scenario.draft import Draft
from engine.scenario.from_rows import draft_of

FEET_A_MILE = 5280
DEPOT, STOP, LANDFILL = 0, 1, 2


def is_kim(source: Source) -> bool:
    lines = [line for _, line in source.lines[:6]]
    return len(lines) == 6 and is_number(lines[0].split()[0]) and lines[5].lower().startswith("stop_id")


def read_kim(source: Source) -> Draft:
    capacity, daily_load, daily_stops, lunch_seconds, speed = (
        source.number(line.split("//")[0].strip(), row) for row, line in source.lines[:5]
    )
    places: dict[float, list[dict[str, Any]]] = {DEPOT: [], STOP: [], LANDFILL: []}
    for row, line in source.lines[6:]:
        figures = [source.number(word, row) for word in line.split()]
        if len(figures) != 8 or figures[7] not in places:
            raise source.error("a stop has eight numbers, of which the last is 0, 1 or 2", row)
        _, x, y, earliest, latest, seconds, load, kind = figures
        place = {"x": x / FEET_A_MILE, "y": y / FEET_A_MILE, **_window(earliest, latest)}
        if kind == STOP:
            place |= {LOAD: load, "service_min": seconds / 60}
        elif kind == LANDFILL:
            place |= {"role": "disposal", "status": "required", "unload_min": seconds / 60}
        else:
            place |= {"role": "depot", "status": "required"}
        places[kind].append(place)

    def numbered(letter: str, kind: int) -> list[dict[str, Any]]:
        return [{"id": f"{letter}{number}", **place} for number, place in enumerate(places[kind], 1)]

    truck = {"capacity": capacity, "max_tonnes": daily_load, "max_stops": daily_stops, "speed_kmh": speed}
    lunch = {"break_min": lunch_seconds / 60, "break_from": "11:00", "break_to": "12:00"}
    return draft_of(
        source.settings(metric="manhattan"),
        customers=numbered("C", STOP),
        sites=numbered("D", DEPOT) + numbered("T", LANDFILL),
        vehicles=[{"id": "truck", **truck, **lunch, "cost_per_km": 1}],
    )


def _window(earliest: float, latest: float) -> dict[str, str]:
    # A few files write times such as 0875; those minutes carry over into the next hour.
    opens, closes = (hhmm // 100 * 60 + hhmm % 100 for hhmm in (earliest, latest))
    if closes - opens >= DAY:
        return {"opens": "", "closes": ""}
    return {"opens": clock_text(opens), "closes": clock_text(closes)}
