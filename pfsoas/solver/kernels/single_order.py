"""One order on an empty line: the least energy cost for each time at which it could be complete."""

from __future__ import annotations

import numpy as np

from pfsoas.model.clock import Floats, Ints
from pfsoas.solver.kernels.jit import kernel
from pfsoas.solver.kernels.machine_time import earliest_span, meter
from pfsoas.solver.kernels.shop import Shop


@kernel
def cheapest_completions(shop: Shop, order: int, step: int, ends: Ints, costs: Floats) -> int:
    """Try starts `step` apart on each machine. `ends` and `costs` are (2, starts), and row 0 gets the answer.

    Returns how many completions meet the deadline.
    """
    count, ends[0, 0], costs[0, 0] = 1, shop.release[order], 0.0
    for machine in range(len(shop.running_kw)):
        duration, calendar = shop.durations[order, machine], shop.calendar[machine]
        if duration == 0 or count == 0:
            continue
        kw = shop.running_kw[machine] * shop.energy_factor[order]
        before, least, found = 0, np.inf, 0
        while found < ends.shape[1]:
            start, end = earliest_span(shop, machine, ends[0, 0] + found * step, duration)
            if end > shop.deadline[order]:
                break
            while before < count and ends[0, before] <= start:
                least = min(least, costs[0, before])
                before += 1
            ends[1, found] = end
            costs[1, found] = least + kw * (meter(shop, calendar, end) - meter(shop, calendar, start))
            found += 1
        count = found
        for index in range(count):
            ends[0, index], costs[0, index] = ends[1, index], costs[1, index]
    return count
