"""Phase 4: search acceptance, sequence, waits and slide together, on all cores, and compute an upper bound.

The search runs in rounds. In each, every worker anneals the best plan so far and then times its result by minimum
cuts. Early rounds start hot, and so almost from scratch. Later ones start cooler, and the last only fine-tunes.
Workers share plans only between rounds, so counted work gives the same plan however the threads are scheduled.
"""

from __future__ import annotations

import itertools
import math
import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from pfsoas.model.case import Case
from pfsoas.model.money import HALF_A_CENT
from pfsoas.solver.ehts.shift_and_slide import WORTHWHILE, with_best_slide
from pfsoas.solver.exact_timing import best_times
from pfsoas.solver.kernels.rng import Dice, new_dice
from pfsoas.solver.kernels.shop import Shop, uses_queues
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.options import Options
from pfsoas.solver.overdue import overdue_in, shown_tnr
from pfsoas.solver.proofs import exhaustive
from pfsoas.solver.proofs import upper_bound as bound
from pfsoas.solver.proofs.no_plan import missing_required
from pfsoas.solver.run.budget import WORK_A_SECOND, WORKERS, Budget
from pfsoas.solver.run.monitor import Timer
from pfsoas.solver.search.annealer import Heat
from pfsoas.solver.search.packer import pack, suits_packing
from pfsoas.solver.search.queue_annealer import cool_any

T = TypeVar("T")

HOT, WARM, COLD = Heat(0.1, 0.002, False), Heat(0.02, 0.0007, True), Heat(0.0015, 0.00003, True)
HOT_SHARE, COLD_SHARE = 0.55, 0.08
ROUND_WORK = 8_000  # times orders squared times machines
MOST_ROUNDS = 60
ITERATION_WORK = 2_500  # times operations
BOUND_SHARE, PACKING_SHARE, PROOF_SHARE = 0.3, 0.85, 0.7


class Refined(NamedTuple):
    plan: Timetable
    upper_bound: float | None  # None if the plan is proven best. It holds only for plans with no overdue time.


def refine(
    case: Case, shop: Shop, plans: Sequence[Timetable], known: Sequence[Timetable], options: Options, timer: Timer
) -> Refined:
    """The plan is never worse than the best of those given. The first of `plans` has all required orders.

    `known` plans come from another version of the case, so they are timed anew before they compete.
    """
    with searching(case, shop, plans[0], options, timer) as (search, budget):
        for plan in (*plans[1:], *(best_times(shop, plan, budget.share(0.1).expired)[1] for plan in known)):
            search.offer(plan)
        search.run(budget)
    return Refined(search.plan, None if search.is_proven() else search.upper_bound)


