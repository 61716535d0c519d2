"""A plan's listings as the pages show them: the planner's headings, names for ids, and clock times."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from dashboard.map.flows import STREAMS
from dashboard.map.places import ROLE_NAMES, title_of
from dashboard.map.routes import time_text
from dashboard.plans.labelled_plan import LabelledPlan
from dashboard.state.cache import cached
from dashboard.ui.text import number, quantity, with_unit
from engine.listings.routed import drives_home, timetable
from engine.listings.sites import tonnes_by_waste
from engine.listings.tables import Clock, Listing
from engine.plan.findings import AuditedPlan
from engine.scenario.scenario import Scenario
from engine.solving.studies import study_of

Row = dict[str, Any]
# Each heading has its key in the listing, or makes its cell from the listing's record.
Columns = Mapping[str, str | Callable[[Row], object]]

LEAST_WAIT_MIN = 0.5
UNSERVED = "(not served)"
_USE: Columns = {
    "Takes (h)": "hours",
    "Paid (h)": "paid_hours",
    "Overtime (h)": "overtime_hours",
    "Bound by": "limit",
    "Full by weight": "weight_percent",
    "Full by volume": "volume_percent",
    "Energy left": "energy_left_percent",
    "Energy": lambda one: (
        None if one["energy"] is None else quantity(one["energy"], one["energy_unit"] or "")
    ),
}


def plan_tables(labelled: LabelledPlan) -> dict[str, list[Row]]:
    """The tabs under a plan's map, by title. One without rows is left out."""
    listings = _cached_records(labelled.scenario, labelled.plan)
    return {
        title: show(labelled, listings[name]) for name, (title, show) in TABS.items() if listings.get(name)
    }


def stop_table(labelled: LabelledPlan, index: int) -> list[Row]:
    """One route from leaving its base to its end, with the break."""
    scenario = labelled.scenario
    records: list[Row] = timetable(scenario, labelled.plan, index).records()
    if not drives_home(scenario, labelled.plan, index):
        records.pop()  # its last visit is its end

    def where(one: Row) -> str | None:
        return title_of(scenario.stop_by_id[one["id"]]) if one["stop"] else _named(labelled, "id")(one)

    def waits(one: Row) -> float | None:
        minutes = 0 if one["tonnes"] is None else one["begins"] - one["arrives"]
        return minutes if minutes >= LEAST_WAIT_MIN else None

    columns: Columns = {
        "Stop": lambda one: one["stop"] and str(one["stop"]),
        "What": lambda one: one["work"].capitalize(),
        "Where": where,
        "Collects": "wastes",
        "Of its waste (%)": "portion_percent",
        "Arrives": "arrives",
        "Waits (min)": waits,
        "Leaves": "leaves",
        "Waste (t)": "tonnes",
        "On board (t)": "on_board",
        "So far (km)": "km",
    }
    return _rows(records, columns)


def _routes(labelled: LabelledPlan, records: Sequence[Row]) -> list[Row]:
    has_days = labelled.scenario.settings.cycle_days > 1
    has_names = any(one["round"] != str(one["route"]) for one in records)
    columns: Columns = {
        "Route": "round" if has_names else "route",  # figures sort better than their text
        "Day": lambda one: one.get("day_name", one["day"]) if has_days else None,
        "Collects": lambda one: one.get("wastes"),
        "Truck": lambda one: f"{one['vehicle']} {one['truck']}",
        "From": _named(labelled, "base"),
        "Starts": "starts",
        "Break": "break_starts",
        "Ends": "ends",
        "Takes (h)": "hours",
        "Stops": "stops",
        "Trips": "trips",
        "Waste (t)": "tonnes",
        "Driven (km)": "km",
        _cost(labelled): "cost",
    }
    return _rows(records, columns)


def fleet_table(labelled: LabelledPlan, fleet: Listing) -> list[Row]:
    has_spares = bool(labelled.scenario.settings.spare_share)
    columns: Columns = {
        "Truck": "vehicle",
        "Owned": "owned",
        "Of them spares": lambda one: one["spares"] if has_spares else None,
        "Routes": "routes",
        "Hauls": "drives",
        **_USE,
        "Driven (km)": "km",
        _cost(labelled): "cost",
        "Emissions (kg CO₂e)": lambda one: one["co2"] or None,
    }
    return _rows(fleet.records(), columns)


def _truck_use(labelled: LabelledPlan, records: Sequence[Row]) -> list[Row]:
    settings = labelled.scenario.settings
    has_names = any(one["round"] != str(one["route"]) for one in records)
    columns: Columns = {
        "Route": "round" if has_names else "route",
        "Day": lambda one: settings.calendar.label(one["day"]) if settings.cycle_days > 1 else None,
        "Truck": "vehicle",
        **_USE,
    }
    return _rows(records, columns)


def _days(labelled: LabelledPlan, records: Sequence[Row]) -> list[Row]:
    columns: Columns = {
        "Stop": "id",
        "Name": lambda one: one["name"] or None,
        "Waste": "wastes",
        "Days": lambda one: one["days"] or UNSERVED,
        "Rounds": "rounds",
        "Days today": "today_days",
        "Days change": "days_change",
    }
    return _rows(records, columns)


def _moves(labelled: LabelledPlan, records: Sequence[Row]) -> list[Row]:
    columns: Columns = {
        "Stop": "id",
        "Name": lambda one: one["name"] or None,
        "From": "from_round",
        "To": lambda one: one["to_round"] or UNSERVED,
        "No. on its sheet": "number",
    }
    return _rows(records, columns)


