"""Improving a plan with overtaking by one run of simulated annealing over the machines' queues."""

from __future__ import annotations

from collections.abc import Callable

from pfsoas.solver.exact_timing import grid_of
from pfsoas.solver.kernels.queues.queue_annealing import anneal_queues
from pfsoas.solver.kernels.queues.queue_plan import Queues, new_queues, timetable_of
from pfsoas.solver.kernels.rng import Dice
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.run.budget import Budget
from pfsoas.solver.search.annealer import FEWEST_SLICES, WORK_A_SLICE, Heat, cool, order_scale

LIST_SHARE = 0.2
HOTTEST = 0.03  # Any hotter, and the queues lose the packing that the list gave them.
# A few orders always give the same list, so their queues start hot enough to forget it.
FEW_ORDERS, REHEATING = 10, 3
COST_OF_A_STEP = 6  # in the units of a budget


def rent_of(shop: Shop) -> float:
    """What a second on one machine is typically worth."""
    return order_scale(shop) / shop.shortest.sum(axis=1).mean()


def queues_of(shop: Shop, plan: Timetable, dice: Dice) -> Queues:
    """A slide that costs money stays as the plan has it. A free one is taken in full, and reduced afterwards."""
    return new_queues(shop, plan, plan.slide if shop.slide_rate else shop.max_slide, grid_of(shop), dice)


def cool_queues(
    shop: Shop, plan: Timetable, heat: Heat, dice: Dice, budget: Budget, report: Callable[[float], None]
) -> Timetable:
    """The best plan found. `report` is called with the best score after each slice of work."""
    queues, scale, rent = queues_of(shop, plan, dice), order_scale(shop), rent_of(shop)
    state = queues.state[0]
    a_slice = max(1, int(min(WORK_A_SLICE, budget.work / FEWEST_SLICES)) // COST_OF_A_STEP)
    while (done := budget.done()) < 1:
        anneal_queues(shop, queues, a_slice, scale * heat.first * (heat.last / heat.first) ** done, rent)
        budget.spend(a_slice * COST_OF_A_STEP)
        report(float(state["best_score"] - shop.slide_rate * state["slide"]))
    return timetable_of(shop, queues.best, state["slide"])


def cool_any(
    shop: Shop, plan: Timetable, heat: Heat, dice: Dice, budget: Budget, report: Callable[[float], None]
) -> Timetable:
    """With overtaking, a hot start first anneals one list of orders, which packs and chooses them quickly."""
    if not shop.overtaking:
        return cool(shop, plan, heat, dice, budget, report)
    if not heat.keeps_waits:
        share = budget.share(LIST_SHARE)
        plan = cool(shop, plan, heat, dice, share, report)
        budget.spend(share.size)
        first = REHEATING * heat.first if len(shop.revenue) <= FEW_ORDERS else min(heat.first, HOTTEST)
        budget, heat = budget.share(1), Heat(first, heat.last, True)
    return cool_queues(shop, plan, heat, dice, budget, report)
