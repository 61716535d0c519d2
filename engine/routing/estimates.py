"""A quick guess at the price of a set of sites: their own, and each stop's share of the drives to them."""

import numpy as np

from engine.routing.kernel.layout import DEPOT, PLANT, STATION, TRANSPORT
from engine.routing.network import Network
from engine.routing.prices import Prices

SAMPLE = 400  # stops
CROWDING_ROUNDS = 4


class Estimator:
    def __init__(self, network: Network) -> None:
        self.network, stops = network, len(network.stops)
        sample = np.unique(np.linspace(0, stops - 1, SAMPLE).astype(int))
        self.km, self.between = network.ground.site_km[:, sample], network.ground.site_km[:, stops:]
        self.by_waste = network.kinds.planned[sample] * stops / len(sample)
        self.tonnes = self.by_waste.sum(axis=1)
        collectors = network.vehicles[: len(network.collectors)]
        rooms = np.minimum(network.compartments[: len(collectors)].max(axis=0), collectors["capacity"].max())
        loads = np.maximum(
            self.tonnes / max(collectors["capacity"].max(), 1e-9),
            (self.by_waste / np.maximum(rooms, 1e-9)).max(axis=1),
        )
        self.trips = np.maximum(loads, 1 / len(sample))  # each stop's share of one
        self.from_base = 1.0 if collectors["max_trips"].max() == 1 else 0.6  # of the trips
        self.near_km = stops * network.near_km
        self.takes = (network.sites["accepts"][:, None] >> np.arange(network.kinds.count) & 1).astype(bool)
        self.kind, self.fee, self.capacity = (
            network.sites[name].copy() for name in ("kind", "fee", "capacity")
        )

    def price(self, sites: frozenset[int], prices: Prices) -> float:
        opened = np.array(sorted(sites))
        plants, bases = opened[self.kind[opened] == PLANT], opened[self.kind[opened] != PLANT]
        fee = prices.weights[TRANSPORT] * self.fee
        drive = self.km[bases] * (self.trips * prices.rate)
        by_base = 2 * drive
        if len(plants):
            takes = self.takes[plants]
            unloading = self.km[plants] * (self.trips * prices.rate * (2 - self.from_base))
            barred = np.where(takes, 0.0, 1e200)
            fees = np.where(takes, fee[plants, None], 0.0)
            share = self.by_waste / np.maximum(self.tonnes, 1e-12)[:, None]
            onward = self.between[np.ix_(plants, bases)]
            direct = (
                (unloading[:, :, None] * share + (fees[:, None, :] + barred[:, None, :]) * self.by_waste).min(
                    axis=0
                )
            ).sum(axis=1)
            if self.network.hauling:
                hauls = (onward[:, :, None] * self._haul_rates(prices) + (fees + barred)[:, None, :]).min(
                    axis=0
                )
                by_base = by_base + hauls @ self.by_waste.T
                stations = self.kind[bases] == STATION
                if stations.any():
                    direct = np.minimum(direct, (by_base - drive)[stations].min(axis=0))
            home = onward.mean(axis=0)[:, None] * (self.trips * prices.rate)
            by_base = np.where(
                (self.kind[bases] == DEPOT)[:, None], self.from_base * (drive + home) + direct, by_base
            )
        by_base = by_base + fee[bases, None] * self.tonnes
        return float(
            prices.sites[opened].sum()
            + self._assigned(by_base, self.capacity[bases])
            + self.near_km * prices.rate
        )

    def _haul_rates(self, prices: Prices) -> np.ndarray:
        """By waste, for a tonne and a km."""
        rates = np.zeros(self.network.kinds.count)
        for waste, shuttle in enumerate(self.network.shuttles):
            carriers = (
                prices.vehicles[[shuttle]]
                if shuttle >= 0
                else prices.vehicles[prices.vehicles["tours"] == waste]
            )
            if len(carriers):
                rates[waste] = (
                    2 * carriers["rate"] / np.clip(carriers["capacity"], 1e-9, self.tonnes.sum() + 1e-9)
                ).min()
        return rates

    def _assigned(self, by_base: np.ndarray, capacity: np.ndarray) -> float:
        """Each stop goes to its cheapest base. A base that is over its capacity raises a toll."""
        tolls = np.zeros(len(by_base))
        for _ in range(CROWDING_ROUNDS if len(by_base) > 1 else 0):
            tolled = by_base + tolls[:, None] * self.tonnes
            chosen = tolled.argmin(axis=0)
            over = np.bincount(chosen, self.tonnes, len(by_base)) - capacity
            if over.max() <= 0:
                break
            cheapest = np.partition(tolled, 1, axis=0)
            regrets = (cheapest[1] - cheapest[0]) / np.maximum(self.tonnes, 1e-12)
            order = np.argsort(regrets)
            for base in np.flatnonzero(over > 0):
                own = order[chosen[order] == base]
                tolls[base] += regrets[
                    own[min(np.searchsorted(np.cumsum(self.tonnes[own]), over[base]), len(own) - 1)]
                ]
        tolled = by_base + tolls[:, None] * self.tonnes
        return tolled.min(axis=0).sum() - tolls @ np.minimum(capacity, self.tonnes.sum())
