"""Branch and bound over all sequences of a very small case, each timed exactly.

A plan stays valid without its last orders. So no plan that starts with some sequence earns more than that
sequence's best timing, plus the most that each other order could add behind it.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.clock import Floats
from pfsoas.solver.ehts.shift_and_slide import WORTHWHILE
from pfsoas.solver.exact_timing import best_times
from pfsoas.solver.kernels.fronts import MISSED
from pfsoas.solver.kernels.place_order import timed
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.proofs.bound.orders_alone import most_each_adds, most_idling_earns
from pfsoas.solver.run.budget import Budget

MOST_ORDERS = 8
WORK_A_SEQUENCE = 100_000
MOST_CANDIDATES = 200_000


class _GiveUp(Exception):
    pass


def try_all(case: Case, shop: Shop, plan: Timetable, tnr: float, budget: Budget) -> tuple[Timetable, bool]:
    """A plan at least as good as the one given, and whether it is proven best."""
    tree = _Tree(shop, budget, most_each_adds(case, shop), most_idling_earns(case, shop), plan, tnr)
    try:
        tree.extend(timed(shop, np.empty(0, np.int64))[1], 0.0)
    except _GiveUp:
        return tree.plan, False
    return tree.plan, True


@dataclass
class _Tree:
    shop: Shop
    budget: Budget
    gains: Floats
    idle_gain: float
    plan: Timetable
    tnr: float

    def extend(self, plan: Timetable, earned: float) -> None:
        shop, sequence = self.shop, plan.sequence
        rest = np.setdiff1d(np.arange(len(self.gains)), sequence)
        if not shop.required[rest].any() and earned > self.tnr + WORTHWHILE:
            self.tnr, self.plan = earned, plan
        children = [timed(shop, np.append(sequence, order)) for order in rest]
        gains = np.array([self._most_added(*child) for child in children])
        # Without changeovers, no order can end sooner than it would if it came next.
        later = self.gains[rest] if shop.has_changeovers else gains
        hopes = np.where(shop.required[rest] == 1, later, np.maximum(0, later))
        for index in np.argsort(-gains):
            others = np.delete(hopes, index).sum() + self.idle_gain
            if earned + gains[index] + others <= self.tnr + WORTHWHILE:
                continue
            self.budget.spend(WORK_A_SEQUENCE)
            tnr, longer, exact = best_times(shop, children[index][1], self.budget.expired, MOST_CANDIDATES)
            if not exact or self.budget.expired():
                raise _GiveUp
            if tnr + others > self.tnr + WORTHWHILE:
                self.extend(longer, tnr)

    def _most_added(self, tnr: float, earliest: Timetable) -> float:
        """The most that the last order of `earliest`, a plan without waits, can add under any timing."""
        if tnr == MISSED:
            return MISSED
        shop, order = self.shop, earliest.sequence[-1]
        ends = shop.release[order] + shop.durations[order].sum(), earliest.completions[-1]
        counted, lateness = (max(0, end - shop.due[order] - shop.max_slide) for end in ends)
        return float(self.gains[order] - shop.penalty_rate[order] * (lateness - counted))
