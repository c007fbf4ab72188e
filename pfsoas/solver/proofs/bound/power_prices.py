"""A price for the line's power in each bucket of time, and a refund, which together never overstate a plan's bill.

So they can stand in for solar power, demand charges and limits in the upper bound. Let the line draw L kW, with S kW
of solar power to spare. It buys B = max(0, L - S), and its energy costs feed-in x L + (price - feed-in) x B.

- Where the price is above the feed-in rate: B >= 0 and B >= L - S. So any *markup* from 0 to their difference may be
  charged on L, and refunded on S.
- Where it is below, buying is a gain. If the line can draw at most M kW, it buys at most the share 1 - S / M of L.
- In an interval, a limit leaves the line some *room* above the site's own demand (none, if that passes the limit
  already), and the mean of L - S stays within it. So any *toll* >= 0 may be charged on L, and refunded on S and room.
- A charged row leaves room up to what is paid for anyway. No interval passes that by more than the added peak, so the
  same holds if the row's tolls add up to at most its `per_kw`.
"""

from __future__ import annotations

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.clock import HOUR, Floats, Ints
from pfsoas.model.rules import HALF_A_WATT
from pfsoas.model.tariff import PriceCurve


def lowest_prices(case: Case) -> PriceCurve:
    """The least that a kWh of the line can cost."""
    if case.solar is None and case.load is None:
        return case.prices
    edges = np.union1d(case.prices.edges, case.meter.net_kw.edges.clip(0, case.horizon))
    prices, has_spare = case.prices.at(edges[:-1]), case.meter.net_kw.at(edges[:-1]) < 0
    return PriceCurve(edges, np.where(has_spare, np.minimum(prices, case.feed_in_per_kwh), prices), ())


class PowerPrices:
    """For b buckets, each of which has one price and lies in one of the meter's k intervals.

    Prices and markups are for 1 kW in a whole bucket, and tolls for 1 kW in a whole interval.
    """

    def __init__(self, case: Case, bucket: int, count: int) -> None:
        edges, most_kw = np.arange(count + 1) * bucket, _most_kw(case)
        self.spare_kw, least_spare_kw = _spare_kw(case, edges)
        tariff, feed_in = case.prices.at(edges[:-1]) * bucket / HOUR, case.feed_in_per_kwh * bucket / HOUR
        self.most_markups = np.where(self.spare_kw > 0, np.maximum(0, tariff - feed_in), 0)
        solar_share = np.minimum(1, least_spare_kw / most_kw)
        self.base = tariff - self.most_markups + solar_share * np.maximum(0, feed_in - tariff)
        self.markups = np.where(self.spare_kw < most_kw / 2, self.most_markups, 0)
        self.interval_of, self.share = np.zeros(count, np.int64), 1.0
        self.room_kw, self.most_tolls = np.zeros((0, 1)), np.zeros(0)
        if case.demand:
            self.interval_of = np.searchsorted(case.meter.edges[1:-1], edges[:-1], side="right")
            self.share = bucket / case.meter.interval
            self.room_kw, self.most_tolls = _rooms(case)
        self.room_kw = self.room_kw + self._means(self.spare_kw)
        self.counts = self.room_kw < most_kw
        self.room_kw[~self.counts] = 0
        self.tolls = np.zeros_like(self.room_kw)
        self.can_change = bool(self.counts.any() or self.most_markups.any())
        # Counted in units of the largest machine, power moves its price about as fast as overuse moves a rent.
        self.pace = 1 / max(1e-9, *(machine.running_kw for machine in case.machines)) ** 2
        self.direction = np.zeros_like(self.markups), np.zeros_like(self.tolls)

    def prices(self) -> Floats:
        return self.base + self.markups + self.share * self.tolls.sum(axis=0)[self.interval_of]

    def refund(self) -> float:
        return float(self.markups @ self.spare_kw + (self.tolls * self.room_kw).sum()) if self.can_change else 0.0

    def aim(self, line_kw: Floats, pace: float) -> float:
        """Choose the direction of the next move, if the line draws this. Returns how fast the bound falls along it."""
        bought = line_kw - self.spare_kw
        bought *= np.where(bought > 0, self.markups < self.most_markups, self.markups > 0)
        over = (self._means(line_kw) - self.room_kw) * self.counts
        for row in np.flatnonzero(self.tolls.sum(axis=1) > self.most_tolls * (1 - 1e-9)):
            if (has_toll := self.tolls[row] > 0).any():  # These tolls can rise only as much as others fall.
                over[row] -= max(0, over[row, has_toll].mean()) * self.counts[row]
        over *= (self.tolls > 0) | (over > 0)
        self.direction = pace * self.pace * bought, pace * self.pace / self.share * over
        return float(self.direction[0] @ bought + (self.direction[1] * over).sum())

    def move(self, step: float) -> None:
        self.markups = np.clip(self.markups + step * self.direction[0], 0, self.most_markups)
        self.tolls = np.maximum(0, self.tolls + step * self.direction[1])
        for row in np.flatnonzero(self.tolls.sum(axis=1) > self.most_tolls):
            self.tolls[row] = lowered_to(self.most_tolls[row], self.tolls[row])

    def _means(self, kw: Floats) -> Floats:
        return np.bincount(self.interval_of, kw * self.share, self.room_kw.shape[1]).astype(float)


def _most_kw(case: Case) -> float:
    factor = max(order.energy_factor for order in case.orders)
    powers = ((each.running_kw * factor, each.idle_kw, each.warming_kw * bool(each.warmup)) for each in case.machines)
    return max(1e-9, sum(map(max, powers)))


def _spare_kw(case: Case, edges: Ints) -> tuple[Floats, Floats]:
    """The mean and the least in each bucket."""
    if case.solar is None and case.load is None:
        return np.zeros(len(edges) - 1), np.zeros(len(edges) - 1)
    cuts = np.union1d(edges, case.meter.net_kw.edges.clip(0, edges[-1]))
    kw, firsts = np.maximum(0, -case.meter.net_kw.at(cuts[:-1])), np.searchsorted(cuts, edges[:-1])
    return np.add.reduceat(kw * np.diff(cuts), firsts) / np.diff(edges), np.minimum.reduceat(kw, firsts)


def _rooms(case: Case) -> tuple[Floats, Floats]:
    """Rooms by interval, in a row for each charge and one for all limits; and the most that each row's tolls sum to."""
    meter, per_kw = case.meter, np.array([row.per_kw for row in case.demand])
    paid = np.where(meter.covers, meter.paid_anyway[:, None], np.inf)[per_kw > 0]
    rooms = np.maximum(0, np.vstack([paid, meter.limits + HALF_A_WATT]) - meter.own_demand)
    return rooms, np.append(per_kw[per_kw > 0], np.inf)


def lowered_to(total: float, amounts: Floats) -> Floats:
    """The nearest amounts with that sum: all fall by the same, but not below 0."""
    highest = -np.sort(-amounts[amounts > 0])
    return np.maximum(0, amounts - ((np.cumsum(highest) - total) / np.arange(1, len(highest) + 1)).max())
