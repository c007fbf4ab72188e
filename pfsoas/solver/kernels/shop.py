"""A case as arrays for the kernels, with n orders, m machines and s stages.

Time is cut into equal ticks, inside which no price changes and no machine opens or closes. The cost of drawing
1 kW in all open time until t, here called the meter, is then a straight line in each tick, and is read with no search.
Machines with the same hours share one of c calendars.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pfsoas.model.calendar import Calendar
from pfsoas.model.case import Case
from pfsoas.model.clock import HOUR, Floats, Ints

# (t * tick_reciprocal) >> RECIPROCAL_BITS is t // tick for any t within the horizon, and quicker.
RECIPROCAL_BITS = 40
FOREVER = 2**60


class Shop(NamedTuple):
    durations: Ints  # (n, m)
    shortest: Ints  # (n, s) on the quickest machine of each stage; 0 skips the stage
    release: Ints  # (n,)
    due: Ints  # (n,)
    deadline: Ints  # (n,) never past the horizon
    revenue: Floats  # (n,)
    penalty_rate: Floats  # (n,) a second
    energy_factor: Floats  # (n,)
    required: Ints  # (n,) 0 or 1
    family: Ints  # (n,) from 1; families that appear in no changeover all get 1
    running_kw: Floats  # (m,)
    idle_kw: Floats  # (m,)
    can_pause: Ints  # (m,) 0 or 1
    calendar: Ints  # (m,)
    stage_of: Ints  # (m,)
    stage_first: Ints  # (s + 1,) each stage's first machine
    min_wait: Ints  # (m,)
    max_wait: Ints  # (m,) FOREVER if there is no limit
    changeovers: NDArray[np.int32]  # (m, families, families) seconds; family 0 needs none
    changeover_grid: int  # divides every changeover
    meter_lines: Floats  # (c, ticks + 1, 2) intercept and slope
    stretches: Ints  # (any, 2) open stretches, calendar by calendar; each calendar's last starts at the horizon
    stretch_at: NDArray[np.int32]  # (c, ticks + 1) the stretch that a tick lies in, or the next
    edges: Ints  # rising times at which a price changes, or a machine opens or closes
    horizon: int
    tick: int
    tick_reciprocal: int
    priced: bool  # whether electricity costs anything at all
    price_spread: float  # between the dearest and the cheapest second of 1 kW, closed time included
    top_price: float  # of a second of 1 kW, whatever its sign
    has_closures: bool
    has_changeovers: bool
    has_max_waits: bool
    is_simple: bool  # one machine in each stage, and no rule on waiting
    overtaking: bool
    max_slide: int
    slide_rate: float  # a second
    forfeit: float  # the score lost for a missing required order: more than any two plans differ by


def build_shop(case: Case) -> Shop:
    orders, machines = case.orders, case.machines
    calendars = list(dict.fromkeys(case.calendars))
    edges = np.unique(np.concatenate([case.prices.edges, *(np.append(c.opens, c.closes) for c in calendars)]))
    tick = int(np.gcd.reduce(edges[:-1], initial=HOUR))
    times = np.arange(case.horizon // tick + 1) * tick
    slopes = case.prices.at(times) / HOUR
    meter_lines = _meter_lines(calendars, times, slopes, tick)
    stretches, stretch_at = _stretch_tables(calendars, times, case.horizon)
    family, changeovers, changeover_times = _changeover_tables(case)
    due = np.array([min(order.due, case.horizon) for order in orders], np.int64)
    deadline = np.array([min(order.deadline, case.horizon) for order in orders], np.int64)
    revenue = np.array([order.revenue for order in orders], np.float64)
    penalty_rate = np.array([order.penalty_per_second for order in orders], np.float64)
    energy_factor = np.array([order.energy_factor for order in orders], np.float64)
    running_kw = np.array([machine.running_kw for machine in machines], np.float64)
    idle_kw = np.array([machine.idle_kw for machine in machines], np.float64)
    most_energy = (running_kw.sum() * energy_factor.max() + idle_kw.sum()) * np.abs(slopes).sum() * tick
    min_wait = np.array([min(machine.min_wait, case.horizon + 1) for machine in machines], np.int64)
    max_wait = np.array([FOREVER if machine.max_wait is None else machine.max_wait for machine in machines], np.int64)
    has_max_waits = bool((max_wait < FOREVER).any())
    return Shop(
        durations=np.minimum(case.durations, case.horizon + 1),
        shortest=np.minimum(case.shortest_durations, case.horizon + 1),
        release=np.array([min(max(0, order.release), case.horizon) for order in orders], np.int64),
        due=due,
        deadline=deadline,
        revenue=revenue,
        penalty_rate=penalty_rate,
        energy_factor=energy_factor,
        required=np.array([order.required for order in orders], np.int64),
        family=family,
        running_kw=running_kw,
        idle_kw=idle_kw,
        can_pause=np.array([machine.can_pause for machine in machines], np.int64),
        calendar=np.array([calendars.index(calendar) for calendar in case.calendars], np.int64),
        stage_of=case.stage_of.astype(np.int64),
        stage_first=np.array([*(stage.machines[0] for stage in case.stages), len(machines)], np.int64),
        min_wait=min_wait,
        max_wait=max_wait,
        changeovers=changeovers,
        changeover_grid=math.gcd(*changeover_times),
        meter_lines=meter_lines,
        stretches=stretches,
        stretch_at=stretch_at,
        edges=edges.astype(np.int64),
        horizon=case.horizon,
        tick=tick,
        tick_reciprocal=-(-(1 << RECIPROCAL_BITS) // tick),
        priced=bool(most_energy),
        price_spread=float(np.ptp(meter_lines[..., 1])),
        top_price=float(np.abs(slopes).max()),
        has_closures=any((calendar.closes - calendar.opens).sum() < case.horizon for calendar in calendars),
        has_changeovers=any(changeover_times),
        has_max_waits=has_max_waits,
        is_simple=not (case.has_parallel_machines or min_wait.any() or has_max_waits),
        overtaking=bool(case.allows_overtaking),
        max_slide=case.max_slide,
        slide_rate=case.slide_cost_per_hour / HOUR,
        forfeit=float(1 + revenue.sum() + penalty_rate @ (deadline - due) + 2 * most_energy),
    )


def without_max_waits(shop: Shop) -> Shop:
    """A shop that allows more, for proofs: in it an order that can start sooner can also end sooner."""
    return shop._replace(max_wait=np.full_like(shop.max_wait, FOREVER), has_max_waits=False)


def _meter_lines(calendars: list[Calendar], times: Ints, prices: Floats, tick: int) -> Floats:
    lines = np.empty((len(calendars), len(times), 2))
    for row, calendar in zip(lines, calendars, strict=True):
        row[:, 1] = slopes = prices * calendar.is_open(times)
        row[:, 0] = np.append(0, np.cumsum(slopes[:-1] * tick)) - slopes * np.arange(len(slopes)) * tick
    return lines


def _stretch_tables(calendars: list[Calendar], times: Ints, horizon: int) -> tuple[Ints, NDArray[np.int32]]:
    """Machines count as open after the horizon, so that every operation gets an end, even one past all deadlines."""
    tables = [np.column_stack([np.append(c.opens, horizon), np.append(c.closes, FOREVER)]) for c in calendars]
    firsts = np.cumsum([0, *map(len, tables[:-1])])
    at = np.empty((len(calendars), len(times)), np.int32)
    for row, first, calendar in zip(at, firsts, calendars, strict=True):
        row[:] = first + np.searchsorted(calendar.closes, times, side="right")
    return np.concatenate(tables).astype(np.int64), at


def _changeover_tables(case: Case) -> tuple[Ints, NDArray[np.int32], set[int]]:
    """Each order's family, the changeover table, and its distinct times, which would be slow to find by scanning it."""
    named = {family for _, *pair in case.changeovers for family in pair} & {order.family for order in case.orders}
    families = {family: index for index, family in enumerate(sorted(named), 2)}
    machines = {machine.name: index for index, machine in enumerate(case.machines)}
    table = np.zeros((len(machines), len(families) + 2, len(families) + 2), np.int32)
    times = set()
    for (machine, before, after), seconds in case.changeovers.items():
        if before in families and after in families:
            table[machines[machine], families[before], families[after]] = min(seconds, case.horizon)
            times.add(min(seconds, case.horizon))
    return np.array([families.get(order.family, 1) for order in case.orders], np.int64), table, times
