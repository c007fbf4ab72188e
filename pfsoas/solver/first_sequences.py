"""Sequences to begin with. Where all machines keep one sequence, running and pinned work dictates a part of it."""

from __future__ import annotations

from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import numpy as np

from pfsoas.model.clock import Ints
from pfsoas.solver.kernels.running_tables import FOREVER, NOT_FIXED
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.kernels.timetable import SKIPPED


def by_due_time(shop: Shop) -> Ints:
    return fixed_work_first(shop, np.lexsort((shop.deadline, shop.due)))


def fixed_work_first(shop: Shop, orders: Ints) -> Ints:
    """The orders that have fixed work, or whose wait is running out, and then the others as they are given."""
    if not shop.is_running:
        return orders
    states = shop.operation_states[orders]
    is_fixed = states["fixed_start"] != NOT_FIXED
    is_pressed = is_fixed.any(axis=1) | (states["wait_over"] < FOREVER).any(axis=1)
    # On a machine, an order's unfixed operation is taken to come after all fixed ones.
    turns = np.where(is_fixed, states["fixed_start"], np.where(shop.durations[orders] > 0, FOREVER, SKIPPED))
    return np.append(orders[is_pressed][in_sequence(turns[is_pressed])], orders[~is_pressed])


def in_sequence(turns: Ints) -> Ints:
    """The rows of `turns` (orders, m) in a sequence that agrees with each machine's, or else the furthest on first.

    Equal turns on a machine decide nothing.
    """
    firsts = (turns != SKIPPED).argmax(axis=1)
    rough = np.lexsort((turns[np.arange(len(turns)), firsts], -firsts))
    sorter: TopologicalSorter[int] = TopologicalSorter(dict.fromkeys(rough.tolist(), ()))
    for column in turns.T:
        groups = [np.flatnonzero(column == turn).tolist() for turn in np.unique(column[column != SKIPPED])]
        for ahead, behind in pairwise(groups):
            for row in behind:
                sorter.add(row, *ahead)
    try:
        return np.array(list(sorter.static_order()), np.int64)
    except CycleError:
        return rough
