"""Tabu search over permutations.

Each iteration draws a fixed number of neighbours, swaps and insertions in turn, and goes to the best one whose move is
not tabu. A tabu move is allowed if it beats the best so far (aspiration), or if all are tabu. A move is identified by
its kind and its two orders. All state is kept in arrays, so the result does not depend on how the work is sliced.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pfsoas.model.clock import Ints
from pfsoas.solver.kernels.jit import helper, kernel
from pfsoas.solver.kernels.rng import Dice, below
from pfsoas.solver.kernels.sequence.decoder import Walk, adopt_trial, trial_score
from pfsoas.solver.kernels.shop import Shop

SWAP, INSERT = 0, 1
NO_MOVE = -1

# `chosen_*`, `kind`, `source` and `target` describe the best neighbour of the iteration under way.
_STATE = np.dtype(
    [(name, np.int64) for name in ("drawn", "kind", "source", "target", "chosen_allowed")]
    + [(name, np.float64) for name in ("chosen_score", "best_score")]
)


class Tabu(NamedTuple):
    neighbours: int
    moves: Ints  # (tabu length,) a ring of the last moves made
    best_orders: Ints  # (n,) the best permutation so far
    best_accepted: Ints  # (n,) 0 or 1, by position in it
    dice: Dice
    state: NDArray[Any]  # one record


def new_tabu(walk: Walk, score: float, neighbours: int, length: int, dice: Dice) -> Tabu:
    state = np.zeros(1, _STATE)
    state["best_score"] = score
    return Tabu(neighbours, np.full(length, NO_MOVE, np.int64), walk.orders.copy(), walk.accepted.copy(), dice, state)


@helper
def _make_move(walk: Walk, kind: int, source: int, target: int) -> None:
    if kind == SWAP:
        walk.trial[source] = walk.orders[target]
    else:
        step = 1 if source < target else -1
        for position in range(source, target, step):
            walk.trial[position] = walk.orders[position + step]
    walk.trial[target] = walk.orders[source]


@helper
def _move_key(walk: Walk, kind: int, source: int, target: int) -> int:
    one, other = walk.orders[source], walk.orders[target]
    return (min(one, other) * len(walk.orders) + max(one, other)) * 2 + kind


@helper
def _is_tabu(tabu: Tabu, key: int) -> bool:
    found = False
    for move in tabu.moves:
        found |= move == key
    return found


@helper
def _try_neighbour(shop: Shop, walk: Walk, tabu: Tabu, index: int) -> None:
    state, count = tabu.state[0], len(walk.orders)
    kind, source = index % 2, below(tabu.dice, count)
    target = (source + 1 + below(tabu.dice, count - 1)) % count
    _make_move(walk, kind, source, target)
    score = trial_score(shop, walk, min(source, target), count)
    for position in range(min(source, target), max(source, target) + 1):
        walk.trial[position] = walk.orders[position]
    allowed = score > state["best_score"] or not _is_tabu(tabu, _move_key(walk, kind, source, target))
    same_standing = allowed == state["chosen_allowed"]
    if index == 0 or (score > state["chosen_score"] if same_standing else allowed):
        state["kind"], state["source"], state["target"] = kind, source, target
        state["chosen_score"], state["chosen_allowed"] = score, allowed


@helper
def _go_to_chosen(shop: Shop, walk: Walk, tabu: Tabu, iteration: int) -> None:
    state = tabu.state[0]
    kind, source, target = state["kind"], state["source"], state["target"]
    if len(tabu.moves):
        tabu.moves[iteration % len(tabu.moves)] = _move_key(walk, kind, source, target)
    _make_move(walk, kind, source, target)
    score = adopt_trial(shop, walk, min(source, target), len(walk.orders))
    if score > state["best_score"]:
        state["best_score"] = score
        for position in range(len(walk.orders)):
            tabu.best_orders[position] = walk.orders[position]
            tabu.best_accepted[position] = walk.accepted[position]


@kernel
def search(shop: Shop, walk: Walk, tabu: Tabu, draws: int) -> None:
    """Try `draws` more neighbours. There must be two orders or more."""
    state = tabu.state[0]
    for _ in range(draws):
        iteration, index = divmod(state["drawn"], tabu.neighbours)
        _try_neighbour(shop, walk, tabu, index)
        state["drawn"] += 1
        if index == tabu.neighbours - 1:
            _go_to_chosen(shop, walk, tabu, iteration)
