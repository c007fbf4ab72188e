"""The one place that prices a plan. Every figure shown or written comes from here."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.clock import HOUR, Flags, Floats, Ints
from pfsoas.model.plan import Plan
from pfsoas.model.power import IDLE, WARM_UP, WORK, Draws, demand_of, draws_of, prices_paid
from pfsoas.model.waits import past_deadlines, waits_of

HALF_A_CENT = 0.005


@dataclass(frozen=True, eq=False)
class Money:
    """The idle time and the warm-up of an operation are those before it. Idle time includes its own pauses."""

    revenue: float
    order_cost: float  # material
    slide_cost: float
    penalties: Floats  # for each accepted order
    running_kwh: Floats  # this and the next six: for each operation
    running_cost: Floats
    idle_kwh: Floats
    idle_cost: Floats
    warm_up_kwh: Floats
    warm_up_cost: Floats
    shift_costs: Floats
    peaks_kw: Floats  # for each of the case's demand rows: the highest demand while the line draws power
    demand_costs: Floats  # likewise
    moved: Flags  # for each operation: whether the known plan has it, unpinned, on another machine or at another start
    move_cost: float
    past_deadlines: Ints  # overdue seconds, for each accepted order
    excess_waits: Ints  # overdue seconds, for each operation

    @property
    def moves(self) -> int:
        return int(self.moved.sum())

    @property
    def overdue(self) -> int:
        """In seconds. Of two plans, the one with fewer is the better, whatever it earns."""
        return int(self.past_deadlines.sum() + self.excess_waits.sum())

    @property
    def penalty(self) -> float:
        return float(self.penalties.sum())

    @property
    def kwh(self) -> float:
        return float(self.running_kwh.sum() + self.idle_kwh.sum() + self.warm_up_kwh.sum())

    @property
    def tec(self) -> float:
        return float(self.running_cost.sum() + self.idle_cost.sum() + self.warm_up_cost.sum())

    @property
    def demand_cost(self) -> float:
        return float(self.demand_costs.sum())

    @property
    def shift_cost(self) -> float:
        return float(self.shift_costs.sum())

    @property
    def tnr(self) -> float:
        costs = self.order_cost, self.penalty, self.tec, self.demand_cost, self.shift_cost, self.slide_cost
        return self.revenue - sum(costs) - self.move_cost


def price(case: Case, plan: Plan) -> Money:
    orders, draws = [case.orders[index] for index in plan.sequence], draws_of(case, plan)
    penalties = [
        order.penalty_per_second * max(0, completion - order.promise(plan.slide))
        for order, completion in zip(orders, plan.completions.tolist(), strict=True)
    ]

    def by_operation(amounts: Floats, kind: int) -> Floats:
        return np.bincount(draws.operations, amounts * (draws.kinds == kind), len(plan.starts)).astype(float)

    kwh = draws.kw * (draws.ends - draws.starts) / HOUR
    costs = draws.kw * prices_paid(case, draws).hours_times_price(draws.starts, draws.ends)
    peaks_kw = _peaks_kw(case, draws)
    added_kw = np.maximum(0, peaks_kw - case.meter.paid_anyway) if case.demand else peaks_kw
    moved = case.known_plan.differs(plan.orders, case.stage_of[plan.machines], plan.machines, plan.starts)
    return Money(
        revenue=float(sum(order.revenue for order in orders)),
        order_cost=float(sum(order.cost for order in orders)),
        slide_cost=case.slide_cost_per_hour * plan.slide / HOUR,
        penalties=np.array(penalties),
        running_kwh=by_operation(kwh, WORK),
        running_cost=by_operation(costs, WORK),
        idle_kwh=by_operation(kwh, IDLE),
        idle_cost=by_operation(costs, IDLE),
        warm_up_kwh=by_operation(kwh, WARM_UP),
        warm_up_cost=by_operation(costs, WARM_UP),
        shift_costs=by_operation(_extra_pay(case, plan, draws), WORK),
        peaks_kw=peaks_kw,
        demand_costs=added_kw * [row.per_kw for row in case.demand],
        moved=moved,
        move_cost=case.cost_per_move * int(moved.sum()),
        past_deadlines=past_deadlines(case, plan),
        excess_waits=waits_of(case, plan).excess,
    )


def _peaks_kw(case: Case, draws: Draws) -> Floats:
    if not case.demand:
        return np.zeros(0)
    demand = demand_of(case, draws)
    return np.where(case.meter.covers & demand.is_drawing, demand.kw, 0).max(axis=1)


def _extra_pay(case: Case, plan: Plan, draws: Draws) -> Floats:
    """What the shifts would add for each of the draws, if it were work."""
    pay, machines = np.zeros(len(draws.kw)), plan.machines[draws.operations]
    for machine, rates in enumerate(case.extra_pay):
        if rates is not None:
            own = machines == machine
            pay[own] = rates.hours_times_price(draws.starts[own], draws.ends[own])
    return pay
