"""A plan's earliest times, with each operation kept on its machine and in its place in the queue."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pfsoas.model.clock import Ints
from pfsoas.solver.kernels.fronts import MISSED
from pfsoas.solver.kernels.jit import kernel
from pfsoas.solver.kernels.machine_time import earliest_span
from pfsoas.solver.kernels.place_order import timed, tnr_of
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.kernels.timetable import SKIPPED, Timetable
from pfsoas.solver.kernels.timing.linked_operations import (
    NONE,
    Operations,
    duration_of,
    earliest_allowed,
    energy_cost,
    operations_of,
    with_times,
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


def retimed(shop: Shop, plan: Timetable, holds: Ints | None = None, slide: int = 0) -> tuple[float, Timetable]:
    """The plan with everything as early as `holds` allow, and its TNR. If that is MISSED, ignore the plan."""
    if not shop.overtaking:
        return timed(shop, plan.sequence, holds, slide)
    operations = operations_of(shop, plan)
    operations.start[:] = 0 if holds is None else holds[plan.starts != SKIPPED]
    tnr = start_early(shop, operations, int(slide))[0] - shop.slide_rate * slide
    return tnr, replace(with_times(plan, operations), slide=int(slide))


def tnr_at(shop: Shop, plan: Timetable, slide: int) -> float:
    """What a plan earns at its own times."""
    if shop.overtaking:
        return retimed(shop, plan, plan.starts, slide)[0]
    return tnr_of(shop, plan.sequence, plan.starts, slide)


def without_late_orders(shop: Shop, plan: Timetable, holds: Ints) -> Timetable:
    """As `retimed`, but orders that miss their deadline are left out. `plan` gives only the machines and the queues."""
    while True:
        operations = operations_of(shop, plan)
        operations.start[:] = np.maximum(0, holds[plan.starts != SKIPPED])
        if (late := start_early(shop, operations, plan.slide)[1]) == NONE:
            return with_times(plan, operations)
        stay = plan.sequence != late
        plan, holds = Timetable(plan.sequence[stay], plan.starts[stay], plan.ends[stay], plan.slide), holds[stay]
