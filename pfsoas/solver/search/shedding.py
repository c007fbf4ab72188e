"""Taking orders out of a plan until it keeps its power limits.

A machine without a warm-up idles from its first operation to its last. Where that alone passes a limit, no single move
helps: the machine must lose all its work before that time, or all its work after it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from pfsoas.model.clock import Flags
from pfsoas.solver.kernels.rng import new_dice
from pfsoas.solver.kernels.shop import NO_WARMUP, Shop
from pfsoas.solver.kernels.timetable import SKIPPED, Timetable
from pfsoas.solver.placing import pushed, queues_of


def too_tight_to_idle(shop: Shop) -> Flags:
    """The intervals whose limit leaves no room for all machines to idle."""
    site = shop.site
    return site.own_kw + shop.idle_kw[shop.warmup == NO_WARMUP].sum() > site.limit_kw


def shed(shop: Shop, plan: Timetable, intervals: Flags, expired: Callable[[], bool]) -> Timetable:
    """The plan without the orders that free the most power in these intervals for the least revenue."""
    site, worth = shop.site, np.maximum(0, shop.revenue) + shop.forfeit * shop.required
    while not expired():
        excess = np.where(intervals, queues_of(shop, plan, new_dice(0)).intervals.now["demand"] - site.limit_kw, 0)
        if excess[at := int(excess.argmax())] <= 0:
            break
        ways = list(_ways_to_free_power(shop, plan, site.first_edge + at * site.interval))
        if not ways:
            break
        leaving, _kw = min(ways, key=lambda way: worth[plan.sequence[way[0]]].sum() / min(way[1], excess[at]))
        plan = plan.with_rows(~leaving)
        plan = pushed(shop, plan, plan.starts)
    return plan


def _ways_to_free_power(shop: Shop, plan: Timetable, start: int) -> Iterator[tuple[Flags, float]]:
    """Sets of the plan's orders, each with about the kW that their leaving frees in the interval from `start`."""
    for machine, (starts, ends) in enumerate(zip(plan.starts.T, plan.ends.T, strict=True)):
        before = (starts != SKIPPED) & (starts - max(0, shop.warmup[machine]) < start + shop.site.interval)
        after = (starts != SKIPPED) & (ends > start)
        if (before & after).any() and shop.running_kw[machine] > shop.idle_kw[machine]:
            yield before & after, shop.running_kw[machine] - shop.idle_kw[machine]
        if before.any() and after.any() and shop.idle_kw[machine]:
            yield from ((side, shop.idle_kw[machine]) for side in (before, after))
