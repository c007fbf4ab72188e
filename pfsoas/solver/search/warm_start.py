"""Carrying a plan over to a changed case, so that a search can start from it."""

from __future__ import annotations

import math
from typing import cast

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.clock import Flags
from pfsoas.model.plan import Plan
from pfsoas.solver.kernels.shop import Shop, uses_queues
from pfsoas.solver.kernels.timetable import SKIPPED, Timetable
from pfsoas.solver.placing import without_late_orders
from pfsoas.solver.proofs.no_plan import missing_required
from pfsoas.solver.rejected.queue_trades import inserter_for
from pfsoas.solver.rejected.second_look import PASS_WORK
from pfsoas.solver.search.annealer import without_misses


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
    holds = (starts + case.clock.seconds(old.clock.origin)) * keep_waits
    if uses_queues(shop):
        # An order stays only if its old machines are still one that it can use in each of its stages.
        used = np.where(shop.durations[sequence] > 0, starts, SKIPPED)
        counts = np.add.reduceat((used != SKIPPED).astype(np.int64), shop.stage_first[:-1], axis=1)
        stay = (counts == (shop.shortest[sequence] > 0)).all(axis=1)
        kept = Timetable(sequence, used, used, slide, warm_ups if keep_waits and warm_ups.any() else None)
        plan = without_late_orders(shop, kept.with_rows(stay), holds[stay])
    else:
        plan = without_misses(shop, sequence, holds, slide)
    missing, inserter = missing_required(shop, plan).tolist(), inserter_for(case, shop, plan)
    for order in missing:
        inserter.weigh(order, PASS_WORK / len(missing), math.inf)
    return inserter.plan
