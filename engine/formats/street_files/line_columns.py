"""What the columns of a city's street layer say about each line."""

from collections import Counter
from collections.abc import Iterator, Mapping

from engine.formats.city_files.listing import GEOMETRY, Listing
from engine.formats.city_files.words import NAME, Words, folded
from engine.formats.street_files import tags as meaning
from engine.formats.street_files.osm import cells_of
from engine.formats.street_files.street_options import Choices
from engine.plan.wording import counted
from engine.scenario.cells import NO, YES, number_text
from engine.scenario.headers import column_for, standard_header
from engine.scenario.spelling import quoted

ONEWAY = Words(
    "oneway* one_way* einbahn* eenrichting* sens sentido senso trafdir traf_dir traffic_dir* travel_dir* "
    "dir_travel direction* richtung fahrtrichtung rijrichting enkelrikt* jednokier* jednosm* yksisuun*"
)
SPEED = Words("speed* maxspeed postvz geschwindigkeit tempo vitesse velocidad* velocità snelheid")
KIND = Words("kind fclass highway class road_class roadtype road_type kategorie nature")
STREET_NAME = Words("street st_name straße strasse straat rue calle rua via ulica")

ALONG = frozenset(
    ("ft", "forward", "with", "w", "positive", "in direction", "sens direct", "oneway", "one way")
)
AGAINST = frozenset(
    ("tf", "reverse", "backward", "against", "a", "negative", "in opposite direction", "sens inverse")
)
BOTH = frozenset(
    ("", "b", "both", "tw", "two way", "twoway", "both directions", "double sens", "none", "null")
)
NO_VEHICLES = frozenset(("nv", "p", "sans objet"))
# Geofabrik's shapefiles name these among the roads.
PATHS = ("footway", "path", "steps", "cycleway", "bridleway", "pedestrian", "track")
OWN_HEADERS = ("service_min", "opens", "closes", "stopping", "buildings")


class LineColumns:
    def __init__(self, listing: Listing, choices: Choices) -> None:
        self.listing, self.choices = listing, choices
        self.headers = {header.lower(): header for header in listing.columns if header != GEOMETRY}
        self.name = self.headers.get("name") or self._find(NAME) or self._find(STREET_NAME)
        self.oneway = self.headers.get("oneway") or self._find(ONEWAY)
        self.speed, self.kind = self.headers.get("speed_kmh") or self._find(SPEED), self._find(KIND)
        self.own = {
            header: standard
            for header in listing.columns
            if column_for("streets", standard := standard_header(header))
            and (standard.startswith("waste_") or standard in OWN_HEADERS)
        }
        letters = {folded(text) for text in listing.columns.get(self.oneway, ())}
        # T is "true" beside F, "against" beside B, and "two-way" beside W and A.
        self.letters = {"f": "forward", "t": "against"} if "b" in letters else {}
        self.letters |= {"t": "both"} if letters & {"w", "a"} else {}
        self.left_out: Counter[str] = Counter()
        self.unread: Counter[str] = Counter()

    def read(self, index: int) -> tuple[meaning.Passage, dict[str, str]] | None:
        """None for a line that is no street for the truck."""
        row = {header: cells[index].strip() for header, cells in self.listing.columns.items()}
        own = {standard: row[header] for header, standard in self.own.items()}
        tags = {key: row[header] for key, header in self.headers.items() if row[header]}
        if "highway" in self.headers:
            is_road = meaning.is_road(tags, self.choices)
            way = meaning.passage(tags, self.choices)
            cells = cells_of(tags, way) if is_road else {}
        else:
            is_road = not row.get(self.kind, "").lower().startswith(PATHS)
            way = self._passage(row.get(self.oneway, ""))
            cells = self._cells(row, way)
        if not is_road or way.why_not:
            self.left_out[way.why_not if is_road else "not for trucks"] += 1
            return None
        return way, cells | own

    def notes(self) -> Iterator[str]:
        if "highway" in self.headers:
            yield "The columns were read as OpenStreetMap's tags."
        else:
            used = {"names": self.name, "directions": self.oneway, "speeds": self.speed, "kinds": self.kind}
            if found := [f"{what} from {quoted(header)}" for what, header in used.items() if header]:
                yield f"Took {', '.join(found)}."
            if not self.oneway:
                yield "No column gives directions, so every street is two-way."
        if self.unread:
            values = ", ".join(quoted(text) for text, _ in self.unread.most_common(5))
            lines = counted(self.unread.total(), "line")
            yield f"{quoted(self.oneway)} has unknown values ({values}): {lines} taken as two-way."
        yield from (f"Left out as {why}: {counted(count, 'line')}." for why, count in self.left_out.items())

    def _find(self, words: Words) -> str:
        return next((header for header in self.headers.values() if words.occur_in(header)), "")

    def _cells(self, row: Mapping[str, str], way: meaning.Passage) -> dict[str, str]:
        unit = " mph" if "mph" in self.speed.lower() else ""
        speed = meaning.measure(row.get(self.speed, "").removesuffix(unit) + unit, meaning.KMH)
        return {
            "name": " ".join(row.get(self.name, "").split()),
            "kind": row.get(self.kind, ""),
            "oneway": "no" if way.forward and way.backward else "yes",
            "speed_kmh": number_text(round(speed, 1)) if speed and speed >= 1 else "",
        }

    def _passage(self, text: str) -> meaning.Passage:
        word = self.letters.get(folded(text), folded(text))
        if word in NO_VEHICLES:
            return meaning.Passage(False, False, meaning.CLOSED)
        if word in AGAINST or text.replace("−", "-") in ("-1", "-1.0"):
            return meaning.Passage(False, True)
        if word in ALONG or (word != "both" and text.lower() in YES):
            return meaning.Passage(True, False)
        if word not in BOTH and text.lower() not in NO:
            self.unread[text] += 1
        return meaning.Passage(True, True)
