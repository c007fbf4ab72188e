"""The plan that a search works on (a `Chain`), and trial changes to it. Only the orders affected are priced again.

A chain has a sequence, a slide and *holds*: times before which an operation must not start. Otherwise all starts as
early as it can. Each order has two rows of the line's state, present and trial, so accepting a trial copies nothing.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pfsoas.model.clock import Floats, Ints
from pfsoas.solver.kernels.fronts import MISSED, UNUSED, Fronts, new_fronts
from pfsoas.solver.kernels.jit import helper
from pfsoas.solver.kernels.machine_time import changed_over, meter
from pfsoas.solver.kernels.place_order import place
from pfsoas.solver.kernels.rng import Dice
from pfsoas.solver.kernels.shop import FOREVER, Shop

MOST_SAVED = 5
LONG_PLAN = 200  # orders; beyond that, no step of the search may go through the whole plan

# A trial replaces positions `first` to `resume` - 1 by `segment[:length]`. Walking it gives `kept[:kept]` in place of
# positions `first` to `reached` - 1. `score` is the TNR, less the forfeit for each required order left out.
_STATE = np.dtype(
    [(name, np.int64) for name in ("count", "slide", "best_count", "best_slide", "work", "longest_walk", "has_next")]
    + [(name, np.int64) for name in ("first", "resume", "length", "trial_slide", "saved", "kept", "reached")]
    + [(name, np.float64) for name in ("score", "best_score", "change", "late_rate", "price_risk")]
)


class Chain(NamedTuple):
    orders: Ints  # (n,) the sequence, `count` long, then the rejected orders
    row: Ints  # (n,) each order's present row; the other is row ^ 1
    holds: Ints  # (n, m)
    fronts: Fronts  # 2n + 2 rows
    worth: Floats  # (2n + 2,) what the row's order adds to the score
    segment: Ints  # (n,)
    kept: Ints  # (n,)
    in_plan: Ints  # (n,) 0 or 1
    saved_orders: Ints  # (MOST_SAVED,) those whose holds the trial has changed
    saved_holds: Ints  # (MOST_SAVED, m)
    best_orders: Ints  # (n,)
    best_holds: Ints  # (n, m) by position
    next_starts: Ints  # (m,) of the work that follows, where the chain is a window of a longer plan; or FOREVER
    next_families: Ints  # (m,) of that work
    dice: Dice
    state: NDArray[Any]  # one record


def new_chain(shop: Shop, dice: Dice) -> Chain:
    count, machines = shop.durations.shape
    segment, kept, in_plan, best_orders = np.zeros((4, count), np.int64)
    holds, best_holds = np.zeros((2, count, machines), np.int64)
    state = np.zeros(1, _STATE)
    state["longest_walk"] = 2 * count
    return Chain(
        orders=np.arange(count),
        row=2 + 2 * np.arange(count),
        holds=holds,
        fronts=new_fronts(shop, 2 * count + 2),
        worth=np.zeros(2 * count + 2),
        segment=segment,
        kept=kept,
        in_plan=in_plan,
        saved_orders=np.zeros(MOST_SAVED, np.int64),
        saved_holds=np.zeros((MOST_SAVED, machines), np.int64),
        best_orders=best_orders,
        best_holds=best_holds,
        next_starts=np.full(machines, FOREVER),
        next_families=np.zeros(machines, np.int64),
        dice=dice,
        state=state,
    )


@helper
def row_before(chain: Chain, position: int) -> int:
    return chain.row[chain.orders[position - 1]] if position else 0


@helper
def save_holds(chain: Chain, order: int) -> None:
    """Call this before a trial changes an order's holds."""
    state = chain.state[0]
    chain.saved_orders[state["saved"]] = order
    for machine in range(chain.holds.shape[1]):
        chain.saved_holds[state["saved"], machine] = chain.holds[order, machine]
    state["saved"] += 1


@helper
def reject_trial(chain: Chain) -> None:
    for index in range(chain.state[0]["saved"] - 1, -1, -1):
        for machine in range(chain.holds.shape[1]):
            chain.holds[chain.saved_orders[index], machine] = chain.saved_holds[index, machine]


@helper
def _compare(fronts: Fronts, row: int, other: int) -> tuple[int, int, bool]:
    """The most that `row` is ahead of `other` on any machine, the most behind, and whether their families match."""
    ahead = behind = mismatch = 0
    for machine in range(fronts.free.shape[1]):
        lag = fronts.free[row, machine] - fronts.free[other, machine]
        ahead, behind = max(ahead, -lag), max(behind, lag)
        mismatch |= fronts.family[row, machine] ^ fronts.family[other, machine]
    return ahead, behind, mismatch == 0


