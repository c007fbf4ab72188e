"""Fitting orders before one common deadline on a line with parallel machines.

An attempt builds a plan for a set of orders by beam search, and then anneals its queues briefly. No one setting of the
beam suits all lines, so settings are drawn at random, and later mostly near the best so far. Each cycle of attempts
ends with a wider beam and a longer annealing of the best plan.
"""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from pfsoas.model.clock import Flags, Floats, Ints
from pfsoas.solver.kernels.rng import Dice
from pfsoas.solver.kernels.shop import FOREVER, Shop
from pfsoas.solver.kernels.stages import beam
from pfsoas.solver.kernels.stages.beam import FINISH, START, Guide, Nodes
from pfsoas.solver.kernels.stages.line import Line, least_makespans, line_of, work_of
from pfsoas.solver.kernels.stages.soft_makespan import anneal_paths, keep_if_shorter, new_paths, soften
from pfsoas.solver.kernels.timetable import SKIPPED, Timetable
from pfsoas.solver.run.budget import Budget

# Times are in mean operations. A setting is the beam's lag, blur, steepness and share of levels at the start.
LEAST_SETTINGS, MOST_SETTINGS = np.array([0.45, 0.3, 0.5, 0.27]), np.array([1.05, 2.4, 5.0, 0.75])
NEAR_BEST_SHARE, NEAR_BEST_SPREAD = 0.7, 0.12
SOFTNESS, TEMPERATURE = (0.08, 0.04), (0.004, 0.0012)  # first and last
CYCLE = 10  # attempts
WIDTH, WIDE_WIDTH = 32, 128
MOST_NODES = 200_000  # on all levels together, which limits the memory
ROUNDS, LONG_ROUNDS = 60, 480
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
    if most * _level_cost(min(most // 2, MOST_CANDIDATES) * WIDTH, len(shop.stage_of)) > budget.work:
        return plan  # Not even one beam would finish, so the time is left to the other searches.
    packings: dict[int, _Packing] = {}
    while fitted < most and not budget.expired():
        if count not in packings:
            packings[count] = _Packing(line_of(shop, ranked[:count]), float(bounds[count - 1]), room, rng, dice)
        if (ends := packings[count].attempt(budget)) is not None:
            plan, fitted = _timetable(shop, ranked[:count], ends), count
            count = most
        count = (fitted + count + 1) // 2
    return plan


@dataclass
class _Packing:
    """The attempts on one set of orders."""

    line: Line
    bound: float
    room: int
    rng: np.random.Generator
    dice: Dice
    attempts: int = 0
    ends: Ints = field(default_factory=lambda: np.full((1, 1), FOREVER))  # (n, m) of the shortest plan so far
    setting: Floats = field(default_factory=lambda: np.zeros(4))  # that built it, as fractions of the ranges

    def attempt(self, budget: Budget) -> Ints | None:
        """The ends of a plan that fits, if this attempt finds one."""
        cycle, turn = divmod(self.attempts, CYCLE)
        self.attempts += 1
        effort, setting = _effort(cycle + 1), self.setting
        queues: list[Ints] | None
        if turn == CYCLE - 1:
            queues = [np.flatnonzero(ends)[np.argsort(ends[ends > 0])] for ends in self.ends.T]
            rounds = LONG_ROUNDS * effort
        else:
            is_wide = turn == CYCLE - 2
            if is_wide or (cycle and self.rng.random() < NEAR_BEST_SHARE):
                setting = self.rng.normal(setting, NEAR_BEST_SPREAD).clip(0, 1)
            else:
                setting = self.rng.random(len(setting))
            wide = min(WIDE_WIDTH * effort, max(WIDTH, MOST_NODES // len(self.line.work)))
            width, rounds = (wide, 2 * ROUNDS) if is_wide else (WIDTH, ROUNDS)
            queues = _build(self.line, self.bound, setting, width, self.rng, budget)
        if queues is None:
            return None
        ends = _shorten(self.line, queues, self.room, rounds, self.dice, budget)
        if ends.max() <= self.ends.max():
            self.ends, self.setting = ends, setting
        return ends if ends.max() <= self.room else None


def _effort(cycle: int) -> int:
    """Luby's series 1, 1, 2, 1, 1, 2, 4, ..., which gives short and long searches equal shares of the work."""
    while cycle & (cycle + 1):
        cycle -= 2 ** (cycle.bit_length() - 1) - 1
    return (cycle + 1) // 2


def _best_paying_first(shop: Shop, room: int) -> Ints:
    """The orders that fit alone: the required ones, then by revenue for their time in the busiest stages."""
    orders = np.flatnonzero(shop.shortest.sum(axis=1) <= room)
    loads = work_of(shop)[orders] / np.diff(shop.stage_first)
    pay = shop.revenue[orders] / (loads @ loads.sum(axis=0) ** 4)
    return orders[np.lexsort((-pay, -shop.required[orders]))]


def _timetable(shop: Shop, orders: Ints, ends: Ints) -> Timetable:
    starts = np.where(ends > 0, shop.release[0] + ends - shop.durations[orders], SKIPPED)
    return Timetable(orders, starts, np.where(ends > 0, shop.release[0] + ends, SKIPPED)).by_first_start()


def _level_cost(children: int, machines: int) -> float:
    return LEVEL_COST + BEAM_COST * children * machines


def _build(
    line: Line, bound: float, setting: Floats, width: int, rng: np.random.Generator, budget: Budget
) -> list[Ints] | None:
    """Each machine's queue, by beam search. None if the budget ends first."""
    (count, machines), stages = line.durations.shape, line.work.shape[1]
    nodes, scratch, turns = beam.new_nodes(line, width), beam.new_scratch(line, width), rng.permutation(count)
    lag, blur, steepness, start_share = LEAST_SETTINGS * (MOST_SETTINGS / LEAST_SETTINGS) ** setting
    sides = np.where(np.diff(np.floor(np.arange(count + 1) * start_share + rng.random())), START, FINISH)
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
        budget.spend(_level_cost(scores.size, machines))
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
    line = line_of(shop, np.arange(len(shop.revenue)))
    _Packing(line, 0.0, 0, np.random.default_rng(dice), dice).attempt(Budget(FOREVER, False, lambda: False))
