"""Searching for room for required orders that the first phase left out."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pfsoas.model.case import Case
from pfsoas.solver.ehts.shift_and_slide import WORTHWHILE
from pfsoas.solver.kernels.shop import Shop, build_shop
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.options import Options
from pfsoas.solver.placing import at_once, whatever_fits
from pfsoas.solver.proofs.no_plan import missing_required, with_lenient_deadlines
from pfsoas.solver.run.monitor import Timer
from pfsoas.solver.search.packer import suits_packing
from pfsoas.solver.search.refinement import search_until
from pfsoas.solver.search.workers import searching

LENIENT_SHARE = 0.6


def fit_required(case: Case, shop: Shop, plan: Timetable, options: Options, timer: Timer) -> Timetable:
    """Search until all required orders are in the plan, or the budget is spent."""
    if len(missing_required(shop, plan)) and not (suits_packing(shop) or shop.is_running):
        least_late = _least_late(case, shop, plan, options, timer)
        in_time = (least_late.completions <= shop.deadline[least_late.sequence]).all()
        if in_time and not len(missing_required(shop, least_late)):
            return at_once(shop, least_late)
    with searching(shop, plan, options, timer) as (workers, budget):
        search_until(workers, lambda: not len(missing_required(shop, workers.plan)), budget)
    return workers.plan


def _least_late(case: Case, shop: Shop, plan: Timetable, options: Options, timer: Timer) -> Timetable:
    """The required orders, planned for the fewest hours late. That guides a search better than a count of misses."""
    required, lenient = np.flatnonzero(shop.required), with_lenient_deadlines(case)
    start = np.append(plan.sequence[shop.required[plan.sequence] == 1], missing_required(shop, plan))
    start = np.searchsorted(required, start)
    lenient_shop = build_shop(lenient)
    plan = whatever_fits(lenient_shop, start)
    with searching(lenient_shop, plan, options, timer) as (workers, budget):
        search_until(workers, lambda: workers.score > -WORTHWHILE, budget.share(LENIENT_SHARE))
    return replace(workers.plan, sequence=required[workers.plan.sequence])
