"""A hazardous plan, carried out many times with the real amounts.

Each place sends, processes and keeps the same shares of what it has as it does in the plan. Nobody redirects
waste, or holds more of it back.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from engine.audits.breaches import Breaches
from engine.audits.hazardous.flow_totals import flow_totals
from engine.model.hazardous.amounts import HAZARDOUS, RECYCLABLE, place_numbers
from engine.plan.findings import AuditedPlan
from engine.scenario.fuzzy import ZERO
from engine.scenario.records import PLANT_ROLES, Customer, Site
from engine.scenario.scenario import Scenario
from engine.scenario.settings import TOLERANCE
from engine.stress.sampling import Daily, Days
from engine.stress.tally import Tally

Sending = tuple[int, int, float]  # to a place, of a stream, planned tonnes
Sendings = defaultdict[tuple[int, int], list[Sending]]  # a period's, by place and waste type


@dataclass
class Stock:
    """One waste type at one place; at a customer, one stream of it."""

    planned: float = 0.0
    real: Daily = 0.0

    def add(self, planned: float, real: Daily) -> None:
        self.planned += planned
        self.real += real

    def take(self, planned: float) -> Daily:
        """The real tonnes for each planned one. What the plan takes nothing of stays where it is."""
        if planned <= 0 or self.planned <= 0:
            return 0.0
        ratio, left = self.real / self.planned, self.planned - planned
        self.planned, self.real = (left, left * ratio) if left > TOLERANCE else (0.0, 0.0)
        return ratio


class Periods:
    """They must be worked in order, since stocks carry over."""

    def __init__(self, scenario: Scenario, audited: AuditedPlan, days: Days) -> None:
        self.scenario, self.days, self.numbers = scenario, days, place_numbers(scenario)
        self.totals = flow_totals(scenario, audited.plan, Breaches())
        self.amounts = {(row.customer, row.period, row.waste): row.tonnes for row in scenario.generation}
        self.stocks: defaultdict[tuple[int, int, int], Stock] = defaultdict(Stock)  # place, waste, stream

    def work(self, tally: Tally) -> None:
        moved = self.totals.moved[self.totals.moved["period"] == tally.day]
        sendings: Sendings = defaultdict(list)
        for _, start, end, waste, stream, tonnes in moved.tolist():
            sendings[start, waste].append((end, stream, tonnes))
        for customer in self.scenario.customers:
            self._generate(customer, sendings, tally)
        for role in PLANT_ROLES:  # in the order in which waste flows
            for slot, site in enumerate(self.totals.sites):
                if site.role == role:
                    self._process(site, self.totals.processed[tally.day - 1, slot].tolist(), sendings, tally)

    def _generate(self, customer: Customer, sendings: Sendings, tally: Tally) -> None:
        number, held = self.numbers[customer.id], []
        for column, waste in enumerate(self.scenario.wastes):
            amount = self.amounts.get((customer.id, tally.day, waste), customer.waste.get(waste, ZERO))
            planned = amount.planned_demand(self.scenario.settings.confidence.waste)
            real, recyclable = self.days.draw_waste(amount), customer.recyclable.get(waste, 0.0)
            for stream, share in ((HAZARDOUS, 1 - recyclable), (RECYCLABLE, recyclable)):
                stock = self.stocks[number, column, stream]
                stock.add(planned * share, real * share if share else 0.0)
                rows = [row for row in sendings[number, column] if row[1] == stream]
                self._send(rows, column, stock.take(sum(tonnes for *_, tonnes in rows)))
                held.append(stock)
        self._check_store(customer, held, tally)

    def _process(
        self,
        site: Site,
        planned: list[float],
        sendings: Sendings,
        tally: Tally,
    ) -> None:
        number, stream = self.numbers[site.id], PLANT_ROLES.index(site.role)
        held = [self.stocks[number, column, stream] for column in range(len(planned))]
        processed: Daily = 0.0
        for column, (stock, tonnes) in enumerate(zip(held, planned, strict=True)):
            if tonnes:
                ratio = stock.take(tonnes)
                processed += tonnes * ratio
                self._send(sendings[number, column], column, ratio)
        tally.note("site", processed - self.days.draw(site.capacity), None, site.id)
        self._check_store(site, held, tally)

    def _send(self, rows: Iterable[Sending], waste: int, ratio: Daily) -> None:
        for end, stream, tonnes in rows:
            self.stocks[end, waste, stream].add(tonnes, tonnes * ratio)

    def _check_store(self, place: Customer | Site, stocks: Iterable[Stock], tally: Tally) -> None:
        held = sum(stock.real for stock in stocks)
        if np.any(held):
            tally.note("storage", held - self.days.draw(place.storage), None, place.id)
