"""Going electric as a variant: a battery twin of one truck, which the search may use in any number."""

import re
from typing import NamedTuple

from engine.analysis.fleet import has_choice_of_trucks
from engine.editing.today import has_today, todays_plan
from engine.experiments.inputs import scaled_cell
from engine.experiments.variants import vehicle_cells
from engine.model.trucks import co2_per_km, cost_per_km, usual_load
from engine.scenario.catalogue import CATALOGUE, OWN, Model
from engine.scenario.cells import number_text, significant
from engine.scenario.draft import Draft, with_standard_headers
from engine.scenario.fuzzy import Fuzzy
from engine.scenario.guesses import with_guesses, with_guesses_copied
from engine.scenario.headers import column_for
from engine.scenario.map_places import change_each
from engine.scenario.offers import free_id, with_truck
from engine.scenario.problems import InputError, Problem
from engine.scenario.records import Vehicle
from engine.scenario.scenario import Scenario

HEAVIER_T, MOST_LOST = 2.0, 0.2  # batteries weigh this much, and take at most this share of a small load
DAY_KM, DAY_TONNES = 70, 15  # the day on which a truck is compared with the catalogue's


class Electric(NamedTuple):
    """What the planner is asked."""

    battery: float  # usable kWh
    extra_price: float
    kwh_price: float
    kwh_co2: float
    lost_tonnes: float


def trucks_to_replace(scenario: Scenario) -> list[Vehicle]:
    return [one for one in scenario.collecting_trucks if one.energy_unit.lower() != "kwh"]


def usual_electric(scenario: Scenario, truck: Vehicle) -> Electric:
    diesel, electric = _nearest_models(scenario, truck)
    rate, load = _money_rate(scenario, truck, diesel), _load(scenario, truck)
    return Electric(
        electric.number("energy_capacity"),
        _rough(rate * (electric.number("capital_cost") - diesel.number("capital_cost"))),
        _rough(rate * electric.number("energy_price")),
        electric.number("energy_co2"),
        _rough(min(HEAVIER_T, MOST_LOST * load)) if load else 0.0,
    )


def going_electric(scenario: Scenario, truck: Vehicle, answers: Electric) -> Draft:
    """The old trucks stay at hand, and the objectives become cost and impact."""
    diesel, electric = _nearest_models(scenario, truck)
    load, usual = _load(scenario, truck), usual_electric(scenario, truck)
    if load and answers.lost_tonnes >= load:
        raise InputError(
            Problem(f"{truck.id} carries {load:g} t, so it cannot lose {answers.lost_tonnes:g} t")
        )
    own = vehicle_cells(scenario, truck.id)
    lighter = {
        header: _shortened(scaled_cell(column, text, 1 - answers.lost_tonnes / load))
        for header, text in own.items()
        if load and header.startswith("capacity") and (column := column_for("vehicles", header))
    }
    # A truck that counts no energy has its fuel in the cost per km.
    wear = electric.number("cost_per_km") / (
        diesel.number("cost_per_km") if truck.energy_price.most else _per_km(diesel)
    )
    figures = {
        "capital_cost": truck.capital_cost.expected * bool(truck.lifetime_years) + answers.extra_price,
        "lifetime_years": truck.lifetime_years or electric.number("lifetime_years"),
        "cost_per_km": _rough(wear * truck.cost_per_km.expected),
        "energy_per_km": electric.number("energy_per_km"),
        "energy_per_t": electric.number("energy_per_t"),
        "energy_capacity": answers.battery,
        "energy_price": answers.kwh_price,
        "energy_co2": answers.kwh_co2,
    }
    name = _name(scenario, truck)
    cells = {**own, **lighter, **{header: number_text(value) for header, value in figures.items()}}
    cells |= {"id": name, "count": "", "co2_per_km": "", "energy_unit": "kWh"}
    draft = with_truck(_with_todays_trucks(scenario), cells, None)
    draft = with_guesses_copied(draft, "vehicles", truck.id, name)
    bases = _bases(truck, electric, answers, usual)
    if answers.lost_tonnes == usual.lost_tonnes:
        bases |= {
            header: "batteries weigh about 2 t" for header, text in lighter.items() if text not in ("", "0")
        }
    draft = _with_service_copied(with_guesses(draft, "vehicles", bases, name), truck.id, name)
    return _with_emissions(scenario, draft).with_settings({"objectives": ["cost", "impact"]})


