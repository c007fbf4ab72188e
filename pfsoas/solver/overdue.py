"""Overdue time in the solver's scores. It has a weight that outweighs all money, so less of it always wins."""

from __future__ import annotations

import numpy as np

from pfsoas.model.clock import Ints
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.kernels.timetable import SKIPPED, Timetable


def overdue_in(shop: Shop, plan: Timetable) -> int:
    """In seconds."""
    positions, machines = np.nonzero(plan.starts != SKIPPED)
    starts = plan.starts[positions, machines]
    return past_deadlines(shop, plan.sequence, plan.completions) + over_waits(
        shop, plan.sequence[positions], machines, starts
    )


def past_deadlines(shop: Shop, orders: Ints, completions: Ints) -> int:
    return int(np.maximum(0, completions - shop.order_states["overdue_from"][orders]).sum())


def over_waits(shop: Shop, orders: Ints, machines: Ints, starts: Ints) -> int:
    if not shop.is_running:
        return 0
    return int(np.maximum(0, starts - shop.operation_states["wait_over"][orders, machines]).sum())


def shown_tnr(shop: Shop, score: float) -> float | None:
    """A score is a TNR only if its plan has all required orders and no overdue time."""
    return score if score > -shop.stakes / 2 else None
