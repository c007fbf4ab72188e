"""Beam search that builds a plan from both ends towards the middle.

A line wastes most time while it fills and while it empties, so the ends get the first choice of orders. Each level of
the search adds one order, at the start or at the finish, where time counts backwards. The order takes
the machine on which it ends first, and of those the one that it leaves idle least.

A partial plan, or node, is judged by an estimate of each stage's makespan: the time that its machines have used at
both ends, plus the work that is left. A machine counts as used until the next order could reach it, which is a lag
after the matching machine of the stage before comes free. The score grows steeply with each estimate, so the tightest
stages count most. Times are in the line's unit, and nodes are the last axis, so that loops over them are vectorised.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pfsoas.model.clock import Flags, Ints
from pfsoas.solver.kernels.jit import helper, kernel, routine
from pfsoas.solver.kernels.stages.line import Line

Singles = NDArray[np.float32]
START, FINISH = 0, 1
NEVER = np.float32(np.inf)
ZERO, ONE = np.float32(0), np.float32(1)


class Guide(NamedTuple):
    lag: np.float32  # times a stage's work that is left
    blur: np.float32  # how near two times must be for both to count in their maximum
    steepness: np.float32
    bound: np.float32  # on the makespan


class Nodes(NamedTuple):
    """The w partial plans of one level."""

    free: Singles  # (2, m, w) when each machine comes free, at each end
    ranked: Singles  # (2, m, w) the same, in rising order within each stage
    left: Singles  # (s, w) the work that is not placed
    placed: Flags  # (n, w)


class Scratch(NamedTuple):
    ready: Singles  # (w,) when the order being tried leaves the stage before
    taken: Singles  # (w,) when the machine that it takes came free
    end: Singles  # (w,) when it ends there
    used: Singles  # (w,) summed over a stage's machines
    reach: Singles  # (m + 1, w) by rank: when an order from that machine could reach the next stage; the last is 0
    settled: Singles  # (s, w) the part of each estimate that does not depend on the order being tried


def new_nodes(line: Line, width: int) -> Nodes:
    count, machines = line.durations.shape
    free, ranked = np.zeros((2, 2, machines, width), np.float32)
    left = np.repeat(line.work.sum(axis=0)[:, None] / line.unit, width, axis=1).astype(np.float32)
    return Nodes(free, ranked, left, np.zeros((count, width), np.bool_))


def new_scratch(line: Line, width: int) -> Scratch:
    ready, taken, end, used = np.zeros((4, width), np.float32)
    reach, settled = (np.zeros((rows, width), np.float32) for rows in (len(line.kind) + 1, line.work.shape[1]))
    return Scratch(ready, taken, end, used, reach, settled)


@helper
def _stage_at(line: Line, side: int, step: int) -> int:
    return step if side == START else line.work.shape[1] - 1 - step


@helper
def _fill(row: Singles, value: np.float32) -> None:
    for node in range(len(row)):
        row[node] = value


@helper
def _is_better(end: np.float32, free: np.float32, best_end: np.float32, best_free: np.float32) -> np.bool_:
    return (end < best_end) | ((end == best_end) & (free > best_free))


@helper
def _try_machines(line: Line, nodes: Nodes, scratch: Scratch, side: int, stage: int, order: int) -> None:
    """Set `taken` and `end`, and move `ready` on."""
    ready, taken, end = scratch.ready, scratch.taken, scratch.end
    _fill(end, NEVER)
    for machine in range(line.stage_first[stage], line.stage_first[stage + 1]):
        if line.durations[order, machine]:
            duration, free = np.float32(line.durations[order, machine] / line.unit), nodes.free[side, machine]
            for node in range(len(ready)):
                since, best_since, best_end = free[node], taken[node], end[node]
                its_end = max(ready[node], since) + duration
                taken[node] = since if _is_better(its_end, since, best_end, best_since) else best_since
                end[node] = min(its_end, best_end)
    for node in range(len(ready)):
        ready[node] = end[node]


@routine
def _sum_used(line: Line, nodes: Nodes, scratch: Scratch, guide: Guide, side: int, step: int, is_taken: bool) -> None:
    """Set `used` and `reach` for one stage. If `is_taken`, `end` replaces `taken` among its ranked times."""
    stage, before = _stage_at(line, side, step), _stage_at(line, side, max(0, step - 1))
    first, size = line.stage_first[stage], line.stage_first[stage + 1] - line.stage_first[stage]
    feeders = line.stage_first[before + 1] - line.stage_first[before]
    taken, end, used, left = scratch.taken, scratch.end, scratch.used, nodes.left[stage]
    curve = np.float32(0.25) / guide.blur
    _fill(used, ZERO)
    for rank in range(size):
        feeder = line.stage_first[before] + rank * feeders // size if step else len(line.kind)
        arrives, reach = scratch.reach[feeder], scratch.reach[first + rank]
        own, above = nodes.ranked[side, first + rank], nodes.ranked[side, first + min(rank + 1, size - 1)]
        ceiling = NEVER if rank == size - 1 else ZERO
        for node in range(len(used)):
            time, later = own[node], max(above[node], ceiling)
            moved = max(time, min(later, end[node]))
            time = moved if is_taken & (later > taken[node]) else time
            overlap = max(ZERO, guide.blur - abs(arrives[node] - time))
            reach[node] = max(arrives[node], time) + overlap * overlap * curve
        for node in range(len(used)):
            used[node] += reach[node]
            reach[node] += guide.lag * left[node]


@helper
def _steep(excess: np.float32) -> np.float32:
    """Much like the exponential function, but it vectorises."""
    value = max(ZERO, ONE + excess * np.float32(1 / 16))
    for _ in range(4):
        value *= value
    return value


@kernel
def score_children(
    line: Line, nodes: Nodes, scratch: Scratch, guide: Guide, side: int, orders: Ints, scores: Singles
) -> None:
    """Fill `scores` (orders, w) for adding each order to each node, whether or not the node has it already."""
    used = scratch.used
    for step in range(line.work.shape[1]):
        stage = _stage_at(line, 1 - side, step)
        _sum_used(line, nodes, scratch, guide, 1 - side, step, False)
        for node in range(len(used)):
            scratch.settled[stage, node] = used[node] + nodes.left[stage, node]
    for index in range(len(orders)):
        order, score = orders[index], scores[index]
        _fill(score, ZERO)
        _fill(scratch.ready, ZERO)
        for step in range(line.work.shape[1]):
            stage = _stage_at(line, side, step)
            work, settled = np.float32(line.work[order, stage] / line.unit), scratch.settled[stage]
            if work:
                _try_machines(line, nodes, scratch, side, stage, order)
            _sum_used(line, nodes, scratch, guide, side, step, line.work[order, stage] > 0)
            share = np.float32(1 / (line.stage_first[stage + 1] - line.stage_first[stage]))
            for node in range(len(used)):
                score[node] += _steep(((settled[node] + used[node] - work) * share - guide.bound) * guide.steepness)


@kernel
def add_orders(line: Line, nodes: Nodes, side: int, orders: Ints, machines: Ints) -> None:
    """Add one order to each node, and write the machines that it takes to `machines` (w, s); -1 skips the stage."""
    for node in range(len(orders)):
        order, ready = orders[node], ZERO
        nodes.placed[order, node] = True
        for step in range(line.work.shape[1]):
            stage, chosen, taken, end = _stage_at(line, side, step), -1, ZERO, NEVER
            rank, stop = line.stage_first[stage], line.stage_first[stage + 1]
            for machine in range(rank, stop):
                free = nodes.free[side, machine, node]
                its_end = max(ready, free) + np.float32(line.durations[order, machine] / line.unit)
                if line.durations[order, machine] and _is_better(its_end, free, end, taken):
                    chosen, taken, end = machine, free, its_end
            machines[node, stage] = chosen
            if chosen < 0:
                continue
            nodes.free[side, chosen, node] = ready = end
            nodes.left[stage, node] -= line.work[order, stage] / line.unit
            for slot in range(rank, stop):
                later = nodes.ranked[side, slot + 1, node] if slot + 1 < stop else NEVER
                if later > taken:
                    nodes.ranked[side, slot, node] = max(nodes.ranked[side, slot, node], min(later, end))
