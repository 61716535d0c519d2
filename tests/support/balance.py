"""The mass balance of a transfer plan."""

import pytest

from engine.analysis.streams import waste_streams


def assert_no_tonne_made_or_lost(scenario, audit):
    confidence = scenario.settings.confidence.waste
    plants = [site for site in audit.sites if scenario.site_by_id[site.id].is_plant]
    stations = [site for site in audit.sites if scenario.site_by_id[site.id].role == "transfer"]
    for waste in scenario.wastes:
        made = sum(
            stop.waste[waste].planned_demand(confidence) for stop in scenario.stops if waste in stop.waste
        )
        assert sum(site.by_waste.get(waste, 0) for site in plants) == pytest.approx(made)
        streams = [stream for stream in waste_streams(scenario, audit) if stream.waste == waste]
        assert sum(stream.tonnes for stream in streams if stream.start is None) == pytest.approx(made)
        for site in stations:
            sent = sum(found.fetched.get(site.id, 0) for found in audit.hauls if found.waste == waste)
            assert sent == pytest.approx(site.by_waste.get(waste, 0))
    expected = sum(amount.expected for stop in scenario.stops for amount in stop.waste.values())
    assert sum(site.expected_tonnes for site in plants) == pytest.approx(expected)
