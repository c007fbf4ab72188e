"""Trying one more order in many random ways, to find the one that pays at the lowest price."""

from __future__ import annotations

import numpy as np

from pfsoas.solver.kernels.jit import helper, kernel
from pfsoas.solver.kernels.machine_time import earliest_span
from pfsoas.solver.kernels.queues.draws import book_changes
from pfsoas.solver.kernels.queues.operation_moves import machine_of_stage
from pfsoas.solver.kernels.queues.order_moves import insert_order, order_in_the_way, some_start
from pfsoas.solver.kernels.queues.pricing import price_trial
from pfsoas.solver.kernels.queues.pushing import remove_order, settle
from pfsoas.solver.kernels.queues.queue_plan import NONE, Queues, begin_trial, keep_trial, last_begun, undo_trial
from pfsoas.solver.kernels.rng import below, uniform
from pfsoas.solver.kernels.shop import Shop

MOST_PUSHES = 600


@helper
def _clear_a_path(shop: Shop, queues: Queues, order: int, ready: int) -> None:
    """Remove every optional order that this one would meet on a random route, if it never waited."""
    operations = queues.operations
    for index in range(queues.first[order], queues.first[order + 1]):
        machine = machine_of_stage(shop, queues, operations[index]["stage"])
        arrives = ready if index == queues.first[order] else ready + shop.min_wait[machine]
        start, ready = earliest_span(shop, machine, arrives, max(1, shop.durations[order, machine]))
        margin = below(queues.dice, 2) * queues.typical if shop.has_changeovers else 0
        other = last_begun(queues, machine, ready + margin - 1)
        while other >= len(shop.running_kw) and operations[other]["end"] + margin > start:
            leaver, other = operations[other]["order"], operations[other]["ahead"]
            if not shop.required[leaver]:
                remove_order(queues, leaver)


@helper
def _try_once(shop: Shop, queues: Queues, order: int, rent: float) -> bool:
    dice = queues.dice
    begin_trial(queues, MOST_PUSHES)
    queues.state[0]["kept"] = order
    start, how = some_start(shop, queues, order), uniform(dice)
    if how < 0.1:
        _clear_a_path(shop, queues, order, start)
    for _ in range(int(how > 0.55) + int(how > 0.9)):
        other = order_in_the_way(shop, queues, order, start)
        if other != NONE and not shop.required[other]:
            remove_order(queues, other)
    gaps = 1 if how < 0.1 else 2 << below(dice, 4)
    is_sound = True
    for turn in range(0 if shop.site.is_metered else 1, 2):  # The first turn books the orders that were taken out.
        if turn:
            is_sound = is_sound and insert_order(shop, queues, order, start, rent * (0.2 + uniform(dice)), gaps)
        is_sound = is_sound and settle(shop, queues) and book_changes(shop, queues)
    return is_sound


@kernel
def insert_cheapest(shop: Shop, queues: Queues, order: int, loss_rate: float, rent: float, work: int) -> bool:
    """Leave the best trial in the plan, for `close_trial`. Returns False if none is found within `work`.

    Each second late loses `loss_rate` of the order's price, so a late trial needs a higher price than its cost.
    """
    state, last = queues.state[0], queues.operations[queues.first[order + 1] - 1]
    until, least, best_dice = state["work"] + work, np.inf, queues.dice[0]
    while True:
        # The last pass repeats the best trial, from the same random numbers.
        is_last = state["work"] > until
        if is_last and least == np.inf:
            return False
        if is_last:
            queues.dice[0] = best_dice
        dice = queues.dice[0]
        if _try_once(shop, queues, order, rent):
            cost = -price_trial(shop, queues)
            kept = 1 - loss_rate * max(0, last["end"] - shop.due[order] - state["slide"])
            rise = cost if cost <= 0 else cost / max(kept, 1e-9)
            if is_last:
                return True
            if rise < least:
                least, best_dice = rise, dice
        undo_trial(queues)
        if is_last:
            return False


@kernel
def close_trial(queues: Queues, accept: bool) -> None:
    if accept:
        keep_trial(queues)
    else:
        undo_trial(queues)
