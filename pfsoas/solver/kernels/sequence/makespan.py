"""Iterated greedy (Ruiz and Stützle) for the shortest makespan, with Taillard's speed-up.

When all orders share one deadline, a tighter plan earns nothing until a whole order more fits, so annealing on money
cannot see progress. The makespan does show it. With the earliest end of every operation (heads) and the time from its
start to the finish (tails), all positions for one order are scored in O(nm).

Orders are assumed to queue even at machines that they skip, so the real makespan is never longer than the one found.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pfsoas.model.clock import Ints
from pfsoas.solver.kernels.jit import helper, kernel
from pfsoas.solver.kernels.rng import Dice, below, uniform

REMOVED = 4
PATIENCE = 100  # re-insertions in a row that may fail
# `heads` and `tails` count the rows of each that are up to date.
_STATE = np.dtype([(name, np.int64) for name in ("count", "kept_span", "best_span", "heads", "tails", "work")])


class Packing(NamedTuple):
    durations: Ints  # (n, m)
    orders: Ints  # (n,) the sequence being worked on, `count` long
    kept: Ints  # (n,) the sequence to fall back on
    best: Ints  # (n,)
    heads: Ints  # (n + 1, m) by the number of orders ahead
    tails: Ints  # (n + 1, m) by the number of orders behind
    removed: Ints  # (REMOVED,)
    temperature: float
    dice: Dice
    state: NDArray[Any]  # one record


def new_packing(durations: Ints, sequence: Ints, dice: Dice) -> Packing:
    count, machines = durations.shape
    orders, kept, best = np.zeros((3, count), np.int64)
    heads, tails = np.zeros((2, count + 1, machines), np.int64)
    state = np.zeros(1, _STATE)
    best[: len(sequence)], state["count"] = sequence, len(sequence)
    temperature = 0.04 * float(durations.mean())
    return Packing(durations, orders, kept, best, heads, tails, np.zeros(REMOVED, np.int64), temperature, dice, state)


@helper
def _copy(packing: Packing, source: Ints, target: Ints) -> None:
    for position in range(packing.state[0]["count"]):
        target[position] = source[position]


@helper
def _remove(packing: Packing, position: int) -> int:
    state, order = packing.state[0], packing.orders[position]
    state["count"] -= 1
    for index in range(position, state["count"]):
        packing.orders[index] = packing.orders[index + 1]
    state["heads"], state["tails"] = min(state["heads"], position), min(state["tails"], state["count"] - position)
    return order


@helper
def _update_heads_and_tails(packing: Packing) -> None:
    state, machines = packing.state[0], packing.durations.shape[1]
    for ahead in range(state["heads"], state["count"]):
        order, time = packing.orders[ahead], 0
        for machine in range(machines):
            time = max(time, packing.heads[ahead, machine]) + packing.durations[order, machine]
            packing.heads[ahead + 1, machine] = time
    for behind in range(state["tails"], state["count"]):
        order, time = packing.orders[state["count"] - 1 - behind], 0
        for step in range(machines):
            back = np.uint64(machines - 1 - step)  # Unsigned, so numba skips its check for a negative index.
            time = max(time, packing.tails[behind, back]) + packing.durations[order, back]
            packing.tails[behind + 1, back] = time


@kernel
def _insert(packing: Packing, order: int) -> int:
    """Put an order where the makespan is least, breaking ties at random. Returns the makespan."""
    state = packing.state[0]
    count, least, place, ties = state["count"], 2**62, 0, 0
    _update_heads_and_tails(packing)
    for position in range(count + 1):
        end = span = 0
        for machine in range(packing.durations.shape[1]):
            end = max(end, packing.heads[position, machine]) + packing.durations[order, machine]
            span = max(span, end + packing.tails[np.uint64(count - position), machine])
        if span <= least:
            ties = ties + 1 if span == least else 1
            least, place = span, position if below(packing.dice, ties) == 0 else place
    for position in range(count, place, -1):
        packing.orders[position] = packing.orders[position - 1]
    packing.orders[place] = order
    state["count"], state["heads"], state["tails"] = count + 1, place, count - place
    state["work"] += count + 1
    return least


@helper
def _go_back_to(packing: Packing, sequence: Ints) -> None:
    _copy(packing, sequence, packing.orders)
    packing.state[0]["heads"] = packing.state[0]["tails"] = 0


@kernel
def add_order(packing: Packing, order: int) -> None:
    """Insert one more order into the best sequence, and continue from there."""
    state = packing.state[0]
    _go_back_to(packing, packing.best)
    state["kept_span"] = state["best_span"] = _insert(packing, order)
    _copy(packing, packing.orders, packing.kept)
    _copy(packing, packing.orders, packing.best)


@kernel
def shorten(packing: Packing, target: int, work: int) -> None:
    """Take a few orders out, put them back, and re-insert others while that helps; until `target` or `work` is met."""
    state = packing.state[0]
    until, count = state["work"] + work, state["count"]
    while state["work"] < until and state["best_span"] > target:
        removed, span = min(REMOVED, count), 0
        for index in range(removed):
            packing.removed[index] = _remove(packing, below(packing.dice, state["count"]))
        for index in range(removed):
            span = _insert(packing, packing.removed[index])
        fruitless = 0
        while fruitless < min(count, PATIENCE):
            shorter = _insert(packing, _remove(packing, below(packing.dice, count)))
            span, fruitless = shorter, 0 if shorter < span else fruitless + 1
        if span - state["kept_span"] > -packing.temperature * math.log(1 - uniform(packing.dice)):
            _go_back_to(packing, packing.kept)
            continue
        state["kept_span"] = span
        _copy(packing, packing.orders, packing.kept)
        if span < state["best_span"]:
            state["best_span"] = span
            _copy(packing, packing.orders, packing.best)
