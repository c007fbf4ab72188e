"""The case planned the usual way: earliest due date first, take whatever fits, start everything at once."""

from __future__ import annotations

import numpy as np

from pfsoas.model.clock import Ints
from pfsoas.solver.kernels.fronts import MISSED, new_fronts
from pfsoas.solver.kernels.place_order import lay_out, timed, tnr_of
from pfsoas.solver.kernels.sequence.decoder import decode, new_walk, plan_of
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.kernels.timing.retiming import retimed


def usual_plan(shop: Shop, known: Timetable) -> Timetable:
    """All required orders are in the plan. If they do not fit by due date, they keep their sequence in `known`."""
    by_due = np.lexsort((shop.deadline, shop.due))
    heedless = shop._replace(priced=False, penalty_rate=0 * shop.penalty_rate, revenue=0 * shop.revenue)
    walk = new_walk(heedless, oar=True)
    decode(heedless, walk, by_due)
    sequence = plan_of(heedless, walk).sequence
    if shop.required[sequence].sum() < shop.required.sum():
        # An optional order between two required ones can shorten their changeover, so they may need all of `known`.
        starts = by_due[shop.required[by_due] == 1], known.sequence[shop.required[known.sequence] == 1], known.sequence
        start = next((start for start in starts if tnr_of(shop, start) != MISSED), None)
        if start is None:  # They fit only by overtaking.
            return retimed(shop, known)[1]
        sequence = _around_required(heedless, by_due, start)
    return timed(shop, sequence)[1]


def _around_required(shop: Shop, by_due: Ints, sequence: Ints) -> Ints:
    rank, fronts, no_holds = np.argsort(by_due), new_fronts(shop, len(by_due) + 1), np.zeros_like(shop.durations)
    for order in by_due[~np.isin(by_due, sequence)]:
        earlier = np.flatnonzero(rank[sequence] < rank[order])
        longer = np.insert(sequence, earlier.max(initial=-1) + 1, order)
        if lay_out(shop, fronts, longer, no_holds, 0) != MISSED:
            sequence = longer
    return sequence
