"""What a disturbance cost: the new plan against the rest of the earlier one, as that would have run undisturbed.

The two are made alike in three ways. The rest is priced with the new case's prices, site and promises. An order that
both have counts with the same work in both, even if it is ahead or behind. A finished order counts in neither.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.clock import Flags, Floats
from pfsoas.model.money import Money, price
from pfsoas.model.plan import Plan
from pfsoas.model.result import Result
from pfsoas.report.changes.known_places import seconds_since
from pfsoas.report.comparison.compared_scenario import have_one_currency
from pfsoas.report.money_terms import DEMAND, ENERGY, MATERIAL, MOVES, NET, PENALTY, REVENUE, SHIFT_PAY, SLIDE, TERMS

Amounts = dict[str, float]  # by the name of each term, with costs negative, and then the net revenue


class Disturbance(NamedTuple):
    """For each term, `rest + kept + taken + dropped == new`.

    `kept` is the disturbance itself: what changed for the orders that both plans have, and for the line as a whole.
    `taken` and `dropped` hold only what belongs to those orders: revenue, material, penalty, running energy, shift pay.
    """

    rest: Amounts
    kept: Amounts
    taken: Amounts
    dropped: Amounts  # or cancelled
    new: Amounts
    overdue_before: int  # seconds


def disturbance(earlier: Result, result: Result) -> Disturbance | None:
    """None if the two are in different currencies."""
    case, money = result.case, result.money
    if not have_one_currency([earlier.case, case]):
        return None
    new = _by_order(result, money.penalties, money.running_cost, money.shift_costs)
    old, old_line = _rest(earlier, result)
    new_line = _of_the_line(money) | {SLIDE: money.slide_cost, MOVES: money.move_cost}
    rest, whole = _signed([*old.values(), old_line]), _signed([*new.values(), new_line])
    taken = _signed(own for name, own in new.items() if name not in old)
    dropped = {term: -amount for term, amount in _signed(own for name, own in old.items() if name not in new).items()}
    kept = {term: whole[term] - rest[term] - taken[term] - dropped[term] for term in whole}
    return Disturbance(rest, kept, taken, dropped, whole, _overdue_of_the_rest(earlier, case))


def _signed(parts: Iterable[Amounts]) -> Amounts:
    listed = list(parts)
    sums = {term.name: term.sign * float(sum(part.get(term.name, 0) for part in listed)) for term in TERMS}
    return sums | {NET: sum(sums.values())}


def _by_order(result: Result, penalties: Floats, energy: Floats, pay: Floats) -> dict[str, Amounts]:
    """Without signs. `penalties` has an entry for each accepted order, and the others for each operation."""
    plan, orders = result.plan, [result.case.orders[index] for index in result.plan.sequence]
    sums = (np.bincount(plan.positions, amounts, len(orders)) for amounts in (energy, pay))
    return {
        order.name: {REVENUE: order.revenue, MATERIAL: order.cost, PENALTY: penalty, ENERGY: own, SHIFT_PAY: extra}
        for order, penalty, own, extra in zip(orders, penalties, *sums, strict=True)
    }


def _of_the_line(money: Money) -> Amounts:
    return {ENERGY: float(money.idle_cost.sum() + money.warm_up_cost.sum()), DEMAND: money.demand_cost}


def _rest(earlier: Result, result: Result) -> tuple[dict[str, Amounts], Amounts]:
    """What the earlier plan would still earn and cost: by order, and for the line. Its moves are paid already."""
    old, plan, case = earlier.case, earlier.plan, result.case
    since = seconds_since(old, case)
    is_ahead = plan.ends > since
    seen_now, cut = _seen_from(case, earlier), _cut(earlier, since, is_ahead)
    money = price(seen_now, cut)

    whole, planned = old.durations[plan.orders, plan.machines], np.zeros(len(is_ahead))
    planned[is_ahead] = _seconds_of_work(seen_now, cut)
    wanted = _work_left(earlier, case, planned)

    def for_work_left(from_now: Floats, at_first: Floats) -> Floats:
        """Work that should be done by now, and is not, counts at the mean cost that it had in the earlier plan."""
        amounts = np.maximum(0, wanted - planned) / whole * at_first
        amounts[is_ahead] += np.minimum(wanted, planned)[is_ahead] / np.maximum(1, planned[is_ahead]) * from_now
        return np.asarray(amounts, float)

    orders, penalties = {order.name: order for order in case.orders}, earlier.money.penalties.copy()
    for position, (name, end) in enumerate(zip(earlier.accepted, (plan.completions - since).tolist(), strict=True)):
        if (order := orders.get(name)) and order.is_committed:
            penalties[position] = order.penalty_per_second * max(0, end - order.promise(0))
    energy = for_work_left(money.running_cost, earlier.money.running_cost)
    amounts = _by_order(earlier, penalties, energy, for_work_left(money.shift_costs, earlier.money.shift_costs))
    is_open = dict(zip(earlier.accepted, is_ahead[plan.lasts].tolist(), strict=True))
    left = {
        name: own for name, own in amounts.items() if name in orders or (is_open[name] and name not in case.finished)
    }
    still_slides = any(name in orders and not orders[name].is_committed for name in left)
    return left, _of_the_line(money) | {SLIDE: earlier.money.slide_cost * still_slides}


def _seen_from(case: Case, earlier: Result) -> Case:
    """The earlier orders and plant, with the new case's start, prices and site. Only its power and pay are right."""
    old, since = earlier.case, seconds_since(earlier.case, case)
    return replace(
        case,
        orders=tuple(replace(order, deadline=case.last_deadline, planned=()) for order in old.orders),
        machines=old.machines,
        shifts=old.shifts,
        downtime=tuple(replace(stop, start=stop.start - since, end=stop.end - since) for stop in old.downtime),
        reach=earlier.plan.makespan - since,
    )


