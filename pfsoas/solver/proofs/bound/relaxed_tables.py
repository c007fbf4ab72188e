"""A case as the relaxed problem, for one length of bucket. On a running line it stands for the plans never overdue."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pfsoas.model.case import Case
from pfsoas.model.clock import HOUR, Ints
from pfsoas.solver.kernels.relaxation.tables import MACHINE, NONE, OPERATION, ORDER, Buckets, Relaxation
from pfsoas.solver.kernels.running_tables import NEVER_A_MOVE, NOT_FIXED
from pfsoas.solver.kernels.shop import NO_WARMUP, Shop, grid_of

NO_LIMIT = 2**30


def relaxation_of(case: Case, shop: Shop, bucket: int) -> Relaxation:
    """Its rents and its prices of power are still to be set."""
    times, stages = np.arange(0, shop.horizon, bucket), len(case.stages)
    shape = len(case.machines), len(times) + 3
    bucket_of, slot_from = np.zeros((2, *shape), np.int32)
    meter, pay, rent, overuse, from_start = np.zeros((5, *shape))
    for machine, (calendar, rates) in enumerate(zip(case.calendars, case.extra_pay, strict=True)):
        slots = np.flatnonzero(calendar.is_open(times))
        bucket_of[machine, : len(slots)], slot_from[machine] = slots, np.searchsorted(slots, np.arange(shape[1]))
        if rates is not None:
            pay[machine, 1 : len(slots) + 1] = rates.at(times[slots]) * bucket / HOUR
    closes, on_grid = slot_from[:, -1] < len(times), bucket == grid_of(shop)
    pauses = (shop.can_pause == 1) | _pauses_in_fixed_work(shop)
    operations = _operations(shop, bucket, slot_from)
    operations["max_wait"] = _longest_waits(case, shop, bucket, on_grid, pauses & closes)
    return Relaxation(
        bucket=bucket,
        on_grid=on_grid,
        operations=operations,
        orders=_orders(shop),
        machines=_machines(shop, bucket, slot_from[:, -1], closes & ~pauses),
        visits=shop.shortest > 0,
        stage_first=shop.stage_first,
        bucket_of=bucket_of,
        slot_from=slot_from,
        meter=meter,
        pay=np.cumsum(pay, axis=1),
        rent=rent,
        prices=np.zeros(len(times)),
        overuse=overuse,
        line_kw=np.zeros(len(times)),
        outlook=np.zeros((0, 0), np.float32),
        outlook_step=1,
        from_start=from_start,
        from_ready=np.zeros((stages + 1, shape[1])),
        slots=np.zeros((shape[0], 2), np.int64),
        buckets=np.zeros((stages, 2), np.int64),
        queue=np.zeros(shape[1], np.int32),
    )


def _slots_at(slot_from: Buckets, bucket: int, times: Ints) -> Buckets:
    """For times by machine, in the last axis: the slot that each lies in, or else the next."""
    return slot_from[np.arange(len(slot_from)), np.clip(times // bucket, 0, slot_from.shape[1] - 1)]


def _pauses_in_fixed_work(shop: Shop) -> NDArray[np.bool_]:
    if not shop.is_running:
        return np.zeros(len(shop.can_pause), bool)
    starts, ends = shop.operation_states["fixed_start"], shop.operation_states["fixed_end"]
    return np.any((starts != NOT_FIXED) & (ends - starts != shop.durations), axis=0)


def _operations(shop: Shop, bucket: int, slot_from: Buckets) -> NDArray[Any]:
    operations = np.zeros(shop.durations.shape, OPERATION)
    operations["whole"], operations["rest"] = np.divmod(shop.durations, bucket)
    operations["kw"] = shop.running_kw * shop.energy_factor[:, None] - shop.idle_kw
    operations["first"] = _slots_at(slot_from, bucket, shop.release[:, None])
    operations["end"] = (slot_from[:, -1] + 1 + shop.durations // -bucket) * (shop.durations > 0)
    if shop.is_running:
        states = shop.operation_states
        fixed, known = states["fixed_start"], states["known_start"]
        operations["first"] = _slots_at(slot_from, bucket, np.maximum(states["ready"], fixed))
        overdue = _slots_at(slot_from, bucket, states["wait_over"] + bucket)
        end = np.where(fixed == NOT_FIXED, overdue, _slots_at(slot_from, bucket, fixed) + 1)
        operations["end"] = np.minimum(operations["end"], end)
        operations["known_slot"] = np.where(known < 0, NONE, _slots_at(slot_from, bucket, known))
        operations["move_cost"] = shop.cost_per_move * (known != NEVER_A_MOVE)
    return operations


def _orders(shop: Shop) -> NDArray[Any]:
    orders = np.zeros(len(shop.revenue), ORDER)
    orders["required"], orders["revenue"], orders["penalty_rate"] = shop.required, shop.revenue, shop.penalty_rate
    orders["due"], orders["slide"] = shop.due, shop.max_slide * shop.order_states["slides"]
    orders["deadline"] = np.minimum(shop.deadline, shop.order_states["overdue_from"])
    return orders


def _machines(shop: Shop, bucket: int, slots: Buckets, must_not_pause: NDArray[np.bool_]) -> NDArray[Any]:
    machines = np.zeros(len(slots), MACHINE)
    whole, rest = np.divmod(np.maximum(0, shop.warmup), bucket)
    machines["slots"], machines["must_not_pause"], machines["min_wait"] = slots, must_not_pause, shop.min_wait // bucket
    machines["warmup"] = np.where(shop.warmup == NO_WARMUP, NONE, whole)
    machines["warmup_kw"], machines["warmup_rest_kw"] = shop.warmup_kw, shop.warmup_kw * rest / bucket
    machines["idle_kw"], machines["is_cold"] = shop.idle_kw, shop.machine_states["is_cold"]
    return machines


def _longest_waits(case: Case, shop: Shop, bucket: int, on_grid: bool, pauses: NDArray[np.bool_]) -> Ints:
    """(n, m) in buckets. Leaving a limit out only raises the bound.

    It is left out next to an operation that may pause. That one can shorten a wait by doing a single second of its
    work on the other side of closed time, so that no best plan lies on the grid. Any other operation ends less than
    two buckets after the start of the bucket in which it is taken to end.
    """
    may_pause = (shop.durations > 0) & pauses
    longest = np.where(shop.max_wait < shop.horizon, -(-shop.max_wait // bucket) + (not on_grid), NO_LIMIT)
    waits = np.tile(longest, (len(case.orders), 1))
    is_free = np.ones(len(case.orders), bool)  # No limit holds before an order's first operation.
    for index, stage in enumerate(case.stages):
        waits[is_free, stage.machines.start : stage.machines.stop] = NO_LIMIT
        is_free = np.where(shop.shortest[:, index] > 0, may_pause[:, stage.machines].any(axis=1), is_free)
    return np.where(may_pause, NO_LIMIT, waits)
