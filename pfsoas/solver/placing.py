"""Timing and pricing a plan under all of a shop's rules, with whichever kernels know them.

Each function that returns a TNR returns MISSED if the orders do not fit. Its plan must then be ignored.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pfsoas.model.clock import Ints
from pfsoas.solver.kernels.fronts import MISSED
from pfsoas.solver.kernels.place_order import timed, tnr_of
from pfsoas.solver.kernels.queues.appending import new_line
from pfsoas.solver.kernels.queues.pricing import price_all
from pfsoas.solver.kernels.queues.queue_plan import NONE, Queues, new_queues, timetable_of
from pfsoas.solver.kernels.queues.sweeps import MOST_STARTS, sweep_queues
from pfsoas.solver.kernels.rng import Dice, new_dice
from pfsoas.solver.kernels.running_tables import NOT_FIXED
from pfsoas.solver.kernels.sequence.decoder import Walk, decode, new_walk, plan_of
from pfsoas.solver.kernels.shop import Shop, grid_of, uses_queues
from pfsoas.solver.kernels.timetable import SKIPPED, Timetable
from pfsoas.solver.kernels.timing.linked_operations import Operations, operations_of, with_times
from pfsoas.solver.kernels.timing.peak_shift import EARLIER
from pfsoas.solver.kernels.timing.retiming import start_early

COST_IN_QUEUES = 40  # Placing an operation there takes about this many times as long as in a list.


def cost_of_placing(shop: Shop) -> int:
    """In the units of a budget."""
    return COST_IN_QUEUES if shop.needs_queues else 1


def empty_plan(shop: Shop) -> Timetable:
    return Timetable(np.zeros(0, np.int64), *np.zeros((2, 0, len(shop.running_kw)), np.int64))


def queues_of(shop: Shop, plan: Timetable, dice: Dice, slide: int | None = None) -> Queues:
    """By default a slide that costs money stays as the plan has it, and a free one is taken in full."""
    slide = (plan.slide if shop.slide_rate else shop.max_slide) if slide is None else slide
    queues = new_queues(shop, plan, slide, grid_of(shop), dice)
    price_all(shop, queues)
    return queues


def walk_for(shop: Shop, oar: bool = True) -> Walk:
    line = new_line(shop, queues_of(shop, empty_plan(shop), new_dice(0), 0)) if shop.needs_queues else None
    return new_walk(shop, oar, line)


def whatever_fits(shop: Shop, orders: Ints, holds: Ints | None = None) -> Timetable:
    """Place the orders in turn, even at a loss, and leave out those that do not fit.

    `holds` (orders, m) are earliest starts, for a shop that needs queues.
    """
    eager = shop._replace(required=np.ones_like(shop.required), forfeit=0.0)
    walk = walk_for(eager)
    if walk.line and holds is not None:
        walk.line.holds[orders] = holds
    decode(eager, walk, orders)
    return plan_of(eager, walk)


def placed(shop: Shop, sequence: Ints, holds: Ints | None = None) -> tuple[float, Timetable]:
    """The orders in turn, each as early as the rules and `holds` (positions, m) allow."""
    if not shop.needs_queues:
        return timed(shop, sequence, holds)
    plan = whatever_fits(shop, sequence, holds)
    return tnr_at(shop, plan, 0) if len(plan.sequence) == len(sequence) else MISSED, plan


def fits(shop: Shop, sequence: Ints) -> bool:
    """Whether `placed` finds a plan."""
    if shop.needs_queues and (shop.site.has_limits or (shop.is_running and shop.overtaking and shop.has_changeovers)):
        return len(whatever_fits(shop, sequence).sequence) == len(sequence)
    return tnr_of(shop, sequence) != MISSED


def priced_in_queues(shop: Shop, plan: Timetable, slide: int) -> tuple[float, Timetable]:
    """The plan at its own times. Warm-ups that it leaves open are set wherever they save energy cost."""
    queues = queues_of(shop._replace(forfeit=0.0), plan, new_dice(0), slide)
    tnr = float(queues.state[0]["best_score"]) - shop.slide_rate * slide
    return tnr, timetable_of(shop, queues.operations, slide)


def tnr_at(shop: Shop, plan: Timetable, slide: int) -> float:
    """What a plan earns at its own times."""
    if shop.needs_queues:
        return priced_in_queues(shop, plan, slide)[0]
    return (
        retimed(shop, plan, plan.starts, slide)[0]
        if shop.overtaking
        else tnr_of(shop, plan.sequence, plan.starts, slide)
    )


def retimed(shop: Shop, plan: Timetable, holds: Ints | None = None, slide: int = 0) -> tuple[float, Timetable]:
    """The same machines and queues, with everything as early as `holds` allow. It does not wait for free power."""
    if not uses_queues(shop):
        return timed(shop, plan.sequence, holds, slide)
    operations = _held(shop, plan, np.zeros_like(plan.starts) if holds is None else holds)
    tnr = start_early(shop, operations, int(slide))[0] - shop.slide_rate * slide
    moved = replace(with_times(plan, operations), slide=int(slide))
    if tnr == MISSED or not shop.needs_queues:
        return tnr, moved
    choices = (None, plan.warm_ups) if plan.warm_ups is not None and plan.warm_ups.any() else (None,)
    return max((priced_in_queues(shop, replace(moved, warm_ups=each), slide) for each in choices), key=lambda p: p[0])


def _held(shop: Shop, plan: Timetable, holds: Ints) -> Operations:
    """The plan's operations, each starting at its hold. A fixed one cannot be held."""
    operations = operations_of(shop, plan)
    operations.start[:] = np.maximum(0, holds[plan.starts != SKIPPED])
    if shop.is_running:
        fixed = shop.operation_states["fixed_start"][operations.order, operations.machine]
        operations.start[:] = np.where(fixed == NOT_FIXED, operations.start, fixed)
    return operations


