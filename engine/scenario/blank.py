"""An empty scenario, with the columns that most planners fill in."""

from engine.scenario.draft import Draft, Table
from engine.scenario.settings import FORMAT

_TRUCK = ("count", "capacity", "fixed_cost", "cost_per_km", "cost_per_hour", "co2_per_km", "max_hours")
_FIRST_OBJECTIVES = {
    "collection": ["cost", "clearance"],
    "transfer": ["cost", "impact"],
    "hazardous": ["cost", "transport_risk", "site_risk"],
}


def blank_draft(name: str, study: str = "collection", *, geographic: bool = True) -> Draft:
    columns = usual_columns(study, geographic=geographic)
    main = ("customers", "sites", "technologies" if study == "hazardous" else "vehicles")
    settings = {"format": FORMAT, "name": name, "study": study, "objectives": _FIRST_OBJECTIVES[study]}
    return Draft(settings, {table: Table(columns[table]) for table in main})


def usual_columns(study: str, *, geographic: bool) -> dict[str, tuple[str, ...]]:
    """By table."""
    position = ("lat", "lon") if geographic else ("x", "y")
    place = ("id", "name", *position)
    site = (*place, "role", "status", "fixed_cost", "cost_per_t", "capacity")
    routed = study != "hazardous"
    return {
        "customers": (*place, "waste_mixed", "service_min" if routed else "storage"),
        "sites": (*site, "unload_min") if routed else (*site, "technology", "population"),
        "vehicles": ("id", "duty", "carries", *_TRUCK) if study == "transfer" else ("id", *_TRUCK),
        "residents": (*position, "population"),
        "junctions": ("id", *position),
        "streets": ("id", "name", "from", "to", "km", "oneway", "speed_kmh"),
        "turns": ("from", "to", "at", "via"),
        "service": ("stop", "vehicle", "service_min", "cost_per_t"),
        "links": ("from", "to", "km", *(("minutes",) if routed else ("cost_per_t", "population"))),
        "technologies": ("technology", "waste", "mass_reduction", "recyclable_share"),
        "generation": ("customer", "period", "waste", "tonnes"),
    }
