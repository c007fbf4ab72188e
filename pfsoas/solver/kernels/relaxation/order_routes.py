"""An order's cheapest machines and starts under the present rents, by dynamic programming along its route."""

from __future__ import annotations

import numpy as np

from pfsoas.solver.kernels.jit import helper
from pfsoas.solver.kernels.relaxation.tables import NONE, Operation, Relaxation, charge_before
from pfsoas.solver.kernels.shop import FOREVER, Shop


@helper
def _operation(shop: Shop, relaxation: Relaxation, order: int, machine: int) -> Operation:
    kw = shop.running_kw[machine] * shop.energy_factor[order] - shop.idle_kw[machine]
    whole, rest = divmod(shop.durations[order, machine], relaxation.bucket)
    return Operation(machine, kw, whole, rest)


@helper
def _cheapest_in_slot(relaxation: Relaxation, operation: Operation, slot: int) -> tuple[float, float]:
    """The least charge for a start in a slot, and how far into it that start lies."""
    at_start = charge_before(relaxation, operation, slot)
    at_end = charge_before(relaxation, operation, slot + operation.whole)
    if relaxation.on_grid:
        return at_end - at_start, 0.0
    part = operation.rest / relaxation.bucket
    after_start = charge_before(relaxation, operation, slot + 1)
    after_end = charge_before(relaxation, operation, slot + operation.whole + 1)
    beyond = charge_before(relaxation, operation, slot + operation.whole + 2)
    first = at_end + part * (after_end - at_end) - at_start
    kink = after_end - after_start + part * (after_start - at_start)
    last = after_end + part * (beyond - after_end) - after_start
    least = min(first, kink, last)
    return least, 0.0 if least == first else 1 - part if least == kink else 1.0


@helper
def _end(relaxation: Relaxation, operation: Operation, slot: int) -> tuple[int, bool]:
    """The bucket in which the next operation may start, and whether this one runs with no pause."""
    slots = operation.whole - (operation.rest == 0)
    last = relaxation.bucket_of[operation.machine, np.uint64(slot + slots)]
    return last + (operation.rest == 0), last - relaxation.bucket_of[operation.machine, np.uint64(slot)] == slots


@helper
def _first_slot(relaxation: Relaxation, machine: int, bucket: int) -> int:
    return relaxation.slot_from[machine, min(bucket, relaxation.slot_from.shape[1] - 1)]


@helper
def _min_wait(relaxation: Relaxation, machine: int, is_first: bool) -> int:
    return 0 if is_first else relaxation.min_wait[machine]


@helper
def _find_earliest(shop: Shop, relaxation: Relaxation, order: int) -> int:
    """Fill in the first slots and buckets. Returns the order's first stage, or NONE if it cannot get through."""
    work, ready, first_stage = relaxation.work, shop.release[order] // relaxation.bucket, NONE
    for stage in range(len(work.buckets)):
        if not shop.shortest[order, stage]:
            continue
        first_stage = stage if first_stage == NONE else first_stage
        work.buckets[stage, 0], soonest = ready, FOREVER
        for machine in range(shop.stage_first[stage], shop.stage_first[stage + 1]):
            operation = _operation(shop, relaxation, order, machine)
            slot = _first_slot(relaxation, machine, ready + _min_wait(relaxation, machine, stage == first_stage))
            work.slots[machine, 0] = work.slots[machine, 1] = slot
            if shop.durations[order, machine] and _fits(relaxation, operation, slot):
                soonest = min(soonest, _end(relaxation, operation, slot)[0])
        if soonest == FOREVER:
            return NONE
        ready = soonest
    return first_stage


@helper
def _fits(relaxation: Relaxation, operation: Operation, slot: int) -> bool:
    return slot + operation.whole + (operation.rest > 0) <= relaxation.slot_count[operation.machine]


@helper
def _price_starts(shop: Shop, relaxation: Relaxation, order: int, machine: int, following: int) -> None:
    """Fill in `from_start`, up to the last start that is not too late for the following stage or the deadline."""
    work, operation = relaxation.work, _operation(shop, relaxation, order, machine)
    slot, costs, can_pause = work.slots[machine, 0], work.from_start[machine], shop.can_pause[machine] == 1
    promise, deadline, too_late = shop.due[order] + shop.max_slide, shop.deadline[order], work.buckets[following, 1]
    while _fits(relaxation, operation, slot):
        bucket, unbroken = _end(relaxation, operation, slot)
        if following == NONE:
            end = bucket * relaxation.bucket + operation.rest
            if end > deadline:
                break
            after = shop.penalty_rate[order] * max(0, end - promise)
        else:
            if bucket >= too_late:
                break
            after = work.from_ready[np.uint64(following), np.uint64(bucket)]
        charge = _cheapest_in_slot(relaxation, operation, slot)[0]
        costs[np.uint64(slot)] = charge + after if unbroken or can_pause else np.inf
        slot += 1
    work.slots[machine, 1] = slot


