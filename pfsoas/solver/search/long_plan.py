"""Improving a long plan: build one with the priced beam, and then anneal the best, window by window."""

from __future__ import annotations

import numpy as np

from pfsoas.model.clock import Ints
from pfsoas.solver.exact_timing import best_times
from pfsoas.solver.kernels.shop import Shop, as_estimate, uses_queues
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.overdue import overdue_in
from pfsoas.solver.placing import in_full
from pfsoas.solver.proofs.bound.rents import Rents
from pfsoas.solver.proofs.bound.upper_bound import UpperBound
from pfsoas.solver.run.budget import Budget
from pfsoas.solver.search import windows
from pfsoas.solver.search.annealer import Heat
from pfsoas.solver.search.beam_guide import STYLES, Style, guide_of, varied
from pfsoas.solver.search.packer import suits_packing
from pfsoas.solver.search.priced_beam import beam_plan, work_for
from pfsoas.solver.search.workers import Workers, timing_share

# Each share is of the time that is left by then.
RENTS_SHARE, BOUND_SHARE, BEAM_SHARE = 0.18, 0.45, 0.5
TRIALS_SHARE = 0.35  # of the beam's time, for trying its styles
NARROW, WIDER, MOST_TRIALS = 8, 3, 14  # More styles than the fixed ones are tried only in beams that much wider.
BEHIND = 1.2  # A narrow beam is widened only if its gap to the bound is at most this many times the best plan's.
FIRST_HEAT, LIST_HEAT, QUEUE_HEAT = Heat(0.03, 0.003, False), Heat(0.015, 0.001, True), Heat(0.03, 0.0002, True)
FIRST_ROUNDS, MOST_ROUNDS = 3, 16
ROUND_WORK = 300  # times operations: with less, cutting and joining would take too much of a round


def suits(shop: Shop, plan: Timetable) -> bool:
    """Overdue time is best reduced in the whole plan, and packing needs the whole plan too."""
    return windows.window_count(shop, plan, 2) > 1 and not suits_packing(shop) and not overdue_in(shop, plan)


def improve(workers: Workers, bound: UpperBound, budget: Budget) -> None:
    shop = workers.shop
    first_rents = workers.in_background(bound.lower, budget.share(RENTS_SHARE))
    if uses_queues(shop):
        workers.anneal(budget, RENTS_SHARE, FIRST_HEAT)
    else:
        _anneal_windows(workers, budget, RENTS_SHARE, FIRST_HEAT, FIRST_ROUNDS)
    workers.results([first_rents], budget)
    # The bound goes on with rents of its own, so the first ones stay as they are.
    rents, ceiling = bound.rents, bound.value
    bounding = workers.in_background(bound.lower, budget.share(BOUND_SHARE))
    if rents and not shop.is_running:
        _run_beams(workers, rents, ceiling, budget)
    heat = QUEUE_HEAT if uses_queues(shop) else LIST_HEAT
    _anneal_windows(workers, budget, 1 - timing_share(shop, budget.share(1)) / 2, heat, MOST_ROUNDS)
    timing = workers.pool.submit(best_times, shop, workers.plan, budget.expired if budget.by_clock else budget.halted)
    workers.offer(workers.results([timing], budget)[0][1])
    workers.halt.set()
    bounding.result()


def _run_beams(workers: Workers, rents: Rents, ceiling: float, budget: Budget) -> None:
    """Try styles in narrow beams, and then the best in wide ones. One core is left to the bound."""
    shop, at_once, rng = workers.shop, max(1, workers.count - 1), np.random.default_rng(workers.dice())
    share, scores = budget.share(BEAM_SHARE), dict[Style, float]()

    def beam(style: Style, budget: Budget) -> Timetable | None:
        plan = beam_plan(as_estimate(shop), guide_of(shop, rents, style), budget)
        return plan and in_full(shop, plan)

    def run(styles: list[Style], size: float) -> None:
        share.spend(size)
        budget.spend(size)
        jobs = [workers.pool.submit(beam, style, budget.part(size)) for style in styles]
        for style, plan in zip(styles, workers.results(jobs, budget), strict=True):
            scores[style] = workers.offer(plan) if plan else -np.inf

    def best_styles() -> list[Style]:
        return sorted(scores, key=lambda style: -scores[style])

    def is_promising() -> bool:
        return ceiling - max(scores.values(), default=-np.inf) < BEHIND * (ceiling - workers.score)

    trials = TRIALS_SHARE * share.work / work_for(shop, len(workers.plan.sequence), NARROW)
    turns, untried = int(min(MOST_TRIALS, trials, max(len(STYLES), trials / WIDER))), list(STYLES)
    for _ in range(turns):
        if not (untried or is_promising()):
            break
        styles = [untried.pop(0) if untried else varied((best_styles() or STYLES)[0], rng) for _ in range(at_once)]
        run(styles, TRIALS_SHARE * share.size / turns)
    if is_promising():
        run(best_styles()[:at_once], share.share(1).size)


def _anneal_windows(workers: Workers, budget: Budget, fraction: float, heat: Heat, most_rounds: int) -> None:
    """One cooling, in rounds. Each goes on from the last one's plan, and cuts it in other places."""
    shop, plan, share = workers.shop, workers.plan, budget.share(fraction)
    rounds = int(np.clip(share.work / (ROUND_WORK * shop.durations.size), 1, most_rounds))
    charges = workers.rent_charges() if uses_queues(shop) else None
    budget.spend(share.size)
    for index in range(rounds):
        if share.expired() or workers.is_proven():
            return
        charged = charges.added_to(shop, index / rounds) if charges and rounds > 2 else shop
        parts = list(windows.cut(charged, plan, windows.window_count(shop, plan, workers.count), workers.dice()))
        size = share.share(1 / (rounds - index)).size
        share.spend(size)
        part_heat = Heat(heat.at(index / rounds), heat.at((index + 1) / rounds), True)
        plan = windows.joined(shop, plan, _cooled(workers, parts, part_heat, size, budget))
        workers.offer(plan)


def _cooled(workers: Workers, parts: list[windows.Window], heat: Heat, size: float, budget: Budget) -> list[Timetable]:
    """Each worker takes a run of windows, and has `size` for them all."""
    dice = [workers.dice() for _ in parts]

    def cool(run: Ints) -> list[Timetable]:
        return [parts[at].cooled(heat, dice[at], budget.part(size / len(run))) for at in run]

    runs = np.array_split(np.arange(len(parts)), min(len(parts), workers.count))
    jobs = [workers.pool.submit(cool, run) for run in runs]
    return [plan for plans in workers.results(jobs, budget) for plan in plans]