def _moves_by_round(labelled: LabelledPlan, records: Sequence[Row]) -> list[Row]:
    def marked(name: str, state: str) -> str:
        return name if state == "stays" else f"{name} ({state})"

    columns: Columns = {
        "From": lambda one: marked(one["from_round"], one["from_state"]),
        "To": lambda one: marked(one["to_round"], one["to_state"]) if one["to_round"] else UNSERVED,
        "Stops": "stops",
    }
    return _rows(records, columns)


def _sites(labelled: LabelledPlan, records: Sequence[Row]) -> list[Row]:
    wastes: dict[object, list[str]] = {}
    if len(labelled.scenario.wastes) > 1:
        amounts: list[Row] = tonnes_by_waste(labelled.plan).records()
        wastes = {one["id"]: [] for one in records}
        for one in amounts:
            wastes[one["id"]].append(f"{one['waste']} {number(one['tonnes'])}")
    columns: Columns = {
        "Site": "name",
        "Kind": lambda one: ROLE_NAMES[one["role"]],
        "Waste (t)": "tonnes",
        "Capacity (t)": "capacity",
        "Capacity used": "full_percent",
        "By type (t)": lambda one: ", ".join(wastes[one["id"]]) if wastes else None,
        "Routes from here": "routes",
        "Unloadings": "unloadings",
        "Each takes (min)": lambda one: one["stay_min"] or None,
        "Bays busy": "bays_busy_percent",
        _cost(labelled): "cost",
    }
    return _rows(records, columns)


def _hauls(labelled: LabelledPlan, records: Sequence[Row]) -> list[Row]:
    columns: Columns = {
        "Truck": "vehicle",
        "Waste": "waste",
        "From": "station_names",
        "To": _named(labelled, "plant"),
        "Loads": "times",
        "Waste (t)": "tonnes",
        "Driven (km)": "km",
        _cost(labelled): "cost",
    }
    return _rows(records, columns)


def _legs(labelled: LabelledPlan, records: Sequence[Row]) -> list[Row]:
    columns: Columns = {
        "From": _named(labelled, "from"),
        "To": _named(labelled, "to"),
        "Stream": lambda one: STREAMS[one["stream"]][0],
        "Waste (t)": "tonnes",
        "Length (km)": "km",
        _cost(labelled): "cost",
        "People along it": lambda one: one["people"] or None,
        "Population": "basis",
    }
    return _rows(records, columns)


def _processed(labelled: LabelledPlan, records: Sequence[Row]) -> list[Row]:
    """A row for each site, and a column for each period."""
    rows: dict[str, Row] = {}
    for one in records:
        site = labelled.scenario.site_by_id[one["id"]]
        row = rows.setdefault(site.id, {"Site": labelled.place_name(site.id), "Kind": ROLE_NAMES[site.role]})
        row[f"Period {one['period']} (t)"] = one["tonnes"]
    return list(rows.values())


def _mass_balance(labelled: LabelledPlan, records: Sequence[Row]) -> list[Row]:
    """What is generated equals the four figures after it."""
    total = {key: sum(one[key] for one in records) for key in records[0] if key != "waste"}
    columns: Columns = {
        "Waste": "waste",
        "Generated (t)": "generated",
        "Removed by treatment (t)": "destroyed",
        "Recovered (t)": "recovered",
        "Disposed of (t)": "disposed",
        "Left over (t)": lambda one: round(one["left"], 5) + 0.0,
    }
    return _rows([*records, {**total, "waste": "All types"}], columns)


def _risk(labelled: LabelledPlan, records: Sequence[Row]) -> list[Row]:
    columns: Columns = {
        "Who": "who",
        "People": "people",
        "Population": "basis",
        "Transport risk (t × people)": "transport_risk",
        "Site risk (t × people)": "site_risk",
    }
    return _rows(records, columns)


# By the name of the listing. A study has the tabs of those that it lists.
TABS: Mapping[str, tuple[str, Callable[[LabelledPlan, Sequence[Row]], list[Row]]]] = {
    "routes": ("Routes", _routes),
    "truck_use": ("Use of the trucks", _truck_use),
    "days": ("Each stop's days", _days),
    "moves": ("Moves", _moves),
    "moves_by_round": ("Moves by round", _moves_by_round),
    "sites": ("Sites", _sites),
    "hauls": ("Hauls", _hauls),
    "legs": ("Flows", _legs),
    "processed": ("Processed", _processed),
    "mass_balance": ("Mass balance", _mass_balance),
    "risk": ("Risk", _risk),
}


@cached
def _cached_records(scenario: Scenario, plan: AuditedPlan) -> dict[str, list[Row]]:
    listings = study_of(scenario).listings
    names = (name for name in TABS if name in listings and (name != "days" or scenario.has_calendar))
    return {name: listings[name](scenario, plan).records() for name in names}


def _rows(records: Sequence[Row], columns: Columns) -> list[Row]:
    def cell(record: Row, source: str | Callable[[Row], object]) -> object:
        value = record[source] if isinstance(source, str) else source(record)
        return time_text(value) if isinstance(value, Clock) else value

    return [{heading: cell(record, source) for heading, source in columns.items()} for record in records]


def _named(labelled: LabelledPlan, key: str) -> Callable[[Row], str | None]:
    return lambda one: one[key] and labelled.place_name(one[key])


def _cost(labelled: LabelledPlan) -> str:
    return with_unit("Cost", "money", labelled.currency)
