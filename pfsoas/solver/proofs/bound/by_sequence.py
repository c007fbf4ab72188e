"""What the common sequence forces, for a case with few orders.

The rents let a machine do fractions of several orders at once, so they hide the idle time that any real sequence has,
and the lateness that follows. Here the penalties are split. With a small share of them, the relaxation says that no
plan earns more than what the machines collect plus the gain of each order that it takes. The rest of a penalty is at
least what it would be if all work started at once. So the best sequence under those gains and penalties is a bound.
"""

from __future__ import annotations

import math

import numpy as np

from pfsoas.model.case import Case
from pfsoas.solver.kernels.sequence.all_sequences import new_tree, search_tree
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.proofs.bound.upper_bound import UpperBound
from pfsoas.solver.run.budget import Budget

PENALTY_SHARE = 0.1  # It keeps the relaxation from moving work far into cheaper hours.
RENTS_SHARE, MOST_RENTS_WORK = 0.3, 3e7
STEPS_A_SLICE = 10_000


def bound_by_sequence(case: Case, shop: Shop, known_tnr: float, budget: Budget) -> float:
    """Infinite if the budget is too small. The shop must keep one sequence, and must not be running."""
    relaxed = UpperBound(case, shop._replace(penalty_rate=PENALTY_SHARE * shop.penalty_rate), known_tnr)
    share = budget.share(RENTS_SHARE)
    share.size *= min(1.0, MOST_RENTS_WORK / max(1, share.work))
    relaxed.lower(share)
    budget.spend(share.size)
    if relaxed.rents is None:
        return math.inf
    value = relaxed.rents.value(np.arange(len(shop.due)), lambda: False)
    gains = relaxed.rents.relaxation.orders["gain"].copy()
    collected = value - gains[(gains > 0) | (shop.required == 1)].sum()
    rest = shop._replace(revenue=gains, penalty_rate=(1 - PENALTY_SHARE) * shop.penalty_rate, priced=False)
    tree = new_tree(rest, known_tnr - collected)
    while not budget.expired():
        if search_tree(rest, tree, STEPS_A_SLICE):
            return float(collected + tree.state[0]["best"])
        budget.spend(STEPS_A_SLICE * 2 * len(shop.running_kw))
    return math.inf
