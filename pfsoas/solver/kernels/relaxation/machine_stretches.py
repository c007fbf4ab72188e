"""When a machine had best be on, under the present rents."""

from __future__ import annotations

import numpy as np

from pfsoas.solver.kernels.jit import helper
from pfsoas.solver.kernels.relaxation.tables import Relaxation

# Two rows of `from_ready` hold the most that a machine can collect before each bucket: if it is on then, and if it is
# free to be off.
ON, OFF = 0, 1


@helper
def best_stretch(relaxation: Relaxation, machine: int) -> float:
    """The most that a machine can collect by being on for one stretch."""
    rent, pay, meter = relaxation.rent[machine], relaxation.pay[machine], relaxation.meter[machine]
    idle_kw = relaxation.machines[machine]["idle_kw"]
    best, lowest, lowest_at, first, end = 0.0, 0.0, 0, 0, 0
    for slot in range(1, relaxation.machines[machine]["slots"] + 1):
        at = np.uint64(slot)
        collected = rent[at] - pay[at] - idle_kw * meter[at]
        if collected - lowest >= best:
            best, first, end = collected - lowest, lowest_at, slot
        if collected < lowest:
            lowest, lowest_at = collected, slot
    overuse, bucket_of = relaxation.overuse[machine, first:end], relaxation.bucket_of[machine, first:end]
    for slot in range(len(overuse)):
        overuse[slot] = -1.0
        relaxation.line_kw[np.uint64(bucket_of[slot])] += idle_kw
    return best


@helper
def _staying_on(relaxation: Relaxation, machine: int, bucket: int) -> float:
    """The most that a machine can collect until the end of a bucket in which it is on."""
    first, end = relaxation.slot_from[machine, bucket], relaxation.slot_from[machine, bucket + 1]
    rent, pay = relaxation.rent[machine], relaxation.pay[machine]
    idling = relaxation.machines[machine]["idle_kw"] * relaxation.prices[bucket]
    return relaxation.from_ready[ON, bucket] + (rent[end] - rent[first] - (pay[end] - pay[first]) - idling)


@helper
def best_stretches(relaxation: Relaxation, machine: int) -> float:
    """The most that a machine with a warm-up can collect.

    A warm-up is cut to whole buckets. The part cut off lies in one of three buckets, and pays the lowest of their
    prices, but not less than 0. To make up for that floor, the machine gets all that negative prices could pay it.
    """
    facts, prices = relaxation.machines[machine], relaxation.prices
    on, off, length = relaxation.from_ready[ON], relaxation.from_ready[OFF], facts["warmup"]
    warming = negative = 0.0
    for bucket in range(len(prices) + 1):
        on[bucket], off[bucket], first = -np.inf, 0.0, bucket - length
        if not bucket and not facts["is_cold"]:
            on[bucket] = 0.0
        if bucket:
            on[bucket] = _staying_on(relaxation, machine, bucket - 1)
            off[bucket] = max(off[bucket - 1], on[bucket])
            warming += prices[bucket - 1] - (prices[first - 1] if first > 0 else 0.0)
            negative += min(0.0, prices[bucket - 1])
        if first >= 0:
            lowest = min(prices[max(0, first - 2)], prices[max(0, first - 1)], prices[min(first, len(prices) - 1)])
            cost = facts["warmup_kw"] * warming * (length > 0) + facts["warmup_rest_kw"] * max(0.0, lowest)
            on[bucket] = max(on[bucket], off[first] - cost)
            off[bucket] = max(off[bucket], on[bucket])
    _book_stretches(relaxation, machine)
    return off[len(prices)] - (facts["warmup_kw"] * negative if facts["warmup_rest_kw"] else 0.0)


@helper
def _book_stretches(relaxation: Relaxation, machine: int) -> None:
    """Walk back through the tables of `best_stretches`."""
    facts, bucket, is_on = relaxation.machines[machine], len(relaxation.prices), False
    on, off = relaxation.from_ready[ON], relaxation.from_ready[OFF]
    while bucket > 0:
        if not is_on and off[bucket] > on[bucket]:
            bucket -= 1
        elif on[bucket] <= _staying_on(relaxation, machine, bucket - 1):
            bucket, is_on = bucket - 1, True
            relaxation.line_kw[bucket] += facts["idle_kw"]
            for slot in range(relaxation.slot_from[machine, bucket], relaxation.slot_from[machine, bucket + 1]):
                relaxation.overuse[machine, slot] = -1.0
        else:
            first = bucket - facts["warmup"]
            for warming in range(first, bucket):
                relaxation.line_kw[warming] += facts["warmup_kw"]
            relaxation.line_kw[max(0, first - 1)] += facts["warmup_rest_kw"]
            bucket, is_on = min(first, bucket - 1), False
