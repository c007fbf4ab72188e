"""Putting a whole order into the queues, stage by stage, where it looks cheapest."""

from __future__ import annotations

import numpy as np

from pfsoas.solver.kernels.jit import helper
from pfsoas.solver.kernels.machine_time import changed_over, extra_pay, meter
from pfsoas.solver.kernels.queues.intervals import overload
from pfsoas.solver.kernels.queues.operation_moves import HOMING, machine_of_stage, some_seconds
from pfsoas.solver.kernels.queues.pushing import latest_end_before
from pfsoas.solver.kernels.queues.queue_plan import NONE, Queues, check_later, last_begun, link
from pfsoas.solver.kernels.rng import below, uniform
from pfsoas.solver.kernels.running_rules import (
    is_fixed,
    known_start,
    lateness_cost,
    longest_wait,
    move_cost,
    promise_of,
    span_of,
    waiting_cost,
)
from pfsoas.solver.kernels.shop import FOREVER, NO_WARMUP, Shop

OVERDUE_REACH = 8  # how far past its deadline a committed order is tried, in typical operations
LATER_STARTS = 3  # further starts to try on a machine, where there is too little power for the first


@helper
def is_planned(queues: Queues, order: int) -> bool:
    return queues.operations[queues.first[order]]["machine"] != NONE


@helper
def some_start(shop: Shop, queues: Queues, order: int) -> int:
    """A random time from which the order could still be complete by its due time or, less often, its deadline."""
    last = queues.operations[queues.first[order + 1] - 1]
    overdue = max(shop.order_states[order]["overdue_from"], last["earliest"]) + OVERDUE_REACH * queues.typical
    room = min(shop.deadline[order], overdue) - last["earliest"]
    on_time = promise_of(shop, order, queues.state[0]["slide"]) - last["earliest"]
    if on_time > 0 and uniform(queues.dice) < 0.8:
        room = min(room, on_time)
    steps = int((1.1 * uniform(queues.dice) - 0.1) * max(0, room) / queues.grid)
    return shop.release[order] + max(0, steps) * queues.grid


@helper
def order_in_the_way(shop: Shop, queues: Queues, order: int, start: int) -> int:
    """One that would meet this order in some stage, if it began at `start`. It may be NONE."""
    operation = queues.operations[
        queues.first[order] + below(queues.dice, queues.first[order + 1] - queues.first[order])
    ]
    time = (
        start + operation["earliest"] - shop.release[order] + queues.typical + some_seconds(queues, 2 * queues.typical)
    )
    other = last_begun(queues, machine_of_stage(shop, queues, operation["stage"]), time)
    return queues.operations[other]["order"] if other >= len(shop.running_kw) else NONE


@helper
def _rank(queues: Queues, index: int, of_ring_end: float) -> float:
    return queues.operations[index]["rank"] if index >= len(queues.near) else of_ring_end


@helper
def _first_gap(shop: Shop, queues: Queues, machine: int, arrives: int, ranks: tuple[float, float]) -> int:
    """The operation behind which to begin the search for a place: the last begun, if the common sequence allows it."""
    ahead = last_begun(queues, machine, arrives - 1)
    if shop.keeps_sequence:
        while _rank(queues, ahead, 0.0) >= ranks[1]:
            ahead = queues.operations[ahead]["ahead"]
        while _rank(queues, queues.operations[ahead]["behind"], 1.0) <= ranks[0]:
            ahead = queues.operations[ahead]["behind"]
    return ahead


