"""Fitting orders before one common deadline on a line with parallel machines.

One attempt builds a plan for a set of orders by beam search, and then anneals its queues. Attempts differ in the
beam's guide, which is drawn at random since no one setting suits all lines, and they grow longer as they fail.
"""

from __future__ import annotations

from collections import Counter

import numpy as np

from pfsoas.model.clock import Flags, Ints
from pfsoas.solver.kernels.rng import Dice
from pfsoas.solver.kernels.shop import FOREVER, Shop
from pfsoas.solver.kernels.stages import beam
from pfsoas.solver.kernels.stages.beam import FINISH, START, Guide, Nodes
from pfsoas.solver.kernels.stages.line import Line, least_makespans, line_of, work_of
from pfsoas.solver.kernels.stages.soft_makespan import anneal_paths, keep_if_shorter, new_paths, soften
from pfsoas.solver.kernels.timetable import SKIPPED, Timetable
from pfsoas.solver.run.budget import Budget

# Times are in mean operations. The guide's are ranges to draw from; the annealing's are its first and last values.
LAG, BLUR, STEEPNESS = (0.6, 0.95), (0.5, 2.0), (0.7, 2.2)
SOFTNESS, TEMPERATURE = (0.1, 0.05), (0.004, 0.0008)
LEAST_WIDTH, LEAST_ROUNDS = 32, 60  # for an effort of 1
MOST_EFFORT, MOST_WIDTH = 256, 1024
MOST_CANDIDATES = 200  # orders tried at each level of the beam
FEWEST_SLICES, WORK_A_SLICE = 20, 1_000_000
BEAM_COST, SWEEP_COST = 0.3, 8  # of trying one order on one machine, in the units of a budget
LEVEL_COST = 20_000  # of choosing the nodes of one level


def pack_stages(shop: Shop, plan: Timetable, dice: Dice, budget: Budget) -> Timetable:
    """The longest run of the best-paying orders that was made to fit, or `plan` if its orders are worth as much.

    All that the lower bound admits are tried first. After a failure the count is halved towards the last that fitted.
    """
    rng, room = np.random.default_rng(dice), int(shop.deadline[0] - shop.release[0])
    worth, ranked = shop.revenue + shop.forfeit * shop.required, _best_paying_first(shop, room)
    bounds = least_makespans(shop, ranked)
    fitted = int(np.count_nonzero(np.cumsum(worth[ranked]) <= worth[plan.sequence].sum() * (1 + 1e-12)))
    count = most = int(np.count_nonzero(bounds <= room))
    attempts: Counter[int] = Counter()
    while fitted < most and not budget.expired():
        attempts[count] += 1
        effort, line = _effort(attempts[count]), line_of(shop, ranked[:count])
        queues = _build(line, float(bounds[count - 1]), min(MOST_WIDTH, LEAST_WIDTH * effort), rng, budget)
        if queues is None:
            break
        ends = _shorten(line, queues, room, LEAST_ROUNDS * effort, dice, budget)
        if ends.max() <= room:
            plan, fitted = _timetable(shop, ranked[:count], ends), count
            count = (fitted + most + 1) // 2
        else:
            count = (fitted + count + 1) // 2
    return plan


