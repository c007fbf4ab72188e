"""Phase 4: search acceptance, sequence, waits and slide together, on all cores, and compute an upper bound.

The search runs in rounds. Early rounds start hot, and so almost from scratch. Later ones start cooler, and the last
only fine-tunes. A plan that is too long for several rounds is left to `long_plan.py`.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from pfsoas.model.case import Case
from pfsoas.solver.exact_timing import best_times
from pfsoas.solver.kernels.shop import Shop, uses_queues
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.options import Options
from pfsoas.solver.overdue import overdue_in
from pfsoas.solver.proofs import exhaustive
from pfsoas.solver.proofs.bound.by_peak import bound_by_peak
from pfsoas.solver.proofs.bound.by_sequence import bound_by_sequence
from pfsoas.solver.proofs.bound.upper_bound import UpperBound
from pfsoas.solver.rejected.likely_prices import missing_revenues
from pfsoas.solver.run.budget import Budget
from pfsoas.solver.run.monitor import Timer
from pfsoas.solver.run.solver_parts import LONG_PLAN, has_few_sequences
from pfsoas.solver.search import long_plan
from pfsoas.solver.search.annealer import Heat
from pfsoas.solver.search.workers import Workers, searching

HOT, WARM, COLD = Heat(0.1, 0.002, False), Heat(0.02, 0.0007, True), Heat(0.0015, 0.00003, True)
HOT_SHARE, COLD_SHARE = 0.55, 0.08
ROUND_WORK = 8_000  # times orders squared times machines
MOST_ROUNDS = 60
BOUND_SHARE, PROOF_SHARE = 0.4, 0.7


class Refined(NamedTuple):
    plan: Timetable
    upper_bound: float | None  # None if the plan is proven best. It holds only for plans with no overdue time.
    shortfalls: dict[int, float]  # in a long plan, by how much each rejected order's price is probably too low


def refine(
    case: Case, shop: Shop, plans: Sequence[Timetable], known: Sequence[Timetable], options: Options, timer: Timer
) -> Refined:
    """The plan is never worse than the best of those given. The first of `plans` has all required orders.

    `known` plans come from another version of the case, so they are timed anew before they compete.
    """
    with searching(shop, plans[0], options, timer) as (workers, budget):
        for plan in (*plans[1:], *(best_times(shop, plan, budget.share(0.1).expired)[1] for plan in known)):
            workers.offer(plan)
        known_tnr = workers.score + shop.overdue_rate * overdue_in(shop, workers.plan)
        workers.bound = bound = UpperBound(case, shop, known_tnr)
        if _rounds(shop, budget) < 2 and long_plan.suits(shop, workers.plan):
            long_plan.improve(workers, bound, budget)
        else:
            _improve_in_rounds(case, workers, bound, budget)
    shortfalls = {}
    if bound.rents and len(workers.plan.sequence) >= LONG_PLAN:
        shortfalls = missing_revenues(shop, workers.plan, bound.rents.relaxation.orders["gain"])
    return Refined(workers.plan, None if workers.is_proven() else bound.value, shortfalls)


def search_until(workers: Workers, is_enough: Callable[[], bool], budget: Budget) -> None:
    if not is_enough():
        workers.pack(budget)
    for fraction in (0.01, 0.03, 0.1, 0.3, 1.0):
        if not is_enough():
            workers.anneal(budget, fraction, HOT)


def _improve_in_rounds(case: Case, workers: Workers, bound: UpperBound, budget: Budget) -> None:
    def lower_the_bound(share: Budget) -> None:
        bound.lower(share)
        if case.demand:
            bound.value = bound_by_peak(case, workers.shop, bound.known_tnr, bound.value, budget.share(BOUND_SHARE))
        if has_few_sequences(case) and not workers.is_proven():
            # The better the best plan so far, the more sequences can be passed over.
            by_sequence = bound_by_sequence(case, workers.shop, workers.score, budget.share(BOUND_SHARE))
            bound.value = min(bound.value, by_sequence)

    bounding = workers.in_background(lower_the_bound, budget.share(BOUND_SHARE))
    workers.pack(budget)
    if len(case.orders) <= exhaustive.MOST_ORDERS and not uses_queues(workers.shop):
        workers.anneal(budget, 0.01, HOT)
        _try_all(case, workers, budget)
    schedule = _schedule(workers.shop, budget)
    for index, (heat, share) in enumerate(schedule):
        workers.anneal(budget, share / sum(share for _, share in schedule[index:]), heat)
    workers.halt.set()
    bounding.result()


def _try_all(case: Case, workers: Workers, budget: Budget) -> None:
    if not workers.is_proven():
        share = budget.share(PROOF_SHARE)
        if not share.by_clock:
            share.size += 50 * exhaustive.WORK_A_SEQUENCE
        job = workers.pool.submit(exhaustive.try_all, case, workers.shop, workers.plan, workers.score, share)
        ((plan, workers.tried_all),) = workers.results([job], budget)
        workers.offer(plan)


def _rounds(shop: Shop, budget: Budget) -> float:
    return min(MOST_ROUNDS, budget.share(1).work / (ROUND_WORK * len(shop.revenue) * shop.durations.size + 3e6))


def _schedule(shop: Shop, budget: Budget) -> list[tuple[Heat, float]]:
    """The rounds and their shares: several short ones for a small case, one long one for a large case."""
    if (rounds := _rounds(shop, budget)) < 2:
        # Start cooler if time is short: a hot start with too little time to cool ends worse than it began.
        first = HOT.first * min(1.0, budget.share(1).work / shop.durations.size / 5_000)
        return [(Heat(max(first, 2 * WARM.last), WARM.last, False), 1 - COLD_SHARE), (COLD, COLD_SHARE)]
    hot, warm = round(HOT_SHARE * rounds), round(2 * (1 - HOT_SHARE) * rounds)
    return [(HOT, HOT_SHARE / hot)] * hot + [(WARM, (1 - HOT_SHARE) / warm)] * warm + [(COLD, COLD_SHARE)]
