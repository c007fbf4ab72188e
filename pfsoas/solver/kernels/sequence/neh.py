"""The two steps of NEH (Nawaz, Enscore and Ham): rank the orders, then insert each where it earns most."""

from __future__ import annotations

import numpy as np

from pfsoas.model.clock import Floats, Ints
from pfsoas.solver.kernels.fronts import Fronts
from pfsoas.solver.kernels.jit import kernel
from pfsoas.solver.kernels.place_order import place
from pfsoas.solver.kernels.sequence.decoder import Walk, adopt_trial, trial_score
from pfsoas.solver.kernels.shop import Shop


@kernel
def value_alone(shop: Shop, fronts: Fronts, values: Floats) -> None:
    """Fill `values` (n,) with each order's TNR on an empty line, or MISSED."""
    for order in range(len(values)):
        values[order] = place(shop, fronts, 0, 1, order, 0, None)


@kernel
def insert_best(shop: Shop, walk: Walk, ranked: Ints, count: int) -> float:
    """Insert `ranked[count]` among the `count` orders of the walk, at the last best position. Returns the score."""
    order, best, best_position = ranked[count], -np.inf, count
    for position in range(count, -1, -1):
        if position < count:
            walk.trial[position + 1] = walk.orders[position]
        walk.trial[position] = order
        score = trial_score(shop, walk, position, count + 1)
        if score > best:
            best, best_position = score, position
    for position in range(best_position):
        walk.trial[position] = walk.orders[position]
    walk.trial[best_position] = order
    return adopt_trial(shop, walk, best_position, count + 1)
