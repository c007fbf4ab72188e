"""The energy that a plan under change draws in each interval of the meter.

A trial saves each interval before it changes it, as it does with operations.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pfsoas.model.clock import Floats, Ints
from pfsoas.solver.kernels.jit import helper
from pfsoas.solver.kernels.machine_time import CLOSES, OPENS, stretch_from
from pfsoas.solver.kernels.shop import Shop

# `energy` is in kW x seconds. `demand` is 0 where the line draws nothing. `saving` is what spare solar power saves.
# `steps` counts the times inside the interval at which some machine's power changes.
_INTERVAL = np.dtype(
    [(name, np.float64) for name in ("energy", "demand", "saving")] + [(name, np.int64) for name in ("steps", "trial")]
)
_PEAK = np.dtype([("kw", np.float64), ("at", np.int64), ("trial_kw", np.float64), ("trial_at", np.int64)])
# `over` counts the intervals above their limit. A search may allow those for a while, and weighs their excess.
# It may also replace the demand charge by `cap_weight` for each kW that an interval lies above its cap.
_STATE = np.dtype(
    [(name, np.int64) for name in ("trial", "touched", "over", "trial_over")]
    + [(name, np.float64) for name in ("limit_weight", "cap_weight", "demand_change")]
)
KW_STEPS = 2.0**20


class Intervals(NamedTuple):
    now: NDArray[Any]  # (k,)
    saved: NDArray[Any]  # (k,) the touched intervals as they were
    touched: Ints  # (k,) which ones those are
    cap_kw: Floats  # (k,) the demand that the search aims to stay under
    hardness: Floats  # (k,) a factor on the weight of each interval's limit
    peaks: NDArray[Any]  # (r,) for each charged row
    state: NDArray[Any]  # one record


def new_intervals(shop: Shop) -> Intervals:
    count, state = len(shop.site.own_kw), np.zeros(1, _STATE)
    now, peaks = np.zeros(count, _INTERVAL), np.zeros(len(shop.site.per_kw), _PEAK)
    state["trial"], state["limit_weight"] = 1, np.inf
    return Intervals(now, now.copy(), np.zeros(count, np.int64), np.full(count, np.inf), np.ones(count), peaks, state)


@helper
def interval_at(shop: Shop, time: int) -> int:
    return np.int64(np.uint32(time - shop.site.first_edge) // np.uint32(shop.site.interval))  # type: ignore[return-value]


@helper
def interval_start(shop: Shop, interval: int) -> int:
    return shop.site.first_edge + interval * shop.site.interval


@helper
def _touch(intervals: Intervals, at: int) -> None:
    state = intervals.state[0]
    if intervals.now[at]["trial"] != state["trial"]:
        intervals.saved[state["touched"]] = intervals.now[at]
        intervals.touched[state["touched"]] = at
        intervals.now[at]["trial"] = state["trial"]
        state["touched"] += 1


@helper
def restore(intervals: Intervals) -> None:
    for at in range(intervals.state[0]["touched"]):
        intervals.now[intervals.touched[at]] = intervals.saved[at]


@helper
def book(shop: Shop, intervals: Intervals, kw: float, start: int, end: int, machine: int, only_open: bool) -> None:
    """Add a draw, or take it away if `end` lies before `start`.

    The power is rounded to a binary fraction. Sums are then exact, and an interval that is emptied holds exactly 0.
    """
    kw = np.rint(kw * KW_STEPS) / KW_STEPS
    if end < start:
        kw, start, end = -kw, end, start
    stretch = stretch_from(shop, machine, start) if only_open else 0
    while start < end:
        until = end
        if only_open:
            start, until = max(start, shop.stretches[stretch, OPENS]), min(end, shop.stretches[stretch, CLOSES])
            stretch += 1
        at = interval_at(shop, start)
        while start < until:
            edge = min(until, interval_start(shop, at + 1))
            _touch(intervals, at)
            intervals.now[at]["energy"] += kw * (edge - start)
            start, at = edge, at + 1


@helper
def count_step(shop: Shop, intervals: Intervals, time: int, count: int) -> None:
    at = interval_at(shop, time)
    if time != interval_start(shop, at):
        _touch(intervals, at)
        intervals.now[at]["steps"] += count


@helper
def overload(shop: Shop, intervals: Intervals, kw: float, start: int, end: int) -> tuple[float, int]:
    """An estimate for one more draw: by how many kW it passes limits and caps, summed over its intervals.

    Also the first later start that could avoid that.
    """
    site, total, later = shop.site, 0.0, start
    for at in range(interval_at(shop, start), interval_at(shop, end - 1) + 1):
        room = min(site.limit_kw[at], intervals.cap_kw[at]) - site.own_kw[at] + site.spare_kw[at]
        room = max(0.0, room * site.interval - intervals.now[at]["energy"])
        edge = interval_start(shop, at + 1)
        excess = kw * (min(end, edge) - max(start, edge - site.interval)) - room
        if excess > 0:
            total, later = total + excess, edge - int(room / kw)
    return total / site.interval, later
