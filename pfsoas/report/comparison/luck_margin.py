"""How large a difference between two plans may be chance: what another seed or a second search could have added.

Only the plan that earns less needs a margin, since a search can fall short of the best plan but never exceed it.
The shares come from benchmarks/luck.py.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from dataclasses import replace

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.money import price
from pfsoas.model.plan import Plan
from pfsoas.model.rejection import DISPLACED
from pfsoas.model.result import Ending, Result
from pfsoas.model.rules import broken_rules
from pfsoas.report.comparison.compared_scenario import Compared
from pfsoas.report.money_terms import COSTS, MATERIAL, TERMS
from pfsoas.report.plan.line_features import has_warm_ups, is_simple
from pfsoas.solver.options import DEFAULT_ITERATIONS

MOST_ORDERS = (25, 60, 150, 500)
NONE = math.inf  # The method varies too widely for any margin.
# Margins in per cent of `stake`, for each size in MOST_ORDERS and for larger cases. Short searches get at least SHORT.
FULL = {
    "best": (0.25, 0.5, 0.5, 0.5, 1.0),
    "ehts": (3.0, 3.0, 1.5, 1.5, NONE),
    "its-oar": (5.0, 5.0, NONE, NONE, NONE),
    "ts": (5.0, 5.0, NONE, NONE, NONE),
}
SHORT = {"best": 1.0, "ehts": 3.0, "its-oar": NONE, "ts": NONE}
# With overtaking or limits on waiting, searches vary more, and the margins are multiplied by these. They also stand in
# where machines share a peak or spare solar power, or are switched off, and on a running line: none were measured.
WIDER = {"best": 3.0, "ehts": 1.5, "its-oar": 1.5, "ts": 1.5}
FULL_SECONDS = 5
COSTS_TO_REVENUE = 5


def stake(result: Result) -> float:
    """What margins are a share of: the revenue less material, or a multiple of the other costs if those are higher."""
    money = result.money
    costs = sum(abs(term.amount(money)) for term in TERMS if term.sign == COSTS and term.name != MATERIAL)
    earned = money.revenue - money.order_cost
    return earned if earned >= costs else COSTS_TO_REVENUE * costs


def gap(result: Result) -> float:
    """How far the plan is below its upper bound."""
    return math.inf if result.upper_bound is None else max(0.0, result.upper_bound - result.tnr)


def spread(scenario: Compared) -> float:
    """How much two runs of this scenario can differ. Infinite if that is not known."""
    result, is_full = scenario.result, _is_full(scenario)
    size = bisect_left(MOST_ORDERS, len(result.case.orders))
    percent = max(FULL[result.method][size], 0.0 if is_full else SHORT[result.method])
    case = result.case
    is_plain = is_simple(case) and not (case.demand or case.solar or has_warm_ups(case) or case.is_running)
    percent *= 1.0 if is_plain else WIDER[result.method]
    if result.ending is Ending.UNFINISHED or math.isinf(percent):
        return math.inf
    is_steady = result.method == "best" and is_full and size == 0 and is_plain
    return percent / 100 * stake(result) + (0.0 if is_steady else _one_more_order(result))


def _is_full(scenario: Compared) -> bool:
    result = scenario.result
    if result.phases[-1].name == "quote" or result.ending is not Ending.FINISHED:
        return False
    if scenario.iterations is None:
        return (scenario.options.time_limit or 0) >= FULL_SECONDS
    return scenario.iterations >= DEFAULT_ITERATIONS


def _one_more_order(result: Result) -> float:
    """The least that a displaced order earns, if all share one hard deadline: then runs differ by whole orders."""
    orders = result.case.orders
    if len({time for order in orders if not order.is_committed for time in (order.due, order.deadline)}) > 1:
        return 0.0
    displaced = (orders[each.order] for each in result.rejections if each.reason == DISPLACED)
    return min((max(0.0, order.revenue - order.cost) for order in displaced), default=0.0)


def earns_in(result: Result, case: Case) -> float | None:
    """What a plan earns, unchanged, in another case. None if it breaks a rule there, or has other overdue hours."""
    plan = _plan_for(result, case)
    if plan is None or any(broken_rules(case, plan)):
        return None
    money = price(case, plan)
    return money.tnr if money.overdue == result.money.overdue else None


def _plan_for(result: Result, case: Case) -> Plan | None:
    """The same operations in a case with the same start and orders. It may have other machines besides those used."""

    def frame(case: Case) -> object:
        return case.clock.origin, [order.name for order in case.orders]

    plan, places = result.plan, {machine.name: index for index, machine in enumerate(case.machines)}
    machines = np.array([places.get(machine.name, -1) for machine in result.case.machines])[plan.machines]
    if frame(case) != frame(result.case) or (machines < 0).any():
        return None
    ranks = plan.starts[plan.firsts][plan.positions] if case.allows_overtaking else plan.positions
    listed = np.argsort(ranks, kind="stable")
    return Plan(
        plan.orders[listed], machines[listed], plan.starts[listed], plan.ends[listed], plan.slide, plan.warm_ups[listed]
    )


def are_alike(one: Case, other: Case) -> bool:
    return replace(one, assumptions=(), known_sequence=()) == replace(other, assumptions=(), known_sequence=())


def margin(poorer: Compared, richer: Compared) -> float:
    """The largest difference that may come from the search rather than from the inputs.

    If the richer plan also earns more in the poorer plan's own case, that gain came from a better search, and is added.
    """
    there = None if are_alike(poorer.case, richer.case) else earns_in(richer.result, poorer.case)
    missed = 0.0 if there is None else max(0.0, there - poorer.result.tnr)
    return min(gap(poorer.result), spread(poorer) + missed)
