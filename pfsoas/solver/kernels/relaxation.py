"""A Lagrangian relaxation, whose value is an upper bound on every plan's TNR.

Let machines do any number of operations at once, but charge a rent for each second on each machine. Orders no longer
meet, so each picks its own best starts, by dynamic programming along its route, or stays out. Each machine picks one
stretch in which to be on, and collects the rent less its idle cost. In a real plan the rent paid never exceeds the rent
collected, so for any rents >= 0 the sum of these best choices bounds the TNR from above. The sequence, changeovers and
the slide's cost are left out, which only raises the bound.

Time is cut into b buckets, which divide the shop's tick. If the case's times are all whole buckets, starts are too. If
not, an operation pays the least that it could for any start in its bucket, and is taken to end as early as it could.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pfsoas.model.clock import Floats, Ints
from pfsoas.solver.kernels.jit import helper, kernel
from pfsoas.solver.kernels.shop import Shop

Buckets = NDArray[np.int32]


class Relaxation(NamedTuple):
    """A *slot* is a bucket in which the machine is open. Arrays by slot are padded with slots that cost nothing."""

    bucket: int
    on_grid: bool
    slot_count: Ints  # (m,)
    bucket_of: Buckets  # (m, b + 3) by slot
    slot_from: Buckets  # (m, b + 3) by bucket: the first slot that is not earlier
    meter: Floats  # (m, b + 3) by slot: what 1 kW costs in all slots before it
    rent: Floats  # (m, b + 3) by slot: the rent of all slots before it
    demand: Floats  # (m, b + 3) by slot: what the orders use, less what the machine offers
    least: Floats  # (m, b + 3) work space: the least cost of an order's route from this machine and slot on
    windows: Ints  # (m, 2) work space: the order's first possible slot, and the one after its last


class _Operation(NamedTuple):
    machine: int
    kw: float  # above idle power, which is charged to the machine
    whole: int  # slots
    rest: int  # seconds beyond those


@helper
def _operation(shop: Shop, relaxation: Relaxation, order: int, machine: int) -> _Operation:
    kw = shop.running_kw[machine] * shop.energy_factor[order] - shop.idle_kw[machine]
    whole, rest = divmod(shop.durations[order, machine], relaxation.bucket)
    return _Operation(machine, kw, whole, rest)


@helper
def _charge_before(relaxation: Relaxation, operation: _Operation, slot: int) -> float:
    machine, at = np.uint64(operation.machine), np.uint64(slot)
    return relaxation.rent[machine, at] + operation.kw * relaxation.meter[machine, at]


@helper
def _cheapest_in_slot(relaxation: Relaxation, operation: _Operation, slot: int) -> tuple[float, float]:
    """The least charge for a start in a slot, and how far into it that start lies."""
    at_start = _charge_before(relaxation, operation, slot)
    at_end = _charge_before(relaxation, operation, slot + operation.whole)
    if relaxation.on_grid:
        return at_end - at_start, 0.0
    part = operation.rest / relaxation.bucket
    after_start = _charge_before(relaxation, operation, slot + 1)
    after_end = _charge_before(relaxation, operation, slot + operation.whole + 1)
    beyond = _charge_before(relaxation, operation, slot + operation.whole + 2)
    first = at_end + part * (after_end - at_end) - at_start
    kink = after_end - after_start + part * (after_start - at_start)
    last = after_end + part * (beyond - after_end) - after_start
    least = min(first, kink, last)
    return least, 0.0 if least == first else 1 - part if least == kink else 1.0


@helper
def _end(relaxation: Relaxation, operation: _Operation, slot: int) -> tuple[int, bool]:
    """The bucket in which the next operation may start, and whether this one runs with no pause."""
    slots = operation.whole - (operation.rest == 0)
    last = relaxation.bucket_of[operation.machine, np.uint64(slot + slots)]
    return last + (operation.rest == 0), last - relaxation.bucket_of[operation.machine, np.uint64(slot)] == slots


@helper
def _price_route(shop: Shop, relaxation: Relaxation, order: int) -> float:
    """Fill in `least` and `windows` from the last machine backwards. Returns the least cost of the whole route."""
    machines, bucket, windows = len(shop.running_kw), shop.release[order] // relaxation.bucket, relaxation.windows
    for machine in range(machines):
        if shop.durations[order, machine]:
            operation = _operation(shop, relaxation, order, machine)
            windows[machine, 0] = relaxation.slot_from[machine, bucket]
            if windows[machine, 0] + operation.whole + (operation.rest > 0) > relaxation.slot_count[machine]:
                return np.inf
            bucket = _end(relaxation, operation, windows[machine, 0])[0]
    following, promise, deadline = -1, shop.due[order] + shop.max_slide, shop.deadline[order]
    for machine in range(machines - 1, -1, -1):
        if not shop.durations[order, machine]:
            continue
        operation, slot = _operation(shop, relaxation, order, machine), windows[machine, 0]
        least, can_pause = relaxation.least[machine], shop.can_pause[machine] == 1
        while slot + operation.whole + (operation.rest > 0) <= relaxation.slot_count[machine]:
            bucket, unbroken = _end(relaxation, operation, slot)
            if following < 0:
                end = bucket * relaxation.bucket + operation.rest
                if end > deadline:
                    break
                after = shop.penalty_rate[order] * max(0, end - promise)
            else:
                next_slot = relaxation.slot_from[following, np.uint64(bucket)]
                if next_slot >= windows[following, 1]:
                    break
                after = relaxation.least[following, np.uint64(next_slot)]
            charge = _cheapest_in_slot(relaxation, operation, slot)[0]
            least[np.uint64(slot)] = charge + after if unbroken or can_pause else np.inf
            slot += 1
        windows[machine, 1], following, lowest = slot, machine, np.inf
        least[slot] = lowest
        for earlier in range(slot - 1, windows[machine, 0] - 1, -1):
            lowest = min(lowest, least[np.uint64(earlier)])
            least[np.uint64(earlier)] = lowest
    return relaxation.least[following, windows[following, 0]]


@helper
def _book_route(shop: Shop, relaxation: Relaxation, order: int) -> None:
    bucket = shop.release[order] // relaxation.bucket
    for machine in range(len(shop.running_kw)):
        if shop.durations[order, machine]:
            operation, slot = _operation(shop, relaxation, order, machine), relaxation.slot_from[machine, bucket]
            while relaxation.least[machine, slot + 1] == relaxation.least[machine, slot]:
                slot += 1
            start = slot + _cheapest_in_slot(relaxation, operation, slot)[1]
            end = start + shop.durations[order, machine] / relaxation.bucket
            for used in range(int(start), min(int(end) + 1, relaxation.slot_count[machine])):
                relaxation.demand[machine, used] += min(end, used + 1.0) - max(start, float(used))
            bucket = _end(relaxation, operation, slot)[0]


@helper
def _best_stretch(shop: Shop, relaxation: Relaxation, machine: int) -> float:
    """The most that a machine can collect by being on for one stretch."""
    idling = _Operation(machine, -shop.idle_kw[machine], 0, 0)
    best, lowest, lowest_at, first, end = 0.0, 0.0, 0, 0, 0
    for slot in range(1, relaxation.slot_count[machine] + 1):
        collected = _charge_before(relaxation, idling, slot)
        if collected - lowest >= best:
            best, first, end = collected - lowest, lowest_at, slot
        if collected < lowest:
            lowest, lowest_at = collected, slot
    for slot in range(relaxation.slot_count[machine]):
        relaxation.demand[machine, slot] = -1.0 if first <= slot < end else 0.0
    return best


@kernel
def relaxed_value(shop: Shop, relaxation: Relaxation) -> float:
    """The bound under the present rents. Fills in `demand`: where that is positive, the rent should rise."""
    value = 0.0
    for machine in range(len(shop.running_kw)):
        value += _best_stretch(shop, relaxation, machine)
    for order in range(len(shop.revenue)):
        gain = shop.revenue[order] - _price_route(shop, relaxation, order)
        if gain > 0 or (shop.required[order] and gain > -np.inf):
            value += gain
            _book_route(shop, relaxation, order)
    return value
