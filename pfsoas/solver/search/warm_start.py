"""Plans for a search to start from: the one that the shop floor knows, or one for another version of the case."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import cast

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.clock import Flags, Ints
from pfsoas.model.money import HALF_A_CENT
from pfsoas.model.plan import Plan
from pfsoas.model.running_line import ANY_START, NOT_PLANNED
from pfsoas.solver.first_sequences import in_sequence
from pfsoas.solver.kernels.running_tables import NOT_FIXED
from pfsoas.solver.kernels.shop import Shop, uses_queues
from pfsoas.solver.kernels.timetable import SKIPPED, Timetable
from pfsoas.solver.placing import empty_plan, without_late_orders
from pfsoas.solver.proofs.no_plan import missing_required
from pfsoas.solver.rejected.queue_trades import inserter_for
from pfsoas.solver.rejected.second_look import PASS_WORK
from pfsoas.solver.rejected.trades import candidates
from pfsoas.solver.search.annealer import without_misses

MOST_TRIED = 200  # of the orders that the known plan lacks


def carried(old: Case, old_plan: Plan, case: Case, shop: Shop, keep_waits: bool = True) -> Timetable:
    """Orders and machines are matched by name. Orders that are gone or now miss their deadline are left out.

    Required orders that the plan then lacks are put in where a way is found, so it may still lack some.
    """
    plan = Timetable.of(old, old_plan)
    indices = {order.name: index for index, order in enumerate(case.orders)}
    sequence = np.array([indices.get(old.orders[index].name, -1) for index in plan.sequence], np.int64)
    warm_ups = np.zeros((len(sequence), len(case.machines)), bool)
    columns = {machine.name: column for column, machine in enumerate(old.machines)}
    starts = np.full((len(sequence), len(case.machines)), SKIPPED, np.int64)
    for column, machine in enumerate(case.machines):
        if machine.name in columns:
            starts[:, column] = plan.starts[:, columns[machine.name]]
            warm_ups[:, column] = cast(Flags, plan.warm_ups)[:, columns[machine.name]]
    stay, slide = sequence >= 0, min(plan.slide, case.max_slide)
    sequence, starts, warm_ups = sequence[stay], starts[stay], warm_ups[stay]
    times = starts + case.clock.seconds(old.clock.origin)
    if uses_queues(shop):
        flags = warm_ups if keep_waits and warm_ups.any() else None
        plan = _in_queues(shop, Timetable(sequence, times, times, slide, flags), starts != SKIPPED, keep_waits)
    else:
        plan = without_misses(shop, sequence, times * keep_waits, slide)
    return _with_required(case, shop, plan)


def known_plans(case: Case, shop: Shop) -> list[Timetable]:
    """The known plan, pushed later where it must be, with the orders that it lacks put in where that pays.

    If nothing has changed, the first is that plan exactly, or one with more orders. A second gives up its waits.
    """
    known, columns = case.known_plan, np.arange(len(case.machines))
    if (known.machines == NOT_PLANNED).all() and (case.running_on == NOT_PLANNED).all():
        return [empty_plan(shop)] if case.finished else []
    is_used = (known.machines[:, case.stage_of] == columns) | (case.running_on[:, None] == columns)
    times = np.where(known.starts == ANY_START, 0, known.starts)[:, case.stage_of]
    turns = _turns(shop, np.arange(len(times)), times)
    sequence = in_sequence(np.where(is_used & (shop.durations > 0), turns, SKIPPED))
    plan = Timetable(sequence, times[sequence], times[sequence], 0, known.warm_ups[:, case.stage_of][sequence])
    kept, hurried = _in_queues(shop, plan, is_used[sequence], True), replace(plan, warm_ups=None)
    plans = kept, _in_queues(shop, hurried, is_used[sequence], False)
    return [_with_gainful(case, shop, _with_required(case, shop, each)) for each in plans]


def _turns(shop: Shop, orders: Ints, times: Ints) -> Ints:
    """Numbers from 0 that put operations in the order of their times. A fixed one at a machine's opening is first."""
    turns = 2 * (times - min(0, times.min(initial=0))) + 2
    if not shop.is_running:
        return turns
    fixed = shop.operation_states["fixed_start"][orders]
    turns = np.where(fixed == NOT_FIXED, turns, 2 * (fixed - min(0, times.min(initial=0))) + 1)
    return np.where((fixed != NOT_FIXED) & (fixed == shop.stretches[shop.stretch_at[shop.calendar, 0], 0]), 0, turns)


def _in_queues(shop: Shop, plan: Timetable, is_used: Flags, keep_waits: bool) -> Timetable:
    """`plan.starts` may be negative. An order stays only if it has a machine that it can use in each of its stages."""
    is_used = is_used & (shop.durations[plan.sequence] > 0)
    counts = np.add.reduceat(is_used.astype(np.int64), shop.stage_first[:-1], axis=1)
    stay = (counts == (shop.shortest[plan.sequence] > 0)).all(axis=1)
    turns = np.maximum.accumulate(_turns(shop, plan.sequence, plan.starts) * is_used, axis=1)
    turns = np.where(is_used, turns, SKIPPED)
    queued = replace(plan, starts=turns, ends=turns).with_rows(stay)
    return without_late_orders(shop, queued, plan.starts[stay] * keep_waits)


def _with_required(case: Case, shop: Shop, plan: Timetable) -> Timetable:
    missing, inserter = missing_required(shop, plan).tolist(), inserter_for(case, shop, plan)
    for order in missing:
        inserter.weigh(order, PASS_WORK / len(missing), math.inf)
    return inserter.plan


def _with_gainful(case: Case, shop: Shop, plan: Timetable) -> Timetable:
    inserter, rejected = inserter_for(case, shop, plan), candidates(shop, plan)
    for order in rejected[np.argsort(-shop.revenue[rejected], kind="stable")][:MOST_TRIED].tolist():
        inserter.weigh(order, 0, -HALF_A_CENT)
    return inserter.plan
