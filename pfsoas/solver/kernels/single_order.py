"""One order on an empty line: the least cost of energy and shift pay for each time at which it could be complete."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from pfsoas.model.clock import Floats, Ints
from pfsoas.solver.kernels.jit import helper, kernel
from pfsoas.solver.kernels.machine_time import earliest_span, extra_pay, meter
from pfsoas.solver.kernels.shop import Shop


class Completions(NamedTuple):
    """The starts that are tried on each machine, rising. All but `tried` and `window` are (m, starts)."""

    tried: Ints  # (m,) how many
    starts: Ints
    ends: Ints
    costs: Floats  # the least for the route up to this end; infinite if the waits allow no way there
    window: Ints  # (starts,) work space


def new_completions(shop: Shop, starts: int) -> Completions:
    shape = len(shop.running_kw), starts
    times = np.zeros((2, *shape), np.int64)
    return Completions(np.zeros(shape[0], np.int64), times[0], times[1], np.zeros(shape), np.zeros(starts, np.int64))


@helper
def _come_from(shop: Shop, found: Completions, previous: int, machine: int) -> None:
    """Lower each start's cost to that of the cheapest end on `previous` which the waits allow."""
    # window[first:last] holds the ends that are in reach and may yet be the cheapest, in rising order of cost.
    first = last = reached = 0
    for at in range(found.tried[machine]):
        start = found.starts[machine, at]
        while reached < found.tried[previous] and found.ends[previous, reached] + shop.min_wait[machine] <= start:
            while last > first and found.costs[previous, found.window[last - 1]] >= found.costs[previous, reached]:
                last -= 1
            found.window[last] = reached
            last, reached = last + 1, reached + 1
        while last > first and start - found.ends[previous, found.window[first]] > shop.max_wait[machine]:
            first += 1
        if last > first:
            found.costs[machine, at] = min(found.costs[machine, at], found.costs[previous, found.window[first]])


@kernel
def cheapest_completions(shop: Shop, order: int, step: int, found: Completions) -> int:
    """Try starts `step` apart on each machine. Returns the order's last stage, whose machines then hold the answer."""
    before, ready = -1, shop.release[order]
    for stage in range(len(shop.stage_first) - 1):
        if not shop.shortest[order, stage]:
            continue
        first_end = shop.deadline[order]
        for machine in range(shop.stage_first[stage], shop.stage_first[stage + 1]):
            duration, count = shop.durations[order, machine], 0
            arrives = ready if before < 0 else ready + shop.min_wait[machine]
            arrives = max(arrives, shop.machine_states[machine]["free"])
            while duration and count < found.ends.shape[1]:
                start, end = earliest_span(shop, machine, arrives + count * step, duration)
                if end > shop.deadline[order]:
                    break
                found.starts[machine, count], found.ends[machine, count] = start, end
                found.costs[machine, count] = 0.0 if before < 0 else np.inf
                count, first_end = count + 1, min(first_end, end)
            found.tried[machine] = count
            if before >= 0:
                for previous in range(shop.stage_first[before], shop.stage_first[before + 1]):
                    _come_from(shop, found, previous, machine)
            kw, calendar = shop.running_kw[machine] * shop.energy_factor[order], shop.calendar[machine]
            for at in range(count):
                used = meter(shop, calendar, found.ends[machine, at]) - meter(shop, calendar, found.starts[machine, at])
                found.costs[machine, at] += kw * used + extra_pay(
                    shop, machine, found.starts[machine, at], found.ends[machine, at]
                )
        before, ready = stage, first_end
    return before
