"""The most that any sequence earns when all work starts at once, by depth-first search."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pfsoas.model.clock import Floats, Ints
from pfsoas.solver.kernels.fronts import MISSED, Fronts, new_fronts
from pfsoas.solver.kernels.jit import helper, kernel
from pfsoas.solver.kernels.place_order import place
from pfsoas.solver.kernels.shop import Shop

NONE = -1
_STATE = np.dtype([("depth", np.int64), ("is_new", np.int64), ("best", np.float64)])


class Tree(NamedTuple):
    """At each depth, every order that is still free is placed next, and those are then followed up one by one."""

    fronts: Fronts  # row 0 for the empty line, and then n rows for each depth
    rows: Ints  # (n + 1,) of the sequence that is being followed
    earned: Floats  # (n + 1,) by that sequence
    depth_of: Ints  # (n,) of each order in it, or NONE
    gains: Floats  # (n + 1, n) of each order if it comes next; MISSED once that has been followed up
    hopes: Floats  # (n + 1, n) the most that it can add in any later place
    state: NDArray[Any]  # one record


def new_tree(shop: Shop, floor: float) -> Tree:
    count, state = len(shop.revenue), np.array([(0, 1, floor)], _STATE)
    gains, hopes = np.zeros((2, count + 1, count))
    fronts = new_fronts(shop, 1 + count * (count + 1))
    return Tree(fronts, np.zeros(count + 1, np.int64), np.zeros(count + 1), np.full(count, NONE), gains, hopes, state)


@helper
def _place_each(shop: Shop, tree: Tree, depth: int) -> None:
    """Without changeovers, no order can end sooner than it would if it came next."""
    count = len(tree.depth_of)
    for order in range(count):
        gain, hope = MISSED, 0.0
        if tree.depth_of[order] == NONE:
            gain = place(shop, tree.fronts, tree.rows[depth], 1 + depth * count + order, order, shop.max_slide, None)
            hope = max(0.0, shop.revenue[order] if shop.has_changeovers else gain)
        tree.gains[depth, order], tree.hopes[depth, order] = gain, hope


@helper
def _most_promising(tree: Tree, depth: int) -> int:
    """The next order to follow up, or NONE if none can lead past the best so far."""
    hopes, most, chosen = tree.earned[depth], tree.state[0]["best"], NONE
    for order in range(len(tree.depth_of)):
        hopes += tree.hopes[depth, order]
    for order in range(len(tree.depth_of)):
        estimate = hopes - tree.hopes[depth, order] + tree.gains[depth, order]
        if estimate > most:
            most, chosen = estimate, order
    return chosen


@kernel
def search_tree(shop: Shop, tree: Tree, steps: int) -> bool:
    """Returns whether the search is complete. `best` is then the most that any sequence earns, or else the floor."""
    state, count = tree.state[0], len(tree.depth_of)
    for _ in range(steps):
        depth = state["depth"]
        if state["is_new"]:
            state["best"] = max(state["best"], tree.earned[depth])
            _place_each(shop, tree, depth)
        order = _most_promising(tree, depth)
        state["is_new"] = order != NONE
        if order != NONE:
            tree.depth_of[order], tree.rows[depth + 1] = depth, 1 + depth * count + order
            tree.earned[depth + 1], state["depth"] = tree.earned[depth] + tree.gains[depth, order], depth + 1
            tree.gains[depth, order] = MISSED
        elif depth:
            tree.depth_of[(tree.rows[depth] - 1) % count], state["depth"] = NONE, depth - 1
        else:
            return True
    return False
