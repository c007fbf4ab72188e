"""The one place that prices a plan. Every figure shown or written comes from here."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.clock import HOUR, Floats
from pfsoas.model.plan import Plan

HALF_A_CENT = 0.005


@dataclass(frozen=True, eq=False)
class Money:
    """`penalties` has an entry for each accepted order, the others for each operation. Idle is the gap before it."""

    revenue: float
    slide_cost: float
    penalties: Floats
    running_kwh: Floats
    running_cost: Floats
    idle_kwh: Floats
    idle_cost: Floats

    @property
    def penalty(self) -> float:
        return float(self.penalties.sum())

    @property
    def kwh(self) -> float:
        return float(self.running_kwh.sum() + self.idle_kwh.sum())

    @property
    def tec(self) -> float:
        return float(self.running_cost.sum() + self.idle_cost.sum())

    @property
    def tnr(self) -> float:
        return self.revenue - self.penalty - self.tec - self.slide_cost


def price(case: Case, plan: Plan) -> Money:
    orders = [case.orders[index] for index in plan.sequence]
    factors = np.array([order.energy_factor for order in case.orders])[plan.orders]
    running_kwh, running_cost, idle_kwh, idle_cost = np.zeros((4, len(plan.starts)))
    for index, (machine, calendar) in enumerate(zip(case.machines, case.calendars, strict=True)):
        queue = plan.queue(index)
        # Steps between these times are, in turn, an operation and a gap.
        times = np.column_stack([plan.starts[queue], plan.ends[queue]]).ravel()
        hours = np.diff(calendar.open_seconds(times)) / HOUR
        costs = np.diff(calendar.cost_of_one_kw(case.prices, times))
        running_kwh[queue] = machine.running_kw * factors[queue] * hours[::2]
        running_cost[queue] = machine.running_kw * factors[queue] * costs[::2]
        idle_kwh[queue[1:]] = machine.idle_kw * hours[1::2]
        idle_cost[queue[1:]] = machine.idle_kw * costs[1::2]
    penalties = [
        order.penalty_per_second * max(0, completion - order.promise(plan.slide))
        for order, completion in zip(orders, plan.completions.tolist(), strict=True)
    ]
    revenue = float(sum(order.revenue for order in orders))
    slide_cost = case.slide_cost_per_hour * plan.slide / HOUR
    return Money(revenue, slide_cost, np.array(penalties), running_kwh, running_cost, idle_kwh, idle_cost)
