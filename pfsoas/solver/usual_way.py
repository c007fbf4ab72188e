"""The case planned the usual way: earliest due date first, take whatever fits, start everything at once."""

from __future__ import annotations

import numpy as np

from pfsoas.model.clock import Ints
from pfsoas.solver.kernels.place_order import MISSED, lay_out, new_fronts, timed, tnr_of
from pfsoas.solver.kernels.sequence.decoder import decode, new_walk, plan_of
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.kernels.timetable import Timetable


def usual_plan(shop: Shop, known: Timetable) -> Timetable:
    """All required orders are in the plan. If they do not fit by due date, they keep their sequence in `known`."""
    by_due = np.lexsort((shop.deadline, shop.due))
    heedless = shop._replace(priced=False, penalty_rate=0 * shop.penalty_rate, revenue=0 * shop.revenue)
    walk = new_walk(heedless, oar=True)
    decode(heedless, walk, by_due)
    sequence = plan_of(heedless, walk).sequence
    if shop.required[sequence].sum() < shop.required.sum():
        sequence = _around_required(heedless, by_due, known.sequence)
    return timed(shop, sequence)[1]


def _around_required(shop: Shop, by_due: Ints, known: Ints) -> Ints:
    # An optional order between two required ones can shorten their changeover, so only `known` is sure to fit.
    starts = by_due[shop.required[by_due] == 1], known[shop.required[known] == 1], known
    sequence = next(start for start in starts if tnr_of(shop, start) != MISSED)
    rank, fronts, no_holds = np.argsort(by_due), new_fronts(shop, len(by_due) + 1), np.zeros_like(shop.durations)
    for order in by_due[~np.isin(by_due, sequence)]:
        earlier = np.flatnonzero(rank[sequence] < rank[order])
        longer = np.insert(sequence, earlier.max(initial=-1) + 1, order)
        if lay_out(shop, fronts, longer, no_holds, 0) != MISSED:
            sequence = longer
    return sequence
