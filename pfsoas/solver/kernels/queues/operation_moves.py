"""Random changes to single operations. Each returns False if it finds nothing to do, and the trial is then undone."""

from __future__ import annotations

from pfsoas.solver.kernels.jit import helper
from pfsoas.solver.kernels.machine_time import changed_over, first_edge_after, last_start
from pfsoas.solver.kernels.queues.pushing import latest_end_before
from pfsoas.solver.kernels.queues.queue_plan import (
    NONE,
    STAY_ON,
    SWITCH_OFF,
    Queues,
    check_later,
    last_begun,
    link,
    touch,
    unlink,
)
from pfsoas.solver.kernels.rng import below, uniform
from pfsoas.solver.kernels.running_rules import known_start, promise_of, span_of
from pfsoas.solver.kernels.shop import Shop

HOMING = 0.25  # how often a change aims at the operation's place in the known plan


@helper
def machine_of_stage(shop: Shop, queues: Queues, stage: int) -> int:
    return shop.stage_first[stage] + below(queues.dice, shop.stage_first[stage + 1] - shop.stage_first[stage])


@helper
def some_seconds(queues: Queues, most: int) -> int:
    """A multiple of the grid, up to about `most`, of either sign. Short ones are the likeliest."""
    size = uniform(queues.dice)
    seconds = queues.grid * (1 + int(size * size * most / queues.grid))
    return seconds if uniform(queues.dice) < 0.5 else -seconds


@helper
def _start_in_gap(shop: Shop, queues: Queues, index: int, ahead: int, behind: int, early: bool) -> int:
    """The first or the last start that the operation's neighbours allow, on their machine and on its route."""
    operations = queues.operations
    operation, machine = operations[index], operations[ahead]["machine"]
    before, after, order = operation["before"], operation["after"], operation["order"]
    if early:
        free = changed_over(shop, machine, operations[ahead]["end"], operations[ahead]["family"], operation["family"])
        return free if before == NONE else max(free, operations[before]["end"] + shop.min_wait[machine])
    if after == NONE:
        limit = min(operation["latest"], max(operation["end"], promise_of(shop, order, queues.state[0]["slide"])))
    else:
        limit = operations[after]["start"] - shop.min_wait[operations[after]["machine"]]
    limit = min(limit, latest_end_before(shop, queues, machine, index, behind))
    return last_start(shop, machine, limit, shop.durations[order, machine], shop.can_pause[machine] == 1)