@helper
def _cost_at(shop: Shop, queues: Queues, index: int, ahead: int, start: int, end: int) -> tuple[float, int]:
    """An estimate of what an operation costs at these times; and a later start that is worth a look, or else 0."""
    operation, machine = queues.operations[index], queues.operations[ahead]["machine"]
    order, behind, later = operation["order"], queues.operations[ahead]["behind"], 0
    cost = lateness_cost(shop, order, end + operation["rest"], queues.state[0]["slide"])
    cost += move_cost(shop, order, machine, start) + waiting_cost(shop, order, machine, start)
    kw = shop.running_kw[machine] * shop.energy_factor[order] - shop.idle_kw[machine]
    if shop.warmup[machine] != NO_WARMUP and (behind < len(queues.near) or queues.operations[behind]["warms"]):
        kw += shop.idle_kw[machine]
        gap = start - queues.operations[ahead]["end"] if ahead >= len(queues.near) else FOREVER
        gap = max(0, min(gap, queues.operations[behind]["start"] - end))
        waking = min(shop.idle_kw[machine] * gap, shop.warmup_kw[machine] * shop.warmup[machine])
        cost += waking * (meter(shop, shop.always_open, start + 1) - meter(shop, shop.always_open, start))
    if shop.priced:
        calendar = shop.calendar[machine]
        cost += kw * (meter(shop, calendar, end) - meter(shop, calendar, start)) + extra_pay(shop, machine, start, end)
    if shop.site.is_metered:
        weights = queues.intervals.state[0]
        excess, fits_from = overload(shop, queues.intervals, kw, start, end)
        cost += excess * min(weights["cap_weight"] or weights["limit_weight"], shop.stakes)
        later = -(-fits_from // queues.grid) * queues.grid if excess else 0
    return cost, later


@helper
def insert_order(shop: Shop, queues: Queues, order: int, ready: int, rent: float, gaps: int) -> bool:
    """Each operation takes the best of the next `gaps` gaps on each machine, even if that gap is too short.

    A second by which others must give way counts as `rent`, and a second of waiting as a random part of that.
    """
    operations, dice, ranks = queues.operations, queues.dice, (0.0, 1.0)
    haste, gives_way = 0.3 * rent * uniform(dice) ** 3, uniform(dice) < 0.5
    homes = shop.is_running and uniform(dice) < HOMING
    for index in range(queues.first[order], queues.first[order + 1]):
        operation, is_first = operations[index], index == queues.first[order]
        least, best_ahead, best_start, best_end, best_room = np.inf, NONE, 0, 0, 0
        for machine in range(shop.stage_first[operation["stage"]], shop.stage_first[operation["stage"] + 1]):
            if not shop.durations[order, machine]:
                continue
            arrives = max(shop.machine_states[machine]["free"], ready if is_first else ready + shop.min_wait[machine])
            stays, known = is_fixed(shop, order, machine), known_start(shop, order, machine)
            if stays or (homes and known >= 0):
                arrives = operation["earliest"] if stays else known if is_first else max(arrives, known)
            ahead, later = _first_gap(shop, queues, machine, arrives, ranks), 0
            for _ in range(gaps + LATER_STARTS * shop.site.is_metered):
                other, behind = operations[ahead], operations[ahead]["behind"]
                free = changed_over(shop, machine, other["end"], other["family"], operation["family"])
                start, end = span_of(shop, order, machine, arrives if stays else max(arrives, free, later))
                if end > operation["latest"]:
                    break
                overlap = max(0, end - latest_end_before(shop, queues, machine, index, behind))
                overlap += 0 if is_first else max(0, start - ready - longest_wait(shop, order, machine))
                cost, later = _cost_at(shop, queues, index, ahead, start, end)
                cost += rent * (overlap + 0.3 * (free - other["end"])) + haste * (end - ready)
                cost += rent * 0.1 * queues.typical * uniform(dice)
                if cost < least:
                    least, best_ahead, best_start, best_end = cost, ahead, start, end
                    best_room = min(overlap, start - (operation["earliest"] if is_first else arrives))
                queues.state[0]["work"] += 1
                if stays:
                    break
                is_last_gap = behind < len(shop.running_kw) or (
                    shop.keeps_sequence and operations[behind]["rank"] >= ranks[1]
                )
                if later > start and (is_last_gap or later < operations[behind]["start"]):
                    continue
                if is_last_gap:
                    break
                ahead, later = behind, 0
        if best_ahead == NONE:
            return False
        machine = operations[best_ahead]["machine"]
        if is_fixed(shop, order, machine):
            check_later(queues, index)
        elif gives_way and best_room > 0 and uniform(dice) < 0.5:
            earlier = best_start - queues.grid * (1 + below(dice, best_room // queues.grid))
            earlier = max(earlier, best_start - best_room)
            best_start, best_end = span_of(shop, order, machine, earlier)
            check_later(queues, index)
        ranks = (
            max(ranks[0], _rank(queues, best_ahead, 0.0)),
            min(ranks[1], _rank(queues, operations[best_ahead]["behind"], 1.0)),
        )
        link(queues, index, best_ahead, best_start, best_end)
        ready = best_end
    if not shop.keeps_sequence:
        return True
    rank = ranks[0] + (0.2 + 0.6 * uniform(dice)) * (ranks[1] - ranks[0])
    for index in range(queues.first[order], queues.first[order + 1]):
        operations[index]["rank"] = rank
    return ranks[0] < rank < ranks[1]