def _bases(truck: Vehicle, model: Model, answers: Electric, usual: Electric) -> dict[str, str]:
    money = f"the catalogue's {model.name}, in proportion to the costs of {truck.id}"
    asked = {
        "battery": ("energy_capacity", model.figures["energy_capacity"].basis),
        "extra_price": ("capital_cost", money),
        "kwh_price": ("energy_price", money),
        "kwh_co2": ("energy_co2", OWN),
    }
    bases = dict(pair for field, pair in asked.items() if getattr(answers, field) == getattr(usual, field))
    bases |= {
        one: model.figures[one].basis for one in ("energy_per_km", "energy_per_t") if one in model.figures
    }
    return {**bases, "cost_per_km": money, **({} if truck.lifetime_years else {"lifetime_years": OWN})}


def _name(scenario: Scenario, truck: Vehicle) -> str:
    name = truck.id.replace("diesel", "electric") if "diesel" in truck.id else f"electric {truck.id}"
    return free_id(f"new {name}" if name in scenario.vehicle_by_id else name, scenario.vehicle_by_id)


def _with_todays_trucks(scenario: Scenario) -> Draft:
    """Or today's rounds would be given the cheapest truck, which may now be one that nobody has bought."""
    if not has_today(scenario):
        return scenario.draft
    try:
        routes = todays_plan(scenario).audited.audit.routes
    except InputError:
        return scenario.draft
    trucks = dict[str, set[str]]()
    for route in routes:
        trucks.setdefault(route.round, set()).add(route.vehicle)
    named = {stop.today_route for stop in scenario.stops if stop.today_vehicle}
    cells = {
        stop.id: {"today_vehicle": min(own)}
        for stop in scenario.stops
        if stop.today_route not in named and len(own := trucks.get(stop.today_route, ())) == 1
    }
    draft = change_each(scenario.draft, cells)
    if cells and has_choice_of_trucks(scenario):
        for table in ("customers", "streets"):
            draft = with_guesses(
                draft, table, {"today_vehicle": "the cheapest that suits the round"}, among=cells
            )
    return draft


def _with_service_copied(draft: Draft, source: str, copy: str) -> Draft:
    service = with_standard_headers(draft.table("service"))
    rows = [{**row, "vehicle": copy} for row in service.records() if row["vehicle"].strip() == source]
    return draft.with_table("service", service.with_rows(rows)) if rows else draft


def _with_emissions(scenario: Scenario, draft: Draft) -> Draft:
    """A truck whose emissions were never filled in would look cleaner than the electric one."""
    for truck in trucks_to_replace(scenario):
        if not co2_per_km(truck) and not vehicle_cells(scenario, truck.id).get("co2_per_km"):
            diesel = _nearest_models(scenario, truck)[0]
            cells = {"co2_per_km": number_text(_rough(_all_in(diesel) * diesel.number("energy_co2")))}
            vehicles = with_standard_headers(draft.table("vehicles")).with_cells({truck.id: cells})
            basis = {"co2_per_km": f"the catalogue's {diesel.name}"}
            draft = with_guesses(draft.with_table("vehicles", vehicles), "vehicles", basis, truck.id)
    return draft


def _load(scenario: Scenario, truck: Vehicle) -> float:
    """0 where it has no limit."""
    load = usual_load(scenario, truck)
    return load if load < float("inf") else 0.0


def _nearest_models(scenario: Scenario, truck: Vehicle) -> tuple[Model, Model]:
    """Diesel and electric: of the body that its name has, or else of the nearest load."""
    load = _load(scenario, truck) or float("inf")
    diesel = min(
        (one for one in CATALOGUE.values() if not (one.is_electric or one.hauls)),
        key=lambda one: (-len(one.body) * (one.body in truck.id), abs(one.number("capacity") - load)),
    )
    return diesel, CATALOGUE[f"electric {diesel.body}"]


def _all_in(model: Model) -> float:
    return model.number("energy_per_km") + model.number("energy_per_t") * DAY_TONNES / DAY_KM


def _per_km(model: Model) -> float:
    return model.number("cost_per_km") + _all_in(model) * model.number("energy_price")


def _money_rate(scenario: Scenario, truck: Vehicle, model: Model) -> float:
    """What a day of this truck costs without its crew, against the model's. That suits any currency."""
    bought = Vehicle(
        id=model.name,
        capital_cost=Fuzzy.crisp(model.number("capital_cost")),
        lifetime_years=model.number("lifetime_years"),
    )
    theirs = scenario.standing_cost(bought) + model.number("standing_cost") + DAY_KM * _per_km(model)
    lifting = DAY_TONNES * truck.energy_per_t * truck.energy_price.expected
    ours = scenario.standing_cost(truck) + truck.fixed_cost.expected + DAY_KM * cost_per_km(truck) + lifting
    return ours / theirs if ours else 1.0


def _shortened(cell: str) -> str:
    return re.sub(r"\d+\.\d{3,}", lambda found: f"{float(found[0]):.3g}", cell)


def _rough(value: float) -> float:
    return significant(value, 2)
