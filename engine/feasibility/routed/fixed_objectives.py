"""Objectives that have the same value in every plan."""

from collections.abc import Mapping

from engine.feasibility.routed.resources import Resources, resources_of
from engine.model.nuisance import site_clearance, site_exposure
from engine.model.pickups import pickups
from engine.model.site_limits import capital_needed
from engine.plan.wording import called, figure
from engine.scenario.objectives import OBJECTIVES
from engine.scenario.records import Site
from engine.scenario.scenario import Scenario
from engine.scenario.settings import FLOAT_NOISE


def fixed_objectives(scenario: Scenario) -> Mapping[str, str]:
    """Of all the study's objectives, those that cannot vary, each with a sentence saying why."""
    resources = resources_of(scenario)
    usable = [site for site in scenario.sites if site.status != "excluded"]
    certain = _certain_sites(resources)
    choices = [site for site in usable if site.id not in certain]
    vehicles = [vehicle for vehicle in scenario.vehicles if vehicle.count > 0]
    reasons = {"clearance": _why_clearance(resources, certain), "exposure": _why_exposure(resources, choices)}
    if not any(scenario.fixed_cost(site) for site in choices):
        reasons["site_cost"] = "no site that may open or stay shut has a fixed cost"
    if not any(map(capital_needed, choices)):
        reasons["investment"] = "no site that may open or stay shut has to be built"
    if not any(vehicle.fixed_cost.most or scenario.standing_cost(vehicle) for vehicle in vehicles):
        reasons["fleet_cost"] = "no vehicle has a fixed cost"
    rates = [
        rate
        for vehicle in vehicles
        for rate in (
            vehicle.cost_per_km,
            vehicle.cost_per_hour,
            vehicle.overtime_per_hour,
            vehicle.energy_price,
        )
    ]
    rates += [*(site.cost_per_t for site in usable), *(row.cost_per_t for row in scenario.service)]
    if not any(rate.expected for rate in rates):
        reasons["transport_cost"] = "nothing has a cost by the km, hour or tonne"
    if reasons.keys() >= {"site_cost", "fleet_cost", "transport_cost"}:
        reasons["cost"] = "no vehicle, and no site that may open or stay shut, has a cost"
    emits = [*(one.co2_per_km or one.energy_co2 for one in vehicles), *(site.co2_per_t for site in usable)]
    if not any(emits) and not any(sum(site.impact.values()) for site in choices):
        reasons["impact"] = "no vehicle has emissions, and no site that may open or stay shut has an impact"
    if not scenario.has_todays_days:
        reasons["day_changes"] = "no stop has today_days"
    elif all(
        set(one.patterns) <= set(one.today) for own in pickups(scenario).values() for one in own if one.today
    ):
        reasons["day_changes"] = "each stop allows only the days that it has today"
    if not scenario.todays_rounds:
        reasons["changed"] = "no stop has a today_route"
    return {
        name: f"{OBJECTIVES[name].label} is the same in every plan: {reason}."
        for name, reason in reasons.items()
        if reason
    }


def _certain_sites(resources: Resources) -> set[str]:
    """Those that are required, or without an alternative."""
    groups = [
        resources.bases,
        *([site for site in resources.plants if site.takes(waste)] for waste in resources.waste),
    ]
    required = {site.id for site in resources.scenario.sites if site.status == "required"}
    return required | {sites[0].id for sites in groups if len(sites) == 1}


def _why_clearance(resources: Resources, certain: set[str]) -> str:
    scenario, km = resources.scenario, site_clearance(resources.scenario)
    sites = [site for site in scenario.sites if site.id in km and site.status != "excluded"]
    if not sites:
        return "there is no plant or station"
    least = min(km[site.id] for site in sites)
    nearest = [site for site in sites if km[site.id] <= least + FLOAT_NOISE]
    if deciding := next((site for site in nearest if site.id in certain), None):
        return (
            f"{called(deciding)} is always open, and at {figure(least)} km it is the nearest to a customer; "
            "the people exposed may still tell plans apart"
        )
    if len(nearest) == len(sites) and resources.plants and resources.waste:
        return f"every plant is {figure(least)} km from its nearest customer"
    return ""


def _why_exposure(resources: Resources, choices: list[Site]) -> str:
    people = site_exposure(resources.scenario)
    choices = [site for site in choices if site.id in people]
    if not choices:
        return "there is no plant or station that may open or stay shut"
    if any(people[site.id] for site in choices):
        return ""
    reach = figure(resources.scenario.settings.exposure_km)
    return f"nobody lives within {reach} km (exposure_km) of a plant or station that may open or stay shut"