def _effort(attempt: int) -> int:
    """Luby's series 1, 1, 2, 1, 1, 2, 4, ..., which gives short and long attempts equal shares of the work."""
    while attempt & (attempt + 1):
        attempt -= (1 << attempt.bit_length() - 1) - 1
    return min(MOST_EFFORT, (attempt + 1) // 2)


def _best_paying_first(shop: Shop, room: int) -> Ints:
    """The orders that fit alone: the required ones, then by revenue for their time in the busiest stages."""
    orders = np.flatnonzero(shop.shortest.sum(axis=1) <= room)
    loads = work_of(shop)[orders] / np.diff(shop.stage_first)
    pay = shop.revenue[orders] / (loads @ loads.sum(axis=0) ** 4)
    return orders[np.lexsort((-pay, -shop.required[orders]))]


def _timetable(shop: Shop, orders: Ints, ends: Ints) -> Timetable:
    starts = np.where(ends > 0, shop.release[0] + ends - shop.durations[orders], SKIPPED)
    return Timetable(orders, starts, np.where(ends > 0, shop.release[0] + ends, SKIPPED)).by_first_start()


def _build(line: Line, bound: float, width: int, rng: np.random.Generator, budget: Budget) -> list[Ints] | None:
    """Each machine's queue, by beam search. None if the budget ends first."""
    (count, machines), stages = line.durations.shape, line.work.shape[1]
    nodes, scratch, turns = beam.new_nodes(line, width), beam.new_scratch(line, width), rng.permutation(count)
    lag, blur, steepness = (rng.uniform(*limits) for limits in (LAG, BLUR, STEEPNESS))
    sides = (np.arange(count) + rng.integers(2)) % 2
    parents, orders = np.zeros((2, count, width), np.int64)
    taken = np.zeros((count, width, stages), np.int64)
    for level, side in enumerate(sides.tolist()):
        if budget.expired():
            return None
        left = count - level
        fading = min(1, (left - 1) * stages / (2 * machines))  # The last orders have none behind them to wait for.
        guide = Guide(*np.array([lag * fading / left, blur, steepness, bound / line.unit], np.float32))
        candidates = turns[np.flatnonzero(~nodes.placed[turns].all(axis=1))][:MOST_CANDIDATES]
        scores = np.empty((len(candidates), width), np.float32)
        beam.score_children(line, nodes, scratch, guide, side, candidates, scores)
        rows, parents[level] = np.divmod(_best_distinct(scores, nodes.placed[candidates], width), width)
        orders[level] = candidates[rows]
        nodes = Nodes(*(each.take(parents[level], axis=-1) for each in nodes))
        beam.add_orders(line, nodes, side, orders[level], taken[level])
        budget.spend(BEAM_COST * scores.size * machines + LEVEL_COST)
    lineage = np.zeros(count, np.int64)
    for level in range(count - 1, 0, -1):
        lineage[level - 1] = parents[level, lineage[level]]
    path = np.arange(count), lineage
    return _joined(line, orders[path], taken[path], sides, nodes.free[..., 0])


def _best_distinct(scores: beam.Singles, is_placed: Flags, width: int) -> Ints:
    """Flat indices, best first, repeated if there are too few. Children with equal scores are taken for the same."""
    children = np.flatnonzero(~is_placed)
    values = np.fmin(scores.ravel()[children], beam.NEVER)
    last = min(2 * width, len(values) - 1)
    good = np.flatnonzero(values <= np.partition(values, last)[last])
    return np.resize(children[good[np.unique(values[good], return_index=True)[1]]], width)


def _joined(line: Line, orders: Ints, taken: Ints, sides: Ints, free: beam.Singles) -> list[Ints]:
    """Join the two halves of each queue. Among machines of a kind, the longest start gets the shortest finish."""
    partner = np.empty_like(line.kind)
    partner[np.lexsort((free[START], line.kind))] = np.lexsort((-free[FINISH], line.kind))

    def half(side: int, machine: int) -> Ints:
        return orders[(sides == side) & (taken == machine).any(axis=1)]

    return [np.append(half(START, machine), half(FINISH, other)[::-1]) for machine, other in enumerate(partner)]


def _shorten(line: Line, queues: list[Ints], room: int, rounds: int, dice: Dice, budget: Budget) -> Ints:
    """The ends (n, m) of the shortest plan met while annealing. It stops at one that fits into `room`."""
    paths, work = new_paths(line, queues, dice), 2 * SWEEP_COST * line.durations.size
    span = keep_if_shorter(line, paths, FOREVER)
    a_slice = max(1, min(rounds // FEWEST_SLICES, WORK_A_SLICE // work))
    for done in np.linspace(0, 1, rounds // a_slice):
        if span <= room or budget.expired():
            break
        softness, temperature = (line.unit * first * (last / first) ** done for first, last in (SOFTNESS, TEMPERATURE))
        span = anneal_paths(line, paths, a_slice, temperature / soften(line, paths, softness, span), span)
        budget.spend(a_slice * work)
    return paths.ends


def rehearse(shop: Shop, dice: Dice) -> None:
    """Use every kernel once."""
    line, budget = line_of(shop, np.arange(len(shop.revenue))), Budget(FOREVER, False, lambda: False)
    _shorten(line, _build(line, 0.0, 1, np.random.default_rng(0), budget) or [], 0, 1, dice, budget)
