"""The relaxed problem as arrays, with n orders, m machines, s stages and b buckets of time."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pfsoas.model.clock import Floats, Ints
from pfsoas.solver.kernels.jit import helper

Buckets = NDArray[np.int32]
NONE = -1


class Work(NamedTuple):
    """The tables of the order that is being priced. It is *ready* for a stage when its previous operation ends."""

    from_start: Floats  # (m, b + 3) by slot: the least cost of the rest of the route, if it starts there
    from_ready: Floats  # (s, b + 3) by bucket: the same, if it is ready for the stage then
    slots: Ints  # (m, 2) the first slot that has a cost, and the one after the last
    buckets: Ints  # (s, 2) the same for buckets
    queue: Buckets  # (b + 3,) for the least cost in a moving window


class WarmUps(NamedTuple):
    """The machines that have one. Their tables go by bucket, as they draw power in closed time too."""

    buckets: Ints  # (m,) the whole buckets that it takes; NONE for a machine without
    kw: Floats  # (m,)
    rest_kw: Floats  # (m,) what it draws beyond the whole buckets, as a mean over one bucket
    when_on: Floats  # (b + 3,) the most that the machine being priced can collect before a bucket, if it is on then
    when_off: Floats  # (b + 3,) the same, if it is free to be off then


class Relaxation(NamedTuple):
    """A *slot* is a bucket in which the machine is open. Arrays by slot are padded with slots that cost nothing."""

    bucket: int
    on_grid: bool
    min_wait: Ints  # (m,) buckets from the one in which an order is ready to that of its start
    max_wait: Ints  # (n, m) the same; at least b where there is no limit
    slot_count: Ints  # (m,)
    bucket_of: Buckets  # (m, b + 3) by slot
    slot_from: Buckets  # (m, b + 3) by bucket: the first slot that is not earlier
    meter: Floats  # (m, b + 3) by slot: what 1 kW costs in all slots before it
    pay: Floats  # (m, b + 3) by slot: the shift pay for working in all slots before it
    rent: Floats  # (m, b + 3) by slot: the rent of all slots before it, and that pay
    prices: Floats  # (b,) of 1 kW for the whole bucket
    overuse: Floats  # (m, b + 3) by slot: what the orders use, less what the machine offers
    line_kw: Floats  # (b,) the mean power of all choices
    warm_ups: WarmUps
    work: Work


class Operation(NamedTuple):
    machine: int
    kw: float  # above idle power, which is charged to the machine
    whole: int  # slots
    rest: int  # seconds beyond those


@helper
def charge_before(relaxation: Relaxation, operation: Operation, slot: int) -> float:
    machine, at = np.uint64(operation.machine), np.uint64(slot)
    return relaxation.rent[machine, at] + operation.kw * relaxation.meter[machine, at]
