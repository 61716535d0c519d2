"""Decodes genomes, and finds each plan's measures and its penalty for broken limits."""

from engine.compiling import helper, kernel
from engine.compiling.rows import row_at
from engine.methods.nsga2.kernel.decoder import DRIVE, Decoder, beyond
from engine.methods.nsga2.kernel.hauls import haul, pay
from engine.methods.nsga2.kernel.route_state import end_day, serve, set_out, unload
from engine.methods.nsga2.kernel.split import cut_routes, open_facilities
from engine.routing.kernel.cost.measures import (
    EXPOSURE,
    IMPACT,
    MEASURE_COUNT,
    NEARNESS,
    SITE_COST,
    TRANSPORT_COST,
)
from engine.routing.kernel.giant_tour import HEADER
from engine.routing.kernel.state.problem import HUGE, TRUCKS
from engine.routing.kernel.state.solution import Site

decoder_at = row_at(Decoder)


@helper
def clear(decoder: Decoder) -> None:
    search = decoder.search
    decoder.penalty, decoder.tour_length, decoder.route_count = 0.0, 0, 0
    for measure in range(MEASURE_COUNT):
        decoder.measures[measure] = 0.0
    for vehicle in range(search.vehicle_count):
        decoder.used[vehicle] = 0
    for waste in range(search.waste_count):
        decoder.cargo[waste].planned = decoder.cargo[waste].expected = 0.0
    for place in range(search.site_count * search.waste_count if search.has_hauls else 0):
        decoder.stocks[place].planned = decoder.stocks[place].expected = 0.0
    for index in range(search.site_count):
        decoder.owners[index] = -1
    for index in range(search.site_count):
        site = decoder.sites[index]
        site.is_open, site.routes, site.unloadings, site.tonnes, site.expected = site.required, 0, 0, 0.0, 0.0
        if search.queue:
            site.stay = site.unload_min
        if site.required:
            decoder.owners[decoder.plots[index]] = index


@helper
def form_queue(decoder: Decoder, site: Site) -> None:
    arrivals = float(site.unloadings) if decoder.search.queue == TRUCKS else site.expected
    offered = arrivals * site.unload_min / decoder.search.queue_minutes
    if offered >= site.bays:
        decoder.penalty += offered / site.bays
        return
    blocked, bay = 1.0, 1
    while bay <= site.bays and blocked > 0:
        blocked, bay = offered * blocked / (bay + offered * blocked), bay + 1
    waits = blocked / (1 - offered / site.bays * (1 - blocked))
    site.stay = site.unload_min * (1 + waits / (site.bays - offered))


@helper
def score_routes(decoder: Decoder) -> None:
    """They are driven again, as the queues are known only now."""
    drive, first_site, place = decoder.drives[DRIVE], decoder.search.first_site_node, 0
    while place < decoder.tour_length:
        set_out(decoder, drive, -1 - decoder.tour[place], decoder.tour[place + 1])
        place += HEADER
        while place < decoder.tour_length and decoder.tour[place] >= 0:
            node, place = decoder.tour[place], place + 1
            if node < first_site:
                serve(decoder, drive, node)
            else:
                unload(decoder, drive, decoder.sites[node - first_site])
        decoder.penalty += end_day(decoder, drive)
        pay(decoder, drive, 1)


@helper
def score_sites(decoder: Decoder) -> None:
    measures, nearness = decoder.measures, -HUGE
    for index in range(decoder.search.site_count):
        site = decoder.sites[index]
        if site.is_open:
            measures[SITE_COST] += site.fixed_cost
            measures[TRANSPORT_COST] += site.fee * site.expected
            measures[IMPACT] += site.impact
            measures[EXPOSURE] += site.exposure
            nearness = max(nearness, site.nearness)
            decoder.penalty += beyond(site.tonnes, site.capacity, decoder.stop_tonnes)
            decoder.penalty += beyond(site.minimum, site.expected, decoder.stop_tonnes)
            decoder.penalty += max(site.routes - site.max_routes, 0)
    measures[NEARNESS] = nearness if nearness > -HUGE else 0.0
    for vehicle in range(decoder.search.vehicle_count):
        decoder.penalty += max(decoder.used[vehicle] - decoder.search.vehicles[vehicle].count, 0)


@kernel
def score_genomes(address: int, count: int) -> None:
    """The last one's plan is left in the decoder."""
    decoder = decoder_at(address)
    search = decoder.search
    for genome in range(count):
        decoder.first_gene = genome * decoder.width
        clear(decoder)
        open_facilities(decoder)
        cut_routes(decoder)
        for index in range(search.site_count if search.queue else 0):
            if decoder.sites[index].unloadings:
                form_queue(decoder, decoder.sites[index])
        score_routes(decoder)
        for waste in range(search.waste_count if search.has_hauls else 0):
            haul(decoder, waste)
        score_sites(decoder)
        for measure in range(MEASURE_COUNT):
            decoder.results[genome * (MEASURE_COUNT + 1) + measure] = decoder.measures[measure]
        decoder.results[genome * (MEASURE_COUNT + 1) + MEASURE_COUNT] = decoder.penalty
