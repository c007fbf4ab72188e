"""Improving a plan by one run of simulated annealing, from a high temperature to a low one."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pfsoas.model.clock import Ints
from pfsoas.solver.kernels.place_order import timed
from pfsoas.solver.kernels.rng import Dice, new_dice
from pfsoas.solver.kernels.sequence.annealing_loop import anneal
from pfsoas.solver.kernels.sequence.moves import Habits
from pfsoas.solver.kernels.sequence.trial_plan import Chain, new_chain
from pfsoas.solver.kernels.shop import Shop, grid_of
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.run.budget import Budget

WORK_A_SLICE = 600_000
FEWEST_SLICES = 40
# Below each of these temperatures, far moves and new orders are tried less, since few of them would be accepted.
COOLER = (0.03, 0.012)
TAKE_ON_SHARES = (0.28, 0.22, 0.15)
# `walk_trial` assumes that the rest of a plan can recover these shares of its greatest possible savings.
PENALTY_HOPE, ENERGY_HOPE = 0.3, 0.1


class Heat(NamedTuple):
    """Temperatures as fractions of what an order is typically worth. A hot start clears the plan's waits."""

    first: float
    last: float
    keeps_waits: bool

    def at(self, done: float) -> float:
        return float(self.first * (self.last / self.first) ** done)


def order_scale(shop: Shop) -> float:
    """What one order is typically worth; where all must be taken, what it typically costs."""
    optional = shop.revenue[(shop.required == 0) & (shop.revenue > 0)]
    work = shop.durations @ (shop.running_kw / np.diff(shop.stage_first)[shop.stage_of]) * shop.energy_factor
    lateness = np.minimum(shop.shortest.sum(axis=1), shop.deadline - shop.due)
    costs = work.mean() * shop.top_price + (shop.penalty_rate * lateness).mean()
    return float(np.minimum(optional, 5 * np.median(optional)).mean() if len(optional) else costs) or 1.0


def cool(
    shop: Shop, plan: Timetable, heat: Heat, dice: Dice, budget: Budget, report: Callable[[float], None]
) -> Timetable:
    """The best plan found. `report` is called with the best score after each slice of work."""
    chain = chain_of(shop, plan.sequence, plan.starts if heat.keeps_waits else None, plan.slide, dice)
    cool_chain(shop, chain, heat, budget, report)
    count = chain.state[0]["best_count"]
    return timed(shop, chain.best_orders[:count].copy(), chain.best_holds[:count], chain.state[0]["best_slide"])[1]


def cool_chain(
    shop: Shop, chain: Chain, heat: Heat, budget: Budget, report: Callable[[float], None], hopes: float = 1.0
) -> None:
    """With `hopes` below 1, bad trials are given up sooner."""
    weights = (shop.running_kw + shop.idle_kw + 1e-9) ** 1.5
    machines = np.repeat(np.arange(len(weights)), np.ceil(100 * weights / weights.sum()).astype(np.int64))
    grid, scale = grid_of(shop), order_scale(shop)
    a_slice = max(1, int(min(WORK_A_SLICE, budget.work / FEWEST_SLICES)) // len(weights))
    while (done := budget.done()) < 1:
        set_hopes(shop, chain, hopes * PENALTY_HOPE, hopes * ENERGY_HOPE)
        coolness = sum(heat.at(done) < each for each in COOLER)
        habits = Habits(machines, grid, TAKE_ON_SHARES[coolness], 1 + coolness)
        anneal(shop, habits, chain, a_slice, scale * heat.at(done))
        budget.spend(a_slice * len(weights))
        report(float(chain.state[0]["best_score"]))


def chain_of(shop: Shop, sequence: Ints, holds: Ints | None, slide: int, dice: Dice) -> Chain:
    """A chain for the sequence, with `holds` as earliest starts. Orders that miss their deadline are left out."""
    return filled(shop, new_chain(shop, dice), sequence, holds, slide)


def filled(shop: Shop, chain: Chain, sequence: Ints, holds: Ints | None, slide: int) -> Chain:
    """As `chain_of`, for a new chain that the caller has made."""
    state = chain.state[0]
    chain.segment[: len(sequence)], state["length"] = sequence, len(sequence)
    if holds is not None:
        chain.holds[sequence] = np.maximum(0, holds)
    state["trial_slide"] = slide if shop.slide_rate else shop.max_slide
    state["score"], state["best_score"] = -shop.forfeit * shop.required.sum(), -np.inf
    anneal(shop, Habits(np.zeros(1, np.int64), 1, 0.0, 1), chain, 1, 0.0)
    return chain


def without_misses(shop: Shop, sequence: Ints, holds: Ints | None = None, slide: int = 0) -> Timetable:
    """The plan of those orders in the sequence that keep their deadline."""
    return plan_in(shop, chain_of(shop, sequence, holds, slide, new_dice(0)))


def plan_in(shop: Shop, chain: Chain) -> Timetable:
    sequence = chain.orders[: chain.state[0]["count"]].copy()
    return timed(shop, sequence, chain.holds[sequence], chain.state[0]["slide"])[1]


def set_hopes(shop: Shop, chain: Chain, penalty_share: float, energy_share: float) -> None:
    state = chain.state[0]
    sequence = chain.orders[: state["count"]]
    late = chain.fronts.free[chain.row[sequence]].max(axis=1) > shop.due[sequence] + state["slide"]
    state["late_rate"] = penalty_share * shop.penalty_rate[sequence[late]].sum()
    state["price_risk"] = energy_share * shop.running_kw.sum() * shop.price_spread


def unreported(score: float) -> None:
    """For a run whose scores are only estimates, or are those of a part of the plan."""
