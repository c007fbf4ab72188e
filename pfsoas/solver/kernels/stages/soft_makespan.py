"""Annealing the machines' queues on a soft makespan, which sees every path through the plan and not only the longest.

Give an operation the weight exp(duration / softness), and a path the product of its operations' weights. The sum over
all paths is then about exp(makespan / softness), but it also falls when a path that is nearly the longest gets shorter.

Let an order's head be the sum over all paths that end with its previous operation, and its tail the sum over those that
begin with its next. Neither depends on the queues of the stage between them. So a sweep takes that stage's queues
apart from the front, holding one sum for what each machine has passed and two for what it has left, and every exchange
between the fronts of two queues is priced exactly in a few multiplications.

A machine that an order cannot use has an infinite weight. Order n ends every queue, and changes no sum.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from pfsoas.model.clock import Floats, Ints
from pfsoas.solver.kernels.jit import helper, kernel, routine
from pfsoas.solver.kernels.rng import Dice, uniform
from pfsoas.solver.kernels.stages.line import Line

MOST_EXPONENT = 900  # of a whole path. Heads and tails start at minus half of it, so they stay within a float's range.
NO = -1

Front = tuple[int, int, int]  # a queue as two orders, or NO in their place, and then its rest from a third order on
Move = tuple[float, Front, Front]  # the sum that it leaves, and the two queues


class Paths(NamedTuple):
    queues: Ints  # (m, n)
    lengths: Ints  # (m,)
    weights: Floats  # (m, n + 1)
    heads: Floats  # (s + 1, n + 1) on entering each stage
    tails: Floats  # (s + 1, n + 1) from entering each stage
    passed: Floats  # (m,) the paths that end with the last operation that the sweep has passed
    pace: Floats  # (m,) a random handicap, so that the fronts of two queues meet in different ways
    front: Ints  # (m,) the first order that the sweep has not passed
    behind: Ints  # (n + 1,) the next order in the queue
    onward: Floats  # (n + 1,) the paths that begin with an order's operation
    within: Floats  # (n + 1,) the whole paths that enter its queue there or later
    ready: Ints  # (n,)
    ends: Ints  # (n, m) of the shortest plan met; 0 where an order does not use a machine
    dice: Dice


def new_paths(line: Line, queues: list[Ints], dice: Dice) -> Paths:
    count, machines = line.durations.shape
    table, lengths = np.zeros((machines, count), np.int64), np.array([len(queue) for queue in queues], np.int64)
    table[np.arange(count) < lengths[:, None]] = np.concatenate(queues)
    heads, tails = np.zeros((2, len(line.stage_first), count + 1))
    passed, pace = np.ones((2, machines))
    onward, within = np.zeros((2, count + 1))
    front, behind, ready = (np.full(size, count, np.int64) for size in (machines, count + 1, count))
    weights, ends = np.ones((machines, count + 1)), np.zeros_like(line.durations)
    return Paths(table, lengths, weights, heads, tails, passed, pace, front, behind, onward, within, ready, ends, dice)


def soften(line: Line, paths: Paths, softness: float, span: int) -> float:
    """Set the weights for plans about `span` long. Returns the softness, which is raised if floats demand it."""
    softness = max(softness, span / MOST_EXPONENT)
    exponents = np.minimum(line.durations / softness, MOST_EXPONENT / 2)
    paths.weights[:, :-1] = np.where(line.durations > 0, np.exp(exponents), np.inf).T
    paths.heads[0, :-1] = paths.tails[-1, :-1] = math.exp(-span / softness / 2)
    return softness


@routine
def _carry(line: Line, paths: Paths, stage: int, is_forward: bool) -> None:
    """Carry the heads forward through a stage, or the tails backward."""
    source = paths.heads[stage] if is_forward else paths.tails[stage + 1]
    target = paths.heads[stage + 1] if is_forward else paths.tails[stage]
    for order in range(len(source)):
        target[order] = source[order]
    for machine in range(line.stage_first[stage], line.stage_first[stage + 1]):
        total, length = 0.0, paths.lengths[machine]
        for place in range(length):
            order = paths.queues[machine, place if is_forward else length - 1 - place]
            target[order] = total = (total + source[order]) * paths.weights[machine, order]


@helper
def _push(paths: Paths, stage: int, machine: int, order: int, rest: int) -> int:
    """Put an order in front of a queue's rest. Returns the new front."""
    if order == NO or order == len(paths.ready):
        return rest
    at, after = np.uint64(order), np.uint64(rest)  # Unsigned, so numba skips its check for a negative index.
    paths.behind[at] = rest
    paths.onward[at] = (paths.onward[after] + paths.tails[stage + 1, at]) * paths.weights[machine, at]
    paths.within[at] = paths.within[after] + paths.heads[stage, at] * paths.onward[at]
    return order


