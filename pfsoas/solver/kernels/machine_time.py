"""Time on one machine: when an operation can start and end, given closures and changeovers, and what it costs."""

from __future__ import annotations

import numpy as np

from pfsoas.solver.kernels.jit import helper
from pfsoas.solver.kernels.shop import NO_PAY, RECIPROCAL_BITS, Shop

NO_CHANGEOVER = (0, 0)
OPENS, CLOSES = 0, 1


@helper
def _tick_of(shop: Shop, time: int) -> np.uint64:
    """The result is unsigned, so that numba skips its check for a negative index."""
    return np.uint64((time * shop.tick_reciprocal) >> RECIPROCAL_BITS)


@helper
def meter(shop: Shop, calendar: int, time: int) -> float:
    """What 1 kW costs in a calendar's open time from the plan's start until `time`, which lies within the horizon."""
    row, tick = np.uint64(calendar), _tick_of(shop, time)
    return shop.meter_lines[row, tick, 0] + shop.meter_lines[row, tick, 1] * time


@helper
def extra_pay(shop: Shop, machine: int, start: int, end: int) -> float:
    row = shop.pay_meter[machine]
    return 0.0 if row == NO_PAY else meter(shop, row, end) - meter(shop, row, start)


@helper
def stretch_from(shop: Shop, machine: int, time: int) -> int:
    """The open stretch in which `time` lies, or else the next."""
    return shop.stretch_at[np.uint64(shop.calendar[machine]), _tick_of(shop, min(time, shop.horizon))]


@helper
def is_open(shop: Shop, machine: int, time: int) -> bool:
    return shop.stretches[stretch_from(shop, machine, time), OPENS] <= time


@helper
def _span_in_open_time(shop: Shop, machine: int, ready: int, duration: int, can_pause: bool) -> tuple[int, int]:
    stretch = stretch_from(shop, machine, ready)
    # Most work fits at once. Testing for that first lets the processor go on without waiting for the table.
    if shop.stretches[np.uint64(stretch), OPENS] <= ready <= shop.stretches[np.uint64(stretch), CLOSES] - duration:
        return ready, ready + duration
    start = max(ready, shop.stretches[np.uint64(stretch), OPENS])
    end = start + duration
    while end > shop.stretches[np.uint64(stretch), CLOSES]:
        stretch += 1
        if can_pause:
            end += shop.stretches[stretch, OPENS] - shop.stretches[stretch - 1, CLOSES]
        else:
            start = max(ready, shop.stretches[stretch, OPENS])
            end = start + duration
    return start, end


@helper
def earliest_span(shop: Shop, machine: int, ready: int, duration: int) -> tuple[int, int]:
    """The start and end of an operation that may start at `ready`. A later `ready` never gives an earlier one."""
    if shop.has_closures:
        return _span_in_open_time(shop, machine, ready, duration, shop.can_pause[machine] == 1)
    return ready, ready + duration


@helper
def changed_over(shop: Shop, machine: int, free: int, family: int, next_family: int) -> int:
    """When a machine that is free at `free` can start on the next family. A changeover may pause on any machine.

    The first one, from family 0, runs from the plan's start, beside any warm-up.
    """
    if not shop.has_changeovers:
        return free
    seconds = shop.changeovers[machine, np.uint64(family), np.uint64(next_family)]
    if family == 0:
        return max(free, seconds)
    if shop.has_closures and seconds:
        return _span_in_open_time(shop, machine, free, seconds, True)[1]
    return free + seconds


@helper
def latest_start(shop: Shop, machine: int, earliest: int, duration: int, limit: int, families: tuple[int, int]) -> int:
    """The last time that an operation can be ready and still end, and change over between two families, by `limit`.

    The result is never before `earliest`.
    """
    high = limit - duration - shop.changeovers[machine, families[0], families[1]]
    if not shop.has_closures:
        return max(earliest, high)
    low = earliest
    while low < high:
        middle = (low + high + 1) // 2
        end = earliest_span(shop, machine, middle, duration)[1]
        in_time = changed_over(shop, machine, end, families[0], families[1]) <= limit
        low, high = (middle, high) if in_time else (low, middle - 1)
    return low


@helper
def last_start(shop: Shop, machine: int, limit: int, duration: int, can_pause: bool) -> int:
    """The last start of work that is to end by `limit`. It is negative if there is none."""
    if not shop.has_closures or limit < duration:
        return limit - duration
    calendar = shop.calendar[machine]
    stretch, left = shop.stretch_at[calendar, _tick_of(shop, min(limit, shop.horizon))], duration
    while stretch >= shop.stretch_at[calendar, 0]:
        end = min(limit, shop.stretches[stretch, CLOSES])
        room = end - shop.stretches[stretch, OPENS]
        if room >= left:
            return end - left
        left -= max(0, room) if can_pause else 0
        stretch -= 1
    return -1


@helper
def last_start_by(shop: Shop, machine: int, time: int, duration: int) -> int:
    """The last start that is not after `time`. Work that can pause needs only to have begun by then."""
    unbroken = 1 if shop.can_pause[machine] else duration
    return last_start(shop, machine, time + unbroken, unbroken, False)


@helper
def start_to_end_from(shop: Shop, machine: int, end: int, duration: int) -> int:
    """From when an operation may be ready if it is not to end before `end`."""
    return last_start(shop, machine, end - 1, duration, shop.can_pause[machine] == 1) + 1


@helper
def first_edge_after(shop: Shop, time: int) -> int:
    low, high = 0, len(shop.edges)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if shop.edges[middle] <= time else (low, middle)
    return low
