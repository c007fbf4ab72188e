"""Fitting one more order into a plan without breaking a promise already made. The others keep their sequence."""

from __future__ import annotations

import numpy as np

from pfsoas.model.clock import Ints
from pfsoas.solver.ehts.shift_and_slide import avoid_peaks, with_best_slide
from pfsoas.solver.exact_timing import best_times, latest_starts
from pfsoas.solver.kernels.place_order import MISSED, lay_out, new_fronts, timed
from pfsoas.solver.kernels.sequence.insertion import place_after_each
from pfsoas.solver.kernels.shop import FOREVER, Shop
from pfsoas.solver.kernels.timetable import SKIPPED, Timetable

PLACES_TRIED = 12
MOST_TIMED_OPERATIONS = 2_000


def bound_by_promises(shop: Shop, plan: Timetable) -> Shop:
    """Each accepted order's deadline becomes the date that its customer is told: the due time, if that is kept."""
    deadline, orders = shop.deadline.copy(), plan.sequence
    later = np.maximum(plan.completions, np.minimum(shop.due[orders] + plan.slide, deadline[orders]))
    deadline[orders] = np.where(plan.completions <= shop.due[orders], shop.due[orders], later)
    return shop._replace(deadline=deadline, due=np.minimum(shop.due, deadline), max_slide=plan.slide, slide_rate=0.0)


def with_delivery(shop: Shop, order: int, time: int) -> Shop:
    due, deadline = shop.due.copy(), shop.deadline.copy()
    due[order] = deadline[order] = time
    return shop._replace(due=due, deadline=deadline)


def openings(shop: Shop, plan: Timetable, order: int) -> dict[int, int]:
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
        if not shop.has_changeovers
        or lay_out(shop, fronts, np.insert(plan.sequence, place, order), no_holds, 0) != MISSED
    }


def cheapest_with(shop: Shop, plan: Timetable, order: int, places: Ints) -> tuple[float, Timetable]:
    """The best plan found with the order at one of `places`, all of which are openings; and its TNR."""
    spread = places[np.unique(np.linspace(0, len(places) - 1, PLACES_TRIED).round().astype(np.int64))]
    return retimed(shop, max((_squeezed_in(shop, plan, order, place) for place in spread), key=lambda p: p[0])[1])


def retimed(shop: Shop, plan: Timetable) -> tuple[float, Timetable]:
    """The plan with its best times, and its TNR. A large plan gets only the quicker peak-avoidance shift."""
    if plan.starts.size > MOST_TIMED_OPERATIONS:
        return with_best_slide(shop, avoid_peaks(shop, plan))
    return best_times(shop, plan, lambda: False)[:2]


def _squeezed_in(shop: Shop, plan: Timetable, order: int, place: int) -> tuple[float, Timetable]:
    """The other operations keep their starts as far as they can."""
    sequence = np.insert(plan.sequence, place, order)
    holds = np.minimum(np.insert(plan.starts, place, 0, axis=0), latest_starts(shop, timed(shop, sequence)[1]))
    return with_best_slide(shop, avoid_peaks(shop, timed(shop, sequence, holds)[1]))
