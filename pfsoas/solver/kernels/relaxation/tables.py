"""The relaxed problem as arrays, with n orders, m machines, s stages and b buckets of time."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pfsoas.model.clock import Floats, Ints

Buckets = NDArray[np.int32]
NONE = -1

# An order on a machine. It takes `whole` slots and `rest` seconds, and draws `kw` above idle power, which is charged to
# the machine. It may start in the slots from `first` to before `end`, at most `max_wait` buckets after it is ready.
# Any start but the one in `known_slot` costs `move_cost`.
OPERATION = np.dtype(
    [(name, np.int32) for name in ("whole", "rest", "first", "end", "max_wait", "known_slot")]
    + [(name, np.float64) for name in ("kw", "move_cost")]
)
# The first `slide` seconds after `due` cost `slide_rate` each, and later ones `penalty_rate`. Pricing an order sets the
# `gain` and the `completion` of its best route.
ORDER = np.dtype(
    [(name, np.int64) for name in ("required", "due", "slide", "deadline", "completion", "first_step")]
    + [(name, np.float64) for name in ("revenue", "slide_rate", "penalty_rate", "gain")]
)
# A machine has so many `slots`, and `must_not_pause` if it closes and cannot pause. `min_wait` counts the buckets from
# the one in which an order is ready to that of its start. A `warmup` takes that many whole buckets, or is NONE. What
# it draws beyond those is `warmup_rest_kw`, as a mean over one bucket.
MACHINE = np.dtype(
    [(name, np.int64) for name in ("slots", "must_not_pause", "min_wait", "warmup", "is_cold")]
    + [(name, np.float64) for name in ("idle_kw", "warmup_kw", "warmup_rest_kw")]
)


class Relaxation(NamedTuple):
    """A *slot* is a bucket in which the machine is open. Arrays by slot are padded with slots that cost nothing.

    An order is *ready* for a stage when its previous operation ends.
    """

    bucket: int
    on_grid: bool
    operations: NDArray[Any]  # (n, m)
    orders: NDArray[Any]  # (n,)
    machines: NDArray[Any]  # (m,)
    visits: NDArray[np.bool_]  # (n, s)
    stage_first: Ints  # (s + 1,)
    bucket_of: Buckets  # (m, b + 3) by slot
    slot_from: Buckets  # (m, b + 3) by bucket: the first slot that is not earlier
    meter: Floats  # (m, b + 3) by slot: what 1 kW costs in all slots before it
    pay: Floats  # (m, b + 3) by slot: the shift pay for working in all slots before it
    rent: Floats  # (m, b + 3) by slot: the rent of all slots before it, and that pay
    prices: Floats  # (b,) of 1 kW for the whole bucket
    overuse: Floats  # (m, b + 3) by slot: what the orders use, less what the machine offers
    line_kw: Floats  # (b,) the mean power of all choices
    outlook: NDArray[np.float32]  # (n, any) if it has columns: an order's gain if it starts no sooner than each step
    outlook_step: int  # buckets, counted from the plan's start; the columns begin with an order's `first_step`
    # The rest is working space, for the order or machine that is being priced.
    from_start: Floats  # (m, b + 3) by slot: the least cost of the rest of the route, if it starts there
    from_ready: Floats  # (s + 1, b + 3) by bucket: the same, if it is ready for the stage then
    slots: Ints  # (m, 2) the first slot that has a cost, and the one after the last
    buckets: Ints  # (s, 2) the same for buckets
    queue: Buckets  # (b + 3,) for the least cost in a moving window
