"""Cutting a long plan into windows of time that can be annealed side by side, and joining them again.

Each rejected order is offered to one window. The slide stays as it is.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from pfsoas.model.clock import Ints
from pfsoas.solver.kernels.fronts import Fronts, new_fronts
from pfsoas.solver.kernels.place_order import lay_out, plan_in_rows
from pfsoas.solver.kernels.rng import Dice
from pfsoas.solver.kernels.running_tables import FOREVER, free_operations
from pfsoas.solver.kernels.sequence.trial_plan import new_chain
from pfsoas.solver.kernels.shop import Shop, uses_queues, with_orders
from pfsoas.solver.kernels.timetable import SKIPPED, Timetable
from pfsoas.solver.placing import without_late_orders
from pfsoas.solver.run.budget import Budget
from pfsoas.solver.run.solver_parts import LONG_PLAN
from pfsoas.solver.search.annealer import Heat, cool_chain, filled, unreported, without_misses
from pfsoas.solver.search.queue_annealer import cool_queues

FEWEST_ORDERS, MOST_ORDERS = LONG_PLAN // 2, 300  # accepted ones in a window
HOPES = 0.3  # In a long plan it pays to give up on a trial sooner.
JITTER = 0.3  # Each cut moves at random by up to this share of a window, so that no order is always at an edge.


def window_count(shop: Shop, plan: Timetable, workers: int) -> int:
    """1 if the plan cannot be cut. A meter ties all times together, and skipped stages hide the common sequence."""
    if shop.site.is_metered or (shop.needs_queues and shop.keeps_sequence and not shop.shortest.all()):
        return 1
    orders = len(plan.sequence)
    return max(1, min(orders // FEWEST_ORDERS, workers * -(-orders // (workers * MOST_ORDERS))))


def cut(shop: Shop, plan: Timetable, count: int, dice: Dice) -> Iterator[Window]:
    rng = np.random.default_rng(dice)
    shop = shop._replace(max_slide=plan.slide if shop.slide_rate else shop.max_slide, slide_rate=0.0)
    plan = plan.by_first_start() if uses_queues(shop) else plan
    cuts = ((np.arange(1, count) + rng.uniform(-JITTER, JITTER, count - 1)) * len(plan.sequence) / count).astype(int)
    times = np.maximum.accumulate(plan.completions)[cuts - 1]
    rejected = np.setdiff1d(np.arange(len(shop.due)), plan.sequence)
    soonest = shop.release + shop.shortest.sum(axis=1)
    latest = np.maximum(soonest, np.minimum(shop.deadline, shop.due + shop.max_slide))
    homes = np.searchsorted(times, rng.uniform(soonest[rejected], latest[rejected]))
    offers = [rejected[homes == window] for window in range(count)]
    if uses_queues(shop):
        edges = [0, *times.tolist(), shop.horizon]
        return (QueueWindow(shop, plan, *each) for each in zip(offers, edges, edges[1:], strict=False))
    fronts, edges = new_fronts(shop, len(plan.sequence) + 1), [0, *cuts.tolist(), len(plan.sequence)]
    lay_out(shop, fronts, plan.sequence, np.maximum(0, plan.starts), 0)
    return (ListWindow(shop, plan, fronts, *each) for each in zip(offers, edges, edges[1:], strict=False))


def joined(shop: Shop, plan: Timetable, parts: Sequence[Timetable]) -> Timetable:
    """The plan that the windows give together. Two may have changed next to each other, so it is made to fit again."""
    sequence, starts, ends = map(np.concatenate, zip(*((p.sequence, p.starts, p.ends) for p in parts), strict=True))
    if not uses_queues(shop):
        return without_misses(shop, sequence, starts, plan.slide)
    whole = Timetable(sequence, starts, ends, plan.slide).by_first_start()
    return without_late_orders(shop, whole, whole.starts)


@dataclass
class ListWindow:
    """Positions of the sequence from `first` to before `end`. They must not delay the orders behind them."""

    shop: Shop
    plan: Timetable
    fronts: Fronts  # of the whole plan
    offers: Ints
    first: int
    end: int

    def cooled(self, heat: Heat, dice: Dice, budget: Budget) -> Timetable:
        plan, own = self.plan, slice(self.first, self.end)
        orders = np.append(plan.sequence[own], self.offers)
        chain = new_chain(shop := with_orders(self.shop, orders), dice)
        for rows, whole in zip(chain.fronts, self.fronts, strict=True):
            rows[0] = whole[self.first]
        if len(later := plan.starts[self.end :]):
            nexts = (later != SKIPPED).argmax(axis=0)
            starts = later[nexts, np.arange(len(nexts))]
            chain.next_starts[:] = np.where(starts == SKIPPED, FOREVER, starts)
            chain.next_families[:], chain.state["has_next"] = self.shop.family[plan.sequence[self.end + nexts]], 1
        filled(shop, chain, np.arange(self.end - self.first), plan.starts[own], 0)
        cool_chain(shop, chain, heat, budget, unreported, HOPES)
        sequence = chain.orders[: chain.state[0]["count"]]
        found = plan_in_rows(shop, chain.fronts, sequence, chain.row[sequence])
        return replace(found, sequence=orders[sequence])


@dataclass
class QueueWindow:
    """The orders that lie wholly between two times. Those that reach in, or are next on a machine, are pinned."""

    shop: Shop
    plan: Timetable
    offers: Ints
    begins: int
    ends: int

    def cooled(self, heat: Heat, dice: Dice, budget: Budget) -> Timetable:
        """The orders that the window may change, and those that begin in it and end after it."""
        plan, is_used = self.plan, self.plan.starts != SKIPPED
        firsts = np.where(is_used, plan.starts, FOREVER).min(axis=1)
        begins_here = (firsts >= self.begins) & (firsts < self.ends)
        is_near = (firsts < self.ends) & (plan.completions > self.begins)
        is_near[np.where(plan.ends <= self.begins, plan.ends, SKIPPED).argmax(axis=0)] |= self.begins > 0
        is_near[np.where(plan.starts >= self.ends, plan.starts, FOREVER).argmin(axis=0)] |= self.ends < plan.makespan
        near, is_free = plan.with_rows(is_near), (begins_here & (plan.completions <= self.ends))[is_near]
        orders = np.append(near.sequence, self.offers)
        near = replace(near, sequence=np.arange(len(near.sequence)))
        shop = self._confined(with_orders(self.shop, orders), near.with_rows(~is_free))
        found = cool_queues(shop, near, heat, dice, budget, unreported, goes_on=True)
        is_ours = np.append(begins_here[is_near], np.ones(len(self.offers), bool))
        return replace(found, sequence=orders[found.sequence]).with_rows(is_ours[found.sequence])

    def _confined(self, shop: Shop, pinned: Timetable) -> Shop:
        states = shop.operation_states if shop.is_running else free_operations(shop.release, len(shop.running_kw))
        is_free, is_used = ~np.isin(np.arange(len(states)), pinned.sequence), pinned.starts != SKIPPED
        states["ready"] = np.maximum(states["ready"], self.begins * is_free[:, None])
        states["fixed_start"][pinned.sequence], states["fixed_end"][pinned.sequence] = pinned.starts, pinned.ends
        shop.durations[pinned.sequence] *= is_used
        return shop._replace(
            release=np.maximum(shop.release, self.begins * is_free),
            deadline=np.where(is_free, np.minimum(shop.deadline, self.ends), shop.deadline),
            required=shop.required | ~is_free,
            operation_states=states,
            is_running=True,
        )


Window = ListWindow | QueueWindow
