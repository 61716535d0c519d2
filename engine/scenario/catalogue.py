"""Real trucks to start from. Sizes come from the sources that are named; the rest are our own estimates."""

from collections.abc import Mapping
from typing import NamedTuple

CURRENCY = "EUR"
OWN = "Wasteplan's estimate"
USABLE = 0.8  # of a battery, which ages and is never run flat


class Source(NamedTuple):
    title: str
    address: str = ""  # blank for one that we know only second-hand


ECOLLECT = Source(
    "Fleet Transport, on the 26 t Dennis Eagle eCollect",
    "https://fleet.ie/all-quiet-on-the-dennis-eagle-ecollect-front/",
)
PAYLOADS = Source(
    "Transport Engineer 2016, on 26 t refuse trucks",
    "http://www.transportengineer.org.uk/transport-engineer-features/municipal-vehicle-technology/147301/",
)
COMPACT = Source(
    "The Truck Expert, on the 18 t Dennis Eagle eCollect and its diesel twin",
    "https://www.thetruckexpert.co.uk/dennis-launches-compact-electric-refuse-vehicle/",
)
SIDE_BODY = Source(
    "Charged EVs, on the BYD 8R with an Amrep body",
    "https://chargedevs.com/newswire/idaho-waste-hauler-deploys-byd-amrep-electric-refuse-trucks",
)
SIDE_LOAD = Source(
    "Charged EVs, on the BYD 8R",
    "https://chargedevs.com/newswire/byd-introduces-class-8-electric-refuse-truck/",
)
CRANE = Source(
    "electrive 2019, on the 28 t DAF CF Electric",
    "https://www.electrive.com/2019/11/22/daf-unveils-3-axle-electric-garbage-disposal-truck/",
)
CANTER = Source(
    "Van Fleet World, on the 7.5 t Fuso eCanter and its diesel twin",
    "http://vanfleetworld.co.uk/road-test-fuso-ecanter/",
)
ACTROS = Source(
    "GreenFleet 2023, on the Mercedes-Benz eActros 600",
    "https://greenfleet.net/news/12102023/mercedes-benz-launches-eactros-600-long-haul-electric-truck",
)
PRICES = Source(
    "BBC News 2020, on Cambridge's trucks", "https://www.bbc.co.uk/news/uk-england-cambridgeshire-51197080"
)
LIFTING = Source(
    "TU Berlin's MATSim model of Berlin's waste collection",
    "https://github.com/matsim-scenarios/matsim-berlin",
)
ALL_IN = Source("FCC Austria, second-hand")


class Figure(NamedTuple):
    value: float | str
    source: Source | None = None
    reading: str = ""  # how the value follows from the source

    @property
    def basis(self) -> str:
        if self.source is None:
            return OWN
        return f"{self.reading} ({self.source.title})" if self.reading else self.source.title


class Model(NamedTuple):
    body: str
    is_electric: bool
    figures: Mapping[str, Figure]  # by the column of `vehicles`

    @property
    def name(self) -> str:
        return f"electric {self.body}" if self.is_electric else self.body

    @property
    def hauls(self) -> bool:
        return self.body == "trailer"

    def number(self, header: str) -> float:
        return float(self.figures[header].value) if header in self.figures else 0.0


Given = Figure | float | str

_DIESEL: Mapping[str, Given] = {"energy_unit": "litres", "energy_price": 1.5, "energy_co2": 3.2}
_ELECTRIC: Mapping[str, Given] = {"energy_unit": "kWh", "energy_price": 0.2, "energy_co2": 0.25}
_CREW: Mapping[str, Given] = {
    "lifetime_years": 8,
    "speed_kmh": 25,
    "max_hours": 8,
    "break_min": 30,
    "break_from": "09:30",
    "break_to": "12:00",
}


def _battery(kwh: float, source: Source) -> Figure:
    return Figure(round(kwh * USABLE), source, f"{100 * USABLE:.0f} % of {kwh:g} kWh")


def _pair(body: str, both: Mapping[str, Given], **engines: Mapping[str, Given]) -> list[Model]:
    models = []
    for is_electric, given in (
        (False, {**both, **_DIESEL, **engines["diesel"]}),
        (True, {**both, **_ELECTRIC, **engines["electric"]}),
    ):
        figures = {header: one if isinstance(one, Figure) else Figure(one) for header, one in given.items()}
        models.append(Model(body, is_electric, figures))
    return models


