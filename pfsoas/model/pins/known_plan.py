"""Checks the plan that the shop floor knows against the case as it now stands."""

from __future__ import annotations

from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.pins.machine_time import Booking
from pfsoas.model.pins.pinned_line import PinnedLine
from pfsoas.model.plan import Plan
from pfsoas.model.rules import broken_rules


def known_plan_holds(case: Case) -> bool:
    """Whether the plan that the shop floor knows still keeps every rule."""
    known = {(at, row.machine): row.start for at, order in enumerate(case.orders) for row in order.planned}
    line = PinnedLine(case, {pin: start for pin, start in known.items() if start is not None}, shortcuts=False)
    bookings = [line.booking_for(pin) for pin in line.pins]
    if None in bookings:
        return False
    rows = sorted([*filter(None, bookings), *line.running.values()])
    try:
        rank = {order: place for place, order in enumerate(_sequence_of(case, rows))}
    except CycleError:
        return False
    rows.sort(key=lambda row: rank[row.order])
    orders, machines, starts, ends = np.array(rows, np.int64).reshape(-1, 4).T
    warm_ups = case.known_plan.warm_ups[orders, case.stage_of[machines]]
    return not any(broken_rules(case, Plan(orders, machines, starts, ends, 0, warm_ups)))


def _sequence_of(case: Case, rows: list[Booking]) -> list[int]:
    if case.allows_overtaking:
        return list(dict.fromkeys(row.order for row in sorted(rows, key=lambda row: row.start)))
    sorter: TopologicalSorter[int] = TopologicalSorter({row.order: () for row in rows})
    for before, after in pairwise(sorted(rows, key=lambda row: (row.machine, row.start))):
        if before.machine == after.machine:
            sorter.add(after.order, before.order)
    return list(sorter.static_order())
