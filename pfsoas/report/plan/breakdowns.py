"""Where a plan's money comes from and where it goes."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.money import price
from pfsoas.model.plan import Plan
from pfsoas.model.result import Phase, Result
from pfsoas.model.tariff import PriceCurve
from pfsoas.report.plan.power_profile import kwh_until

PRICE_BANDS = 4


class Gain(NamedTuple):
    """What a plan adds to another's net revenue. Each part is positive where it helped.

    `penalty` counts from the due times. `promise` is the penalty that a later promise avoids, less its cost.
    """

    energy: float
    penalty: float
    revenue: float
    promise: float


class OrderChanges(NamedTuple):
    """`added` and `dropped` hold orders' indices. `resequenced` is about the orders that both plans accept."""

    added: list[int]
    dropped: list[int]
    resequenced: bool


class Share(NamedTuple):
    name: str
    kwh: float
    cost: float


def gain(case: Case, before: Phase, after: Phase) -> Gain:
    old, new = (price(case, replace(s.plan, slide=0)) if s.plan.slide else s.money for s in (before, after))
    promise = (after.money.tnr - new.tnr) - (before.money.tnr - old.tnr)
    return Gain(old.tec - new.tec, old.penalty - new.penalty, new.revenue - old.revenue, promise)


def order_changes(before: Plan, after: Plan) -> OrderChanges:
    old, new = before.sequence, after.sequence
    stays, stayed = np.isin(old, new), np.isin(new, old)
    return OrderChanges(new[~stayed].tolist(), old[~stays].tolist(), not np.array_equal(old[stays], new[stayed]))


def by_machine(result: Result) -> list[Share]:
    money, machines, count = result.money, result.plan.machines, len(result.case.machines)
    kwh = np.bincount(machines, money.running_kwh + money.idle_kwh, count)
    cost = np.bincount(machines, money.running_cost + money.idle_cost, count)
    return [Share(machine.name, float(kwh[i]), float(cost[i])) for i, machine in enumerate(result.case.machines)]


def running_and_idle(result: Result) -> list[Share]:
    money = result.money
    return [
        Share("Running", float(money.running_kwh.sum()), float(money.running_cost.sum())),
        Share("Idle", float(money.idle_kwh.sum()), float(money.idle_cost.sum())),
    ]


def by_period(result: Result) -> list[Share]:
    """Cheapest first. A series has no periods, so its prices are put into bands of equal width."""
    curve = result.case.prices
    count = max(1, int(np.searchsorted(curve.edges, result.plan.makespan)))
    prices, names = curve.prices[:count], np.array(_period_names(curve, count))
    kwh = np.diff(kwh_until(result.case, result.plan, curve.edges[: count + 1]))
    return [
        Share(name, float(kwh[names == name].sum()), float((kwh * prices)[names == name].sum()))
        for name in dict.fromkeys(names[np.argsort(prices)].tolist())
    ]


SPLITS = {
    "Cost by machine": by_machine,
    "Cost by tariff period": by_period,
    "Cost of running and idle": running_and_idle,
}


def _period_names(curve: PriceCurve, count: int) -> list[str]:
    if curve.periods:
        return list(curve.periods[:count])
    prices = curve.prices[:count]
    if len(np.unique(prices)) <= PRICE_BANDS:
        return [f"{price:g} a kWh" for price in prices]
    limits = np.linspace(prices.min(), prices.max(), PRICE_BANDS + 1)
    return [f"{limits[band]:z.3f} to {limits[band + 1]:z.3f} a kWh" for band in np.digitize(prices, limits[1:-1])]
