"""A plan's earliest times, with each operation kept on its machine and in its place in the queue."""

from __future__ import annotations

from pfsoas.solver.kernels.fronts import MISSED
from pfsoas.solver.kernels.jit import kernel
from pfsoas.solver.kernels.machine_time import earliest_span
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.kernels.timing.linked_operations import (
    NONE,
    Operations,
    duration_of,
    earliest_allowed,
    energy_cost,
)


@kernel
def start_early(shop: Shop, operations: Operations, slide: int) -> tuple[float, int]:
    """Delay each operation from its `start` as far as the rules demand.

    Returns the TNR before the slide's cost and NONE, or else MISSED and an order that cannot keep its deadline.
    """
    is_final = False
    while not is_final:
        is_final, tnr = True, 0.0
        for index in operations.turns:
            order, before = operations.order[index], operations.start[index]
            ready = max(before, earliest_allowed(shop, operations, index))
            start, end = earliest_span(shop, operations.machine[index], ready, duration_of(shop, operations, index))
            if end > shop.deadline[order]:
                return MISSED, order
            operations.start[index], operations.end[index] = start, end
            # With a longest wait, a delay may hold back the order's previous operation in the next pass.
            is_final &= start == before or not shop.has_max_waits
            tnr -= energy_cost(shop, operations, index, start, end)
            if operations.is_last[index]:
                tnr += shop.revenue[order] - shop.penalty_rate[order] * max(0, end - shop.due[order] - slide)
    return tnr, NONE
