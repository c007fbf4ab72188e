"""What it would cost a plan in queues to take each order that it rejects."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pfsoas.model.case import Case
from pfsoas.model.money import HALF_A_CENT
from pfsoas.model.rejection import Trade
from pfsoas.solver.kernels.queues.cheapest_insertion import close_trial, insert_cheapest
from pfsoas.solver.kernels.queues.queue_plan import NONE, spread_ranks, timetable_of
from pfsoas.solver.kernels.rng import new_dice
from pfsoas.solver.kernels.shop import Shop, uses_queues
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.overdue import over_waits, past_deadlines
from pfsoas.solver.placing import queues_of
from pfsoas.solver.rejected.trades import Inserter, loss_rate, penalties_of, priced_trade
from pfsoas.solver.search.queue_annealer import COST_OF_A_STEP, rent_of

LEAST_STEPS, STEPS_AN_OPERATION = 4_000, 500


def inserter_for(case: Case, shop: Shop, plan: Timetable) -> Inserter | QueueInserter:
    return (QueueInserter if uses_queues(shop) else Inserter)(case, shop, plan)


class QueueInserter:
    """Fits orders into a plan. The others keep their queues, give way, and drop out past their deadline."""

    def __init__(self, case: Case, shop: Shop, plan: Timetable) -> None:
        self.case, self.shop, self.rent = case, shop, rent_of(shop)
        self.queues = queues_of(shop, plan, new_dice(0))
        self.state = self.queues.state[0]

    @property
    def plan(self) -> Timetable:
        return timetable_of(self.shop, self.queues.operations, self.state["slide"])

    def weigh(self, order: int, work: float, take_below: float = -math.inf) -> Trade | None:
        """The cheapest trade found for the order, or None. If it costs less than `take_below`, the order is added.

        Only a required order may make the plan more overdue.
        """
        shop, queues, state = self.shop, self.queues, self.state
        queues.dice[:] = new_dice(order)  # The answer must not depend on which orders were tried before.
        steps = max(LEAST_STEPS, min(int(work) // COST_OF_A_STEP, STEPS_AN_OPERATION * len(queues.operations)))
        rate = loss_rate(self.case.orders[order])
        if not any(insert_cheapest(shop, queues, order, rate, self.rent, more * steps) for more in (1, 4)):
            return None
        then, now = queues.saved[: state["touched"]], queues.operations[queues.touched[: state["touched"]]]
        is_real = queues.touched[: state["touched"]] >= len(shop.running_kw)
        overdue = _overdue(shop, now[is_real]) - _overdue(shop, then[is_real])
        if overdue > 0 and not shop.required[order]:
            close_trial(queues, False)
            return None
        completes = is_real & (now["after"] == NONE)
        then, now = then[completes & (now["order"] != order)], now[completes & (now["order"] != order)]
        before, after = (penalties_of(shop, each["order"], each["end"], state["slide"]) for each in (then, now))
        is_out = now["machine"] == NONE
        changes = (
            np.sort(now["order"][which]) for which in (is_out, ~is_out & (after > before + HALF_A_CENT), slice(0))
        )
        lateness = int(queues.operations[queues.first[order + 1] - 1]["end"] - shop.due[order] - state["slide"])
        cost = -float(state["change"]) - shop.overdue_rate * overdue
        trade = priced_trade(self.case.orders[order], cost, lateness, changes)
        demand_cost = float(queues.intervals.state[0]["demand_change"])
        close_trial(queues, trade.cost < take_below)
        if trade.cost < take_below and shop.keeps_sequence:
            spread_ranks(queues)
        return replace(trade, demand_cost=demand_cost)


def _overdue(shop: Shop, operations: NDArray[Any]) -> int:
    planned = operations[operations["machine"] != NONE]
    lasts = planned[planned["after"] == NONE]
    waits = over_waits(shop, planned["order"], planned["machine"], planned["start"])
    return waits + past_deadlines(shop, lasts["order"], lasts["end"])
