"""The power limit in a trial plan."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.clock import runs
from pfsoas.model.pins.machine_time import MachineTime
from pfsoas.model.pins.power_checks import has_limits, is_over, plan_of
from pfsoas.model.pins.routes import Window
from pfsoas.model.power import Demand, demand_of, draws_of


def idling_may_pass_a_limit(case: Case) -> bool:
    """If so, other work cannot always wait: a machine without a warm-up stays on until its last operation."""
    idle_kw = sum(machine.idle_kw for machine in case.machines if machine.warmup is None)
    return bool(idle_kw and has_limits(case) and (case.meter.own_demand + idle_kw > case.meter.limits).any())


def demand_with(case: Case, machines: Sequence[MachineTime]) -> Demand:
    """With the warm-ups that pass the limits least often: the known ones, all that fit, or only those needed."""
    plan = plan_of(machines)
    is_cold = np.array([not case.starts_warm(at) for at in range(len(machines))])[plan.machines]
    needed = is_cold & (np.diff(plan.machines, prepend=-1) > 0)
    known = case.known_plan.warm_ups[plan.orders, case.stage_of[plan.machines]]
    demands = []
    for wanted in (needed | known, True, needed):
        demands.append(demand_of(case, draws_of(case, replace(plan, warm_ups=plan.warm_ups & wanted))))
        if not (plan.warm_ups.any() and is_over(case, demands[-1]).any()):
            break
    return min(demands, key=lambda demand: is_over(case, demand).sum())


def barred_starts(case: Case, order: int, demand: Demand, full: list[int]) -> dict[int, list[Window]]:
    """For each machine, the starts with which the order would work in an interval that has no room for it.

    The `full` intervals take no warm-up either.
    """
    meter, barred, is_full = case.meter, {}, np.isin(np.arange(len(demand.kw)), full)
    spare_kw = (meter.solar_kw - meter.load_kw).reshape(len(demand.kw), -1).min(axis=1).clip(0) * ~demand.is_drawing
    for at, (machine, seconds) in enumerate(zip(case.machines, case.orders[order].durations, strict=True)):
        kw, warmup = machine.running_kw * case.orders[order].energy_factor, (machine.warmup or 0) * bool(full)
        firsts, ends = runs(is_full | (demand.kw + kw - spare_kw > meter.limits))
        lows, highs = meter.edges[firsts] - seconds + 1, meter.edges[ends] + warmup - 1
        barred[at] = list(zip(lows.tolist(), highs.tolist(), strict=True))
    return barred