@helper
def _sum_with(paths: Paths, stage: int, machine: int, front: Front) -> float:
    """The paths through what is left of a queue, if it had this front."""
    heads, tails, weights = paths.heads[stage], paths.tails[stage + 1], paths.weights[np.uint64(machine)]
    first, second, rest = np.uint64(front[0]), np.uint64(front[1]), np.uint64(front[2])
    passed, total = paths.passed[np.uint64(machine)], paths.within[rest]
    if front[0] != NO:
        passed = (passed + heads[first]) * weights[first]
        total += passed * tails[first]
    if front[1] != NO:
        passed = (passed + heads[second]) * weights[second]
        total += passed * tails[second]
    return total + passed * paths.onward[rest]


@helper
def _rebuild(paths: Paths, stage: int, machine: int, front: Front) -> None:
    paths.front[machine] = _push(paths, stage, machine, front[0], _push(paths, stage, machine, front[1], front[2]))


@helper
def _first_three(paths: Paths, machine: int) -> Front:
    first = paths.front[np.uint64(machine)]
    second = paths.behind[np.uint64(first)]
    return first, second, paths.behind[np.uint64(second)]


@helper
def _swap_first_two(paths: Paths, stage: int, machine: int, allowed: float) -> float:
    """Swap them if that adds less than `allowed` to the sum. Returns what was added."""
    first, second, rest = _first_three(paths, machine)
    swapped = second, first, rest
    change = _sum_with(paths, stage, machine, swapped) - _sum_with(paths, stage, machine, (first, second, rest))
    if not change < allowed:
        return 0.0
    _rebuild(paths, stage, machine, swapped)
    return change


@helper
def _better(paths: Paths, stage: int, pair: tuple[int, int], best: Move, one: Front, other: Front) -> Move:
    total = _sum_with(paths, stage, pair[0], one) + _sum_with(paths, stage, pair[1], other)
    return (total, one, other) if total < best[0] else best


@helper
def _exchange(line: Line, paths: Paths, stage: int, pair: tuple[int, int], allowed: float) -> float:
    """Make the best move between two queues, if it adds less than `allowed` to the sum. Returns what was added."""
    (a1, a2, a3), (b1, b2, b3) = _first_three(paths, pair[0]), _first_three(paths, pair[1])
    before = _sum_with(paths, stage, pair[0], (NO, NO, a1)) + _sum_with(paths, stage, pair[1], (NO, NO, b1))
    best: Move = (before + allowed, (NO, NO, a1), (NO, NO, b1))
    best = _better(paths, stage, pair, best, (NO, NO, a2), (NO, a1, b1))
    best = _better(paths, stage, pair, best, (NO, b1, a1), (NO, NO, b2))
    best = _better(paths, stage, pair, best, (NO, b1, a2), (NO, a1, b2))
    best = _better(paths, stage, pair, best, (NO, NO, a2), (b1, a1, b2))
    best = _better(paths, stage, pair, best, (a1, b1, a3), (NO, a2, b2))
    best = _better(paths, stage, pair, best, (NO, b1, a3), (a1, a2, b2))
    best = _better(paths, stage, pair, best, (NO, b2, a2), (b1, a1, b3))
    best = _better(paths, stage, pair, best, (b1, b2, a2), (NO, a1, b3))
    if line.kind[pair[0]] == line.kind[pair[1]]:  # Only then do the sums of a rest hold on the other machine.
        best = _better(paths, stage, pair, best, (NO, NO, b1), (NO, NO, a1))
        best = _better(paths, stage, pair, best, (NO, a1, b2), (NO, b1, a2))
    if not best[0] < before + allowed:
        return 0.0
    _rebuild(paths, stage, pair[0], best[1])
    _rebuild(paths, stage, pair[1], best[2])
    return best[0] - before