def _cut(earlier: Result, since: int, is_ahead: Flags) -> Plan:
    """What the earlier plan has after `since`. A machine that is warming up by then counts as warm."""
    plan = earlier.plan
    warming = np.array([machine.warmup or 0 for machine in earlier.case.machines])[plan.machines]
    warm_ups = plan.warm_ups & (plan.starts - warming >= since)
    times = np.maximum(0, plan.starts - since), plan.ends - since
    orders, machines, starts, ends = (each[is_ahead] for each in (plan.orders, plan.machines, *times))
    return Plan(orders, machines, starts, ends, 0, warm_ups[is_ahead])


def _seconds_of_work(case: Case, plan: Plan) -> Floats:
    seconds = np.zeros(len(plan.starts))
    for machine, calendar in enumerate(case.calendars):
        own = plan.machines == machine
        seconds[own] = calendar.open_seconds(plan.ends[own]) - calendar.open_seconds(plan.starts[own])
    return seconds


def _work_left(earlier: Result, case: Case, planned: Floats) -> Floats:
    """For each operation of the earlier plan, how many of its seconds are really still to do."""
    old, plan = earlier.case, earlier.plan
    orders = {order.name: order for order in case.orders}
    stages = {machine.stage_name: int(stage) for machine, stage in zip(case.machines, case.stage_of, strict=True)}
    left = planned.copy()
    for at, (index, machine) in enumerate(zip(plan.orders.tolist(), plan.machines.tolist(), strict=True)):
        if order := orders.get(old.orders[index].name):
            left[at], stage = old.orders[index].durations[machine], stages.get(old.machines[machine].stage_name)
            if (begun := order.begun) and stage is not None and stage <= case.stage_of[begun.machine]:
                is_running = begun.is_running and stage == case.stage_of[begun.machine]
                left[at] = min(left[at], order.durations[begun.machine]) * is_running
    return left


def _overdue_of_the_rest(earlier: Result, case: Case) -> int:
    plan, money, names = earlier.plan, earlier.money, {order.name for order in case.orders}
    is_left = np.array([name in names for name in earlier.accepted], bool)
    is_ahead = is_left[plan.positions] & (plan.starts >= seconds_since(earlier.case, case))
    return int(money.past_deadlines[is_left].sum() + money.excess_waits[is_ahead].sum())
