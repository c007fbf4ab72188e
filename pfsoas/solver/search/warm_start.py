"""Carrying a plan over to a changed case, so that a search can start from it."""

from __future__ import annotations

import math

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.plan import Plan
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.proofs.no_plan import missing_required
from pfsoas.solver.rejected.second_look import PASS_WORK
from pfsoas.solver.rejected.trades import Inserter
from pfsoas.solver.search.annealer import without_misses


def carried(old: Case, old_plan: Plan, case: Case, shop: Shop, keep_waits: bool = True) -> Timetable:
    """Orders and machines are matched by name. Orders that are gone or now miss their deadline are left out.

    Required orders that the plan then lacks are put in where a way is found, so it may still lack some.
    """
    plan = Timetable.of(old, old_plan)
    indices = {order.name: index for index, order in enumerate(case.orders)}
    sequence = np.array([indices.get(old.orders[index].name, -1) for index in plan.sequence], np.int64)
    columns = {machine.name: column for column, machine in enumerate(old.machines)}
    holds = np.zeros((len(sequence), len(case.machines)), np.int64)
    for column, machine in enumerate(case.machines):
        if machine.name in columns:
            holds[:, column] = plan.starts[:, columns[machine.name]] + case.clock.seconds(old.clock.origin)
    stay, slide = sequence >= 0, min(plan.slide, case.max_slide)
    plan = without_misses(shop, sequence[stay], holds[stay] if keep_waits else None, slide)
    missing, inserter = missing_required(shop, plan).tolist(), Inserter(case, shop, plan)
    for order in missing:
        inserter.weigh(order, PASS_WORK / len(missing), math.inf)
    return inserter.plan
