"""An upper bound on the TNR of every plan without overdue time. It holds at any moment, and falls with work."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.clock import Ints
from pfsoas.solver.kernels.shop import Shop, grid_of
from pfsoas.solver.proofs.bound.orders_alone import sum_of_orders_alone
from pfsoas.solver.proofs.bound.rents import FLAT, Rents
from pfsoas.solver.run.budget import Budget

MOST_SLOTS = 2_000_000
FEWEST_STEPS, MOST_STEPS = 10, 4_000
GUIDING_STEPS, GUIDING_FROM = 100, 0.25  # A search may use the rents after so many steps, and this share of them.
SMALL_EXCESS = 0.003  # With no more than this, further steps are not worth their time.
EXCESS_OF_ONE_STEP, EXCESS_OF_ROUNDING = 3.0, 0.2
# A step prices a sample of the orders: so many that about this number could be at work at any one time.
SAMPLED_AT_ONCE = 12
# Work, in the units of a budget: for a step, each operation and start that it prices, and each slot whose rent it sets.
STEP_WORK, OPERATION_WORK, START_WORK, SLOT_WORK = 10_000, 25, 0.3, 2.5
PASS_SHARE = 0.3  # the most that one pass over all orders may take
PROOF_EVERY = 25  # passes' worth of samples, so that a run that is stopped has a bound too
# A step changes the rents by about this share of a typical one, or less if the bound is near the known TNR.
FIRST_STEP, WARM_STEP, LAST_STEP_TIMES_STEPS, BOLDNESS = 0.1, 0.02, 0.4, 3.0


class UpperBound:
    def __init__(self, case: Case, shop: Shop, known_tnr: float) -> None:
        """The steps aim at `known_tnr`, and end once the bound is down to it."""
        self.case, self.shop, self.known_tnr = case, shop, known_tnr
        self.value = sum_of_orders_alone(case, shop)
        self.rents: Rents | None = None  # once they are good enough to guide a search; steps may still change them
        self._excess = math.inf
        self.grid, self.rng = grid_of(shop), np.random.default_rng(0)
        deadlines = np.minimum(shop.deadline, shop.order_states["overdue_from"])
        rooms = np.maximum(0, deadlines - shop.release - shop.shortest.sum(axis=1))
        opens = [calendar.open_seconds(np.array([shop.horizon]))[0] / shop.horizon for calendar in case.calendars]
        self.start_seconds = float(rooms @ (shop.durations > 0) @ opens)  # in which the operations could start
        self.mean_room = max(1.0, float(rooms.mean()))
        self.samples = max(1, round(rooms.sum() / shop.horizon / SAMPLED_AT_ONCE))  # so many make up all orders
        self.buckets = [size for size in range(self.grid, shop.tick + 1) if shop.tick % size == 0]
        self.buckets = [size for size in self.buckets if len(shop.running_kw) * shop.horizon <= MOST_SLOTS * size]

    def lower(self, budget: Budget) -> None:
        """Improve the rents, in the buckets that promise the lowest bound. A later call goes on from them."""
        work = budget.work
        sizes = [size for size in self.buckets if self._pass_work(size) <= PASS_SHARE * work]
        if not sizes:
            return
        bucket = min(sizes, key=lambda size: self._likely_excess(size, work))
        steps = min(MOST_STEPS, work / self._step_work(bucket))
        if steps < FEWEST_STEPS:
            return
        excess, earlier = self._likely_excess(bucket, work), self.rents
        if earlier and self._excess < max(SMALL_EXCESS, excess / 2):
            return
        rents, self._excess = Rents(self.case, self.shop, bucket), excess
        if earlier:
            rents.go_on_from(earlier)
        finer = next(size for size in sizes if bucket % size == 0)
        closing = (self._pass_work(bucket) * (self.samples > 1) + self._pass_work(finer) * (finer < bucket)) / work
        self._descend(rents, WARM_STEP if earlier else FIRST_STEP, int(steps), budget.share(1 - closing))
        if finer < bucket and self.value > self.known_tnr and not budget.halted():
            self.value = min(self.value, rents.bound_in_finer_buckets(finer, budget.halted))

    def _step_work(self, bucket: int) -> float:
        slots = len(self.shop.running_kw) * self.shop.horizon / bucket
        return STEP_WORK + self._pass_work(bucket) / self.samples + SLOT_WORK * slots

    def _likely_excess(self, bucket: int, work: float) -> float:
        """Roughly by what share the bound stays too high: from too few steps, and from ending operations too soon."""
        rounding = self.shop.shortest.shape[1] * bucket / self.mean_room * (bucket != self.grid)
        return EXCESS_OF_ONE_STEP / min(MOST_STEPS, work / self._step_work(bucket)) + EXCESS_OF_ROUNDING * rounding

    def _pass_work(self, bucket: int) -> float:
        starts = self.start_seconds / bucket * (1 if bucket == self.grid else 1.3)
        return START_WORK * starts + OPERATION_WORK * np.count_nonzero(self.shop.durations)

    def _descend(self, rents: Rents, first: float, steps: int, budget: Budget) -> None:
        """Subgradient steps that shrink as the work goes on. By the clock, a quick computer takes more of them."""
        last, everything = min(first, LAST_STEP_TIMES_STEPS / steps), np.arange(len(self.shop.due))
        most = MOST_STEPS if budget.by_clock else steps
        for step, orders in enumerate(self._samples()):
            done = max(step / most, budget.done())
            if done >= 1 or self.value <= self.known_tnr:
                break
            if (step + 1) % (PROOF_EVERY * self.samples) == 0:
                orders = everything
            if step >= GUIDING_STEPS and done >= GUIDING_FROM:
                self.rents = rents
            value = rents.value(orders, budget.halted)
            self.value = min(self.value, value) if len(orders) == len(everything) else self.value
            if (slope := rents.aim()) <= FLAT or not math.isfinite(value):
                break
            size = first * (last / first) ** done
            towards_known = BOLDNESS * size / first * (self.value - self.known_tnr) / slope
            rents.move(min(size * rents.typical * math.sqrt(rents.slot_count / slope), towards_known))
        self.rents = rents
        if self.samples > 1 and not budget.halted():
            self.value = min(self.value, rents.value(everything, budget.halted))

    def _samples(self) -> Iterator[Ints]:
        """Orders with nearby deadlines go into different samples, so that each sample covers the whole plan evenly."""
        by_deadline = np.argsort(self.shop.deadline, kind="stable")
        if self.samples == 1:
            yield from itertools.repeat(by_deadline)
        groups = np.arange(len(by_deadline)) // self.samples
        while True:
            shuffled = by_deadline[np.argsort(groups + self.rng.random(len(groups)))]
            yield from (np.sort(shuffled[first :: self.samples]) for first in range(self.samples))
