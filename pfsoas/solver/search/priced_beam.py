"""A plan built from its first order to its last by beam search, guided by the upper bound's rents.

Annealing can hardly change which orders a long, full plan takes, because any exchange disturbs too much. The rents say
which orders are worth their time, and what an idle hour on each machine loses. The beam keeps the most promising
partial plans with the same number of orders, and of those with the same orders only the best.
"""

from __future__ import annotations

import numpy as np

from pfsoas.solver.kernels.beam.estimates import NONE, Guide
from pfsoas.solver.kernels.beam.extending import extend
from pfsoas.solver.kernels.beam.partial_plans import Beam, new_beam
from pfsoas.solver.kernels.place_order import timed
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.run.budget import Budget

LEAST_WIDTH, MOST_WIDTH, MOST_STEPS = 4, 5_000, 3_000_000
COST_OF_A_CHILD = 3  # for each machine, in the units of a budget
USUAL_CHILDREN = 50  # of a plan
WORK_A_SLICE = 600_000


def work_for(shop: Shop, orders: int, width: int) -> float:
    """About what a beam takes that accepts so many orders."""
    return max(1, orders) * width * USUAL_CHILDREN * COST_OF_A_CHILD * len(shop.running_kw)


def beam_plan(shop: Shop, guide: Guide, budget: Budget) -> Timetable | None:
    """The width follows the budget. None if the search is halted."""
    expected, cost = max(1, int((guide.outlook[:, 0] > 0).sum())), COST_OF_A_CHILD * len(shop.running_kw)
    width = budget.work / work_for(shop, expected, 1)
    most_width = int(max(LEAST_WIDTH, min(MOST_WIDTH, MOST_STEPS / expected, 3 * width)))
    beam = new_beam(shop, guide, most_width, most_width * expected + LEAST_WIDTH * len(shop.due))
    state, goes_on = beam.state[0], True
    while goes_on:
        if budget.halted():
            return None
        if state["length"] > expected / 20:
            done, left = max(1e-9, budget.done()), max(expected - state["length"], expected / 20)
            width = (1 - done) / done * state["steps"] / left
        is_short_of_room = state["steps"] >= most_width * expected * 0.99
        width, before = LEAST_WIDTH if is_short_of_room else min(max(LEAST_WIDTH, width), most_width), state["work"]
        goes_on = extend(shop, guide, beam, int(width), int(min(WORK_A_SLICE, budget.work / 100) / cost) + 1)
        budget.spend(cost * (state["work"] - before))
    return _best_plan(shop, beam)


def _best_plan(shop: Shop, beam: Beam) -> Timetable:
    """Of all the partial plans, the one that has earned most."""
    path, at = [], beam.state[0]["best_step"]
    while at != NONE:
        path.append(at)
        at = beam.steps["before"][at]
    steps, holds = beam.steps[path[::-1]], np.zeros((len(path), len(shop.running_kw)), np.int64)
    positions, waits = np.nonzero(steps["held_on"] != NONE)
    holds[positions, steps["held_on"][positions, waits]] = steps["held_until"][positions, waits]
    return timed(shop, steps["order"].astype(np.int64), holds, shop.max_slide)[1]
