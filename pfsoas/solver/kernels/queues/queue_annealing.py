"""Simulated annealing over the machines' queues: acceptance, machines, sequences and times together."""

from __future__ import annotations

import math

from pfsoas.solver.kernels.jit import helper, kernel
from pfsoas.solver.kernels.queues.draws import book_changes
from pfsoas.solver.kernels.queues.operation_moves import exchange_runs, relocate, shift, some_seconds, switch
from pfsoas.solver.kernels.queues.order_moves import insert_order, is_planned, order_in_the_way, some_start
from pfsoas.solver.kernels.queues.pricing import price_trial
from pfsoas.solver.kernels.queues.pushing import remove_order, settle
from pfsoas.solver.kernels.queues.queue_plan import NONE, Queues, begin_trial, keep_trial, undo_trial
from pfsoas.solver.kernels.rng import below, uniform
from pfsoas.solver.kernels.running_rules import is_fixed
from pfsoas.solver.kernels.shop import NO_WARMUP, Shop

# How often a trial changes whole orders; and of the others, how many shift an operation, or swap two. In tuning, the
# results changed little between half and twice these shares, and these limits on how many others a trial may push.
ORDER_SHARE, SHIFT_SHARE, SWAP_SHARE = 0.1, 0.4, 0.3
SWITCH_SHARE = 0.1  # of the trials on a machine with a warm-up
EXCHANGE_SHARE = 0.03
PUSHES_FOR_AN_ORDER, PUSHES_FOR_AN_OPERATION = 150, 50
SMALL_PLAN = 300  # operations; a larger plan is compared with the best one only at the end of a slice


@helper
def _near_its_start(queues: Queues, order: int) -> int:
    """An order's first start, or a little before."""
    earlier = below(queues.dice, 2) * (queues.typical // queues.grid) * queues.grid
    return queues.operations[queues.first[order]]["start"] - earlier


@helper
def _change_orders(shop: Shop, queues: Queues) -> tuple[int, int, int, int]:
    """Take up to two orders out. Returns up to two to put in, each with the time to start from, or NONE."""
    dice, count = queues.dice, len(shop.revenue)
    order, how = below(dice, count), uniform(dice)
    for _ in range(8 if uniform(dice) < 0.4 else 0):  # Rejected orders are few, so look for one.
        order = below(dice, count) if is_planned(queues, order) else order
    was_planned = is_planned(queues, order)
    start, old_start = some_start(shop, queues, order), _near_its_start(queues, order)
    if was_planned:
        remove_order(queues, order)
        if how < 0.03:
            return NONE, 0, NONE, 0
        if uniform(dice) < 0.5:
            start = old_start + some_seconds(queues, 4 * queues.typical)
    if uniform(dice) < 0.6:
        queues.state[0]["kept"] = order
    other = order_in_the_way(shop, queues, order, start) if how > 0.3 else NONE
    if other == NONE:
        return order, start, NONE, 0
    # The order takes the other's place. That one takes this one's, goes elsewhere, or leaves room for a second.
    start = _near_its_start(queues, other)
    remove_order(queues, other)
    if was_planned:
        return order, start, other, old_start
    if shop.required[other] or uniform(dice) < 0.3:
        return order, start, other, some_start(shop, queues, other)
    second = below(dice, count)
    return order, start, second if uniform(dice) < 0.3 and not is_planned(queues, second) else NONE, start


@helper
def _keep_if_best(queues: Queues) -> None:
    state = queues.state[0]
    if state["score"] > state["best_score"] + 1e-6 and not queues.intervals.state[0]["over"]:
        state["best_score"] = state["score"]
        for index in range(len(queues.operations)):
            queues.best[index] = queues.operations[index]


@helper
def _make_trial(shop: Shop, queues: Queues, rent: float) -> bool:
    """Returns whether the changed plan obeys the rules."""
    dice, machines = queues.dice, len(shop.running_kw)
    order, start, second, second_start, is_sound = NONE, 0, NONE, 0, True
    if uniform(dice) < ORDER_SHARE:
        begin_trial(queues, PUSHES_FOR_AN_ORDER)
        order, start, second, second_start = _change_orders(shop, queues)
    else:
        begin_trial(queues, PUSHES_FOR_AN_OPERATION)
        index, how = machines + below(dice, len(queues.operations) - machines), uniform(dice)
        machine = queues.operations[index]["machine"]
        if machine == NONE:
            return False
        if shop.needs_queues and shop.warmup[machine] != NO_WARMUP and uniform(dice) < SWITCH_SHARE:
            is_sound = switch(shop, queues, index)
        elif is_fixed(shop, queues.operations[index]["order"], machine):
            return False
        elif how < SHIFT_SHARE or shop.keeps_sequence:
            is_sound = shift(shop, queues, index)
        elif how < SHIFT_SHARE + EXCHANGE_SHARE:
            is_sound = exchange_runs(shop, queues, index)
        else:
            is_sound = relocate(shop, queues, index, how > 1 - SWAP_SHARE)
    # A loop, because one call each of these large helpers keeps the compile time down. Where power is metered, its
    # first turn only books the orders that were taken out, so that the next one finds their power free.
    is_booked = not shop.site.is_metered
    while is_sound:
        if is_booked and order != NONE:
            if not is_planned(queues, order):
                ready, gaps = max(start, shop.release[order]), 2 << below(dice, 3)
                is_sound = insert_order(shop, queues, order, ready, rent * (0.2 + uniform(dice)), gaps)
            order, start, second = second, second_start, NONE
        is_sound, is_booked = is_sound and settle(shop, queues) and book_changes(shop, queues), True
        if order == NONE:
            break
    return is_sound


@kernel
def anneal_queues(shop: Shop, queues: Queues, work: int, temperature: float, rent: float) -> None:
    """Try changes until about `work` operations have been looked at. `rent` is what a machine's second is worth."""
    state = queues.state[0]
    until = state["work"] + work
    while state["work"] < until:
        gain = price_trial(shop, queues) if _make_trial(shop, queues, rent) else -math.inf
        gain += shop.forfeit * state["taken"]
        if gain > -math.inf and gain >= temperature * math.log(1 - uniform(queues.dice)):
            keep_trial(queues)
            if len(queues.operations) <= SMALL_PLAN:
                _keep_if_best(queues)
        else:
            undo_trial(queues)
    _keep_if_best(queues)
