"""The rents, the prices of power and the shares of the slide's cost, and the steps that improve them."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from pfsoas.model.case import Case
from pfsoas.model.clock import Flags, Floats, Ints
from pfsoas.solver.kernels.relaxation.relaxed_value import value_of_machines, value_of_orders
from pfsoas.solver.kernels.relaxation.rent_steps import PRICE_LEVELS, Steering, aim_rents, move_rents
from pfsoas.solver.kernels.relaxation.tables import Relaxation
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.proofs.bound.power_prices import PowerPrices, lowered_to
from pfsoas.solver.proofs.bound.relaxed_tables import relaxation_of
from pfsoas.solver.search.annealer import order_scale

MEMORY = 0.8  # the weight of earlier steps in the mean overuse
SHORT_MEAN, LONG_MEAN = 1.3, 0.2  # in operations, and as a share of an order's time from release to deadline
ORDERS_A_SLICE = 200
FLAT = 1e-9  # a slope at which no step helps


class Rents:
    def __init__(self, case: Case, shop: Shop, bucket: int) -> None:
        self.case, self.shop, self.relaxation = case, shop, relaxation_of(case, shop, bucket)
        relaxation, slots = self.relaxation, self.relaxation.machines["slots"]
        self.power = PowerPrices(case, bucket, len(relaxation.prices))
        _set_prices(relaxation, self.power.prices())
        self.typical = bucket * order_scale(shop) / shop.shortest.sum(axis=1).mean()  # rent of a slot
        self.slot_count = max(1, int(slots.sum()))
        idling = np.maximum(0, shop.idle_kw[:, None] * relaxation.prices[relaxation.bucket_of])
        rents = (idling + self.typical) * is_slot(relaxation)
        short = SHORT_MEAN * shop.shortest.mean() / bucket
        long = LONG_MEAN * np.mean(relaxation.orders["deadline"] - shop.release) / shop.horizon * slots.mean()
        levels, means = _price_levels(relaxation.prices)[relaxation.bucket_of], np.zeros(PRICE_LEVELS)
        self.steering = Steering(rents, 0 * rents, 0 * rents, levels, means, float(short), float(max(short, long)))
        self.shares_slide = bool(shop.slide_rate and shop.max_slide)
        self._line_kw, self._slides = np.zeros(len(relaxation.prices)), np.zeros(len(shop.due))
        self._slide_direction = np.zeros(len(shop.due))
        self.start_from(rents)

    def start_from(self, rents: Floats) -> None:
        """Take these rents, and forget the earlier steps."""
        self.steering.rents[:], self._is_new = rents, True
        move_rents(self.relaxation, self.steering, 0.0)

    def go_on_from(self, earlier: Rents) -> None:
        """Take the rents, tolls and shares that were found with any length of bucket."""
        self.start_from(earlier.rents_for(self.relaxation))
        self.relaxation.orders["slide_rate"] = earlier.relaxation.orders["slide_rate"]
        self.power.tolls = earlier.power.tolls
        _set_prices(self.relaxation, self.power.prices())

    def rents_for(self, other: Relaxation) -> Floats:
        """The rents by the slots of another length of bucket."""
        own = self.relaxation
        slots = np.take_along_axis(own.slot_from, other.bucket_of.astype(np.int64) * other.bucket // own.bucket, axis=1)
        return np.take_along_axis(self.steering.rents, slots, axis=1) * is_slot(other) * other.bucket / own.bucket

    def idling(self) -> Floats:
        """(m, b + 3) by bucket: what each machine costs while it idles."""
        return self.shop.idle_kw[:, None] * np.pad(self.relaxation.prices, (0, 3))

    def above_idling(self) -> Floats:
        """(m, b + 3) by bucket: the rents less the cost of idling, and 0 where the machine is closed."""
        rents = np.take_along_axis(self.steering.rents, self.relaxation.slot_from, axis=1)
        return (rents - self.idling()) * is_open(self.relaxation)

    def value(self, orders: Ints, halted: Callable[[], bool]) -> float:
        """With all orders this is an upper bound. A sample of them gives only an estimate."""
        return self._value_in(self.relaxation, orders, halted)

    def bound_in_finer_buckets(self, bucket: int, halted: Callable[[], bool]) -> float:
        """The same rents and prices prove more in buckets that divide the present ones."""
        coarse, fine = self.relaxation, relaxation_of(self.case, self.shop, bucket)
        parts = coarse.bucket // bucket
        _set_prices(fine, coarse.prices.repeat(parts)[: len(fine.prices)] / parts)
        set_rents(fine, self.rents_for(fine))
        fine.orders["slide_rate"] = coarse.orders["slide_rate"]
        return self._value_in(fine, np.arange(len(fine.orders)), halted)

    def _value_in(self, relaxation: Relaxation, orders: Ints, halted: Callable[[], bool]) -> float:
        value, weight = value_of_machines(relaxation) + self.power.refund(), len(relaxation.orders) / len(orders)
        for first in range(0, len(orders), ORDERS_A_SLICE):
            if first and halted():
                return math.inf
            value += weight * value_of_orders(relaxation, orders[first : first + ORDERS_A_SLICE], weight)
        return value

    def aim(self) -> float:
        """After `value`, choose the direction of the next move. Returns how fast the bound falls along it."""
        slope, self._is_new = self._aim(1.0 if self._is_new else 1 - MEMORY), False
        return slope if slope > FLAT else self._aim(1.0)  # The earlier steps may hide a way down.

    def _aim(self, weight: float) -> float:
        """`weight` is that of the newest choices in their mean."""
        slope = aim_rents(self.relaxation, self.steering, weight)
        pace = self.steering.short / self.steering.long
        if self.power.can_change:
            self._line_kw += weight * (self.relaxation.line_kw - self._line_kw)
            slope += self.power.aim(self._line_kw, pace)
        if self.shares_slide:
            slope += self._aim_shares(weight, pace)
        return slope

    def move(self, step: float) -> None:
        move_rents(self.relaxation, self.steering, step)
        if self.power.can_change:
            self.power.move(step)
            _set_prices(self.relaxation, self.power.prices())
        if self.shares_slide:
            orders = self.relaxation.orders
            shares = np.clip(orders["slide_rate"] + step * self._slide_direction, 0, orders["penalty_rate"])
            is_too_much = shares.sum() > self.shop.slide_rate
            orders["slide_rate"] = lowered_to(self.shop.slide_rate, shares) if is_too_much else shares

    def _aim_shares(self, weight: float, pace: float) -> float:
        """The orders that use most of the slide get more of its cost."""
        orders = self.relaxation.orders
        self._slides += weight * (np.clip(orders["completion"] - orders["due"], 0, orders["slide"]) - self._slides)
        shares = orders["slide_rate"]
        is_shared_out = shares.sum() > self.shop.slide_rate * (1 - 1e-9)
        more = self._slides - (self._slides[shares > 0].mean() if is_shared_out else 0)
        more *= np.where(more > 0, shares < orders["penalty_rate"], shares > 0)
        self._slide_direction = pace * more / (self.shop.max_slide * self.relaxation.bucket)
        return float(self._slide_direction @ more)


def is_slot(relaxation: Relaxation) -> Flags:
    return np.arange(relaxation.rent.shape[1]) < relaxation.machines["slots"][:, None]


def is_open(relaxation: Relaxation) -> Flags:
    """By bucket."""
    return np.diff(relaxation.slot_from, append=relaxation.slot_from[:, -1:]) > 0


def set_rents(relaxation: Relaxation, by_slot: Floats) -> None:
    relaxation.rent[:] = np.cumsum(by_slot, axis=1) - by_slot + relaxation.pay


def _set_prices(relaxation: Relaxation, prices: Floats) -> None:
    relaxation.prices[:] = prices
    np.cumsum((prices[relaxation.bucket_of] * is_slot(relaxation))[:, :-1], axis=1, out=relaxation.meter[:, 1:])


def _price_levels(prices: Floats) -> NDArray[np.uint8]:
    tops = np.unique(prices)
    if len(tops) > PRICE_LEVELS:
        tops = np.quantile(prices, np.arange(1, PRICE_LEVELS + 1) / PRICE_LEVELS)
    return np.searchsorted(tops[:-1], prices).astype(np.uint8)