@helper
def _offer_starts(relaxation: Relaxation, stage: int, machine: int, shortest: int, longest: int) -> None:
    """Lower `from_ready` to the cost of the machine's cheapest start that lies within the limits on waiting."""
    work = relaxation.work
    costs, least, queue = work.from_start[machine], work.from_ready[stage], work.queue
    slot_from, bucket_of = relaxation.slot_from[machine], relaxation.bucket_of[machine]
    first, last = work.buckets[stage, 0], bucket_of[work.slots[machine, 1] - 1] - shortest
    if longest >= len(least):
        lowest = np.inf
        for bucket in range(last, first - 1, -1):
            lowest = min(lowest, costs[np.uint64(slot_from[np.uint64(bucket + shortest)])])
            least[np.uint64(bucket)] = min(least[np.uint64(bucket)], lowest)
        return
    head = tail = 0  # The queue holds ever earlier and dearer slots.
    for bucket in range(last, first - 1, -1):
        slot = slot_from[bucket + shortest]
        while tail > head and costs[queue[tail - 1]] >= costs[slot]:
            tail -= 1
        queue[tail], tail = slot, tail + 1
        while tail > head and bucket_of[queue[head]] > bucket + longest:
            head += 1
        if tail > head:
            least[bucket] = min(least[bucket], costs[queue[head]])


@helper
def price_route(shop: Shop, relaxation: Relaxation, order: int) -> float:
    """Fill in the tables from the last stage backwards. Returns the least cost of the whole route."""
    work, first_stage, following = relaxation.work, _find_earliest(shop, relaxation, order), NONE
    if first_stage == NONE:
        return np.inf
    for stage in range(len(work.buckets) - 1, first_stage - 1, -1):
        if not shop.shortest[order, stage]:
            continue
        filled = work.buckets[stage, 0]
        for machine in range(shop.stage_first[stage], shop.stage_first[stage + 1]):
            if shop.durations[order, machine]:
                _price_starts(shop, relaxation, order, machine, following)
            if work.slots[machine, 1] > work.slots[machine, 0]:
                shortest = _min_wait(relaxation, machine, stage == first_stage)
                end = max(filled, relaxation.bucket_of[machine, work.slots[machine, 1] - 1] - shortest + 1)
                for bucket in range(filled, end):
                    work.from_ready[stage, np.uint64(bucket)] = np.inf
                _offer_starts(relaxation, stage, machine, shortest, relaxation.max_wait[order, machine])
                filled = end
        if filled == work.buckets[stage, 0]:
            return np.inf
        work.buckets[stage, 1], following = filled, stage
    return work.from_ready[first_stage, work.buckets[first_stage, 0]]


@helper
def _best_start(
    shop: Shop, relaxation: Relaxation, order: int, stage: int, ready: int, is_first: bool
) -> tuple[int, int]:
    """The machine and slot whose cost is the one in `from_ready`."""
    work = relaxation.work
    least = work.from_ready[stage, ready]
    for machine in range(shop.stage_first[stage], shop.stage_first[stage + 1]):
        first = _first_slot(relaxation, machine, ready + _min_wait(relaxation, machine, is_first))
        end = min(
            work.slots[machine, 1], _first_slot(relaxation, machine, ready + relaxation.max_wait[order, machine] + 1)
        )
        for slot in range(end - 1, first - 1, -1):
            if work.from_start[machine, np.uint64(slot)] == least:
                return machine, slot
    raise AssertionError


@helper
def book_route(shop: Shop, relaxation: Relaxation, order: int) -> None:
    ready, is_first = shop.release[order] // relaxation.bucket, True
    for stage in range(shop.shortest.shape[1]):
        if shop.shortest[order, stage]:
            machine, slot = _best_start(shop, relaxation, order, stage, ready, is_first)
            operation = _operation(shop, relaxation, order, machine)
            start = slot + _cheapest_in_slot(relaxation, operation, slot)[1]
            end = start + shop.durations[order, machine] / relaxation.bucket
            for used in range(int(start), min(int(end) + 1, relaxation.slot_count[machine])):
                part = min(end, used + 1.0) - max(start, float(used))
                relaxation.overuse[machine, used] += part
                relaxation.line_kw[relaxation.bucket_of[machine, used]] += part * operation.kw
            ready, is_first = _end(relaxation, operation, slot)[0], False
