"""Putting a whole order into the queues, stage by stage, where it looks cheapest."""

from __future__ import annotations

import numpy as np

from pfsoas.solver.kernels.jit import helper
from pfsoas.solver.kernels.machine_time import changed_over, earliest_span, meter
from pfsoas.solver.kernels.queues.operation_moves import machine_of_stage, some_seconds
from pfsoas.solver.kernels.queues.pushing import latest_end_before
from pfsoas.solver.kernels.queues.queue_plan import NONE, Queues, check_later, last_begun, link
from pfsoas.solver.kernels.rng import below, uniform
from pfsoas.solver.kernels.shop import Shop


@helper
def is_planned(queues: Queues, order: int) -> bool:
    return queues.operations[queues.first[order]]["machine"] != NONE


@helper
def some_start(shop: Shop, queues: Queues, order: int) -> int:
    """A random time from which the order could still be complete by its due time or, less often, its deadline."""
    last = queues.operations[queues.first[order + 1] - 1]
    room = shop.deadline[order] - last["earliest"]
    on_time = shop.due[order] + queues.state[0]["slide"] - last["earliest"]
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
def insert_order(shop: Shop, queues: Queues, order: int, ready: int, rent: float, gaps: int) -> bool:
    """Each operation takes the best of the next `gaps` gaps on each machine, even if that gap is too short.

    A second by which others must give way counts as `rent`, and a second of waiting as a random part of that.
    """
    operations, dice = queues.operations, queues.dice
    haste, gives_way = 0.3 * rent * uniform(dice) ** 3, uniform(dice) < 0.5
    for index in range(queues.first[order], queues.first[order + 1]):
        operation, is_first = operations[index], index == queues.first[order]
        least, best_ahead, best_start, best_end, best_room = np.inf, NONE, 0, 0, 0
        for machine in range(shop.stage_first[operation["stage"]], shop.stage_first[operation["stage"] + 1]):
            duration, calendar = shop.durations[order, machine], shop.calendar[machine]
            if not duration:
                continue
            arrives = ready if is_first else ready + shop.min_wait[machine]
            ahead = last_begun(queues, machine, arrives - 1)
            for _ in range(gaps):
                other, behind = operations[ahead], operations[ahead]["behind"]
                free = changed_over(shop, machine, other["end"], other["family"], operation["family"])
                start, end = earliest_span(shop, machine, max(arrives, free), duration)
                if end > operation["latest"]:
                    break
                overlap = max(0, end - latest_end_before(shop, queues, machine, index, behind))
                overlap += 0 if is_first else max(0, start - ready - shop.max_wait[machine])
                cost = rent * (overlap + 0.3 * (free - other["end"])) + haste * (end - ready)
                cost += rent * 0.1 * queues.typical * uniform(dice)
                lateness = end - operation["latest"] + shop.deadline[order] - shop.due[order] - queues.state[0]["slide"]
                cost += shop.penalty_rate[order] * max(0, lateness)
                if shop.priced:
                    kw = shop.running_kw[machine] * shop.energy_factor[order] - shop.idle_kw[machine]
                    cost += kw * (meter(shop, calendar, end) - meter(shop, calendar, start))
                if cost < least:
                    least, best_ahead, best_start, best_end = cost, ahead, start, end
                    best_room = min(overlap, start - (operation["earliest"] if is_first else arrives))
                queues.state[0]["work"] += 1
                ahead = behind
                if ahead < len(shop.running_kw):
                    break
        if best_ahead == NONE:
            return False
        if gives_way and best_room > 0 and uniform(dice) < 0.5:
            machine = operations[best_ahead]["machine"]
            earlier = best_start - queues.grid * (1 + below(dice, best_room // queues.grid))
            earlier = max(earlier, best_start - best_room)
            best_start, best_end = earliest_span(shop, machine, earlier, shop.durations[order, machine])
            check_later(queues, index)
        link(queues, index, best_ahead, best_start, best_end)
        ready = best_end
    return True
