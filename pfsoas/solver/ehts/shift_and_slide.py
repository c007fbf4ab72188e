"""Phases 2 and 3: the peak-avoidance shift and the due-date slide. Both keep the sequence."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.clock import Ints, to_seconds
from pfsoas.solver.kernels.fronts import MISSED
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.kernels.timing import peak_shift
from pfsoas.solver.kernels.timing.linked_operations import operations_of, with_times
from pfsoas.solver.overdue import shown_tnr
from pfsoas.solver.placing import cost_of_placing, retimed, swept, tnr_at
from pfsoas.solver.run.monitor import Timer

WORTHWHILE = 1e-6
SLIDE_WORK = 4  # One move of the plan takes about as long as placing each operation this often.


def avoid_peaks(shop: Shop, plan: Timetable) -> Timetable:
    if shop.needs_queues:
        return swept(shop, plan, [peak_shift.LATER, peak_shift.EARLIER])
    operations = operations_of(shop, plan)
    peak_shift.sweep(shop, operations, plan.makespan, peak_shift.LATER)
    peak_shift.sweep(shop, operations, plan.makespan, peak_shift.EARLIER)
    return with_times(plan, operations)


def best_slide(shop: Shop, sequence: Ints, completions: Ints) -> int:
    """The shortest slide that earns the most. A longer one pays while it saves more in penalties than it costs."""
    lateness = (completions - shop.due[sequence]) * shop.order_states["slides"][sequence]
    latest_first = np.argsort(-lateness)
    worthwhile = np.cumsum(shop.penalty_rate[sequence][latest_first]) > shop.slide_rate * (1 + 1e-12)
    return int(np.clip(lateness[latest_first][worthwhile].max(initial=0), 0, shop.max_slide))


def with_best_slide(shop: Shop, plan: Timetable) -> tuple[float, Timetable]:
    """The same times under their best slide, and the TNR."""
    slide = best_slide(shop, plan.sequence, plan.completions)
    return tnr_at(shop, plan, slide), replace(plan, slide=slide)


def slide_due_dates(
    case: Case, shop: Shop, plan: Timetable, step_hours: float, timer: Timer, most_work: float = math.inf
) -> Timetable:
    """Try delaying the whole plan, or all that starts after a fall in price, in steps up to the longest slide."""
    best_tnr, best = with_best_slide(shop, plan)
    if not shop.max_slide or not len(plan.sequence):
        return best
    step = max(1, to_seconds(min(step_hours, 1e6)))
    falls = case.prices.edges[1:-1][np.diff(case.prices.prices) < 0]
    starts = np.unique(plan.starts[plan.starts >= 0])
    firsts = np.unique(np.searchsorted(starts, np.append(0, falls)))
    cuts = starts[firsts[firsts < len(starts)]]
    most_cuts = most_work / (SLIDE_WORK * cost_of_placing(shop) * plan.starts.size * -(-shop.max_slide // step))
    cuts = cuts[:: max(1, math.ceil(len(cuts) / most_cuts))]
    for done, cut in enumerate(cuts):
        for move in range(step, shop.max_slide + step, step):
            if timer.expired():
                return best
            holds = plan.starts + min(move, shop.max_slide) * (plan.starts >= cut)
            tnr, moved = retimed(shop, plan, holds)
            if tnr == MISSED:
                if shop.site.has_limits:  # A longer move may fit again.
                    continue
                break
            tnr, moved = with_best_slide(shop, moved)
            if tnr > best_tnr + WORTHWHILE:
                best_tnr, best = tnr, moved
        timer.report((done + 1) / len(cuts), shown_tnr(shop, best_tnr))
    return best
