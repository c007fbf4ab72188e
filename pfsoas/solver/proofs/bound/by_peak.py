"""A tighter bound under a demand charge, from bounding each range of the peak by itself.

The relaxation can run a heavy operation at a fraction of its power, and so never pays for the peak that it sets. But a
plan whose peak lies in some range pays for the lower end of that range at least, and has no operation that by itself
passes the upper end. Every plan lies in one of the ranges, so the highest of their bounds holds for all.
"""

from __future__ import annotations

import heapq
import math
from dataclasses import replace

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.clock import Floats
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.proofs.bound.upper_bound import UpperBound
from pfsoas.solver.run.budget import Budget

MOST_SPLITS, MOST_WORK = 8, 4e7  # The work is for each range.


def bound_by_peak(case: Case, shop: Shop, known_tnr: float, whole: float, budget: Budget) -> float:
    """`whole` is a bound for all peaks. Only the dearest charge that covers all hours is looked at."""
    charges = [row.per_kw * covers.all() for row, covers in zip(case.demand, case.meter.covers, strict=True)]
    if not any(charges):
        return whole
    row, peaks = int(np.argmax(charges)), _own_peaks(case, shop)
    paid = float(case.meter.paid_anyway[row])
    levels = [paid, *np.unique(peaks[peaks > paid]).tolist(), math.inf]

    def bound_from(first: int, end: int) -> float:
        """For peaks from one level to below another. The first level also stands for all peaks below it."""
        demand = tuple(
            replace(each, paid_kw=levels[first]) if at == row else each for at, each in enumerate(case.demand)
        )
        cost, lighter = charges[row] * (levels[first] - paid), shop.durations * (peaks < levels[end])
        part = UpperBound(replace(case, demand=demand), shop._replace(durations=lighter), known_tnr + cost)
        share = budget.part(budget.size * min(1 / MOST_SPLITS, MOST_WORK / budget.work))
        part.lower(share)
        budget.spend(share.size)
        return part.value - cost

    ranges = [(-whole, 0, len(levels) - 1)]
    for _ in range(MOST_SPLITS):
        value, first, end = ranges[0]
        if end - first == 1 or -value <= known_tnr or budget.expired():
            break
        heapq.heappop(ranges)
        for half in ((first, (first + end) // 2), ((first + end) // 2, end)):
            heapq.heappush(ranges, (max(value, -bound_from(*half)), *half))
    return -ranges[0][0]


def _own_peaks(case: Case, shop: Shop) -> Floats:
    """(n, m) the least that the highest demand can be if an operation runs on a machine.

    Work that is not interrupted fills a whole interval, or else spends at least half of its time in one.
    """
    may_pause = shop.has_closures & ((shop.can_pause == 1) | shop.is_running)
    share = np.minimum(1, shop.durations / (2 * case.meter.interval)) * ~may_pause
    spare_kw = min(0.0, float(case.meter.net_kw.prices.min()))
    kw = shop.running_kw * shop.energy_factor[:, None] * share + spare_kw + case.meter.own_demand.min()
    return np.where(share > 0, kw, 0.0)
