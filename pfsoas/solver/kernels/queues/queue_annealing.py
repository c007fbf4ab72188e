"""Simulated annealing over the machines' queues: acceptance, machines, sequences and times together."""

from __future__ import annotations

import math

from pfsoas.model.clock import Floats
from pfsoas.solver.kernels.jit import helper, kernel
from pfsoas.solver.kernels.queues.operation_moves import relocate, shift, some_seconds
from pfsoas.solver.kernels.queues.order_moves import insert_order, is_planned, order_in_the_way, some_start
from pfsoas.solver.kernels.queues.pushing import remove_order, settle
from pfsoas.solver.kernels.queues.queue_plan import NONE, Queues, begin_trial, price_trial, undo_trial
from pfsoas.solver.kernels.rng import below, uniform
from pfsoas.solver.kernels.shop import Shop

SMALL_PLAN = 300  # operations; a larger plan is compared with the best one only at the end of a slice


@helper
def _start_of(queues: Queues, order: int) -> int:
    return queues.operations[queues.first[order]]["start"]


@helper
def _change_orders(shop: Shop, queues: Queues, rent: float, P: Floats) -> tuple[int, int, int, int]:
    """Take orders out, and return two to put in, or NONE, each with the time to start from."""
    dice, count = queues.dice, len(shop.revenue)
    order, how = below(dice, count), uniform(dice)
    for _ in range(8 if uniform(dice) < P[3] else 0):
        order = below(dice, count) if is_planned(queues, order) else order
    start = some_start(shop, queues, order)
    own_start = some_start(shop, queues, order)
    was_planned = is_planned(queues, order)
    if was_planned:
        own_start = _start_of(queues, order)
        remove_order(queues, order)
        if how < 0.03:
            return NONE, 0, NONE, 0
        if uniform(dice) < P[4]:
            start = own_start + some_seconds(queues, 4 * queues.typical)
    if uniform(dice) < P[5]:
        queues.state[0]["kept"] = order
    other = order_in_the_way(shop, queues, order, start) if how > P[6] else NONE
    if other == NONE:
        return order, start, NONE, 0
    start = _start_of(queues, other) - queues.typical * below(dice, 2) // queues.grid * queues.grid
    remove_order(queues, other)
    if was_planned:
        return order, start, other, own_start - queues.typical * below(dice, 2) // queues.grid * queues.grid
    if shop.required[other] or uniform(dice) < P[7]:
        return order, start, other, some_start(shop, queues, other)
    second = below(dice, count)
    if uniform(dice) < P[8] and not is_planned(queues, second) and second != order:
        return order, start, second, start
    return order, start, NONE, 0


@helper
def _keep_if_best(queues: Queues) -> None:
    state = queues.state[0]
    if state["score"] > state["best_score"] + 1e-6:
        state["best_score"] = state["score"]
        for index in range(len(queues.operations)):
            queues.best[index] = queues.operations[index]


@kernel
def anneal_queues(shop: Shop, queues: Queues, work: int, temperature: float, rent: float, P: Floats) -> None:
    """Try changes until about `work` operations have been looked at. `rent` is what a machine's second is worth."""
    state, dice, machines = queues.state[0], queues.dice, len(shop.running_kw)
    until = state["work"] + work
    while state["work"] < until:
        kind, is_sound = uniform(dice), True
        order, start, second, second_start = NONE, 0, NONE, 0
        if kind < P[0]:
            begin_trial(queues, int(P[9]))
            order, start, second, second_start = _change_orders(shop, queues, rent, P)
        else:
            begin_trial(queues, int(P[10]))
            index = machines + below(dice, len(queues.operations) - machines)
            if queues.operations[index]["machine"] == NONE:
                continue
            kind = uniform(dice)
            is_sound = shift(shop, queues, index) if kind < P[1] else relocate(shop, queues, index, kind > 1 - P[2])
        while is_sound:
            if order != NONE and not is_planned(queues, order):
                ready = max(start, shop.release[order])
                gaps = 2 << below(dice, int(P[11]))
                is_sound = insert_order(shop, queues, order, ready, rent * (0.2 + uniform(dice)), gaps)
            is_sound = is_sound and settle(shop, queues)
            if second == NONE:
                break
            order, start, second = second, second_start, NONE
        if is_sound and price_trial(shop, queues) >= temperature * math.log(1 - uniform(dice)):
            state["score"] += state["change"]
            if len(queues.operations) <= SMALL_PLAN:
                _keep_if_best(queues)
        else:
            undo_trial(queues)
    _keep_if_best(queues)
