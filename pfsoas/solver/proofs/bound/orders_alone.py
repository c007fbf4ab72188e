"""The simplest upper bound: no order earns more than it could with the line to itself."""

from __future__ import annotations

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.clock import HOUR, Floats
from pfsoas.solver.empty_line import values_alone
from pfsoas.solver.kernels.fronts import MISSED
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.proofs.bound.power_prices import lowest_prices


def most_each_adds(case: Case, shop: Shop) -> Floats:
    """For each order, the most that it can add to a plan, idling and warm-ups aside; MISSED if it fits in none."""
    lowest = lowest_prices(case)
    firsts = np.searchsorted(lowest.edges[1:-1], shop.release, side="right")
    lasts = np.maximum(firsts, np.searchsorted(lowest.edges[1:-1], shop.deadline))
    cheapest = np.array([lowest.prices[first : last + 1].min() for first, last in zip(firsts, lasts, strict=True)])
    costs = shop.durations * shop.running_kw * (shop.energy_factor / HOUR * cheapest)[:, None]
    by_stage = np.minimum.reduceat(np.where(shop.durations > 0, costs, np.inf), shop.stage_first[:-1], axis=1)
    energy = by_stage.sum(axis=1, where=shop.shortest > 0)
    lateness = np.maximum(0, shop.release + shop.shortest.sum(axis=1) - shop.due - shop.max_slide)
    return np.where(values_alone(shop) == MISSED, MISSED, shop.revenue - energy - shop.penalty_rate * lateness)


def most_idling_earns(case: Case, shop: Shop) -> float:
    """The most that machines can earn while they idle or warm up. It is above zero only with negative prices."""
    lowest, warming_kw = lowest_prices(case), [0 if each.warmup is None else each.warming_kw for each in case.machines]
    kw = np.maximum(shop.idle_kw, warming_kw).sum()
    return float(kw * (np.maximum(0, -lowest.prices) @ np.diff(lowest.edges)) / HOUR)


def sum_of_orders_alone(case: Case, shop: Shop) -> float:
    gains = most_each_adds(case, shop)
    return float(gains[(gains > 0) | (shop.required == 1)].sum()) + most_idling_earns(case, shop)
