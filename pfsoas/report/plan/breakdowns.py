"""Where a plan's money comes from and where it goes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pfsoas.language import Text, phrase
from pfsoas.model.case import Case
from pfsoas.model.clock import HOUR
from pfsoas.model.money import price
from pfsoas.model.plan import Plan
from pfsoas.model.power import draws_of, readings_of
from pfsoas.model.result import Phase, Result
from pfsoas.model.tariff import PriceCurve
from pfsoas.report.money_terms import SLIDE, TERMS
from pfsoas.report.plan.line_features import has_warm_ups

PRICE_BANDS = 4


class SequenceChanges(NamedTuple):
    """`added` and `dropped` hold orders' indices. `resequenced`: orders changed places on some machine."""

    added: list[int]
    dropped: list[int]
    resequenced: bool


class Share(NamedTuple):
    name: Text
    kwh: float
    cost: float


def gain(case: Case, before: Phase, after: Phase) -> dict[str, float]:
    """How much more `after` earns than `before`, by the name of each term. A part is positive where it helps.

    The plans are compared as if they had no slide. The slide's part is the penalties that it avoids, less its cost.
    """
    old, new = (price(case, replace(s.plan, slide=0)) if s.plan.slide else s.money for s in (before, after))
    parts = {term.name: term.sign * (term.amount(new) - term.amount(old)) for term in TERMS}
    return parts | {SLIDE: (after.money.tnr - new.tnr) - (before.money.tnr - old.tnr)}


def sequence_changes(before: Plan, after: Plan) -> SequenceChanges:
    """Compares the machines' queues, since with overtaking a mere wait can change an order's position."""
    old, new = before.sequence, after.sequence
    orders = 1 + max(old.max(initial=0), new.max(initial=0))
    # A number for each pair of machine and order, listed queue by queue.
    was, now = ((p.machines * orders + p.orders)[np.lexsort((p.starts, p.machines))] for p in (before, after))
    resequenced = not np.array_equal(was[np.isin(was, now)], now[np.isin(now, was)])
    return SequenceChanges(new[~np.isin(new, old)].tolist(), old[~np.isin(old, new)].tolist(), resequenced)


def by_machine(result: Result) -> list[Share]:
    money, machines, count = result.money, result.plan.machines, len(result.case.machines)
    kwh = np.bincount(machines, money.running_kwh + money.idle_kwh + money.warm_up_kwh, count)
    cost = np.bincount(machines, money.running_cost + money.idle_cost + money.warm_up_cost, count)
    return [Share(machine.name, float(kwh[i]), float(cost[i])) for i, machine in enumerate(result.case.machines)]


def running_and_idle(result: Result) -> list[Share]:
    money = result.money
    warm_up = Share(phrase("Warm-up"), float(money.warm_up_kwh.sum()), float(money.warm_up_cost.sum()))
    return [
        Share(phrase("Running"), float(money.running_kwh.sum()), float(money.running_cost.sum())),
        Share(phrase("Idle"), float(money.idle_kwh.sum()), float(money.idle_cost.sum())),
        *([warm_up] if has_warm_ups(result.case) else []),
    ]


def by_period(result: Result) -> list[Share]:
    """Cheapest first. A series has no periods, so its prices are put into bands of equal width.

    Spare solar power comes last. It is not bought, and costs what feeding it in would have earned.
    """
    case, curve = result.case, result.case.prices
    count = max(1, int(np.searchsorted(curve.edges, result.plan.makespan)))
    prices, names = curve.prices[:count], np.array(_period_names(curve, count), object)
    readings = readings_of(case, draws_of(case, result.plan))
    hours, held = np.diff(readings.edges) / HOUR, np.searchsorted(curve.edges[1:count], readings.edges[:-1], "right")
    kwh = np.bincount(held, readings.bought_kw * hours, count)
    shares = [
        Share(name, float(kwh[names == name].sum()), float((kwh * prices)[names == name].sum()))
        for name in dict.fromkeys(names[np.argsort(prices)].tolist())
    ]
    if case.meter.has_spare_solar:
        spare = float(((readings.line_kw - readings.bought_kw) * hours).sum())
        shares.append(Share(phrase("Spare solar power"), spare, spare * case.feed_in_per_kwh))
    return shares


class EnergySplit(NamedTuple):
    title: Text
    compared_in_money: Text  # the title in a comparison
    compared_in_kwh: Text
    shares: Callable[[Result], list[Share]]


SPLITS = (
    EnergySplit(phrase("Cost by machine"), phrase("Energy cost by machine"), phrase("Energy by machine"), by_machine),
    EnergySplit(
        phrase("Cost by tariff period"),
        phrase("Energy cost by tariff period"),
        phrase("Energy by tariff period"),
        by_period,
    ),
    EnergySplit(
        phrase("Cost of running and idle"),
        phrase("Energy cost of running and idle"),
        phrase("Energy of running and idle"),
        running_and_idle,
    ),
)


def _period_names(curve: PriceCurve, count: int) -> list[Text]:
    if curve.periods:
        return list(curve.periods[:count])
    prices = curve.prices[:count]
    if len(np.unique(prices)) <= PRICE_BANDS:
        return [phrase("{price} a kWh", price=f"{price:g}") for price in prices]
    limits = np.linspace(prices.min(), prices.max(), PRICE_BANDS + 1)
    bands = [phrase("{low} to {high} a kWh", low=f"{low:z.3f}", high=f"{high:z.3f}") for low, high in pairwise(limits)]
    return [bands[band] for band in np.digitize(prices, limits[1:-1])]