@helper
def _put(shop: Shop, queues: Queues, index: int, ahead: int) -> bool:
    """Put an operation at the start or the end of the gap behind another, or in between if it does not fit."""
    operation, machine = queues.operations[index], queues.operations[ahead]["machine"]
    behind, how = queues.operations[ahead]["behind"], uniform(queues.dice)
    first = _start_in_gap(shop, queues, index, ahead, behind, True)
    last = _start_in_gap(shop, queues, index, ahead, behind, False)
    ready = first if how < 0.4 else last
    if how > 0.8:
        ready = min(max(operation["start"], first), last)
        if last < first:
            ready = last + below(queues.dice, (first - last) // queues.grid + 1) * queues.grid
    known = known_start(shop, operation["order"], machine)
    if known >= 0 and first - queues.typical <= known <= last + queues.typical and uniform(queues.dice) < HOMING:
        ready = known
    start, end = span_of(shop, operation["order"], machine, max(ready, operation["earliest"]))
    link(queues, index, ahead, start, end)
    check_later(queues, index)
    return end <= operation["latest"]


@helper
def shift(shop: Shop, queues: Queues, index: int) -> bool:
    """Another start in the same place of the queue: against a neighbour, on a price change, or just nearby."""
    operation, how = queues.operations[index], uniform(queues.dice)
    machine, start = operation["machine"], operation["start"]
    if how < 0.3:
        ready = _start_in_gap(shop, queues, index, operation["ahead"], operation["behind"], how < 0.18)
    elif how < 0.4:
        ending = (operation["end"] - start) * (how < 0.35)
        edge = first_edge_after(shop, start + ending) + below(queues.dice, 4) - 2
        ready = shop.edges[min(max(0, edge), len(shop.edges) - 1)] - ending
    else:
        ready = start + some_seconds(queues, queues.typical if how < 0.9 else 4 * queues.typical)
    known = known_start(shop, operation["order"], machine)
    if known >= 0 and known != start and uniform(queues.dice) < HOMING:
        ready = known
    touch(queues, index)
    operation["start"], operation["end"] = span_of(shop, operation["order"], machine, max(ready, operation["earliest"]))
    check_later(queues, index)
    return operation["start"] != start and operation["end"] <= operation["latest"]


@helper
def relocate(shop: Shop, queues: Queues, index: int, swaps: bool) -> bool:
    """To another place in a queue of its stage. With `swaps`, the operation that was there takes its old place."""
    operations, machines = queues.operations, len(shop.running_kw)
    operation = operations[index]
    machine, old_machine = machine_of_stage(shop, queues, operation["stage"]), operation["machine"]
    time = (operation["start"] + operation["end"]) // 2 + some_seconds(
        queues, queues.typical << 1 + below(queues.dice, 3)
    )
    if known_start(shop, operation["order"], machine) >= 0 and uniform(queues.dice) < HOMING:
        time = known_start(shop, operation["order"], machine)
    if not shop.durations[operation["order"], machine] or not operation["earliest"] <= time <= operation["latest"]:
        return False
    other, old_ahead = last_begun(queues, machine, time), operation["ahead"]
    if other in (index, old_ahead):
        other = operations[old_ahead]["ahead"] if other == old_ahead else operation["behind"]
        swaps = False
    if swaps and other == operation["behind"]:
        swaps = False
    if other == index or (swaps and (other < machines or not shop.durations[operations[other]["order"], old_machine])):
        return False
    ahead = operations[other]["ahead"] if swaps else other
    unlink(queues, index)
    if swaps:
        unlink(queues, other)
    fits = True
    for turn in range(1 + swaps):
        fits = fits and _put(shop, queues, other if turn else index, old_ahead if turn else ahead)
    return fits


@helper
def exchange_runs(shop: Shop, queues: Queues, index: int) -> bool:
    """Two machines of a stage exchange all that they start in some hours. Moved singly, it would leave both idling."""
    operations, machines = queues.operations, len(shop.running_kw)
    first, other_machine = operations[index]["start"], machine_of_stage(shop, queues, operations[index]["stage"])
    if other_machine == operations[index]["machine"]:
        return False
    until = first + (queues.typical << 1 + below(queues.dice, 3))
    ahead, other_ahead = operations[index]["ahead"], last_begun(queues, other_machine, first - 1)
    other = operations[other_ahead]["behind"]
    while min(operations[index]["start"], operations[other]["start"]) < until:
        if operations[other]["start"] < operations[index]["start"]:
            index, other, ahead, other_ahead = other, index, other_ahead, ahead
        operation, machine = operations[index], operations[other_ahead]["machine"]
        following, duration = operation["behind"], shop.durations[operation["order"], machine]
        start, end = span_of(shop, operation["order"], machine, operation["start"])
        if index < machines or not duration or end > operation["latest"]:
            return False
        unlink(queues, index)
        link(queues, index, other_ahead, start, end)
        other_ahead, index = index, following
    return True


@helper
def switch(shop: Shop, queues: Queues, index: int) -> bool:
    """Switch the machine off before an operation if it stays on, or the reverse."""
    operation = queues.operations[index]
    touch(queues, index)
    operation["choice"] = STAY_ON if operation["warms"] else SWITCH_OFF
    return operation["start"] - queues.operations[operation["ahead"]]["end"] >= shop.warmup[operation["machine"]]
