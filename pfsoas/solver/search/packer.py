"""Fitting more orders before one common deadline, by shortening the makespan."""

from __future__ import annotations

import numpy as np

from pfsoas.solver.kernels.place_order import timed
from pfsoas.solver.kernels.rng import Dice
from pfsoas.solver.kernels.sequence.makespan import add_order, new_packing, shorten
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.run.budget import Budget
from pfsoas.solver.search.stage_packer import pack_stages

WORK_A_SLICE = 1_000_000
SPEED = 2  # An operation costs the packer about half of what it costs the annealer.


def suits_packing(shop: Shop) -> bool:
    """Whether only the makespan decides what fits, and no penalty leads the annealer towards a shorter one."""
    has_rules = (
        shop.needs_queues or shop.has_closures or shop.has_changeovers or shop.has_max_waits or shop.min_wait.any()
    )
    plain = not (has_rules or np.ptp(shop.release) or np.ptp(shop.deadline))
    return plain and not (shop.penalty_rate * (shop.deadline - shop.due) > 0).any()


def pack(shop: Shop, plan: Timetable, dice: Dice, budget: Budget) -> Timetable:
    """A plan with more or better-paying orders, if one is found. The shop must suit packing."""
    return (_pack_sequence if shop.is_simple else pack_stages)(shop, plan, dice, budget)


def _pack_sequence(shop: Shop, plan: Timetable, dice: Dice, budget: Budget) -> Timetable:
    """Add the rejected orders one by one, required and then best paid first, for as long as they can be made to fit."""
    packing, sequence = new_packing(shop.durations, plan.sequence, dice), plan.sequence
    state, room = packing.state[0], int(shop.deadline[0] - shop.release[0])
    rejected = np.setdiff1d(np.arange(len(shop.revenue)), sequence)
    pay = shop.revenue[rejected] / shop.durations[rejected].sum(axis=1)
    ahead = np.cumsum(shop.durations, axis=1) - shop.durations
    behind = shop.durations.sum(axis=1)[:, None] - ahead - shop.durations
    for order in rejected[np.lexsort((-pay, -shop.required[rejected]))]:
        orders = np.append(sequence, order)
        least = shop.durations[orders].sum(axis=0) + ahead[orders].min(axis=0) + behind[orders].min(axis=0)
        if max(least.max(), shop.durations[order].sum()) > room:
            continue
        add_order(packing, order)
        while state["best_span"] > room and not budget.expired():
            shorten(packing, room, WORK_A_SLICE // len(shop.running_kw))
            budget.spend(WORK_A_SLICE / SPEED)
        if state["best_span"] > room:
            break
        sequence = packing.best[: state["count"]].copy()
    return timed(shop, sequence)[1]