@contextmanager
def searching(
    case: Case, shop: Shop, plan: Timetable, options: Options, timer: Timer
) -> Iterator[tuple[_Search, Budget]]:
    by_clock = options.iterations is None
    workers = _cores() if by_clock else WORKERS
    size = timer.seconds_left if by_clock else ITERATION_WORK * (options.iterations or 0) * shop.durations.size
    with ThreadPoolExecutor(workers + 1) as pool:
        search = _Search(case, shop, options.seed, timer, workers, pool, plan)
        search.offer(plan)
        try:
            yield search, Budget(size, by_clock, search.is_halted)
        finally:
            search.halt.set()  # On Ctrl-C the pool must not wait for the workers' budgets.


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass
class _Search:
    case: Case
    shop: Shop
    seed: int
    timer: Timer
    workers: int
    pool: ThreadPoolExecutor
    plan: Timetable
    score: float = -math.inf
    glimpsed: float = -math.inf  # the best score met in a round still under way
    upper_bound: float = math.inf
    tried_all: bool = False
    halt: threading.Event = field(default_factory=threading.Event)
    streams: itertools.count[int] = field(default_factory=itertools.count)

    def is_halted(self) -> bool:
        return self.halt.is_set() or self.timer.is_over()

    def is_proven(self) -> bool:
        return self.tried_all or (self.score > self.upper_bound - HALF_A_CENT and not overdue_in(self.shop, self.plan))

    def run(self, budget: Budget) -> None:
        tnr = self.score + self.shop.overdue_rate * overdue_in(self.shop, self.plan)
        bounding = self.pool.submit(self._lower_the_bound, tnr, budget.share(1))
        if not budget.by_clock:
            self._await([bounding])
        self._pack(budget)
        if len(self.case.orders) <= exhaustive.MOST_ORDERS and not uses_queues(self.shop):
            self._anneal(budget, 0.01, HOT)
            self._try_all(budget)
        schedule = _schedule(self.shop, budget.share(1).work)
        for index, (heat, share) in enumerate(schedule):
            self._anneal(budget, share / sum(share for _, share in schedule[index:]), heat)
        self.halt.set()
        bounding.result()

    def run_until(self, is_enough: Callable[[], bool], budget: Budget) -> None:
        if not is_enough():
            self._pack(budget)
        for fraction in (0.01, 0.03, 0.1, 0.3, 1.0):
            if not is_enough():
                self._anneal(budget, fraction, HOT)

    def offer(self, plan: Timetable) -> None:
        tnr, plan = with_best_slide(self.shop, plan)
        score = tnr - self.shop.forfeit * len(missing_required(self.shop, plan))
        if score > self.score + WORTHWHILE:
            self.score, self.plan = score, plan

    def _await(self, futures: list[Future[T]], budget: Budget | None = None) -> list[T]:
        finished = False
        while not finished:
            finished = not wait(futures, timeout=0.05).not_done
            best = max(self.score, self.glimpsed)
            self.timer.report(budget.done() if budget else 0.0, shown_tnr(self.shop, best))
        return [future.result() for future in futures]

    def _round(self, budget: Budget, fraction: float, improve: Callable[[Timetable, Dice, Budget], Timetable]) -> None:
        if self.is_proven() or budget.expired():
            return

        def work(dice: Dice, share: Budget) -> Timetable:
            plan = improve(self.plan, dice, share.share(1 - _timing_share(self.shop, share)))
            return best_times(self.shop, plan, budget.expired if budget.by_clock else budget.halted)[1]

        shares = [(new_dice(self.seed, next(self.streams)), budget.share(fraction)) for _ in range(self.workers)]
        budget.spend(shares[0][1].size)
        for plan in self._await([self.pool.submit(work, *share) for share in shares], budget):
            self.offer(plan)

    def _pack(self, budget: Budget) -> None:
        if suits_packing(self.shop):
            self._round(budget, PACKING_SHARE, lambda plan, dice, share: pack(self.shop, plan, dice, share))

    def _anneal(self, budget: Budget, fraction: float, heat: Heat) -> None:
        def glimpse(score: float) -> None:
            self.glimpsed = max(self.glimpsed, score)

        self._round(budget, fraction, lambda plan, dice, share: cool_any(self.shop, plan, heat, dice, share, glimpse))

    def _try_all(self, budget: Budget) -> None:
        if not self.is_proven():
            share = budget.share(PROOF_SHARE)
            if not share.by_clock:
                share.size += 50 * exhaustive.WORK_A_SEQUENCE
            job = self.pool.submit(exhaustive.try_all, self.case, self.shop, self.plan, self.score, share)
            ((plan, proven),) = self._await([job], budget)
            self.offer(plan)
            self.tried_all = proven

    def _lower_the_bound(self, known: float, budget: Budget) -> None:
        """Under a time limit this thread competes with the workers for cores, so it gets more time than BOUND_SHARE."""
        work = BOUND_SHARE * budget.work
        for value in bound.falling_bounds(self.case, self.shop, known, work, budget.share(0.6).done):
            self.upper_bound = min(self.upper_bound, value)


def _timing_share(shop: Shop, budget: Budget) -> float:
    """The part of a round to keep for the minimum cuts."""
    if not (shop.priced and budget.by_clock):
        return 0.0
    return min(0.15, shop.durations.size * 1e-4 * WORK_A_SECOND / max(1, budget.work))


def _schedule(shop: Shop, work: float) -> list[tuple[Heat, float]]:
    """The rounds and their shares: several short ones for a small case, one long one for a large case."""
    orders = len(shop.revenue)
    rounds = min(MOST_ROUNDS, work / (ROUND_WORK * orders * shop.durations.size + 3e6))
    if rounds < 2:
        # Start cooler if time is short: a hot start with too little time to cool ends worse than it began.
        first = HOT.first * min(1.0, work / shop.durations.size / 5_000)
        return [(Heat(max(first, 2 * WARM.last), WARM.last, False), 1 - COLD_SHARE), (COLD, COLD_SHARE)]
    hot, warm = round(HOT_SHARE * rounds), round(2 * (1 - HOT_SHARE) * rounds)
    return [(HOT, HOT_SHARE / hot)] * hot + [(WARM, (1 - HOT_SHARE) / warm)] * warm + [(COLD, COLD_SHARE)]
