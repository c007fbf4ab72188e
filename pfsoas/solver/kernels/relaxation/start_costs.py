"""What one operation costs in each of its slots. Nearly all of the bound's time is spent here.

Each loop counts from 0 over slices, and does one thing, so that the compiler can work on several slots at once.
"""

from __future__ import annotations

import numpy as np

from pfsoas.solver.kernels.jit import helper
from pfsoas.solver.kernels.relaxation.tables import NONE, Relaxation


@helper
def slots_after_first(relaxation: Relaxation, order: int, machine: int) -> tuple[int, int]:
    """How many slots after its first an operation ends; and 1 if the next cannot start in that last one, else 0."""
    operation = relaxation.operations[order, machine]
    fills_it = int(operation["rest"] == 0)
    return operation["whole"] - fills_it, fills_it


@helper
def _three_charges(
    part: float, at: tuple[float, float], after: tuple[float, float, float]
) -> tuple[float, float, float]:
    """For a start at the beginning of a slot, one that ends on a slot's edge, and one at the slot's end.

    `at` holds the charges before this slot and the next; `after` those from the slot in which the whole ones end.
    """
    first = after[0] + part * (after[1] - after[0]) - at[0]
    kink = after[1] - at[1] + part * (at[1] - at[0])
    return first, kink, after[1] + part * (after[2] - after[1]) - at[1]


@helper
def offset_in_slot(relaxation: Relaxation, order: int, machine: int, slot: int) -> float:
    """How far into a slot its cheapest start lies."""
    if relaxation.on_grid:
        return 0.0
    operation, rent, meter = relaxation.operations[order, machine], relaxation.rent[machine], relaxation.meter[machine]
    kw, part, end = operation["kw"], operation["rest"] / relaxation.bucket, slot + operation["whole"]
    at = rent[slot] + kw * meter[slot], rent[slot + 1] + kw * meter[slot + 1]
    after = rent[end] + kw * meter[end], rent[end + 1] + kw * meter[end + 1], rent[end + 2] + kw * meter[end + 2]
    first, kink, last = _three_charges(part, at, after)
    return 0.0 if first <= min(kink, last) else 1 - part if kink <= last else 1.0


@helper
def charge_starts(relaxation: Relaxation, order: int, machine: int, first: int, end: int) -> None:
    """Set `from_start` to the least rent, energy cost and cost of a move for a start in each slot."""
    operation, costs = relaxation.operations[order, machine], relaxation.from_start[machine, first:end]
    kw, move_cost, part = operation["kw"], operation["move_cost"], operation["rest"] / relaxation.bucket
    rent, meter = relaxation.rent[machine, first:], relaxation.meter[machine, first:]
    rent_after, meter_after = rent[operation["whole"] :], meter[operation["whole"] :]
    if relaxation.on_grid:
        for i in range(len(costs)):
            costs[i] = rent_after[i] - rent[i] + kw * (meter_after[i] - meter[i]) + move_cost
    else:
        for i in range(len(costs)):
            j, k = np.uint64(i + 1), np.uint64(i + 2)
            at = rent[i] + kw * meter[i], rent[j] + kw * meter[j]
            after = (
                rent_after[i] + kw * meter_after[i],
                rent_after[j] + kw * meter_after[j],
                rent_after[k] + kw * meter_after[k],
            )
            one, two, three = _three_charges(part, at, after)
            least = one if one < two else two
            costs[i] = (least if least < three else three) + move_cost
    if first <= operation["known_slot"] < end:
        costs[operation["known_slot"] - first] -= move_cost


@helper
def add_rest_of_route(relaxation: Relaxation, order: int, machine: int, first: int, end: int, following: int) -> None:
    """Add what the following stages cost after each start or, if there are none, the penalty."""
    more, fills_it = slots_after_first(relaxation, order, machine)
    costs, last_buckets = relaxation.from_start[machine, first:end], relaxation.bucket_of[machine, first + more :]
    if following == NONE:
        facts, bucket = relaxation.orders[order], relaxation.bucket
        offset = float(fills_it * bucket + relaxation.operations[order, machine]["rest"] - facts["due"])
        slide, slide_rate, more_rate = facts["slide"], facts["slide_rate"], facts["penalty_rate"] - facts["slide_rate"]
        for i in range(len(costs)):
            late = float(last_buckets[i]) * bucket + offset
            costs[i] += (slide_rate * late if late > 0 else 0.0) + (more_rate * (late - slide) if late > slide else 0.0)
    elif last_buckets[len(costs) - 1] - last_buckets[0] == len(costs) - 1:
        rest = relaxation.from_ready[following, last_buckets[0] + fills_it :]
        for i in range(len(costs)):
            costs[i] += rest[i]
    else:
        rest = relaxation.from_ready[following, fills_it:]
        for i in range(len(costs)):
            costs[i] += rest[np.uint64(last_buckets[i])]
    if relaxation.machines[machine]["must_not_pause"]:
        first_buckets = relaxation.bucket_of[machine, first:]
        for i in range(len(costs)):
            costs[i] = costs[i] if last_buckets[i] - first_buckets[i] == more else np.inf


@helper
def offer_starts(relaxation: Relaxation, stage: int, machine: int, shortest: int, longest: int) -> None:
    """Lower `from_ready` to the cost of the machine's cheapest start that lies within the limits on waiting."""
    costs, least, queue = relaxation.from_start[machine], relaxation.from_ready[stage], relaxation.queue
    slot_from, bucket_of, first_slot = (
        relaxation.slot_from[machine],
        relaxation.bucket_of[machine],
        relaxation.slots[machine, 0],
    )
    first, last = relaxation.buckets[stage, 0], bucket_of[relaxation.slots[machine, 1] - 1] - shortest
    if longest >= len(least):
        lowest = np.inf
        for bucket in range(last, first - 1, -1):
            cost = costs[np.uint64(max(first_slot, slot_from[np.uint64(bucket + shortest)]))]
            lowest, known = cost if cost < lowest else lowest, least[np.uint64(bucket)]
            least[np.uint64(bucket)] = lowest if lowest < known else known
        return
    head = tail = 0  # The queue holds ever earlier and dearer slots.
    for bucket in range(last, first - 1, -1):
        slot = max(first_slot, slot_from[bucket + shortest])
        while tail > head and costs[queue[tail - 1]] >= costs[slot]:
            tail -= 1
        queue[tail], tail = slot, tail + 1
        while tail > head and bucket_of[queue[head]] > bucket + longest:
            head += 1
        if tail > head:
            least[bucket] = min(least[bucket], costs[queue[head]])
