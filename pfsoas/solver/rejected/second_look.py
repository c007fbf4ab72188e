"""A second look at every rejected order: find the cheapest way to take it. `best` takes it if that pays."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from pfsoas.model.case import Case
from pfsoas.model.money import HALF_A_CENT
from pfsoas.model.rejection import Trade
from pfsoas.solver.ehts.shift_and_slide import with_best_slide
from pfsoas.solver.exact_timing import best_times
from pfsoas.solver.kernels.rng import new_dice
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.options import Options
from pfsoas.solver.proofs.no_plan import missing_required
from pfsoas.solver.rejected.queue_trades import inserter_for
from pfsoas.solver.rejected.trades import candidates, trade_between
from pfsoas.solver.run.budget import WORK_A_SECOND, WORKERS, Budget
from pfsoas.solver.run.monitor import Monitor, Timer
from pfsoas.solver.search.annealer import Heat
from pfsoas.solver.search.queue_annealer import cool_any

Trades = dict[int, Trade | None]

TIME_SHARE, LAST_PASSES_SHARE = 0.08, 0.02
PASS_WORK, PASS_SHARE = 12_000_000, 0.008
# A pass over thousands of orders takes longer than its counted work, since each needs some trials at least.
SECONDS_AN_ORDER, LARGEST_TIME_SHARE = 0.0007, 0.3
QUICK_PASS_SECONDS, PASSES_AFTER_THE_LIMIT, MOST_LONG_PASSES = 0.3, 2, 2
MOST_ORDERS_WITH_SLIDES = 200
HEAT = Heat(0.03, 0.0005, True)
MOST_SECONDS = 0.6
MOST_TIMED_OPERATIONS = 4_000  # in all plans together
ITERATION_WORK = 750  # times operations
# Work for one annealing, for each operation. With less, chance would change the result more than the order does.
LEAST_WORK, MOST_WORK = 3_000, 30_000


def time_share(rejected: int, seconds: float, least: float = TIME_SHARE) -> float:
    """The part of a run to keep for a second look at that many rejected orders."""
    return min(LARGEST_TIME_SHARE, max(least, rejected * SECONDS_AN_ORDER / seconds)) if rejected else 0.0


def weigh_rejected(case: Case, shop: Shop, plan: Timetable, timer: Timer | None = None) -> Trades:
    """The trade for each rejected order that is reached within the time limit. The plan is not changed."""
    return _pass(case, shop, plan, timer or Timer(Monitor(), None), -math.inf)[1]


def reconsider(case: Case, shop: Shop, plan: Timetable, options: Options, timer: Timer) -> tuple[Timetable, Trades]:
    """The plan with every order that is found to fit at a profit, and the trades for the rest."""
    timer.begin("refine", 1.0 - LAST_PASSES_SHARE)
    others = _plans_with_each(case, shop, plan, options, timer)
    timer.begin("refine", 1.0)
    tnr, plan = with_best_slide(shop, plan)
    for other_tnr, other in others.values():
        if other_tnr > tnr + HALF_A_CENT:
            tnr, plan = other_tnr, other
    a_pass = SECONDS_AN_ORDER / 2 * (len(case.orders) - len(plan.sequence))
    for passes in itertools.count():
        # A pass that takes an order needs another after it, and both may be twice as slow as usual.
        in_time = timer.seconds_left > 4 * a_pass and not timer.is_over()
        if timer.limit == math.inf and a_pass > QUICK_PASS_SECONDS:
            in_time &= passes < MOST_LONG_PASSES
        may_take = in_time or (passes < PASSES_AFTER_THE_LIMIT and a_pass < QUICK_PASS_SECONDS / 10)
        taken, trades = _pass(case, shop, plan, timer, -HALF_A_CENT if may_take else -math.inf)
        if taken is plan:
            break
        tnr, plan = with_best_slide(shop, taken)
        timer.report(0.9, tnr)
    for order in trades.keys() & others.keys():
        trades[order] = min(trades[order], trade_between(case, shop, plan, others[order][1], order), key=_dearness)
    return plan, trades


def _dearness(trade: Trade | None) -> tuple[float, float]:
    if trade is None:
        return math.inf, math.inf
    return (math.inf, trade.cost) if trade.price is None else (trade.price, 0)


def _pass(case: Case, shop: Shop, plan: Timetable, timer: Timer, take_below: float) -> tuple[Timetable, Trades]:
    """Try each rejected order once. If none is taken, `plan` itself is returned; only then are the trades valid."""
    orders = sorted(candidates(shop, plan).tolist(), key=lambda order: -shop.revenue[order])
    if not orders:
        return plan, {}
    work = min(PASS_WORK, PASS_SHARE * timer.limit * WORK_A_SECOND) / len(orders)
    if take_below == -math.inf:
        trades = _weigh_apart(case, shop, plan, orders, work, timer.is_overdue)
    else:
        inserter = inserter_for(case, shop, plan)
        trades = {order: inserter.weigh(order, work, take_below) for order in orders if not timer.is_overdue()}
        if any(trade and trade.cost < take_below for trade in trades.values()):
            return inserter.plan, trades
    if shop.slide_rate and plan.slide < shop.max_slide and len(case.orders) <= MOST_ORDERS_WITH_SLIDES:
        # An order may pay for a longer slide. So insert it as if sliding were free, and then charge the best slide.
        for order in trades:
            inserter = inserter_for(case, shop._replace(slide_rate=0.0), plan)
            if inserter.weigh(order, work, math.inf):
                trade = trade_between(case, shop, plan, inserter.plan, order)
                if trade and trade.cost < take_below:
                    return inserter.plan, trades
                trades[order] = min(trades[order], trade, key=_dearness)
    return plan, trades


def _weigh_apart(
    case: Case, shop: Shop, plan: Timetable, orders: list[int], work: float, is_overdue: Callable[[], bool]
) -> Trades:
    """Find the trades in parallel. They are independent, since no order is taken."""

    def weigh(share: list[int]) -> Trades:
        inserter = inserter_for(case, shop, plan)
        return {order: inserter.weigh(order, work) for order in share if not is_overdue()}

    with ThreadPoolExecutor(WORKERS) as pool:
        found = pool.map(weigh, (orders[first::WORKERS] for first in range(min(WORKERS, len(orders)))))
    return {order: trade for trades in found for order, trade in trades.items()}


def _plans_with_each(
    case: Case, shop: Shop, plan: Timetable, options: Options, timer: Timer
) -> dict[int, tuple[float, Timetable]]:
    """For each rejected order, the result of a short search with that order required. Skipped on a large case."""
    orders = candidates(shop, plan).tolist()
    in_all = min(MOST_SECONDS, (TIME_SHARE - LAST_PASSES_SHARE) * timer.limit) * WORK_A_SECOND
    if options.iterations is not None:
        in_all = min(in_all, ITERATION_WORK * options.iterations * shop.durations.size)
    work = min(MOST_WORK * shop.durations.size, in_all / max(1, len(orders)))
    if work < LEAST_WORK * shop.durations.size:
        return {}

    def search(order: int) -> tuple[float, Timetable] | None:
        if timer.is_over():
            return None
        inserter, required = inserter_for(case, shop, plan), shop.required.copy()
        inserter.weigh(order, work / 10, math.inf)
        required[order] = 1
        forced = shop._replace(required=required)
        budget = Budget(work, False, timer.is_over)
        found = cool_any(forced, inserter.plan, HEAT, new_dice(options.seed, order), budget, lambda score: None)
        return None if len(missing_required(forced, found)) else with_best_slide(shop, found)

    def retime(order: int) -> tuple[float, Timetable] | None:
        return None if timer.is_over() else best_times(shop, plans[order][1], timer.is_over)[:2]

    plans = _for_each(search, orders, timer, 0.0)
    closest = sorted(plans, key=lambda order: -plans[order][0])[: MOST_TIMED_OPERATIONS // shop.durations.size]
    return plans | _for_each(retime, closest, timer, 0.5)


def _for_each(
    work: Callable[[int], tuple[float, Timetable] | None], orders: list[int], timer: Timer, shown: float
) -> dict[int, tuple[float, Timetable]]:
    plans, pool = {}, ThreadPoolExecutor(WORKERS)
    try:
        for done, (order, found) in enumerate(zip(orders, pool.map(work, orders), strict=True), 1):
            timer.report(shown + done / len(orders) / 2)
            if found:
                plans[order] = found
    finally:
        pool.shutdown(cancel_futures=True)
    return plans
