"""When a machine had best be on, under the present rents."""

from __future__ import annotations

import numpy as np

from pfsoas.solver.kernels.jit import helper
from pfsoas.solver.kernels.relaxation.tables import Operation, Relaxation, charge_before
from pfsoas.solver.kernels.shop import Shop


@helper
def best_stretch(shop: Shop, relaxation: Relaxation, machine: int) -> float:
    """The most that a machine can collect by being on for one stretch."""
    idling = Operation(machine, -shop.idle_kw[machine], 0, 0)
    best, lowest, lowest_at, first, end = 0.0, 0.0, 0, 0, 0
    for slot in range(1, relaxation.slot_count[machine] + 1):
        collected = charge_before(relaxation, idling, slot) - relaxation.pay[machine, slot]
        if collected - lowest >= best:
            best, first, end = collected - lowest, lowest_at, slot
        if collected < lowest:
            lowest, lowest_at = collected, slot
    for slot in range(first, end):
        relaxation.overuse[machine, slot] = -1.0
        relaxation.line_kw[relaxation.bucket_of[machine, slot]] += shop.idle_kw[machine]
    return best


@helper
def _staying_on(shop: Shop, relaxation: Relaxation, machine: int, bucket: int) -> float:
    """The most that a machine can collect until the end of a bucket in which it is on."""
    first, end = relaxation.slot_from[machine, bucket], relaxation.slot_from[machine, bucket + 1]
    rent, pay = relaxation.rent[machine], relaxation.pay[machine]
    collected = rent[end] - rent[first] - (pay[end] - pay[first]) - shop.idle_kw[machine] * relaxation.prices[bucket]
    return relaxation.warm_ups.when_on[bucket] + collected


@helper
def best_stretches(shop: Shop, relaxation: Relaxation, machine: int) -> float:
    """The most that a machine with a warm-up can collect.

    A warm-up is cut to whole buckets. The part cut off lies in one of three buckets, and pays the lowest of their
    prices, but not less than 0. To make up for that floor, the machine gets all that negative prices could pay it.
    """
    warm_ups, prices = relaxation.warm_ups, relaxation.prices
    on, off, length = warm_ups.when_on, warm_ups.when_off, warm_ups.buckets[machine]
    warming = negative = 0.0
    for bucket in range(len(prices) + 1):
        on[bucket], off[bucket], first = -np.inf, 0.0, bucket - length
        if not bucket and not shop.machine_states[machine]["is_cold"]:
            on[bucket] = 0.0
        if bucket:
            on[bucket] = _staying_on(shop, relaxation, machine, bucket - 1)
            off[bucket] = max(off[bucket - 1], on[bucket])
            warming += prices[bucket - 1] - (prices[first - 1] if first > 0 else 0.0)
            negative += min(0.0, prices[bucket - 1])
        if first >= 0:
            lowest = min(prices[max(0, first - 2)], prices[max(0, first - 1)], prices[min(first, len(prices) - 1)])
            cost = warm_ups.kw[machine] * warming * (length > 0) + warm_ups.rest_kw[machine] * max(0.0, lowest)
            on[bucket] = max(on[bucket], off[first] - cost)
            off[bucket] = max(off[bucket], on[bucket])
    _book_stretches(shop, relaxation, machine)
    return off[len(prices)] - (warm_ups.kw[machine] * negative if warm_ups.rest_kw[machine] else 0.0)


@helper
def _book_stretches(shop: Shop, relaxation: Relaxation, machine: int) -> None:
    """Walk back through the tables of `best_stretches`."""
    warm_ups, bucket, is_on = relaxation.warm_ups, len(relaxation.prices), False
    while bucket > 0:
        if not is_on and warm_ups.when_off[bucket] > warm_ups.when_on[bucket]:
            bucket -= 1
        elif warm_ups.when_on[bucket] <= _staying_on(shop, relaxation, machine, bucket - 1):
            bucket, is_on = bucket - 1, True
            relaxation.line_kw[bucket] += shop.idle_kw[machine]
            for slot in range(relaxation.slot_from[machine, bucket], relaxation.slot_from[machine, bucket + 1]):
                relaxation.overuse[machine, slot] = -1.0
        else:
            first = bucket - warm_ups.buckets[machine]
            for warming in range(first, bucket):
                relaxation.line_kw[warming] += warm_ups.kw[machine]
            relaxation.line_kw[max(0, first - 1)] += warm_ups.rest_kw[machine]
            bucket, is_on = min(first, bucket - 1), False
