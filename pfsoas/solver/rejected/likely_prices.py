"""At what price a long plan would probably take a rejected order if it were made anew.

A trade squeezes the order into a finished plan, which often costs two other orders. A new plan makes room for it at
about the rent of its machine time. This is an estimate: no plan is known that proves it.
"""

from __future__ import annotations

import numpy as np

from pfsoas.model.clock import Floats
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.search.annealer import order_scale

MARGIN = 0.25  # of what an order is typically worth, since orders near the line are taken or not by chance


def missing_revenues(shop: Shop, plan: Timetable, gains: Floats) -> dict[int, float]:
    """By how much each rejected order's price falls short. `gains` are what orders earn after the bound's rents.

    The bound takes more orders than fit, so the line is drawn where it would take as many as the plan.
    """
    line = max(0.0, float(np.sort(gains)[-len(plan.sequence)]))
    rejected = np.setdiff1d(np.flatnonzero(np.isfinite(gains)), plan.sequence)
    shortfalls = np.maximum(0, line - gains[rejected]) + MARGIN * order_scale(shop)
    return dict(zip(rejected.tolist(), shortfalls.tolist(), strict=True))
