"""Figures of a truck that follow from several of its columns."""

from collections.abc import Mapping
from math import inf

from engine.scenario.cache import per_scenario
from engine.scenario.records import Vehicle
from engine.scenario.scenario import Scenario


@per_scenario
def loose_m3_per_t(scenario: Scenario) -> Mapping[str, float]:
    """By waste type. One without a density takes no room."""
    densities = {row.waste: row.density for row in scenario.waste_types}
    return {waste: 1000 / kg if (kg := densities.get(waste)) else 0.0 for waste in scenario.wastes}


def body_m3(scenario: Scenario, vehicle: Vehicle, tonnes: Mapping[str, float]) -> float:
    """What these tonnes, by type, fill of its body."""
    loose = loose_m3_per_t(scenario)
    return sum(amount * loose.get(waste, 0.0) for waste, amount in tonnes.items()) / vehicle.compaction


def room_for(scenario: Scenario, vehicle: Vehicle, waste: str) -> float:
    """The planned tonnes of one type that it holds, by weight and by volume, compartments aside."""
    m3 = body_m3(scenario, vehicle, {waste: 1.0})
    by_weight = vehicle.capacity.planned_capacity(scenario.settings.confidence.vehicle)
    return min(by_weight, vehicle.volume_m3 / m3 if m3 else inf)


def energy_used(vehicle: Vehicle, km: float, lifted_tonnes: float = 0.0) -> float:
    return vehicle.energy_per_km * km + vehicle.energy_per_t * lifted_tonnes


def cost_per_km(vehicle: Vehicle) -> float:
    """With the energy for driving, as is the next."""
    return vehicle.cost_per_km.expected + vehicle.energy_per_km * vehicle.energy_price.expected


def co2_per_km(vehicle: Vehicle) -> float:
    return vehicle.co2_per_km + vehicle.energy_per_km * vehicle.energy_co2


def sizes_fleet(scenario: Scenario) -> bool:
    """Whether the routes of the busiest day count."""
    return "trucks" in scenario.settings.objectives or any(
        scenario.standing_cost(one) for one in scenario.collecting_trucks
    )


def usual_load(scenario: Scenario, vehicle: Vehicle) -> float:
    """The expected tonnes that it holds of the scenario's wastes."""
    rooms = (vehicle.compartments.get(waste, vehicle.capacity).expected for waste in scenario.wastes)
    return min(vehicle.capacity.expected, sum(rooms))
