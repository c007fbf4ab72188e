"""What it would cost a plan to take each order that it rejects."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from pfsoas.model.case import Case, Order
from pfsoas.model.clock import Floats, Ints
from pfsoas.model.money import HALF_A_CENT, price
from pfsoas.model.rejection import Trade
from pfsoas.solver.ehts.shift_and_slide import with_best_slide
from pfsoas.solver.empty_line import values_alone
from pfsoas.solver.kernels.fronts import MISSED
from pfsoas.solver.kernels.rng import new_dice
from pfsoas.solver.kernels.sequence.insertion import GIVER, NOBODY, TARGET, settle_trial, try_insertions
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.overdue import overdue_in
from pfsoas.solver.placing import tnr_at
from pfsoas.solver.search.annealer import ENERGY_HOPE, PENALTY_HOPE, chain_of, order_scale, plan_in, set_hopes

FEW_ORDERS = 60  # Up to here every position is tried; beyond, those between the order's release and deadline.
# A ceiling on the cost, in typical orders, ends a bad trial early. It is raised only if no trial stays below it.
CEILINGS = (2, 20, math.inf)
LONGEST_RUN = 4  # of orders that leave together
# In a larger plan no operation moves earlier, and changes that affect more than LONGEST_WALK orders are tried last.
MOST_FREE_OPERATIONS, LONGEST_WALK = 20_000, 40
MOST_TRIALS = 6_000
FEWEST_PLACEMENTS, PLACEMENTS_A_TRIAL = 400, 6


def candidates(shop: Shop, plan: Timetable) -> Ints:
    """The rejected orders that fit on an empty line."""
    return np.setdiff1d(np.flatnonzero(values_alone(shop) != MISSED), plan.sequence)


def loss_rate(order: Order) -> float:
    """The share of its price that an order loses for each second late: none if its penalty is a stated sum."""
    return 1 / max(1, order.deadline - order.due) if order.penalty_per_hour is None else 0.0


def lowest_price(revenue: float, loss: float, kept: float = 1.0) -> float:
    """The first whole cent at which an order gains, if it makes `loss` at `revenue` and keeps that share of a rise."""
    cents = 100 * (revenue + (loss + HALF_A_CENT) / kept)
    return max(0.0, (math.floor(round(cents, 4)) + 1) / 100)  # Rounded, so that noise in the sums decides no cent.


def priced_trade(order: Order, cost: float, lateness: int, changes: Iterable[Ints]) -> Trade:
    kept = 1 - loss_rate(order) * max(0, lateness)
    dropped, delayed, added = (tuple(orders.tolist()) for orders in changes)
    return Trade(cost, lowest_price(order.revenue, cost, kept) if kept > 1e-9 else None, dropped, delayed, added)


def penalties_of(shop: Shop, orders: Ints, completions: Ints, slide: int) -> Floats:
    promises = shop.due[orders] + slide * shop.order_states["slides"][orders]
    return shop.penalty_rate[orders] * np.maximum(0, completions - promises)


def trade_between(case: Case, shop: Shop, plan: Timetable, other: Timetable, order: int) -> Trade | None:
    """The trade of going from `plan`, which rejects the order, to `other`, which takes it. None if more is overdue."""
    if overdue_in(shop, other) > overdue_in(shop, plan):
        return None
    shop = shop._replace(overdue_rate=0.0)
    tnr, (other_tnr, other) = tnr_at(shop, plan, plan.slide), with_best_slide(shop, other)
    before, after = np.full((2, len(case.orders)), np.nan)
    for penalties, one in ((before, plan), (after, other)):
        penalties[one.sequence] = penalties_of(shop, one.sequence, one.completions, one.slide)
    lateness = int(other.completions[other.sequence == order][0] - shop.due[order] - other.slide)
    dropped, added = np.setdiff1d(plan.sequence, other.sequence), np.setdiff1d(other.sequence, [order, *plan.sequence])
    delayed = np.flatnonzero(after > before + HALF_A_CENT)
    trade = priced_trade(case.orders[order], tnr - other_tnr, lateness, (dropped, delayed, added))
    if not len(shop.site.per_kw):
        return trade
    old_charge, new_charge = (price(case, each.as_plan()).demand_cost for each in (plan, other))
    return replace(trade, demand_cost=new_charge - old_charge)


class Inserter:
    """Fits orders into a plan whose sequence and waits stay. Others move along, and drop out past their deadline."""

    def __init__(self, case: Case, shop: Shop, plan: Timetable) -> None:
        self.case, self.shop, self.scale = case, shop, order_scale(shop)
        self.chain = chain_of(shop, plan.sequence, plan.starts, plan.slide, new_dice(0))
        self.state = self.chain.state[0]
        self.is_large = plan.starts.size > MOST_FREE_OPERATIONS
        if self.is_large:
            self.chain.holds[plan.sequence] = np.maximum(0, plan.starts)
        self.last_machine = shop.durations.shape[1] - 1 - np.argmax(shop.durations[:, ::-1] > 0, axis=1)
        self._survey()

    @property
    def plan(self) -> Timetable:
        return plan_in(self.shop, self.chain)

    def weigh(self, order: int, work: float, take_below: float = -math.inf) -> Trade | None:
        """The cheapest trade for the order, or None. If it costs less than `take_below`, the order is added."""
        shop, chain, state = self.shop, self.chain, self.state
        placements = max(FEWEST_PLACEMENTS, int(work) // len(shop.running_kw))
        trials = self._trials(order, min(MOST_TRIALS, placements // PLACEMENTS_A_TRIAL))
        rate, ceilings = loss_rate(self.case.orders[order]), (min(c * self.scale, shop.forfeit) for c in CEILINGS)
        for most in ceilings:
            state["longest_walk"] = LONGEST_WALK if self.is_large and most < shop.forfeit else 2 * len(chain.orders)
            if try_insertions(shop, chain, order, rate, trials, most, placements):
                break
        else:
            return None
        old, new = chain.orders[state["first"] : state["reached"]], chain.kept[: state["kept"]]
        stay = new[new != order]
        before, after = (penalties_of(shop, stay, self._completions(stay, tried), state["slide"]) for tried in (0, 1))
        lateness = int(self._completions(np.array([order]), 1)[0] - shop.due[order] - state["slide"])
        changes = np.array(sorted({*old.tolist()} - {*new.tolist()})), stay[after > before + HALF_A_CENT], stay[:0]
        trade = priced_trade(self.case.orders[order], -float(state["change"]), lateness, changes)
        settle_trial(chain, trade.cost < take_below)
        if trade.cost < take_below:
            self._survey()
        return trade

    def _completions(self, orders: Ints, tried: int) -> Ints:
        return self.chain.fronts.free[self.chain.row[orders] ^ tried, self.last_machine[orders]]

    def _survey(self) -> None:
        sequence = self.chain.orders[: self.state["count"]]
        self._all_done = np.maximum.accumulate(self._completions(sequence, 0))
        self._worth = self.chain.worth[self.chain.row[sequence]]
        set_hopes(self.shop, self.chain, *((1.0, 1.0) if len(sequence) <= FEW_ORDERS else (PENALTY_HOPE, ENERGY_HOPE)))

    def _trials(self, order: int, most: int) -> Ints:
        """The rows for `try_insertions`. The most promising come first, since there may not be time for all."""
        count, first, last = len(self._all_done), 0, len(self._all_done)
        if count > FEW_ORDERS:
            first, last = np.searchsorted(self._all_done, [self.shop.release[order], self.shop.deadline[order]])
            first, last = max(0, first - 1), min(count, last + 2)
        places = np.arange(first, last + 1, -(-(last + 1 - first) // max(2, most // 8)))
        plain = np.column_stack([places, np.full(len(places), NOBODY), 0 * places])
        # Remove the least valuable orders first, alone or with those behind. Insert in their place, or further off.
        leavers = first + np.argsort(self._worth[first:last], kind="stable")[: max(3, most // 24)]
        reach = max(1, min(count, most // (4 * max(1, len(leavers)))))
        ways = [(0, more) for more in range(LONGEST_RUN)] + [(d, 0) for i in range(reach) for d in (-1 - i, 2 + i)]
        distance, more = np.tile(np.array(ways).T, len(leavers))
        leavers = np.repeat(leavers, len(ways))
        swaps = np.column_stack([leavers + distance, leavers, more])
        swaps = swaps[(swaps[:, 0] >= 0) & (swaps[:, 0] <= count) & (leavers + more < count)]
        trials = np.vstack([swaps[: 2 * len(ways)], plain, swaps[2 * len(ways) :]])
        trials = np.column_stack([trials, np.full(len(trials), NOBODY)])
        if self.shop.priced and count:
            trials = np.repeat(trials, 2, axis=0)
            trials[::2, GIVER] = np.minimum(trials[::2, TARGET], count - 1)
        return trials
