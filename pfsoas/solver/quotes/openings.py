"""Fitting one more order into a plan without breaking a promise already made. The others keep their queues."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from pfsoas.model.case import Case
from pfsoas.solver.ehts.shift_and_slide import avoid_peaks, with_best_slide
from pfsoas.solver.exact_timing import best_times, latest_starts
from pfsoas.solver.kernels.fronts import MISSED, new_fronts
from pfsoas.solver.kernels.place_order import lay_out, timed
from pfsoas.solver.kernels.sequence.insertion import place_after_each
from pfsoas.solver.kernels.shop import FOREVER, Shop, uses_queues, without_costs
from pfsoas.solver.kernels.timetable import SKIPPED, Timetable
from pfsoas.solver.placing import at_once
from pfsoas.solver.rejected.queue_trades import QueueInserter

PLACES_TRIED = 12
ATTEMPTS, INSERTION_WORK = 6, 3_000_000
MOST_TIMED_OPERATIONS = 2_000


def bound_by_promises(shop: Shop, plan: Timetable) -> Shop:
    """Each accepted order's deadline becomes the date that its customer is told: the due time, if that is kept."""
    deadline, orders = shop.deadline.copy(), plan.sequence
    promises = shop.due[orders] + plan.slide * shop.order_states["slides"][orders]
    later = np.maximum(plan.completions, np.minimum(promises, deadline[orders]))
    deadline[orders] = np.where(plan.completions <= shop.due[orders], shop.due[orders], later)
    return shop._replace(deadline=deadline, due=np.minimum(shop.due, deadline), max_slide=plan.slide, slide_rate=0.0)


def with_delivery(shop: Shop, order: int, time: int) -> Shop:
    due, deadline = shop.due.copy(), shop.deadline.copy()
    due[order] = deadline[order] = time
    return shop._replace(due=due, deadline=deadline)


def soonest_with(case: Case, shop: Shop, plan: Timetable, order: int) -> Timetable | None:
    """The plan found in which the order is complete first, with every wait given up. All deadlines hold."""
    if not uses_queues(shop):
        found = _openings(shop, plan, order)
        return timed(shop, np.insert(plan.sequence, min(found, key=found.__getitem__), order))[1] if found else None
    is_new, soonest = np.arange(len(shop.due)) == order, None
    hasty = without_costs(shop)._replace(due=shop.due * ~is_new, penalty_rate=1.0 * is_new)
    plan = at_once(shop, plan)
    for _attempt in range(ATTEMPTS):
        if not (sooner := _inserted(case, hasty, plan, order)):
            break
        soonest = at_once(shop, sooner)
        # An earlier deadline keeps the next attempt's trials to the times that matter.
        hasty = hasty._replace(deadline=np.where(is_new, completion_of(soonest, order) - 1, shop.deadline))
    return soonest


def completion_of(plan: Timetable, order: int) -> int:
    return int(plan.completions[plan.sequence == order][0])


def _inserted(case: Case, shop: Shop, plan: Timetable, order: int) -> Timetable | None:
    """For a shop that uses queues. No other order may leave."""
    inserter = QueueInserter(case, shop._replace(required=np.isin(np.arange(len(shop.due)), plan.sequence) * 1), plan)
    return inserter.plan if inserter.weigh(order, INSERTION_WORK, math.inf) else None


def _openings(shop: Shop, plan: Timetable, order: int) -> dict[int, int]:
    """The order's earliest completion at each position where all deadlines still hold."""
    places = len(plan.sequence) + 1
    fronts, gains, no_holds = new_fronts(shop, 2 * places), np.empty(places), np.zeros_like(shop.durations)
    lay_out(shop, fronts, plan.sequence, no_holds, 0)
    place_after_each(shop, fronts, order, gains)
    visits = shop.durations[order] > 0
    ends = fronts.free[places:, visits]
    latest = latest_starts(shop, timed(shop, plan.sequence)[1])[:, visits]
    limits = np.vstack([np.where(latest == SKIPPED, FOREVER, latest), np.full(ends.shape[1], FOREVER)])
    in_time = (ends <= np.minimum.accumulate(limits[::-1])[::-1]).all(axis=1) & (gains != MISSED)
    # That check ignores the changeovers after the order, so with changeovers the whole sequence is placed.
    return {
        place: int(ends[place, -1])
        for place in np.flatnonzero(in_time).tolist()
        if (shop.is_simple and not shop.has_changeovers)
        or lay_out(shop, fronts, np.insert(plan.sequence, place, order), no_holds, 0) != MISSED
    }


def cheapest_by(
    case: Case, shop: Shop, plan: Timetable, order: int, soonest: Timetable
) -> Callable[[int], tuple[float, Timetable]]:
    """A function from a delivery time to the best plan found with the order complete by then, and its TNR.

    `soonest` is a plan that is in time for any delivery asked about.
    """
    completions = {} if uses_queues(shop) else _openings(shop, plan, order)  # Slow with changeovers, so done once.

    def cheapest(time: int) -> tuple[float, Timetable]:
        due = with_delivery(shop, order, time)
        if uses_queues(shop):
            found = filter(None, (_inserted(case, due, plan, order), soonest))
            return max((well_timed(due, each) for each in found), key=lambda pair: pair[0])
        places = np.array([place for place, completion in completions.items() if completion <= time])
        spread = places[np.unique(np.linspace(0, len(places) - 1, PLACES_TRIED).round().astype(np.int64))]
        return well_timed(due, max((_squeezed_in(due, plan, order, place) for place in spread), key=lambda p: p[0])[1])

    return cheapest


def well_timed(shop: Shop, plan: Timetable) -> tuple[float, Timetable]:
    """The plan with its best times, and its TNR. A large plan gets only the quicker peak-avoidance shift."""
    if len(plan.sequence) * shop.shortest.shape[1] > MOST_TIMED_OPERATIONS:
        return with_best_slide(shop, avoid_peaks(shop, plan))
    return best_times(shop, plan, lambda: False)[:2]


def _squeezed_in(shop: Shop, plan: Timetable, order: int, place: int) -> tuple[float, Timetable]:
    """The other operations keep their starts as far as they can."""
    sequence = np.insert(plan.sequence, place, order)
    holds = np.minimum(np.insert(plan.starts, place, 0, axis=0), latest_starts(shop, timed(shop, sequence)[1]))
    tnr, held = timed(shop, sequence, holds)  # With a longest wait, the latest starts may not all be possible.
    return with_best_slide(shop, avoid_peaks(shop, held if tnr != MISSED else timed(shop, sequence)[1]))
