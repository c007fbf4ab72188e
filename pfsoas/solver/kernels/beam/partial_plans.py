"""The beam's partial plans as arrays, for a width of at most w; and keeping the most promising."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pfsoas.model.clock import Flags, Floats, Ints
from pfsoas.solver.kernels.beam.estimates import NONE, Guide
from pfsoas.solver.kernels.fronts import Fronts, new_fronts
from pfsoas.solver.kernels.jit import helper
from pfsoas.solver.kernels.shop import Shop

MOST_OPEN_ORDERS = 100
MOST_WAITS = 3  # of one order
SPARE = 3  # So many times the width of children are collected before the worst are dropped.

# A step adds an order to the plan that the step `before` left, holding it on some machines (or NONE) until some times.
STEP = np.dtype([("before", "i4"), ("order", "i4"), ("held_until", "i4", MOST_WAITS), ("held_on", "i2", MOST_WAITS)])
# A plan adds the open order in `column` to its `parent`. `contents` is a hash of its orders, and `row` is in `fronts`.
PLAN = np.dtype(
    [(name, np.float64) for name in ("estimate", "earned")]
    + [(name, np.int64) for name in ("contents", "row", "parent", "column", "step")]
    + [("held_until", "i4", MOST_WAITS), ("held_on", "i4", MOST_WAITS)]
)
# `side` says which half of the arrays holds the `count` present plans. The other half is for their children.
_COUNTS = ("side", "count", "length", "steps", "best_step", "thinnings", "work")
_STATE = np.dtype([(name, np.int64) for name in _COUNTS] + [("best_earned", np.float64)])


class Beam(NamedTuple):
    plans: NDArray[Any]  # (2, SPARE x w + 1) the last is for sorting
    fronts: Fronts  # a row for each of those
    orders: Ints  # (MOST_OPEN_ORDERS,) those that some plan may still add, or NONE
    is_open: Flags  # (2, w, MOST_OPEN_ORDERS)
    hopes: Floats  # (MOST_OPEN_ORDERS,) for the plan that is being extended
    holds: Ints  # (m,) for the order that is being added
    waiting: Ints  # (n,) by when they expire; NONE once they have been opened
    hashes: Ints  # (n,)
    seen: Ints  # (a power of two, 2) a hash table of contents, and the thinning that wrote each
    steps: NDArray[Any]  # of all plans that were kept
    state: NDArray[Any]  # one record


def new_beam(shop: Shop, guide: Guide, width: int, most_steps: int) -> Beam:
    plans, state = np.zeros((2, SPARE * width + 1), PLAN), np.zeros(1, _STATE)
    plans["row"], plans["step"] = np.arange(plans.size).reshape(2, -1), NONE
    state["count"], state["best_step"] = 1, NONE
    return Beam(
        plans=plans,
        fronts=new_fronts(shop, plans.size),
        orders=np.full(MOST_OPEN_ORDERS, NONE),
        is_open=np.zeros((2, width, MOST_OPEN_ORDERS), np.bool_),
        hopes=np.zeros(MOST_OPEN_ORDERS),
        holds=np.zeros(len(shop.running_kw), np.int64),
        waiting=np.argsort(guide.expires, kind="stable"),
        hashes=np.random.default_rng(0).integers(0, 2**62, len(shop.due)),
        seen=np.zeros((4 << width.bit_length(), 2), np.int64),
        steps=np.zeros(most_steps, STEP),
        state=state,
    )


@helper
def _swap(plans: NDArray[Any], one: int, other: int) -> None:
    plans[-1] = plans[one]
    plans[one] = plans[other]
    plans[other] = plans[-1]


@helper
def _sort(plans: NDArray[Any], count: int) -> None:
    """Best first, by Shell's method, which needs no memory."""
    gap = count
    while gap > 1:
        gap = max(1, gap * 10 // 23)
        for last in range(gap, count):
            index = last
            while index >= gap and plans[index - gap]["estimate"] < plans[index]["estimate"]:
                _swap(plans, index - gap, index)
                index -= gap


@helper
def thin(beam: Beam, plans: NDArray[Any], count: int, width: int) -> int:
    """Move the best plans to the front, at most `width` and no two with the same orders. Returns how many."""
    state, kept, mask = beam.state[0], 0, len(beam.seen) - 1
    state["thinnings"] += 1
    _sort(plans, count)
    for index in range(count):
        contents = plans[index]["contents"]
        at = contents & mask
        while beam.seen[at, 1] == state["thinnings"] and beam.seen[at, 0] != contents:
            at = (at + 1) & mask
        if beam.seen[at, 1] != state["thinnings"] and kept < width:
            beam.seen[at, 0], beam.seen[at, 1] = contents, state["thinnings"]
            _swap(plans, kept, index)
            kept += 1
    return kept