@helper
def _earliest(paths: Paths, stage: int, first: int, stop: int) -> int:
    """The machine whose front starts about first."""
    chosen, least = -1, 0.0
    for machine in range(first, stop):
        order = paths.front[machine]
        if order < len(paths.ready):
            start = (paths.passed[machine] + paths.heads[stage, order]) * paths.pace[machine]
            if chosen < 0 or start < least:
                chosen, least = machine, start
    return chosen


@routine
def _sweep(line: Line, paths: Paths, stage: int, heat: float) -> None:
    first, stop, none = line.stage_first[stage], line.stage_first[stage + 1], len(paths.ready)
    total, visitors = 0.0, 0
    for order in range(none):
        if line.work[order, stage]:
            visitors += 1
        else:
            total += paths.heads[stage, order] * paths.tails[stage + 1, order]
    for machine in range(first, stop):
        front = none
        for place in range(paths.lengths[machine] - 1, -1, -1):
            front = _push(paths, stage, machine, paths.queues[machine, place], front)
        paths.front[machine], paths.lengths[machine], paths.passed[machine], paths.pace[machine] = front, 0, 0.0, 1.0
        total += paths.within[front]
    for _ in range(visitors):
        machine = _earliest(paths, stage, first, stop)
        allowed = -heat * math.log(1 - uniform(paths.dice)) * total
        total += _swap_first_two(paths, stage, machine, allowed)
        for other in range(first, stop):
            if other != machine and paths.front[machine] != none:
                total += _exchange(line, paths, stage, (machine, other), allowed)
        if paths.front[machine] == none:  # Pass an order all the same, or two machines could trade it for ever.
            machine = _earliest(paths, stage, first, stop)
        order = paths.front[machine]
        paths.queues[machine, paths.lengths[machine]], paths.front[machine] = order, paths.behind[order]
        paths.lengths[machine] += 1
        paths.passed[machine] = (paths.passed[machine] + paths.heads[stage, order]) * paths.weights[machine, order]
        paths.pace[machine] = paths.weights[machine, order] if uniform(paths.dice) < 0.5 else 1.0


@kernel
def keep_if_shorter(line: Line, paths: Paths, shortest: int) -> int:
    """Write the queues' times to `ends` if their makespan is below `shortest`. Returns the lesser of the two."""
    span = 0
    for keeps in (False, True):
        for order in range(len(paths.ready)):
            paths.ready[order] = 0
            for machine in range(len(line.kind) if keeps else 0):
                paths.ends[order, machine] = 0
        for machine in range(len(line.kind)):
            time = 0
            for order in paths.queues[machine, : paths.lengths[machine]]:
                paths.ready[order] = time = max(time, paths.ready[order]) + line.durations[order, machine]
                if keeps:
                    paths.ends[order, machine] = time
            span = max(span, time)
        if span >= shortest:
            return shortest
    return span


@kernel
def anneal_paths(line: Line, paths: Paths, rounds: int, heat: float, shortest: int) -> int:
    """Sweep the stages from last to first and back, `rounds` times. `heat` is the temperature over the softness."""
    stages = line.work.shape[1]
    for stage in range(stages):
        _carry(line, paths, stage, True)
    for _ in range(rounds):
        for step in range(max(1, 2 * stages - 2)):
            stage = abs(stages - 1 - step)
            _sweep(line, paths, stage, heat)
            _carry(line, paths, stage, step >= stages - 1)
        shortest = keep_if_shorter(line, paths, shortest)
    return shortest
