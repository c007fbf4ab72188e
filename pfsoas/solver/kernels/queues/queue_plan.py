"""A plan under change, as one queue of operations for each machine, with every start stated.

A trial changes the plan in place. Each operation is saved before its first change, so a trial is priced from the
operations that it touched and is undone by copying them back. Its cost does not grow with the plan.

Records 0 to m - 1 are not operations. Each closes one machine's queue into a ring: it starts never, and ends when the
machine can first work.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pfsoas.model.clock import Flags, Ints
from pfsoas.solver.kernels.jit import helper
from pfsoas.solver.kernels.queues.intervals import Intervals, new_intervals, restore
from pfsoas.solver.kernels.rng import Dice
from pfsoas.solver.kernels.running_tables import NOT_FIXED
from pfsoas.solver.kernels.shop import FOREVER, Shop
from pfsoas.solver.kernels.timetable import SKIPPED, Timetable

NONE = -1
CHEAPER, STAY_ON, SWITCH_OFF = 0, 1, 2  # what a machine with a warm-up does in the gap before an operation

# Fixed: the order, its family, the stage, the order's operations `before` and `after` this one, the least work in the
# `rest` of them, and the `earliest` start and `latest` end that release, deadline and pins allow. All else changes.
# `machine` is NONE while the order is out.
_FIXED = ("order", "family", "stage", "before", "after", "rest", "earliest", "latest")
# What `draws.book_changes` last saw: the machine draws power from `gap_start`, for a warm-up if it `warms`.
_BOOKED = ("booked_machine", "gap_start", "booked_start", "booked_end")
# Where all machines keep one sequence, each queue is sorted by its orders' `rank`, which lies between 0 and 1.
_OPERATION = np.dtype(
    [(name, np.int64) for name in (*_FIXED, "machine", "start", "end", "ahead", "behind", "trial", *_BOOKED)]
    + [("cost", np.float64), ("rank", np.float64), ("choice", np.int8), ("warms", np.bool_)],
    align=True,
)
# `score` is the TNR before the slide's cost, less the weight of overdue time and the `forfeit` for each required order
# left out. A trial has `taken` that many more of those. The forfeit is kept out of its `change`, whose cents it would
# swamp. The waiting list holds its entries `read` to `written` - 1.
_COUNTS = ("trial", "touched", "read", "written", "work", "slide", "pushes_left", "kept", "taken")
_STATE = np.dtype(
    [(name, np.int64) for name in _COUNTS]
    + [(name, np.float64) for name in ("score", "best_score", "change", "forfeit")]
)


class Queues(NamedTuple):
    """k records: m ring ends, then the operations of all n orders, order by order along the route."""

    operations: NDArray[Any]  # (k,)
    first: Ints  # (n + 1,) each order's first operation
    saved: NDArray[Any]  # (k,) the touched operations as they were
    touched: Ints  # (k,) which ones those are
    waiting: Ints  # (a power of two above k,) a ring of the operations whose neighbours must be checked
    is_waiting: Flags  # (k,)
    near: Ints  # (m, any) for each stretch of `typical` seconds, an operation that lately ran about then
    best: NDArray[Any]  # (k,) the best plan met
    intervals: Intervals
    typical: int  # seconds of an operation
    grid: int  # new starts are multiples of this
    dice: Dice
    state: NDArray[Any]  # one record


def new_queues(shop: Shop, plan: Timetable, slide: int, grid: int, dice: Dice) -> Queues:
    """They still have to be priced, by `pricing.price_all`."""
    shortest, machines = shop.shortest, len(shop.running_kw)
    orders, stages = np.nonzero(shortest)
    index = np.full(shortest.shape, NONE)
    index[orders, stages] = machines + np.arange(len(orders))
    operations = np.zeros(machines + len(orders), _OPERATION)
    ring_ends, real = operations[:machines], operations[machines:]
    ring_ends["machine"] = ring_ends["ahead"] = ring_ends["behind"] = np.arange(machines)
    ring_ends["start"], operations["before"], operations["after"] = FOREVER, NONE, NONE
    ring_ends["end"], operations["booked_machine"] = shop.machine_states["free"], NONE
    real["order"], real["family"], real["stage"], real["machine"] = orders, shop.family[orders], stages, NONE
    follows = machines + np.flatnonzero(np.diff(orders) == 0)
    operations["after"][follows], operations["before"][follows + 1] = follows + 1, follows
    real["rest"], real["earliest"], real["latest"] = (each[orders, stages] for each in _windows(shop))
    for machine in range(machines):
        positions = np.flatnonzero(plan.starts[:, machine] != SKIPPED)
        positions = positions[np.argsort(plan.starts[positions, machine])]
        queue = index[plan.sequence[positions], shop.stage_of[machine]]
        operations["start"][queue], operations["end"][queue] = (t[positions, machine] for t in (plan.starts, plan.ends))
        operations["rank"][queue] = (positions + 1) / (len(plan.sequence) + 1)
        if plan.warm_ups is not None:
            operations["choice"][queue] = np.where(plan.warm_ups[positions, machine], SWITCH_OFF, STAY_ON)
        ring = np.append(machine, queue)
        operations["machine"][ring] = machine
        operations["ahead"][ring], operations["behind"][ring] = np.roll(ring, 1), np.roll(ring, -1)
    typical, count = max(grid, int(shortest[orders, stages].mean())), len(operations)
    state = np.zeros(1, _STATE)
    state["slide"], state["forfeit"] = slide, shop.forfeit
    state["score"] = -shop.forfeit * (shop.required.sum() - shop.required[plan.sequence].sum())
    return Queues(
        operations=operations,
        first=machines + np.searchsorted(orders, np.arange(len(shortest) + 1)),
        saved=operations.copy(),
        touched=np.zeros(count, np.int64),
        waiting=np.zeros(1 << count.bit_length(), np.int64),
        is_waiting=np.zeros(count, np.bool_),
        near=np.repeat(np.arange(machines)[:, None], min(shop.horizon // typical + 1, 2 * count), axis=1),
        best=operations.copy(),
        intervals=new_intervals(shop),
        typical=typical,
        grid=grid,
        dice=dice,
        state=state,
    )


def _windows(shop: Shop) -> tuple[Ints, Ints, Ints]:
    """The `rest`, `earliest` and `latest` of each operation, as (n, s)."""
    done = np.cumsum(shop.shortest, axis=1)
    before, rest = done - shop.shortest, done[:, -1:] - done
    begins, completes = shop.release[:, None], shop.deadline[:, None]
    if shop.is_running:
        states, firsts = shop.operation_states, shop.stage_first[:-1]
        readies = np.where(shop.durations > 0, np.maximum(states["ready"], states["fixed_start"]), FOREVER)
        ends = np.where(states["fixed_start"] == NOT_FIXED, FOREVER, states["fixed_end"])
        ready, end = (np.minimum.reduceat(times, firsts, axis=1) for times in (readies, ends))
        begins = np.maximum.accumulate(ready % FOREVER - before, axis=1)
        completes = np.minimum.accumulate(np.minimum(completes, end + rest)[:, ::-1], axis=1)[:, ::-1]
    return rest, begins + before, completes - rest


def timetable_of(shop: Shop, operations: NDArray[Any], slide: int) -> Timetable:
    real = operations[len(shop.running_kw) :]
    real = real[real["machine"] != NONE]
    sequence, positions = np.unique(real["order"], return_inverse=True)
    starts, ends = np.full((2, len(sequence), len(shop.running_kw)), SKIPPED, np.int64)
    starts[positions, real["machine"]], ends[positions, real["machine"]] = real["start"], real["end"]
    warm_ups, ranks = np.zeros(starts.shape, bool), np.zeros(len(sequence))
    warm_ups[positions, real["machine"]], ranks[positions] = real["warms"], real["rank"]
    plan = Timetable(sequence, starts, ends, int(slide), warm_ups)
    return plan.with_rows(np.argsort(ranks, kind="stable")) if shop.keeps_sequence else plan.by_first_start()


def spread_ranks(queues: Queues) -> None:
    """New ranks fall between old ones, so they would in time crowd together."""
    ranks = np.unique(queues.operations["rank"], return_inverse=True)[1]
    queues.operations["rank"] = (ranks + 1) / (ranks.max() + 2)


@helper
def begin_trial(queues: Queues, most_pushes: int) -> None:
    """`most_pushes` caps the work. With `kept` set to an order, others may be pushed out of the plan for it."""
    state = queues.state[0]
    state["trial"] += 1
    state["work"] += 1
    state["touched"], state["pushes_left"], state["kept"] = 0, most_pushes, NONE
    queues.intervals.state[0]["trial"] += 1
    queues.intervals.state[0]["touched"] = 0


@helper
def touch(queues: Queues, index: int) -> None:
    """Call this before a trial changes an operation."""
    state = queues.state[0]
    if queues.operations[index]["trial"] != state["trial"]:
        queues.saved[state["touched"]] = queues.operations[index]
        queues.touched[state["touched"]] = index
        queues.operations[index]["trial"] = state["trial"]
        state["touched"] += 1


@helper
def check_later(queues: Queues, index: int) -> None:
    """Put an operation on the waiting list."""
    if index != NONE and not queues.is_waiting[index]:
        state = queues.state[0]
        queues.is_waiting[index] = True
        queues.waiting[state["written"] & (len(queues.waiting) - 1)] = index
        state["written"] += 1


@helper
def has_waiting(queues: Queues) -> bool:
    return queues.state[0]["read"] < queues.state[0]["written"]


@helper
def next_waiting(queues: Queues) -> int:
    state = queues.state[0]
    index = queues.waiting[state["read"] & (len(queues.waiting) - 1)]
    queues.is_waiting[index] = False
    state["read"] += 1
    return index


@helper
def keep_trial(queues: Queues) -> None:
    """For a trial that was priced."""
    state = queues.state[0]
    state["score"] += state["change"] + state["forfeit"] * state["taken"]
    queues.intervals.state[0]["over"] = queues.intervals.state[0]["trial_over"]
    for peak in queues.intervals.peaks:
        peak["kw"], peak["at"] = peak["trial_kw"], peak["trial_at"]


@helper
def undo_trial(queues: Queues) -> None:
    while has_waiting(queues):
        next_waiting(queues)
    for at in range(queues.state[0]["touched"]):
        queues.operations[queues.touched[at]] = queues.saved[at]
    restore(queues.intervals)


@helper
def unlink(queues: Queues, index: int) -> None:
    operation = queues.operations[index]
    ahead, behind = operation["ahead"], operation["behind"]
    for changed in (index, ahead, behind):
        touch(queues, changed)
    queues.operations[ahead]["behind"], queues.operations[behind]["ahead"] = behind, ahead
    operation["machine"] = NONE


@helper
def link(queues: Queues, index: int, ahead: int, start: int, end: int) -> None:
    """Put an operation behind another, on that one's machine."""
    operation, behind = queues.operations[index], queues.operations[ahead]["behind"]
    for changed in (index, ahead, behind):
        touch(queues, changed)
    queues.operations[ahead]["behind"] = queues.operations[behind]["ahead"] = index
    operation["machine"], operation["ahead"], operation["behind"] = queues.operations[ahead]["machine"], ahead, behind
    operation["start"], operation["end"], operation["choice"] = start, end, CHEAPER


@helper
def last_begun(queues: Queues, machine: int, time: int) -> int:
    """The last operation on a machine that starts by `time`, or the end of its ring."""
    operations, machines = queues.operations, len(queues.near)
    stretch = min(max(0, time) // queues.typical, queues.near.shape[1] - 1)
    index, earlier = queues.near[machine, stretch], stretch
    while operations[index]["machine"] != machine:
        earlier -= 1
        index = queues.near[machine, earlier] if earlier >= 0 else machine
    while index >= machines and operations[index]["start"] > time:
        index = operations[index]["ahead"]
    while operations[operations[index]["behind"]]["start"] <= time:
        index = operations[index]["behind"]
    queues.near[machine, stretch] = index
    return index
