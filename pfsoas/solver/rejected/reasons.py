"""Which of the three reasons holds for each rejected order, with its figures."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.clock import DAY
from pfsoas.model.money import HALF_A_CENT
from pfsoas.model.rejection import CANNOT_FIT, DISPLACED, UNPROFITABLE, Rejection
from pfsoas.model.tariff import FREE
from pfsoas.solver.ehts.sequence_search import values_alone
from pfsoas.solver.exact_timing import grid_of
from pfsoas.solver.kernels.place_order import MISSED, timed
from pfsoas.solver.kernels.shop import Shop, build_shop
from pfsoas.solver.kernels.single_order import cheapest_completions
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.rejected.second_look import Trades
from pfsoas.solver.rejected.trades import loss_rate, lowest_price

LOOK_AHEAD = (14 * DAY, 90 * DAY)
STARTS_IN_ALL, FEWEST_STARTS, MOST_STARTS = 20_000_000, 200, 200_000


def rejections(case: Case, shop: Shop, plan: Timetable, trades: Trades) -> tuple[Rejection, ...]:
    """The reason for each rejected order, in the order of the input."""
    rejected, values = np.setdiff1d(np.arange(len(case.orders)), plan.sequence), values_alone(shop)
    hopeless = rejected[values[rejected] == MISSED].tolist()
    doubtful = rejected[(values[rejected] != MISSED) & (values[rejected] <= HALF_A_CENT)].tolist()
    found = {
        order: Rejection(order, DISPLACED, trade=trades.get(order), was_tried=order in trades)
        for order in rejected.tolist()
    }
    for order, completion in zip(hopeless, earliest_completions(case, hopeless), strict=True):
        found[order] = Rejection(order, CANNOT_FIT, completion)
    starts = int(np.clip(STARTS_IN_ALL / max(1, len(doubtful) * len(case.machines)), FEWEST_STARTS, MOST_STARTS))
    grid = grid_of(shop)
    for order in doubtful:
        value, break_even = _at_its_best(case, shop, order, grid, starts)
        if value <= HALF_A_CENT:
            found[order] = replace(found[order], reason=UNPROFITABLE, loss_alone=max(0, -value), break_even=break_even)
    return tuple(found.values())


def earliest_completions(case: Case, orders: Sequence[int]) -> list[int | None]:
    """When each order could be complete on an empty line; None if never, or months after the last deadline."""
    found: dict[int, int] = {}
    for ahead in LOOK_AHEAD:
        if not (rest := [order for order in orders if order not in found]):
            break
        far = max(case.horizon, *(case.orders[order].release for order in rest)) + ahead
        patient = tuple(replace(case.orders[order], deadline=far) for order in rest)
        shop = build_shop(replace(case, orders=patient, tariff=FREE))
        for index, order in enumerate(rest):
            tnr, alone = timed(shop, np.array([index]))
            if tnr != MISSED:
                found[order] = alone.makespan
    return [found.get(order) for order in orders]


def _at_its_best(case: Case, shop: Shop, order: int, grid: int, most_starts: int) -> tuple[float, float | None]:
    """What an order earns alone with the best waits and slide, and the lowest price at which that is a gain."""
    steps = int(shop.deadline[order] - shop.release[order]) // grid + 1
    starts = min(steps, most_starts)
    ends, costs = np.zeros((2, starts), np.int64), np.zeros((2, starts))
    count = cheapest_completions(shop, order, grid * -(-steps // starts), ends, costs)
    late = np.maximum(0, ends[0, :count] - shop.due[order])
    slides = np.array([np.zeros_like(late), np.minimum(late, shop.max_slide)])
    values = shop.revenue[order] - shop.penalty_rate[order] * (late - slides) - shop.slide_rate * slides
    values -= costs[0, :count]
    kept = 1 - loss_rate(case.orders[order]) * (late - slides)
    losses, kept = -values[kept > 1e-9], kept[kept > 1e-9]
    if not len(kept):
        return float(values.max()), None
    best = np.argmin((losses + HALF_A_CENT) / kept)
    return float(values.max()), lowest_price(shop.revenue[order], losses[best], kept[best])
