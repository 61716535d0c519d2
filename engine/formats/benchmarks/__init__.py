"""Public benchmark files as ordinary scenarios, whose `cost` follows each set's convention.

A set's own unit of length stands in for km, and its unit of load for tonnes. Customers are C1…, depots and
satellites D1…, required edges E1… and unloading sites T1…, in file order.
"""

from engine.formats.benchmarks import arc_routing, kim, location_routing, vehicle_routing
from engine.formats.benchmarks.source import Source
from engine.scenario.draft import Draft

READERS = (
    (arc_routing.is_arc_routing, arc_routing.read_arc_routing),
    (vehicle_routing.is_vrplib, vehicle_routing.read_vrplib),
    (location_routing.is_schneider, location_routing.read_schneider),
    (kim.is_kim, kim.read_kim),
    (location_routing.is_prodhon, location_routing.read_prodhon),
)


def read_benchmark(name: str, text: str) -> Draft | None:
    """None where the text is of no known set. A damaged file of a known set raises InputError."""
    source = Source(name, "\n".join(text.splitlines()))
    return next((read(source) for recognises, read in READERS if recognises(source)), None)
