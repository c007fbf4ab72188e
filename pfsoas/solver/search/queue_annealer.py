"""Improving a plan by one run of simulated annealing over the machines' queues."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from pfsoas.model.clock import MINUTE, Flags
from pfsoas.solver.kernels.queues.queue_annealing import anneal_queues
from pfsoas.solver.kernels.queues.queue_plan import Queues, spread_ranks, timetable_of
from pfsoas.solver.kernels.rng import Dice
from pfsoas.solver.kernels.shop import NO_WARMUP, Shop, as_estimate, uses_queues, with_overdue_rate
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.overdue import overdue_in
from pfsoas.solver.placing import in_full, queues_of
from pfsoas.solver.run.budget import Budget
from pfsoas.solver.search.annealer import FEWEST_SLICES, WORK_A_SLICE, Heat, cool, order_scale, unreported
from pfsoas.solver.search.power_weights import PowerWeights
from pfsoas.solver.search.rent_charges import RentCharges
from pfsoas.solver.search.shedding import shed, too_tight_to_idle

LIST_SHARE = 0.2
HOTTEST = 0.03  # Any hotter, and the queues lose the packing that the list gave them.
# A few orders always give the same list, so their queues start hot enough to forget it.
FEW_ORDERS, REHEATING = 10, 3
COST_OF_A_STEP = 6  # in the units of a budget
# Demand is a mean over an interval, so a start between the case's steps can be better. Colder runs try those.
FINE_BELOW = 0.002
WARM_SOFTNESS = 0.5
# Limits that idle power alone can pass become hard after this fraction of a run.
SHED_AT, HARD = 0.2, 1e9
# A hot run from an overdue plan first weighs an overdue second as only so many seconds of a machine, so that it can
# pass through worse plans. Each of these weights holds for a share of the run, and the rest has the true one.
OVERDUE_WEIGHTS, SHARE_OF_A_STEP, STEPS_WITH_RENTS = (3, 10, 40), 0.15, 4
SHARE_LEFT_ON = 0.5  # the list's guess at how much of its gaps a machine with a warm-up stays on


def rent_of(shop: Shop) -> float:
    """What a second on one machine is typically worth."""
    return order_scale(shop) / shop.shortest.sum(axis=1).mean()


def cool_queues(
    shop: Shop,
    plan: Timetable,
    heat: Heat,
    dice: Dice,
    budget: Budget,
    report: Callable[[float], None],
    softness: float = 0.0,
    goes_on: bool = False,
) -> Timetable:
    """The best plan found or, if the cooling `goes_on` later, the last. `report` gets the best score so far."""
    scale, rent = order_scale(shop), rent_of(shop)
    largest_kw = float(shop.running_kw.max() * shop.energy_factor.mean()) or 1.0
    weights = PowerWeights(shop.site, rent * shop.site.interval / largest_kw, softness)
    a_slice = max(1, int(min(WORK_A_SLICE, budget.work / FEWEST_SLICES)) // COST_OF_A_STEP)

    def cooled(plan: Timetable, until: float, hard: Flags) -> Queues:
        queues = queues_of(shop, plan, dice)
        if shop.site.is_metered and heat.first < FINE_BELOW:
            queues = queues._replace(grid=math.gcd(queues.grid, MINUTE))
        queues.intervals.hardness[hard] = HARD
        while (done := budget.done()) < until:
            if shop.site.is_metered:
                weights.update(queues.intervals, done)
            if shop.keeps_sequence:
                spread_ranks(queues)
            anneal_queues(shop, queues, a_slice, scale * heat.at(done), rent)
            budget.spend(a_slice * COST_OF_A_STEP)
            report(float(queues.state[0]["best_score"] - shop.slide_rate * queues.state[0]["slide"]))
        return queues

    def last_plan(queues: Queues) -> Timetable:
        return timetable_of(shop, queues.operations, queues.state[0]["slide"])

    tight, runs = too_tight_to_idle(shop), []
    if tight.any() and softness:
        runs.append(cooled(plan, SHED_AT, np.zeros_like(tight)))
        plan = shed(shop, last_plan(runs[0]), tight, budget.expired)
    runs.append(last := cooled(plan, 1.0, tight))
    if goes_on:
        return last_plan(last)
    if last.intervals.state[0]["over"]:
        runs.append(queues_of(shop, shed(shop, last_plan(last), np.ones_like(tight), budget.halted), dice))
    best = max(runs, key=lambda queues: queues.state[0]["best_score"])
    return timetable_of(shop, best.best, best.state[0]["slide"])


def cool_any(
    shop: Shop,
    plan: Timetable,
    heat: Heat,
    dice: Dice,
    budget: Budget,
    report: Callable[[float], None],
    rents: Callable[[], RentCharges | None] = lambda: None,
) -> Timetable:
    """In queues, a hot start first anneals one list of orders, which packs and chooses them quickly.

    It then cools in steps under changed costs: less weight on overdue time, or else any `rents` known by then.
    """
    if not uses_queues(shop):
        return cool(shop, plan, heat, dice, budget, report)
    if heat.keeps_waits:
        return cool_queues(shop, plan, heat, dice, budget, report, WARM_SOFTNESS * (heat.first >= FINE_BELOW))
    weights = OVERDUE_WEIGHTS if overdue_in(shop, plan) else ()
    changed = [with_overdue_rate(shop, weight * rent_of(shop)) for weight in weights]
    share, left_on = budget.share(LIST_SHARE), np.where(shop.warmup == NO_WARMUP, 1, SHARE_LEFT_ON)
    estimate = as_estimate(changed[0] if changed else shop)._replace(idle_kw=shop.idle_kw * left_on)
    plan = in_full(shop, cool(estimate, plan, heat, dice, share, unreported if shop.needs_queues else report))
    budget.spend(share.size)
    if not changed and len(shop.revenue) > FEW_ORDERS and (charges := rents()):
        changed = [charges.added_to(shop, step * SHARE_OF_A_STEP) for step in range(STEPS_WITH_RENTS)]
    first = REHEATING * heat.first if len(shop.revenue) <= FEW_ORDERS else min(heat.first, HOTTEST)
    cooling = (heat.last / first) ** SHARE_OF_A_STEP
    for done, each in enumerate(changed):
        share, step = budget.share(SHARE_OF_A_STEP / (1 - done * SHARE_OF_A_STEP)), Heat(first, first * cooling, True)
        plan = cool_queues(each, plan, step, dice, share, unreported, 1.0, not (weights or shop.site.is_metered))
        budget.spend(share.size)
        first *= cooling
    return cool_queues(shop, plan, Heat(first, heat.last, True), dice, budget.share(1), report, 1.0)
