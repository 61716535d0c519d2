"""Opens plants in the order of their genes, and cuts the string of stops into trips and routes."""

from engine.compiling import helper
from engine.methods.nsga2.kernel.decoder import DRIVE, TRIAL, Decoder, Drive, beyond, gene, write
from engine.methods.nsga2.kernel.route_state import end_day, serve, set_out, unload
from engine.routing.kernel.cost.legs import drive_km
from engine.routing.kernel.giant_tour import HEADER
from engine.routing.kernel.state.problem import HUGE, PLANT, STATION
from engine.routing.kernel.state.solution import Site
from engine.routing.params import SLACK


@helper
def open_facilities(decoder: Decoder) -> None:
    """Each that adds a waste type opens, and so does each before the separator where several may."""
    covered, is_wanted = 0, True
    decoder.opened_count, decoder.in_key_order = 0, decoder.one_plant
    for facility in range(decoder.facility_count):
        site = decoder.sites[decoder.facilities[facility]]
        if site.required and site.kind == PLANT:
            covered |= site.accepts
    for place in range(decoder.facility_count + 1):
        facility = gene(decoder, decoder.facilities_at + place)
        if facility == decoder.facility_count:
            is_wanted = False
            continue
        site = decoder.sites[decoder.facilities[facility]]
        opens = is_wanted
        if site.kind == PLANT:
            is_new = site.accepts & ~covered != 0
            opens = is_new and site.accepts & covered == 0 if decoder.one_plant else is_new or is_wanted
        if site.required or (opens and decoder.owners[decoder.plots[site.index]] < 0):
            decoder.owners[decoder.plots[site.index]] = site.index
            decoder.opened[decoder.opened_count] = site.index
            decoder.opened_count += 1
            if site.kind == PLANT:
                covered |= site.accepts
            else:
                decoder.in_key_order = False


@helper
def unloads_at_home(decoder: Decoder, base: Site) -> bool:
    return base.kind == STATION or not decoder.search.has_plants


@helper
def next_facility(decoder: Decoder, drive: Drive) -> int:
    """The next in the plants' order where each waste has one plant, or else the nearest with room."""
    search, chosen, least = decoder.search, -1, HUGE
    for place in range(decoder.opened_count):
        site = decoder.sites[decoder.opened[place]]
        if site.accepts & drive.wastes == 0:
            continue
        if decoder.in_key_order:
            return site.index
        km = drive_km(search, search.vehicles[drive.vehicle], drive.node, site.node)
        if site.tonnes + drive.on_board > site.capacity + SLACK:
            km += search.unreachable_km
        if km < least:
            chosen, least = site.index, km
    return chosen


@helper
def deliver(decoder: Decoder, drive: Drive, site: Site) -> None:
    write(decoder, site.node)
    site.unloadings += 1
    site.is_open = True
    wastes = decoder.search.waste_count
    for waste in range(wastes):
        if site.accepts >> waste & 1:
            cargo, stock = decoder.cargo[waste], decoder.stocks[site.index * wastes + waste]
            stock.planned += cargo.planned
            stock.expected += cargo.expected
            if site.index != drive.base:  # a base has counted it already
                site.tonnes += cargo.planned
                site.expected += cargo.expected
            cargo.planned = cargo.expected = 0.0


@helper
def end_trip(decoder: Decoder, drive: Drive, for_real: bool) -> float:
    """The penalty for waste that no open site takes."""
    home = decoder.sites[drive.base]
    at_home = unloads_at_home(decoder, home)
    unloading = drive.base if at_home else next_facility(decoder, drive)
    while unloading >= 0:
        if for_real:
            deliver(decoder, drive, decoder.sites[unloading])
        unload(decoder, drive, decoder.sites[unloading])
        unloading = -1 if at_home or drive.wastes == 0 else next_facility(decoder, drive)
    left = 1.0 if drive.wastes else 0.0
    drive.wastes, drive.on_board, drive.trips = 0, 0.0, drive.trips + 1
    return left


@helper
def overload(decoder: Decoder, drive: Drive, index: int) -> float:
    """What this stop would add beyond the vehicle's room."""
    search = decoder.search
    vehicle, stop = search.vehicles[drive.vehicle], search.stops[index]
    excess = beyond(drive.on_board + stop.tonnes, vehicle.capacity, decoder.stop_tonnes)
    excess += beyond(drive.tonnes + stop.tonnes, vehicle.max_tonnes, decoder.stop_tonnes)
    if stop.wastes & vehicle.forbids or drive.stops >= vehicle.max_stops or drive.trips >= vehicle.max_trips:
        excess += 1.0
    for waste in range(search.waste_count if search.has_compartments else 0):
        tonnes = search.amounts[index * search.waste_count + waste].planned
        if drive.wastes:
            tonnes += decoder.cargo[waste].planned
        excess += beyond(tonnes, vehicle.compartments[waste], decoder.stop_tonnes)
    return excess


@helper
def entry(decoder: Decoder, drive: Drive, index: int) -> int:
    """A street is entered at its nearer end."""
    search = decoder.search
    vehicle, stop = search.vehicles[drive.vehicle], search.stops[index]
    if stop.other == stop.node:
        return stop.node
    turned = drive_km(search, vehicle, drive.node, stop.other) < drive_km(
        search, vehicle, drive.node, stop.node
    )
    return stop.other if turned else stop.node


