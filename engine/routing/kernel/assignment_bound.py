"""Guesses the price of serving a sample of stops from some sites, as if each paid its share of a trip."""

from engine.compiling import helper
from engine.compiling.rows import Row, Rows
from engine.routing.kernel.state.layout import DEPOT, HUGE, Site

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
    plants_fill: bool  # some plant has no room for all the waste
    prices: Rows[float]  # by what is assigned and the open site that could take it
    onward: Rows[float]  # by open base and waste
    tolls: Rows[float]  # by open site, while they are being found
    best_tolls: Rows[float]  # by site, for a tonne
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
            fee = site.fee * survey.fee_weight + survey.best_tolls[site.index]
            least = min(least, km[site.index * stride + place] * rate + fee)
    return least if least < HUGE else 0.0


@helper
def way_home(survey: Survey, stop: int, base: int) -> float:
    """The km that a day's last trip adds by ending at the base. It may unload at a plant on the way."""
    nearest = round_trip = HUGE
    for plant in range(survey.plant_count):
        site, takes = survey.sites[survey.plants[plant]], False
        for waste in range(survey.waste_count):
            takes |= site.accepts >> waste & 1 == 1 and survey.by_waste[stop * survey.waste_count + waste] > 0
        if takes:
            km = survey.km[site.index * survey.stop_count + stop]
            nearest = min(nearest, km)
            round_trip = min(round_trip, km + survey.between[site.index * survey.site_count + base])
    return round_trip - nearest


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
                survey.from_base * (km + way_home(survey, stop, site.index)) - km
            )


@helper
def assign(survey: Survey, sites: Rows[int], count: int, tonnes: Rows[float], lots: int) -> float:
    """Each lot goes to its cheapest site, and a site over its capacity raises a toll: a Lagrangian bound."""
    best, whole, step = -HUGE, 1e-12, 0.0
    for lot in range(lots):
        whole += tonnes[lot]
    for turn in range(TOLL_ROUNDS):
        price, settled = 0.0, True
        for site in range(count):
            survey.loads[site] = -min(survey.sites[sites[site]].capacity, whole)
            survey.tolls[site] = survey.tolls[site] if turn else 0.0
            price += survey.tolls[site] * survey.loads[site]
        for lot in range(lots):
            least, chosen = HUGE, 0
            for site in range(count):
                tolled = survey.prices[lot * count + site] + survey.tolls[site] * tonnes[lot]
                least, chosen = (tolled, site) if tolled < least else (least, chosen)
            survey.loads[chosen] += tonnes[lot]
            price += least if least < HUGE else 0.0
        step = step * 0.85 if turn else abs(price) * count / whole**2
        for site in range(count):
            if price > best:
                survey.best_tolls[sites[site]] = survey.tolls[site]
            settled = settled and survey.loads[site] <= 0 and survey.tolls[site] == 0
            survey.tolls[site] = max(survey.tolls[site] + step * survey.loads[site], 0.0)
        best = max(best, price)
        if settled:
            break
    return best


@helper
def toll_plants(survey: Survey) -> float:
    """Tolls that turn away what a plant has no room for. Gives what they take from full plants."""
    count, wastes, takings = survey.plant_count, survey.waste_count, 0.0
    for stop in range(survey.stop_count):
        drive = survey.trips[stop] * survey.rate * (2 - survey.from_base) / max(survey.tonnes[stop], 1e-12)
        for lot in range(stop * wastes, (stop + 1) * wastes):
            rate = survey.haul_rates[lot % wastes] or drive
            for plant in range(count):
                site = survey.sites[survey.plants[plant]]
                price = survey.km[site.index * survey.stop_count + stop] * rate + site.fee * survey.fee_weight
                takes = site.accepts >> lot % wastes & 1
                survey.prices[lot * count + plant] = price * survey.by_waste[lot] if takes else HUGE
    assign(survey, survey.plants, count, survey.by_waste, survey.stop_count * wastes)
    for plant in range(count):
        takings += survey.best_tolls[survey.plants[plant]] * survey.sites[survey.plants[plant]].capacity
    return takings


@helper
def estimate(survey: Survey) -> None:
    takings = toll_plants(survey) if survey.plants_fill and survey.plant_count else 0.0
    for base in range(survey.base_count):
        index = survey.bases[base]
        for waste in range(survey.waste_count):
            survey.onward[base * survey.waste_count + waste] = cheapest_plant(
                survey, waste, survey.between, survey.site_count, index, survey.haul_rates[waste]
            )
    for stop in range(survey.stop_count):
        price_stop(survey, stop)
    survey.price = assign(survey, survey.bases, survey.base_count, survey.tonnes, survey.stop_count) - takings
