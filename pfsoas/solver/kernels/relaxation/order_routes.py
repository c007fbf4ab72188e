"""An order's cheapest machines and starts under the present rents, by dynamic programming along its route."""

from __future__ import annotations

import numpy as np

from pfsoas.solver.kernels.jit import helper
from pfsoas.solver.kernels.relaxation.start_costs import (
    add_rest_of_route,
    charge_starts,
    offer_starts,
    offset_in_slot,
    slots_after_first,
)
from pfsoas.solver.kernels.relaxation.tables import NONE, Relaxation

NEVER = 2**40


@helper
def _first_slot(relaxation: Relaxation, machine: int, bucket: int) -> int:
    return relaxation.slot_from[machine, np.uint64(min(max(0, bucket), relaxation.slot_from.shape[1] - 1))]


@helper
def _ready_after(relaxation: Relaxation, order: int, machine: int, slot: int) -> int:
    """The bucket in which the next operation may start."""
    more, fills_it = slots_after_first(relaxation, order, machine)
    return relaxation.bucket_of[machine, np.uint64(slot + more)] + fills_it


@helper
def _min_wait(relaxation: Relaxation, machine: int, is_first: bool) -> int:
    return 0 if is_first else relaxation.machines[machine]["min_wait"]


@helper
def _find_earliest(relaxation: Relaxation, order: int) -> int:
    """Fill in the first slots and buckets. Returns the order's first stage, or NONE if it cannot get through."""
    ready, first_stage = 0, NONE
    for stage in range(len(relaxation.buckets)):
        if not relaxation.visits[order, stage]:
            continue
        first_stage = stage if first_stage == NONE else first_stage
        begins = soonest = NEVER
        for machine in range(relaxation.stage_first[stage], relaxation.stage_first[stage + 1]):
            operation, wait = (
                relaxation.operations[order, machine],
                _min_wait(relaxation, machine, stage == first_stage),
            )
            slot = max(operation["first"], _first_slot(relaxation, machine, ready + wait))
            relaxation.slots[machine, 0] = slot
            if slot < operation["end"]:
                begins = min(begins, relaxation.bucket_of[machine, slot])
                soonest = min(soonest, _ready_after(relaxation, order, machine, slot))
        if soonest == NEVER:
            return NONE
        relaxation.buckets[stage, 0], ready = begins if stage == first_stage else ready, soonest
    return first_stage


@helper
def _end_of_starts(relaxation: Relaxation, order: int, machine: int, following: int) -> int:
    """The first slot that is too late for the following stage or the deadline."""
    operation = relaxation.operations[order, machine]
    if following == NONE:
        too_late = (relaxation.orders[order]["deadline"] - operation["rest"]) // relaxation.bucket + 1
    else:
        too_late = relaxation.buckets[following, 1]
    more, fills_it = slots_after_first(relaxation, order, machine)
    return min(operation["end"], _first_slot(relaxation, machine, too_late - fills_it) - more)


@helper
def price_route(relaxation: Relaxation, order: int) -> float:
    """Fill in the tables from the last stage backwards. Returns the least cost of the whole route."""
    first_stage, following = _find_earliest(relaxation, order), NONE
    if first_stage == NONE:
        return np.inf
    for stage in range(len(relaxation.buckets) - 1, first_stage - 1, -1):
        if not relaxation.visits[order, stage]:
            continue
        filled = relaxation.buckets[stage, 0]
        for machine in range(relaxation.stage_first[stage], relaxation.stage_first[stage + 1]):
            first, end = relaxation.slots[machine, 0], _end_of_starts(relaxation, order, machine, following)
            relaxation.slots[machine, 1] = end
            if end <= first:
                continue
            charge_starts(relaxation, order, machine, first, end)
            add_rest_of_route(relaxation, order, machine, first, end, following)
            shortest = _min_wait(relaxation, machine, stage == first_stage)
            unfilled = relaxation.from_ready[stage, filled : relaxation.bucket_of[machine, end - 1] - shortest + 1]
            for i in range(len(unfilled)):
                unfilled[i] = np.inf
            offer_starts(relaxation, stage, machine, shortest, relaxation.operations[order, machine]["max_wait"])
            filled += len(unfilled)
        if filled == relaxation.buckets[stage, 0]:
            return np.inf
        relaxation.buckets[stage, 1], following = filled, stage
    return relaxation.from_ready[first_stage, relaxation.buckets[first_stage, 0]]


@helper
def _best_start(relaxation: Relaxation, order: int, stage: int, ready: int, is_first: bool) -> tuple[int, int]:
    """The machine and slot whose cost is the one in `from_ready`."""
    least = relaxation.from_ready[stage, ready]
    for machine in range(relaxation.stage_first[stage], relaxation.stage_first[stage + 1]):
        first = _first_slot(relaxation, machine, ready + _min_wait(relaxation, machine, is_first))
        end = _first_slot(relaxation, machine, ready + relaxation.operations[order, machine]["max_wait"] + 1)
        for slot in range(max(first, relaxation.slots[machine, 0]), min(end, relaxation.slots[machine, 1])):
            if relaxation.from_start[machine, np.uint64(slot)] == least:
                return machine, slot
    raise AssertionError


@helper
def book_route(relaxation: Relaxation, order: int, weight: float) -> None:
    """Add the route that was last priced, `weight` times, to the use of the machines and of power."""
    ready, rest = NONE, 0
    for stage in range(len(relaxation.buckets)):
        if relaxation.visits[order, stage]:
            is_first = ready == NONE
            ready = relaxation.buckets[stage, 0] if is_first else ready
            machine, slot = _best_start(relaxation, order, stage, ready, is_first)
            operation = relaxation.operations[order, machine]
            start, rest = slot + offset_in_slot(relaxation, order, machine, slot), operation["rest"]
            end = start + operation["whole"] + rest / relaxation.bucket
            for used in range(int(start), min(int(end) + 1, relaxation.machines[machine]["slots"])):
                part, at = weight * (min(end, used + 1.0) - max(start, float(used))), np.uint64(used)
                relaxation.overuse[machine, at] += part
                relaxation.line_kw[np.uint64(relaxation.bucket_of[machine, at])] += part * operation["kw"]
            ready = _ready_after(relaxation, order, machine, slot)
    relaxation.orders[order]["completion"] = ready * relaxation.bucket + rest


@helper
def note_outlook(relaxation: Relaxation, order: int) -> None:
    """For the order that was last priced, if it has a route."""
    stage, facts, step = 0, relaxation.orders[order], relaxation.outlook_step
    while not relaxation.visits[order, stage]:
        stage += 1
    first, end = relaxation.buckets[stage, 0], relaxation.buckets[stage, 1]
    facts["first_step"] = first // step
    for column in range(min(relaxation.outlook.shape[1], (end - 1) // step - first // step + 1)):
        bucket = max(first, (first // step + column) * step)
        relaxation.outlook[order, column] = facts["revenue"] - relaxation.from_ready[stage, bucket]
