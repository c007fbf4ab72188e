"""Which of the three reasons holds for each rejected order, with its figures."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.clock import DAY
from pfsoas.model.money import HALF_A_CENT
from pfsoas.model.rejection import CANNOT_FIT, DISPLACED, UNPROFITABLE, Rejection
from pfsoas.model.tariff import Series
from pfsoas.solver.empty_line import plans_alone, values_alone, values_in_full
from pfsoas.solver.kernels.fronts import MISSED
from pfsoas.solver.kernels.shop import Shop, build_shop, grid_of
from pfsoas.solver.kernels.single_order import cheapest_completions, new_completions
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.power_limits import over_limits
from pfsoas.solver.rejected.second_look import Trades
from pfsoas.solver.rejected.trades import loss_rate, lowest_price

LOOK_AHEAD = (14 * DAY, 90 * DAY)
WORTH_SAYING = 0.95  # A likely price is given only if it is below this share of the trade's.
STARTS_IN_ALL, FEWEST_STARTS, MOST_STARTS = 20_000_000, 200, 200_000


def rejections(
    case: Case, shop: Shop, plan: Timetable, trades: Trades, shortfalls: Mapping[int, float]
) -> tuple[Rejection, ...]:
    """The reason for each rejected order, in the order of the input."""
    rejected, values = np.setdiff1d(np.arange(len(case.orders)), plan.sequence), values_alone(shop)
    hopeless = rejected[values[rejected] == MISSED].tolist()
    whole = values_in_full(shop) if shop.needs_queues else values
    # Under a limit an order cannot fit if neither placing it alone nor any trade has found a way.
    untraded = (order for order in rejected.tolist() if order not in hopeless and not trades.get(order))
    stuck = [order for order in untraded if whole[order] == MISSED]
    hopeless, blocked = [*hopeless, *stuck], over_limits(case, stuck)
    doubtful = np.setdiff1d(rejected[(whole[rejected] <= HALF_A_CENT)], hopeless).tolist()
    found = {
        order: Rejection(order, DISPLACED, trade=trades.get(order), was_tried=order in trades)
        for order in rejected.tolist()
    }
    for order in shortfalls.keys() & found.keys():
        likely, trade = float(math.ceil(case.orders[order].revenue + shortfalls[order])), trades.get(order)
        if order not in trades or (trade and (trade.price is None or likely < WORTH_SAYING * trade.price)):
            found[order] = replace(found[order], likely_price=likely)
    for order, completion in zip(hopeless, earliest_completions(case, hopeless), strict=True):
        found[order] = Rejection(order, CANNOT_FIT, completion, over_limit=blocked.get(order))
    starts = int(np.clip(STARTS_IN_ALL / max(1, len(doubtful) * len(case.machines)), FEWEST_STARTS, MOST_STARTS))
    shop = _at_least_cost(case, shop) if doubtful else shop
    grid = grid_of(shop)
    for order in doubtful:
        value, break_even = _at_its_best(case, shop, order, grid, starts)
        if value <= HALF_A_CENT:
            found[order] = replace(found[order], reason=UNPROFITABLE, loss_alone=max(0, -value), break_even=break_even)
    return tuple(found.values())


def earliest_completions(case: Case, orders: Sequence[int]) -> list[int | None]:
    """When each order could be complete on an empty line; None if never, or months after the last deadline."""
    found: dict[int, int] = {}
    machines = tuple(replace(each, family="", warm=case.starts_warm(at)) for at, each in enumerate(case.machines))
    for ahead in LOOK_AHEAD:
        if not (rest := [order for order in orders if order not in found]):
            break
        far = max(case.horizon, *(case.orders[order].release for order in rest)) + ahead
        patient = tuple(replace(case.orders[order], deadline=far) for order in rest)
        shop = build_shop(replace(case.without_prices(), orders=patient, machines=machines))
        for index, order in enumerate(rest):
            if completions := [alone.makespan for _tnr, alone in plans_alone(shop, index, len(rest))]:
                found[order] = min(completions)
    return [found.get(order) for order in orders]


def _at_least_cost(case: Case, shop: Shop) -> Shop:
    """The shop with the lowest price that the line can pay at each time: spare solar power may cost less."""
    if not shop.site.has_spare_solar:
        return shop
    times = np.union1d(case.prices.edges, np.maximum(0, case.meter.net_kw.edges))[:-1]
    prices = case.prices.at(times)
    prices = np.where(case.meter.net_kw.at(times) < 0, np.minimum(prices, case.feed_in_per_kwh), prices)
    tariff = Series((*times.tolist(), int(case.meter.edges[-1]) + DAY), (*prices.tolist(), 0.0))
    return build_shop(replace(case, tariff=tariff))


def _at_its_best(case: Case, shop: Shop, order: int, grid: int, most_starts: int) -> tuple[float, float | None]:
    """What an order earns alone with the best waits and slide, and the lowest price at which that is a gain.

    Warm-ups and the demand charge are left out, since other orders may pay for those anyway.
    """
    steps = int(shop.deadline[order] - shop.release[order]) // grid + 1
    starts = min(steps, most_starts)
    found = new_completions(shop, starts)
    machines = case.stages[cheapest_completions(shop, order, grid * -(-steps // starts), found)].machines
    ends, costs = (np.concatenate([each[m, : found.tried[m]] for m in machines]) for each in (found.ends, found.costs))
    ends, costs = ends[np.isfinite(costs)], costs[np.isfinite(costs)]
    if not len(ends):  # Its waits allow none of the starts that were tried, so no loss is proven.
        return math.inf, None
    late = np.maximum(0, ends - shop.due[order])
    slides = np.array([np.zeros_like(late), np.minimum(late, shop.max_slide)])
    values = shop.revenue[order] - shop.penalty_rate[order] * (late - slides) - shop.slide_rate * slides
    values -= costs
    kept = 1 - loss_rate(case.orders[order]) * (late - slides)
    losses, kept = -values[kept > 1e-9], kept[kept > 1e-9]
    if not len(kept):
        return float(values.max()), None
    best = np.argmin((losses + HALF_A_CENT) / kept)
    return float(values.max()), lowest_price(case.orders[order].revenue, losses[best], kept[best])
