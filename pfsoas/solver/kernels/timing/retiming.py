"""A plan's earliest times, with each operation kept on its machine and in its place in the queue."""

from __future__ import annotations

from pfsoas.solver.kernels.fronts import MISSED
from pfsoas.solver.kernels.jit import kernel
from pfsoas.solver.kernels.running_rules import lateness_cost, span_of, waiting_cost
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.kernels.timing.linked_operations import (
    NONE,
    Operations,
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
            start, end = span_of(shop, order, operations.machine[index], ready)
            if end > shop.deadline[order]:
                return MISSED, order
            operations.start[index], operations.end[index] = start, end
            # With a longest wait, a delay may hold back the order's previous operation in the next pass.
            is_final &= start == before or not shop.has_max_waits
            tnr -= energy_cost(shop, operations, index, start, end)
            tnr -= waiting_cost(shop, order, operations.machine[index], start)
            if operations.is_last[index]:
                tnr += shop.revenue[order] - lateness_cost(shop, order, end, slide)
    return tnr, NONE
