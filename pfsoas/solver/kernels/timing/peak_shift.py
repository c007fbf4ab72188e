"""The peak-avoidance shift.

With its neighbours fixed, an operation's cost is piecewise linear in its start. So the best start is one at which it
begins or ends on a price change, ends on its promise, or touches a neighbour, and only those are tried.
"""

from __future__ import annotations

import numpy as np

from pfsoas.solver.kernels.jit import helper, kernel
from pfsoas.solver.kernels.machine_time import (
    NO_CHANGEOVER,
    earliest_span,
    first_edge_after,
    last_start_by,
    latest_start,
)
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.kernels.timing.linked_operations import (
    Operations,
    duration_of,
    earliest_allowed,
    energy_cost,
    is_first,
    latest_allowed,
)

TIE = 1e-9
LATER, EARLIER = 1, -1


@helper
def _try_start(shop: Shop, operations: Operations, index: int, ready: int, least: float, direction: int) -> float:
    """Move the operation if that costs less than `least`, or the same and is in `direction`. Returns the lower cost."""
    order = operations.order[index]
    start, end = earliest_span(shop, operations.machine[index], ready, duration_of(shop, operations, index))
    penalty = operations.is_last[index] * shop.penalty_rate[order] * max(0, end - shop.due[order])
    cost = energy_cost(shop, operations, index, start, end) + penalty
    if cost < least - TIE or (cost <= least + TIE and (start - operations.start[index]) * direction > 0):
        operations.start[index], operations.end[index] = start, end
    return min(least, cost)


@helper
def _move_to_cheapest(shop: Shop, operations: Operations, index: int, first: int, last: int, direction: int) -> None:
    machine, duration = operations.machine[index], duration_of(shop, operations, index)
    on_time = latest_start(shop, machine, first, duration, shop.due[operations.order[index]], NO_CHANGEOVER)
    least = np.inf
    for ready in (operations.start[index], first, last, min(on_time, last)):
        least = _try_start(shop, operations, index, ready, least, direction)
    _, last_end = earliest_span(shop, machine, last, duration)
    for edge in shop.edges[first_edge_after(shop, first) : first_edge_after(shop, last_end)]:
        for ready in (edge, latest_start(shop, machine, first, duration, edge, NO_CHANGEOVER)):
            least = _try_start(shop, operations, index, min(ready, last), least, direction)


@kernel
def sweep(shop: Shop, operations: Operations, makespan: int, direction: int) -> None:
    """Move each operation to its cheapest start in one direction, taking the farthest of equally cheap ones.

    LATER goes from the last operation backwards, so each makes room for those ahead. EARLIER goes forwards, and takes
    back the moves that turned out to save nothing.
    """
    count = len(operations.start)
    for step in range(count):
        if direction == LATER:
            index = operations.turns[count - 1 - step]
            first, last = operations.start[index], latest_allowed(shop, operations, index, makespan)
            if shop.has_max_waits and not is_first(operations, index):
                machine = operations.machine[index]
                limit = min(shop.horizon, operations.end[index - 1] + shop.max_wait[machine])
                last = min(last, last_start_by(shop, machine, limit, duration_of(shop, operations, index)))
        else:
            index = operations.turns[step]
            first, last = earliest_allowed(shop, operations, index), operations.start[index]
        _move_to_cheapest(shop, operations, index, first, last, direction)
