"""The case planned the usual way: earliest due date first, take whatever fits, start everything at once.

It waits where a power limit demands that, and switches a machine off in each gap where that saves energy cost.
"""

from __future__ import annotations

import numpy as np

from pfsoas.model.clock import Ints
from pfsoas.solver.first_sequences import by_due_time
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.placing import at_once, fits, whatever_fits
from pfsoas.solver.proofs.no_plan import missing_required


def usual_plan(shop: Shop, known: Timetable) -> Timetable:
    """All required orders are in the plan. If they do not fit by due date, they keep their sequence in `known`."""
    by_due = by_due_time(shop)
    plan = whatever_fits(shop, by_due)
    if not len(missing_required(shop, plan)):
        return plan
    # An optional order between two required ones can shorten their changeover, so they may need all of `known`.
    starts = by_due[shop.required[by_due] == 1], known.sequence[shop.required[known.sequence] == 1], known.sequence
    start = next((start for start in starts if fits(shop, start)), None)
    if start is not None:
        plan = whatever_fits(shop, _around_required(shop._replace(priced=False), by_due, start))
    # They may fit only by overtaking, or by waiting for each other's power.
    return at_once(shop, known) if len(missing_required(shop, plan)) else plan


def _around_required(shop: Shop, by_due: Ints, sequence: Ints) -> Ints:
    rank = np.argsort(by_due)
    for order in by_due[~np.isin(by_due, sequence)]:
        earlier = np.flatnonzero(rank[sequence] < rank[order])
        if fits(shop, longer := np.insert(sequence, earlier.max(initial=-1) + 1, order)):
            sequence = longer
    return sequence
