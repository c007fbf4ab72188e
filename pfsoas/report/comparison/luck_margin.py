"""How much more a plan might have earned, had its search been luckier or gone on for as long again.

Only the plan that earns less is in doubt: the other is a real plan, and its search can only have fallen short.
The shares come from benchmarks/luck.py.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from dataclasses import replace

from pfsoas.model.case import Case
from pfsoas.model.money import price
from pfsoas.model.rejection import DISPLACED
from pfsoas.model.result import Ending, Result
from pfsoas.model.rules import broken_rules
from pfsoas.report.comparison.compared_scenario import Compared
from pfsoas.solver.options import DEFAULT_ITERATIONS

MOST_ORDERS = (25, 60, 150, 500)
NONE = math.inf  # The method varies too widely for any margin.
# Per cent of `stake` after a full search, for each size and then beyond. After a short one it is at least SHORT.
FULL = {
    "best": (0.25, 0.5, 0.5, 0.5, 1.0),
    "ehts": (3.0, 3.0, 1.5, 1.5, NONE),
    "its-oar": (5.0, 5.0, NONE, NONE, NONE),
    "ts": (5.0, 5.0, NONE, NONE, NONE),
}
SHORT = {"best": 1.0, "ehts": 3.0, "its-oar": NONE, "ts": NONE}
FULL_SECONDS = 5
COSTS_TO_REVENUE = 5


def stake(result: Result) -> float:
    """The revenue. A plan that has less of that than costs, as when no revenues are given, goes by its costs."""
    money = result.money
    costs = abs(money.tec) + money.penalty + money.slide_cost
    return money.revenue if money.revenue >= costs else COSTS_TO_REVENUE * costs


def gap(result: Result) -> float:
    """The most that any plan for the same case could earn more."""
    return math.inf if result.upper_bound is None else max(0.0, result.upper_bound - result.tnr)


def spread(scenario: Compared) -> float:
    """Infinite where no margin can be given."""
    result, is_full = scenario.result, _is_full(scenario)
    size = bisect_left(MOST_ORDERS, len(result.case.orders))
    percent = max(FULL[result.method][size], 0.0 if is_full else SHORT[result.method])
    if result.ending is Ending.UNFINISHED or math.isinf(percent):
        return math.inf
    is_steady = result.method == "best" and is_full and size == 0
    return percent / 100 * stake(result) + (0.0 if is_steady else _one_more_order(result))


def _is_full(scenario: Compared) -> bool:
    result = scenario.result
    if result.phases[-1].name == "quote" or result.ending is not Ending.FINISHED:
        return False
    if scenario.iterations is None:
        return (scenario.options.time_limit or 0) >= FULL_SECONDS
    return scenario.iterations >= DEFAULT_ITERATIONS


def _one_more_order(result: Result) -> float:
    """With one deadline for all and no lateness, an order fits or does not, so luck comes in whole orders."""
    orders = result.case.orders
    if len({time for order in orders for time in (order.due, order.deadline)}) > 1:
        return 0.0
    return min((orders[each.order].revenue for each in result.rejections if each.reason == DISPLACED), default=0.0)


def earns_in(result: Result, case: Case) -> float | None:
    """What a plan earns, unchanged, in another case. None if it is no plan there."""

    def frame(case: Case) -> object:
        return case.clock.origin, [order.name for order in case.orders], [machine.name for machine in case.machines]

    if frame(case) != frame(result.case) or any(broken_rules(case, result.plan)):
        return None
    return price(case, result.plan).tnr


def are_alike(one: Case, other: Case) -> bool:
    return replace(one, assumptions=(), known_sequence=()) == replace(other, assumptions=(), known_sequence=())


def margin(poorer: Compared, richer: Compared) -> float:
    """The largest difference that may be the search's doing.

    Where the richer plan would also have beaten the poorer one in that one's own case, the search found that much, and
    the inputs had no part in it.
    """
    there = None if are_alike(poorer.case, richer.case) else earns_in(richer.result, poorer.case)
    missed = 0.0 if there is None else max(0.0, there - poorer.result.tnr)
    return min(gap(poorer.result), spread(poorer) + missed)