# Lifting is split off the all-in figures so that a day of 70 km and 15 t comes to the same.
_HEAVY_DIESEL: Mapping[str, Given] = {
    "cost_per_km": 0.45,
    "energy_per_km": Figure(0.55, ALL_IN, "0.65 litres a km all in, less lifting"),
    "energy_per_t": 0.5,
}
_HEAVY_ELECTRIC: Mapping[str, Given] = {
    "cost_per_km": 0.35,
    "energy_per_km": Figure(1.6, ALL_IN, "1.9 kWh a km all in, less lifting"),
    "energy_per_t": Figure(1.4, LIFTING),
}
_HEAVY: Mapping[str, Given] = {**_CREW, "compaction": 4, "standing_cost": 40}

_MODELS = (
    *_pair(
        "rear loader",
        {**_HEAVY, "volume_m3": Figure(19, ECOLLECT), "cost_per_hour": 75},
        diesel={
            **_HEAVY_DIESEL,
            "capacity": Figure(10, PAYLOADS, "9 to 10 t"),
            "capital_cost": Figure(215_000, PRICES, "£185,000"),
        },
        electric={
            **_HEAVY_ELECTRIC,
            "capacity": 9,
            "capital_cost": Figure(435_000, PRICES, "£375,000"),
            "energy_capacity": _battery(300, ECOLLECT),
        },
    ),
    *_pair(
        "small rear loader",
        {**_HEAVY, "capacity": Figure(4.8, COMPACT), "volume_m3": Figure(10, COMPACT), "cost_per_hour": 75},
        diesel={**_HEAVY_DIESEL, "energy_per_km": 0.42, "capital_cost": 175_000},
        electric={
            **_HEAVY_ELECTRIC,
            "energy_per_km": 1.3,
            "capital_cost": 350_000,
            "energy_capacity": _battery(180, COMPACT),
        },
    ),
    *_pair(
        "side loader",
        {**_HEAVY, "volume_m3": Figure(23.7, SIDE_BODY, "31 cubic yards"), "cost_per_hour": 42},
        diesel={**_HEAVY_DIESEL, "capacity": 10, "capital_cost": 270_000},
        electric={
            **_HEAVY_ELECTRIC,
            "capacity": Figure(9, SIDE_LOAD, "10 US tons"),
            "capital_cost": 500_000,
            "energy_capacity": _battery(295, SIDE_BODY),
        },
    ),
    *_pair(
        "crane truck",
        {**_HEAVY, "volume_m3": 22, "compaction": 3, "cost_per_hour": 42},
        diesel={**_HEAVY_DIESEL, "capacity": 10, "capital_cost": 300_000},
        electric={
            **_HEAVY_ELECTRIC,
            "capacity": 9,
            "capital_cost": 530_000,
            "energy_capacity": _battery(170, CRANE),
        },
    ),
    *_pair(
        "small tipper",
        {
            **_CREW,
            "capacity": Figure(3, CANTER, "4.5 t, less 1.5 t for the body"),
            "volume_m3": 12,
            "standing_cost": 15,
            "cost_per_hour": 50,
        },
        diesel={"cost_per_km": 0.2, "energy_per_km": 0.2, "capital_cost": 65_000},
        electric={
            "cost_per_km": 0.15,
            "energy_per_km": Figure(0.8, CANTER, "83 kWh for 100 km"),
            "capital_cost": 120_000,
            "energy_capacity": _battery(83, CANTER),
        },
    ),
    *_pair(
        "trailer",
        {"volume_m3": 90, "compaction": 2.5, "cost_per_hour": 35, "speed_kmh": 60},
        diesel={"capacity": 24, "fixed_cost": 60, "cost_per_km": 0.35, "energy_per_km": 0.33},
        electric={
            "capacity": Figure(22, ACTROS),
            "fixed_cost": 110,
            "cost_per_km": 0.3,
            "energy_per_km": Figure(1.2, ACTROS, "600 kWh for 500 km"),
            "energy_capacity": _battery(600, ACTROS),
        },
    ),
)
CATALOGUE: Mapping[str, Model] = {model.name: model for model in _MODELS}
