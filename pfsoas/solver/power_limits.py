"""Proving that a power limit keeps an order off a stage, even on an empty line. No compiled code is needed."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from pfsoas.language import Message, phrase
from pfsoas.model.case import Case, Order
from pfsoas.model.clock import Floats, runs
from pfsoas.model.rejection import OverLimit
from pfsoas.model.rules import HALF_A_WATT


def over_limits(case: Case, orders: Sequence[int]) -> dict[int, OverLimit]:
    """Those of the orders for which, in some stage, every machine is sure to pass a limit."""
    if not len(orders) or all(row.limit_kw is None for row in case.demand):
        return {}
    meter = case.meter
    # Spare solar power is taken to be there whenever it helps most, so no interval has more room than this.
    spare = np.maximum(0, meter.solar_kw - meter.load_kw).reshape(len(meter.limits), -1).mean(axis=1)
    rooms = np.where(
        meter.own_demand > meter.limits + HALF_A_WATT, 0, meter.limits + HALF_A_WATT - meter.own_demand + spare
    )
    found = {order: _in_some_stage(case, case.orders[order], rooms) for order in orders}
    return {order: excess for order, excess in found.items() if excess}


def _in_some_stage(case: Case, order: Order, rooms: Floats) -> OverLimit | None:
    for stage in case.stages:
        found = [_on_machine(case, order, machine, rooms) for machine in stage.machines if order.durations[machine]]
        if found and all(found):
            return min(filter(None, found), key=lambda excess: excess.kw)
    return None


def _on_machine(case: Case, order: Order, index: int, rooms: Floats) -> OverLimit | None:
    machine, meter = case.machines[index], case.meter
    closes = (case.calendars[index].closes - case.calendars[index].opens).sum() < case.horizon
    is_running = order.begun is not None and order.begun.is_running and order.begun.machine == index
    deadline, release = case.horizon if order.is_committed else order.deadline, 0 if is_running else order.release
    pauses = closes and (machine.can_pause or is_running)
    needs = [(machine.running_kw * order.energy_factor, order.durations[index], release, pauses)]
    if machine.warmup and not case.starts_warm(index):
        needs.append((machine.warming_kw, machine.warmup, 0, False))
    for kw, seconds, earliest, pauses in needs:
        within = np.flatnonzero((meter.edges[1:] > earliest) & (meter.edges[:-1] < deadline))
        if not len(within) or kw <= rooms[within].min() or seconds > len(within) * meter.interval:
            continue
        shares = np.minimum(1, rooms[within] / kw)  # of each interval, for which the machine could run
        if (shares.sum() if pauses else _longest_run(shares)) * meter.interval < seconds:
            roomiest = within[np.argmax(np.where(shares < 1, shares, -1))]
            limit = float(meter.limits[roomiest])
            site_kw = (meter.load_kw - meter.solar_kw).reshape(len(meter.limits), -1)[roomiest].mean()
            return OverLimit(index, float(kw + site_kw), limit)
    return None


def _longest_run(shares: Floats) -> float:
    """In intervals. Work that does not pause needs all of each interval, except its first and its last."""
    padded = np.pad(shares, 1)
    firsts, ends = runs(padded >= 1)
    return float(
        max((padded[1:] + padded[:-1]).max(), (padded[firsts - 1] + ends - firsts + padded[ends]).max(initial=0))
    )


def over_limit_sentence(case: Case, order: int, excess: OverLimit) -> Message:
    return phrase(
        "With {order} on {machine} the site would draw {kw:,.1f} kW, and the limit is {limit:,.1f} kW.",
        order=case.orders[order].name,
        machine=case.machines[excess.machine].name,
        kw=excess.kw,
        limit=excess.limit_kw,
    )


def limit_in_the_way(case: Case, index: int) -> Message:
    """For an order that no search could fit, where nothing is proven."""
    order = case.orders[index]
    machine = max(
        (m for m, seconds in zip(case.machines, order.durations, strict=True) if seconds), key=lambda m: m.running_kw
    )
    return phrase(
        "The power limit may be the cause: {order} draws up to {kw:,.1f} kW, on {machine}, "
        "and the lowest limit is {limit:,.1f} kW.",
        order=order.name,
        kw=machine.running_kw * order.energy_factor,
        machine=machine.name,
        limit=min(row.limit_kw for row in case.demand if row.limit_kw is not None),
    )