@helper
def trial_fits(decoder: Decoder, index: int) -> bool:
    """Whether the trial drive could serve this stop, and then end its day within every limit."""
    trial, stop = decoder.drives[TRIAL], decoder.search.stops[index]
    home = decoder.sites[trial.base]
    if overload(decoder, trial, index) > 0 or home.tonnes + stop.tonnes > home.capacity + SLACK:
        return False
    if unloads_at_home(decoder, home) and stop.wastes & ~home.accepts:
        return False
    if not decoder.search.has_route_terms:
        return True
    serve(decoder, trial, entry(decoder, trial, index))
    end_trip(decoder, trial, False)
    return end_day(decoder, trial) == 0


@helper
def find_truck(decoder: Decoder, index: int, part: int, must: bool) -> int:
    """The vehicle and base, as one number, that the genes ask for, or the next that can serve this stop.

    Where none can it is -1, or if it `must`, those that were asked for."""
    search = decoder.search
    if decoder.truck_count:
        wanted, home = decoder.trucks[part], decoder.homes[part]
    else:
        wanted, home = gene(decoder, decoder.picks_at + decoder.route_count % decoder.pick_count), part
    for further in range(decoder.base_count):
        base = decoder.sites[decoder.bases[(home + further) % decoder.base_count]]
        owner = decoder.owners[decoder.plots[base.index]]
        if base.routes >= base.max_routes or (owner >= 0 and owner != base.index):
            continue
        for other in range(search.collectors):
            kind = (wanted + other) % search.collectors
            vehicle = search.vehicles[kind]
            if decoder.used[kind] < vehicle.count and (vehicle.depot < 0 or vehicle.depot == base.index):
                set_out(decoder, decoder.drives[TRIAL], kind, base.index)
                if trial_fits(decoder, index):
                    return kind * search.site_count + base.index
    depot = search.vehicles[wanted].depot
    return wanted * search.site_count + (decoder.bases[home] if depot < 0 else depot) if must else -1


@helper
def begin_route(decoder: Decoder, truck: int) -> None:
    vehicle, base = truck // decoder.search.site_count, decoder.sites[truck % decoder.search.site_count]
    set_out(decoder, decoder.drives[DRIVE], vehicle, base.index)
    write(decoder, -1 - vehicle)
    write(decoder, base.index)
    for _ in range(2, HEADER):  # no day and no round
        write(decoder, 0)
    owner = decoder.owners[decoder.plots[base.index]]
    if owner >= 0 and owner != base.index:
        decoder.penalty += 1.0
    decoder.owners[decoder.plots[base.index]] = base.index
    decoder.used[vehicle] += 1
    decoder.route_count += 1
    base.routes += 1
    base.is_open = True


@helper
def collect(decoder: Decoder, index: int) -> None:
    search, drive = decoder.search, decoder.drives[DRIVE]
    home, node = decoder.sites[drive.base], entry(decoder, drive, index)
    decoder.penalty += overload(decoder, drive, index)
    serve(decoder, drive, node)
    write(decoder, node)
    home.tonnes += search.stops[index].tonnes
    home.expected += search.stops[index].expected
    for waste in range(search.waste_count):
        cargo, amount = decoder.cargo[waste], search.amounts[index * search.waste_count + waste]
        cargo.planned += amount.planned
        cargo.expected += amount.expected


@helper
def make_room(decoder: Decoder, index: int, part: int, is_cut: bool) -> None:
    """The stop joins the trip, or begins a trip, or else a route. With no truck left, it is squeezed in."""
    drive, trial = decoder.drives[DRIVE], decoder.drives[TRIAL]
    truck = find_truck(decoder, index, part, False) if is_cut else -1
    if truck < 0:
        decoder.drives[TRIAL] = drive
        if trial_fits(decoder, index):
            return
        decoder.drives[TRIAL] = drive
        end_trip(decoder, trial, False)
        if drive.wastes and trial_fits(decoder, index):
            decoder.penalty += end_trip(decoder, drive, True)
            return
        truck = find_truck(decoder, index, part, False)
    if truck >= 0:
        decoder.penalty += end_trip(decoder, drive, True)
        begin_route(decoder, truck)


@helper
def cut_routes(decoder: Decoder) -> None:
    """A separator ends the part of one base, or in a transfer study, of one truck."""
    stops, part, is_cut, home = decoder.search.stop_count, 0, False, 0
    for place in range(decoder.truck_count + decoder.base_count - 1 if decoder.truck_count else 0):
        truck = gene(decoder, decoder.trucks_at + place)
        if truck < decoder.truck_count:
            decoder.homes[truck] = home
        else:
            home += 1
    for place in range(decoder.facilities_at):
        index = gene(decoder, place)
        if index >= stops:
            part, is_cut = part + 1, True
            continue
        if decoder.route_count:
            make_room(decoder, index, part, is_cut)
        else:
            begin_route(decoder, find_truck(decoder, index, part, True))
        collect(decoder, index)
        is_cut = False
    decoder.penalty += end_trip(decoder, decoder.drives[DRIVE], True)
