"""The power that a plan draws over time."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.clock import HOUR, MINUTE, Floats, Ints
from pfsoas.model.plan import Plan

QUARTER_HOUR = 15 * MINUTE


class Profile(NamedTuple):
    """The mean draw is `kw[i]` from `edges[i]` to `edges[i + 1]`."""

    edges: Ints
    kw: Floats


def kwh_until(case: Case, plan: Plan, times: Ints) -> Floats:
    """All machines' energy from the plan's start until each of `times`."""
    factors = np.array([order.energy_factor for order in case.orders])[plan.orders]
    total = np.zeros(len(times))
    for index, (machine, calendar) in enumerate(zip(case.machines, case.calendars, strict=True)):
        if len(queue := plan.queue(index)):
            # Counted in open time, the draw is constant through each operation and each gap.
            turns = calendar.open_seconds(np.column_stack([plan.starts[queue], plan.ends[queue]]).ravel())
            kw = np.column_stack([machine.running_kw * factors[queue], np.full(len(queue), machine.idle_kw)]).ravel()
            used = np.append(0, np.cumsum(kw[:-1] * np.diff(turns))) / HOUR
            total += np.interp(calendar.open_seconds(times), turns, used)
    return total


def quarter_hours(case: Case, plan: Plan) -> Profile:
    """Means over the clock's quarter hours, as a meter takes them."""
    first = -(case.clock.local(0).minute * MINUTE % QUARTER_HOUR)
    edges = np.arange(first, max(1, plan.makespan) + QUARTER_HOUR, QUARTER_HOUR)
    return Profile(edges, np.diff(kwh_until(case, plan, edges)) * HOUR / QUARTER_HOUR)


def peak_kw(case: Case, plan: Plan) -> float:
    """Rounded to a tenth of a kW, so that floating-point noise is not reported as a higher peak."""
    return round(float(quarter_hours(case, plan).kw.max()), 1)
