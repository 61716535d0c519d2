"""Guesses the price of serving a sample of stops from some sites, as if each paid its share of a trip."""

from engine.compiling import helper
from engine.compiling.rows import Row, Rows
from engine.routing.kernel.layout import DEPOT, HUGE, Site

TOLL_ROUNDS = 12


class Survey(Row):
    stop_count: int
    site_count: int
    waste_count: int
    km: Rows[float]  # by site and stop
    between: Rows[float]  # by site and site
    by_waste: Rows[float]  # tonnes, by stop and waste
    tonnes: Rows[float]
    trips: Rows[float]  # each stop's share of one
    sites: Rows[Site]
    from_base: float  # the share of the trips that start there
    rate: float
    fee_weight: float
    haul_rates: Rows[float]  # by waste, for a tonne and a km; 0 where nothing is hauled
    bases: Rows[int]
    base_count: int
    plants: Rows[int]
    plant_count: int
    prices: Rows[float]  # by stop and open base
    onward: Rows[float]  # by open base and waste
    tolls: Rows[float]
    loads: Rows[float]
    price: float


@helper
def cheapest_plant(
    survey: Survey, waste: int, km: Rows[float], stride: int, place: int, rate: float
) -> float:
    """The price of a tonne, where `rate` is that of a tonne and a km."""
    least = HUGE
    for plant in range(survey.plant_count):
        site = survey.sites[survey.plants[plant]]
        if site.accepts >> waste & 1:
            least = min(least, km[site.index * stride + place] * rate + site.fee * survey.fee_weight)
    return least if least < HUGE else 0.0


@helper
def price_stop(survey: Survey, stop: int) -> None:
    drive, tonnes, wastes = survey.trips[stop] * survey.rate, survey.tonnes[stop], survey.waste_count
    unloading = 0.0
    for waste in range(wastes if tonnes > 0 else 0):
        rate = drive * (2 - survey.from_base) / tonnes
        unloading += survey.by_waste[stop * wastes + waste] * cheapest_plant(
            survey, waste, survey.km, survey.stop_count, stop, rate
        )
    for base in range(survey.base_count):
        site = survey.sites[survey.bases[base]]
        there = survey.km[site.index * survey.stop_count + stop] * drive
        price = there + site.fee * survey.fee_weight * tonnes
        if site.kind != DEPOT or survey.plant_count == 0:
            for waste in range(wastes):
                price += survey.by_waste[stop * wastes + waste] * survey.onward[base * wastes + waste]
            unloading = min(unloading, price)
            price += there
        survey.prices[stop * survey.base_count + base] = price
    for base in range(survey.base_count if survey.plant_count else 0):
        site = survey.sites[survey.bases[base]]
        if site.kind == DEPOT:
            km = survey.km[site.index * survey.stop_count + stop]
            survey.prices[stop * survey.base_count + base] += unloading + drive * (
                survey.from_base * (km + survey.loads[base]) - km
            )


@helper
def assign(survey: Survey) -> float:
    """Each stop goes to its cheapest base, and a base over its capacity raises a toll: a Lagrangian bound."""
    best, whole, step = -HUGE, 1e-12, 0.0
    for stop in range(survey.stop_count):
        whole += survey.tonnes[stop]
    for turn in range(TOLL_ROUNDS):
        price, settled = 0.0, True
        for base in range(survey.base_count):
            survey.loads[base] = -min(survey.sites[survey.bases[base]].capacity, whole)
            survey.tolls[base] = survey.tolls[base] if turn else 0.0
            price += survey.tolls[base] * survey.loads[base]
        for stop in range(survey.stop_count):
            least, chosen = HUGE, 0
            for base in range(survey.base_count):
                tolled = (
                    survey.prices[stop * survey.base_count + base] + survey.tolls[base] * survey.tonnes[stop]
                )
                least, chosen = (tolled, base) if tolled < least else (least, chosen)
            survey.loads[chosen] += survey.tonnes[stop]
            price += least
        best, step = max(best, price), step * 0.85 if turn else abs(price) * survey.base_count / whole**2
        for base in range(survey.base_count):
            settled = settled and survey.loads[base] <= 0 and survey.tolls[base] == 0
            survey.tolls[base] = max(survey.tolls[base] + step * survey.loads[base], 0.0)
        if settled:
            break
    return best


@helper
def estimate(survey: Survey) -> None:
    for base in range(survey.base_count):
        index, home = survey.bases[base], 0.0
        for plant in range(survey.plant_count):
            home += survey.between[survey.plants[plant] * survey.site_count + index] / survey.plant_count
        survey.loads[base] = home  # lent to `price_stop`
        for waste in range(survey.waste_count):
            survey.onward[base * survey.waste_count + waste] = cheapest_plant(
                survey, waste, survey.between, survey.site_count, index, survey.haul_rates[waste]
            )
    for stop in range(survey.stop_count):
        price_stop(survey, stop)
    survey.price = assign(survey)
