"""The threads of a search, and the best plan that they have found.

Workers share plans only between rounds, so counted work gives the same plan however the threads are scheduled.
"""

from __future__ import annotations

import itertools
import math
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TypeVar

from pfsoas.model.money import HALF_A_CENT
from pfsoas.solver.ehts.shift_and_slide import WORTHWHILE, with_best_slide
from pfsoas.solver.exact_timing import best_times
from pfsoas.solver.kernels.rng import Dice, new_dice
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.options import Options
from pfsoas.solver.overdue import overdue_in, shown_tnr
from pfsoas.solver.proofs.bound.upper_bound import UpperBound
from pfsoas.solver.proofs.no_plan import missing_required
from pfsoas.solver.run.budget import WORK_A_SECOND, WORKERS, Budget, cores
from pfsoas.solver.run.monitor import Timer
from pfsoas.solver.search.annealer import Heat
from pfsoas.solver.search.packer import pack, suits_packing
from pfsoas.solver.search.queue_annealer import cool_any
from pfsoas.solver.search.rent_charges import RentCharges, rent_charges

T = TypeVar("T")
Improve = Callable[[Timetable, Dice, Budget, int], Timetable]

ITERATION_WORK = 2_500  # times operations
PACKING_SHARE = 0.85


@contextmanager
def searching(shop: Shop, plan: Timetable, options: Options, timer: Timer) -> Iterator[tuple[Workers, Budget]]:
    by_clock = options.iterations is None
    count = cores() if by_clock else WORKERS
    size = timer.seconds_left if by_clock else ITERATION_WORK * (options.iterations or 0) * shop.durations.size
    with ThreadPoolExecutor(count + 1) as pool:  # One more thread is for the upper bound.
        workers = Workers(shop, options.seed, timer, count, pool, plan)
        workers.offer(plan)
        try:
            yield workers, Budget(size, by_clock, workers.is_halted)
        finally:
            workers.halt.set()  # On Ctrl-C the pool must not wait for the workers' budgets.


def timing_share(shop: Shop, budget: Budget) -> float:
    """The part of a budget to keep for the minimum cuts."""
    if not (shop.priced and budget.by_clock):
        return 0.0
    return min(0.15, shop.durations.size * 1e-4 * WORK_A_SECOND / max(1, budget.work))


@dataclass
class Workers:
    shop: Shop
    seed: int
    timer: Timer
    count: int
    pool: ThreadPoolExecutor
    plan: Timetable
    score: float = -math.inf
    glimpsed: float = -math.inf  # the best score met in a round still under way
    bound: UpperBound | None = None
    tried_all: bool = False
    halt: threading.Event = field(default_factory=threading.Event)
    streams: itertools.count[int] = field(default_factory=itertools.count)

    def is_halted(self) -> bool:
        return self.halt.is_set() or self.timer.is_over()

    def is_proven(self) -> bool:
        meets_bound = self.bound is not None and self.score > self.bound.value - HALF_A_CENT
        return self.tried_all or (meets_bound and not overdue_in(self.shop, self.plan))

    def dice(self) -> Dice:
        return new_dice(self.seed, next(self.streams))

    def offer(self, plan: Timetable) -> float:
        """Keep the plan if it is the best so far. Returns its score."""
        tnr, plan = with_best_slide(self.shop, plan)
        score = tnr - self.shop.forfeit * len(missing_required(self.shop, plan))
        if score > self.score + WORTHWHILE:
            self.score, self.plan = score, plan
        return score

    def results(self, futures: Sequence[Future[T]], budget: Budget) -> list[T]:
        """Wait for jobs of the pool, and report progress meanwhile."""
        finished = False
        while not finished:
            finished = not wait(futures, timeout=0.05).not_done
            self.timer.report(budget.done(), shown_tnr(self.shop, max(self.score, self.glimpsed)))
        return [future.result() for future in futures]

    def in_background(self, job: Callable[[Budget], None], share: Budget) -> Future[None]:
        """Counted work is waited for at once, since the workers may depend on how far it has come."""
        future = self.pool.submit(job, share)
        if not share.by_clock:
            self.results([future], share)
        return future

    def pack(self, budget: Budget) -> None:
        if suits_packing(self.shop):
            self._round(budget, PACKING_SHARE, lambda plan, dice, share, worker: pack(self.shop, plan, dice, share))

    def anneal(self, budget: Budget, fraction: float, heat: Heat) -> None:
        def glimpse(score: float) -> None:
            self.glimpsed = max(self.glimpsed, score)

        def improve(plan: Timetable, dice: Dice, share: Budget, worker: int) -> Timetable:
            # Rents help on a full line, and do a little harm on others. So only every second worker uses them.
            rents = self.rent_charges if worker % 2 == 0 else lambda: None
            return cool_any(self.shop, plan, heat, dice, share, glimpse, rents)

        self._round(budget, fraction, improve)

    def rent_charges(self) -> RentCharges | None:
        """None until the bound has rents that are about right."""
        return rent_charges(self.shop, rents) if self.bound and (rents := self.bound.rents) else None

    def _round(self, budget: Budget, fraction: float, improve: Improve) -> None:
        """Every worker improves the best plan so far, and then times its result by minimum cuts."""
        if self.is_proven() or budget.expired():
            return

        def work(dice: Dice, share: Budget, worker: int) -> Timetable:
            plan = improve(self.plan, dice, share.share(1 - timing_share(self.shop, share)), worker)
            return best_times(self.shop, plan, budget.expired if budget.by_clock else budget.halted)[1]

        shares = [(self.dice(), budget.share(fraction), worker) for worker in range(self.count)]
        budget.spend(shares[0][1].size)
        for plan in self.results([self.pool.submit(work, *share) for share in shares], budget):
            self.offer(plan)