@helper
def _idling_until_next(shop: Shop, chain: Chain, row: int) -> float:
    """What it costs from a row until the work that follows the chain. Infinite if that work would be delayed."""
    cost = 0.0
    for machine in range(len(chain.next_starts)):
        start, family = chain.next_starts[machine], chain.fronts.family[row, machine]
        if start != FOREVER and family != UNUSED:
            if (
                changed_over(shop, machine, chain.fronts.free[row, machine], family, chain.next_families[machine])
                > start
            ):
                return np.inf
            if shop.priced:
                idle = meter(shop, shop.calendar[machine], start) - chain.fronts.reading[row, machine]
                cost += shop.idle_kw[machine] * idle
    return cost


@helper
def walk_trial(shop: Shop, chain: Chain, floor: float) -> bool:
    """Price the trial, dropping orders that miss their deadline. Returns whether the score changes by `floor` or more.

    Pricing ends once the line is back in its old state, or once the remaining orders are unlikely to make up the loss.
    For that estimate, a second earlier saves `late_rate` in penalties, and a second either way `price_risk` in energy.
    """
    state = chain.state[0]
    first, resume, length, slide = state["first"], state["resume"], state["length"], state["trial_slide"]
    change = (state["slide"] - slide) * shop.slide_rate
    for position in range(first, resume):
        change -= chain.worth[chain.row[chain.orders[position]]]
    row, kept, reached, index = row_before(chain, first), 0, resume, 0
    while index < length or reached < state["count"]:
        in_segment = index < length
        order = chain.segment[index] if in_segment else chain.orders[reached]
        index += 1
        present = chain.row[order]
        gain = place(shop, chain.fronts, row, present ^ 1, order, slide, chain.holds[order])
        if not in_segment:
            change -= chain.worth[present]
            reached += 1
        if gain == MISSED:
            continue
        row = present ^ 1
        chain.worth[row] = gain + shop.forfeit * shop.required[order]
        chain.kept[kept] = order
        change += chain.worth[row]
        kept += 1
        if not in_segment:
            ahead, behind, same_families = _compare(chain.fronts, row, present)
            hope = state["late_rate"] * ahead + state["price_risk"] * max(ahead, behind)
            if (ahead == behind == 0 and same_families) or change + hope < floor:
                break
            if index > state["longest_walk"]:
                change = MISSED
                break
    else:
        if state["has_next"]:
            old = _idling_until_next(shop, chain, row_before(chain, state["count"]))
            change += old - _idling_until_next(shop, chain, row)
    state["work"] += index
    state["kept"], state["reached"], state["change"] = kept, reached, change
    return change >= floor


@helper
def accept_trial(chain: Chain) -> None:
    state = chain.state[0]
    first, reached, kept, count = state["first"], state["reached"], state["kept"], state["count"]
    for position in range(first, reached):
        chain.in_plan[chain.orders[position]] = 0
    leavers = False
    for index in range(kept):
        chain.in_plan[chain.kept[index]] = 1
        chain.row[chain.kept[index]] ^= 1
    for position in range(first, reached):
        leavers |= chain.in_plan[chain.orders[position]] == 0
    growth = first + kept - reached
    if growth > 0:
        for position in range(count - 1, reached - 1, -1):
            chain.orders[position + growth] = chain.orders[position]
    elif growth < 0:
        for position in range(reached, count):
            chain.orders[position + growth] = chain.orders[position]
    for index in range(kept):
        chain.orders[first + index] = chain.kept[index]
    state["count"], state["slide"] = count + growth, state["trial_slide"]
    state["score"] += state["change"]
    if growth or leavers:
        position = count + growth
        for order in range(len(chain.orders)):
            if not chain.in_plan[order]:
                chain.orders[position] = order
                position += 1


@helper
def keep_if_best(chain: Chain) -> None:
    state = chain.state[0]
    if state["score"] > state["best_score"] + 1e-6:
        state["best_score"], state["best_count"], state["best_slide"] = state["score"], state["count"], state["slide"]
        for position in range(state["count"]):
            chain.best_orders[position] = chain.orders[position]
            for machine in range(chain.holds.shape[1]):
                chain.best_holds[position, machine] = chain.holds[chain.orders[position], machine]
