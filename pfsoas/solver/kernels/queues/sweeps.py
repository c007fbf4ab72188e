"""Moving one operation at a time between its neighbours, priced in full: the peak-avoidance shift in the queues."""

from __future__ import annotations

import numpy as np

from pfsoas.model.clock import Ints
from pfsoas.solver.kernels.jit import helper, kernel
from pfsoas.solver.kernels.machine_time import changed_over, first_edge_after, last_start
from pfsoas.solver.kernels.queues.draws import book_changes
from pfsoas.solver.kernels.queues.pricing import price_trial
from pfsoas.solver.kernels.queues.pushing import latest_end_before, settle
from pfsoas.solver.kernels.queues.queue_plan import (
    CHEAPER,
    NONE,
    STAY_ON,
    SWITCH_OFF,
    Queues,
    begin_trial,
    check_later,
    keep_trial,
    touch,
    undo_trial,
)
from pfsoas.solver.kernels.running_rules import is_fixed, known_start, longest_wait, span_of
from pfsoas.solver.kernels.shop import NO_WARMUP, Shop
from pfsoas.solver.kernels.timing.peak_shift import LATER, TIE

MOST_STARTS = 300  # for one operation


@helper
def _window(shop: Shop, queues: Queues, index: int, makespan: int) -> tuple[int, int]:
    """About the first and the last start that an operation's neighbours allow."""
    operations = queues.operations
    operation, ahead = operations[index], operations[operations[index]["ahead"]]
    machine, length = operation["machine"], operation["end"] - operation["start"]
    if is_fixed(shop, operation["order"], machine):
        return operation["start"], operation["start"]
    first = max(operation["earliest"], changed_over(shop, machine, ahead["end"], ahead["family"], operation["family"]))
    limit = min(makespan, operation["latest"], latest_end_before(shop, queues, machine, index, operation["behind"]))
    if operation["after"] != NONE:
        after = operations[operation["after"]]
        first = max(first, after["start"] - longest_wait(shop, after["order"], after["machine"]) - length)
        limit = min(limit, after["start"] - shop.min_wait[after["machine"]])
    last = last_start(shop, machine, limit, shop.durations[operation["order"], machine], shop.can_pause[machine] == 1)
    if operation["before"] == NONE:
        return first, last
    ready = operations[operation["before"]]["end"]
    return max(first, ready + shop.min_wait[machine]), min(
        last, ready + longest_wait(shop, operation["order"], machine)
    )


@helper
def _list_starts(shop: Shop, queues: Queues, index: int, first: int, last: int, starts: Ints) -> int:
    """Fill in the starts at which the cost may turn, from `first` to `last`. Returns how many there are."""
    operation = queues.operations[index]
    length, warmup = operation["end"] - operation["start"], shop.warmup[operation["machine"]]
    starts[0], starts[1], starts[2], starts[3] = first, last, shop.due[operation["order"]] - length, operation["start"]
    starts[4] = known_start(shop, operation["order"], operation["machine"])
    count = 4 + (starts[4] >= 0)
    for edge in shop.edges[first_edge_after(shop, first - max(0, warmup)) : first_edge_after(shop, last + length)]:
        for start in (edge, edge - length, edge + warmup if warmup > 0 else first):
            if first < start < last and count < len(starts) // 2:
                starts[count], count = start, count + 1
    if shop.site.is_metered:
        step = shop.site.interval * (1 + (last - first) // (shop.site.interval * (len(starts) // 4 - 1)))
        for edge in range(first + (shop.site.first_edge - first) % shop.site.interval, last + 1, step):
            starts[count], starts[count + 1], count = edge, edge + (-length) % shop.site.interval, count + 2
    return count


@helper
def _try(shop: Shop, queues: Queues, index: int, ready: int, choice: int, makespan: int) -> float:
    """What an operation gains at another start, or -inf. The trial is left open."""
    operation = queues.operations[index]
    begin_trial(queues, 0)
    touch(queues, index)
    operation["start"], operation["end"] = span_of(shop, operation["order"], operation["machine"], ready)
    operation["choice"] = choice
    if choice == CHEAPER:
        touch(queues, operation["behind"])
        queues.operations[operation["behind"]]["choice"] = CHEAPER
    check_later(queues, index)
    fits = operation["end"] <= min(operation["latest"], makespan) and settle(shop, queues)
    return price_trial(shop, queues) if fits and book_changes(shop, queues) else -np.inf


@kernel
def sweep_queues(
    shop: Shop, queues: Queues, turns: Ints, makespan: int, direction: int, heeds_cost: bool, starts: Ints
) -> None:
    """As `peak_shift.sweep`, for the operations in `turns`. `starts` is work space.

    Unless it `heeds_cost`, each operation goes as far as the limits allow.
    """
    for index in turns:
        operation = queues.operations[index]
        best, (first, last) = operation["start"], _window(shop, queues, index, makespan)
        first, last = (best, max(best, last)) if direction == LATER else (min(best, first), best)
        count, most, best_choice = _list_starts(shop, queues, index, first, last, starts), 0.0, int(operation["choice"])
        choices = 1 if shop.warmup[operation["machine"]] == NO_WARMUP else 3
        for turn in range(count * choices + 1):
            is_last = turn == count * choices  # The best trial is then made again, and kept.
            ready = best if is_last else min(max(first, starts[turn // choices]), last)
            choice = best_choice if is_last else (CHEAPER, STAY_ON, SWITCH_OFF)[turn % choices]
            gain = _try(shop, queues, index, ready, choice, makespan)
            if is_last and gain > -np.inf and (gain >= -TIE or not heeds_cost):
                keep_trial(queues)
                break
            is_further = (operation["start"] - best) * direction > 0
            is_cheaper = gain > most + TIE and (heeds_cost or operation["start"] == best)
            if gain > -np.inf and (is_cheaper or (is_further and (gain >= most - TIE or not heeds_cost))):
                most, best, best_choice = gain, operation["start"], choice
            undo_trial(queues)
