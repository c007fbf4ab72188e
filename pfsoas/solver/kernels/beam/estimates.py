"""What a whole plan may earn, judged from its first orders.

The estimate is what those have earned, less the rent of the machine time that they have used up, plus what the orders
still open can earn after paying their rent. That is the upper bound's estimate. It does not know that a stage with no
work waiting is soon idle, so a charge for that is added.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pfsoas.model.clock import Floats, Ints
from pfsoas.solver.kernels.jit import helper
from pfsoas.solver.kernels.machine_time import meter
from pfsoas.solver.kernels.shop import Shop

NONE = -1


class Guide(NamedTuple):
    """For m machines and b buckets of time."""

    bucket: int
    per_second: float  # buckets
    rent: Floats  # (m, b + 1) before each bucket, less the cost of idling
    wait_until: Ints  # (m, b + 1) by bucket: the next fall in price if it may be worth waiting for, or else 0
    outlook: NDArray[np.float32]  # (n, any) what an order can earn after rent, if it starts no sooner than each step
    outlook_from: Ints  # (n,) the time of its first step
    steps_a_second: float
    expires: Ints  # (n,) from when a start is not worth trying
    lead: Ints  # (n,) for how much open time an order is under way before the line has done all earlier work
    open_times: Ints  # the start of each bucket in which the last machine is open
    open_before: Ints  # (b + 2,) its open time before each bucket
    bonus: Floats  # (n,) for a required order; it counts in its outlook, and in what it earns
    look_ahead: int  # Orders that are released this much later are tried too.
    saving_weight: float  # how much more a saving counts than the rent of the wait for it
    starving_cost: float  # of a stage that has no work waiting
    starving_seconds: float  # With this much work waiting, it is half that.


@helper
def _rent_before(guide: Guide, machine: int, time: int) -> float:
    buckets = time * guide.per_second
    row, at = np.uint64(machine), np.uint64(buckets)
    return guide.rent[row, at] + (guide.rent[row, at + np.uint64(1)] - guide.rent[row, at]) * (buckets - at)


@helper
def time_used(shop: Shop, guide: Guide, free: Ints) -> float:
    """The rent until the machines are free, and the charge for stages with little work waiting."""
    cost, before = 0.0, 0
    for stage in range(len(shop.stage_first) - 1):
        done = 0
        for machine in range(shop.stage_first[stage], shop.stage_first[stage + 1]):
            cost += _rent_before(guide, machine, free[np.uint64(machine)])
            done = max(done, free[np.uint64(machine)])
        if stage:
            cost += guide.starving_cost * guide.starving_seconds / (guide.starving_seconds + max(0, done - before))
        before = done
    return cost


@helper
def open_time(guide: Guide, time: int) -> int:
    """For how long the last machine has been open by then."""
    bucket = np.uint64(time * guide.per_second)
    before = guide.open_before[bucket]
    return before + (time - int(bucket) * guide.bucket) * (guide.open_before[bucket + np.uint64(1)] > before)


@helper
def hope(guide: Guide, order: int, begun: int, done: int) -> float:
    """What an order can still earn, if the first stage is free at `begun` and all are at the open time `done`."""
    unhindered = guide.open_times[np.uint64(max(0, done - guide.lead[order]) * guide.per_second)]
    start = max(begun, unhindered, guide.outlook_from[order])
    step = min(guide.outlook.shape[1] - 1, int((start - guide.outlook_from[order]) * guide.steps_a_second))
    return max(0.0, guide.outlook[order, np.uint64(step)])


@helper
def add_a_wait(shop: Shop, guide: Guide, starts: Ints, order: int, holds: Ints) -> int:
    """Hold the first operation that had better wait for a fall in price. Returns its machine, or NONE."""
    for machine in range(len(holds)):
        start, duration = starts[machine], shop.durations[order, machine]
        if start < 0 or not duration:
            continue
        later = guide.wait_until[machine, np.uint64((start + duration - 1) * guide.per_second)]
        if later and later + duration <= shop.horizon:
            calendar, idle_kw = shop.calendar[machine], shop.idle_kw[machine]
            end, later_end = meter(shop, calendar, start + duration), meter(shop, calendar, later + duration)
            saved = end - meter(shop, calendar, start) - (later_end - meter(shop, calendar, later))
            saved *= shop.running_kw[machine] * shop.energy_factor[order] - idle_kw
            rent = _rent_before(guide, machine, later + duration) - _rent_before(guide, machine, start + duration)
            if guide.saving_weight * saved > rent + idle_kw * (later_end - end):
                holds[machine] = later
                return machine
    return NONE