def at_once(shop: Shop, plan: Timetable, slide: int = 0) -> Timetable:
    """The plan without its waits, except those that a power limit needs."""
    tnr, early = retimed(shop, plan, slide=slide)
    return early if tnr != MISSED else swept(shop, replace(plan, slide=slide), [EARLIER] * 3, heeds_cost=False)


def swept(shop: Shop, plan: Timetable, directions: list[int], heeds_cost: bool = True) -> Timetable:
    """The plan after a `sweep_queues` in each direction."""
    queues, starts = queues_of(shop, plan, new_dice(0), plan.slide), np.zeros(MOST_STARTS, np.int64)
    planned = np.flatnonzero(queues.operations["machine"] != NONE)[len(shop.running_kw) :]
    for direction in directions:
        turns = planned[np.argsort(-direction * queues.operations["start"][planned], kind="stable")]
        sweep_queues(shop, queues, turns, plan.makespan, direction, heeds_cost, starts)
    return timetable_of(shop, queues.operations, plan.slide)


def pushed(shop: Shop, plan: Timetable, holds: Ints) -> Timetable:
    """As `retimed`, but orders that do not fit are left out. It does not look at power."""
    while True:
        operations = _held(shop, plan, holds)
        if (late := start_early(shop, operations, plan.slide)[1]) == NONE:
            return replace(with_times(plan, operations), warm_ups=plan.warm_ups)
        stays = plan.sequence != (_in_the_way(shop, operations, late) if shop.is_running else late)
        plan, holds = plan.with_rows(stays), holds[stays]


def _in_the_way(shop: Shop, operations: Operations, late: int) -> int:
    """An order without fixed work that keeps this one from its fixed start; or else the order itself."""
    is_fixed = shop.operation_states["fixed_start"][operations.order, operations.machine] != NOT_FIXED
    own = np.flatnonzero(operations.order == late)
    own = own[(own <= own[is_fixed[own]].max(initial=NONE)) & (operations.ahead[own] != NONE)]
    own = own[~np.isin(operations.order[operations.ahead[own]], operations.order[is_fixed])]
    ahead = operations.ahead[own]
    return int(operations.order[ahead[np.argmax(operations.end[ahead] - operations.start[own])]]) if len(own) else late


def without_late_orders(shop: Shop, plan: Timetable, holds: Ints) -> Timetable:
    """A plan under all rules, from one that gives only the machines and the queues."""
    return in_full(shop, pushed(shop, plan, holds))


def in_full(shop: Shop, plan: Timetable) -> Timetable:
    """From a plan that knows only the estimate, one that obeys all rules. Its orders may wait for power, or leave."""
    if not shop.needs_queues:
        return plan
    tnr, whole = priced_in_queues(shop, plan, plan.slide)
    if tnr != MISSED:
        return whole
    holds = np.where(plan.starts == SKIPPED, shop.horizon, plan.starts)
    return replace(whatever_fits(shop, plan.sequence, holds), slide=plan.slide)
