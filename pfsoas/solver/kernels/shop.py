"""A case as arrays for the kernels, with n orders, m machines and s stages.

Time is cut into equal ticks, inside which no price changes and no machine opens or closes. The cost of drawing
1 kW in all open time until t, here called the meter, is then a straight line in each tick, and is read with no search.
Machines with the same hours share one of c calendars. Shift pay is read in the same way, from meters of its own.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pfsoas.model.case import Case
from pfsoas.model.clock import HOUR, MINUTE, Floats, Ints
from pfsoas.solver.kernels.machine_tables import changeover_tables, meter_lines_of, stretch_tables
from pfsoas.solver.kernels.running_tables import (
    FOREVER,
    NO_ORDER,
    machine_and_operation_states,
    order_states,
    usable_durations,
)
from pfsoas.solver.kernels.site import Site, build_site, site_edges

# (t * tick_reciprocal) >> RECIPROCAL_BITS is t // tick for any t within the horizon, and quicker.
RECIPROCAL_BITS = 40
NO_WARMUP = NO_PAY = -1


class Shop(NamedTuple):
    durations: Ints  # (n, m)
    shortest: Ints  # (n, s) on the quickest machine of each stage; 0 skips the stage
    release: Ints  # (n,)
    due: Ints  # (n,) the promise before any slide
    deadline: Ints  # (n,) never past the horizon; for a committed order, the horizon
    revenue: Floats  # (n,) less the cost of material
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
    warmup: Ints  # (m,) or NO_WARMUP
    warmup_kw: Floats  # (m,)
    pay_meter: Ints  # (m,) or NO_PAY
    always_open: int  # the meter that runs in closed time too, if any machine has a warm-up
    site: Site
    order_states: NDArray[Any]  # (n,) this and the next two are described in `running_tables`
    machine_states: NDArray[Any]  # (m,)
    operation_states: NDArray[Any]  # (n, m) if the line `is_running`
    # (m, families, families) seconds. Family 0 is the machine's state at the start: its row holds the times by which
    # the first changeover is done.
    changeovers: NDArray[np.int32]
    changeover_grid: int  # divides every changeover
    meter_lines: Floats  # (c or more, ticks + 1, 2) intercept and slope
    stretches: Ints  # (any, 2) open stretches, calendar by calendar; each calendar's last starts at the horizon
    stretch_at: NDArray[np.int32]  # (c, ticks + 1) the stretch that a tick lies in, or the next
    edges: Ints  # rising times at which a price, a shift or a rule of the site changes
    horizon: int
    tick: int
    tick_reciprocal: int
    priced: bool  # whether electricity or shift pay costs anything at all
    price_spread: float  # between the dearest and the cheapest second of 1 kW, closed time included
    top_price: float  # of a second of 1 kW, whatever its sign
    has_closures: bool
    has_changeovers: bool
    has_max_waits: bool
    is_running: bool
    is_simple: bool  # one machine in each stage, no rule on waiting, and not running
    overtaking: bool
    needs_queues: bool  # It has rules or costs that only the kernels in `queues` know. To the others it is an estimate.
    keeps_sequence: bool  # whether the common sequence restricts the queues
    max_slide: int
    slide_rate: float  # a second
    cost_per_move: float
    stakes: float  # more than the TNR of any two plans differs by
    overdue_rate: float  # the score lost for each second overdue
    forfeit: float  # the score lost for a missing required order: more than any two complete plans differ by


def build_shop(case: Case) -> Shop:
    orders, machines = case.orders, case.machines
    calendars = list(dict.fromkeys(case.calendars))
    paid = list(dict.fromkeys(pair for pair in zip(case.calendars, case.extra_pay, strict=True) if pair[1]))
    edges = np.unique(np.concatenate([case.prices.edges, *(np.append(c.opens, c.closes) for c in calendars)]))
    site = build_site(case, edges)
    more_edges = [site_edges(case)] if site.is_metered else []
    edges = np.unique(np.concatenate([edges, *more_edges, *(pay.edges for _calendar, pay in paid if pay)]))
    tick = math.gcd(int(np.gcd.reduce(edges[:-1], initial=HOUR)), site.interval, site.first_edge)
    times = np.arange(case.horizon // tick + 1) * tick
    slopes = case.prices.at(times) / HOUR
    warmup = np.array([NO_WARMUP if each.warmup is None else each.warmup for each in machines], np.int64)
    warmup_kw = np.array([machine.warming_kw for machine in machines], np.float64) * (warmup != NO_WARMUP)
    pay_slopes = [pay.at(times) * calendar.is_open(times) / HOUR for calendar, pay in paid if pay]
    open_slopes = [slopes * calendar.is_open(times) for calendar in calendars]
    meter_lines = meter_lines_of([*open_slopes, *pay_slopes, *[slopes] * bool((warmup != NO_WARMUP).any())], tick)
    pay_meters = {pair: len(calendars) + index for index, pair in enumerate(paid)}
    stretches, stretch_at = stretch_tables(calendars, times, case.horizon)
    family, changeovers, changeover_times = changeover_tables(case)
    due = np.array([min(order.promise(0), case.horizon) for order in orders], np.int64)
    deadline = np.array([min(order.deadline, case.horizon) for order in orders], np.int64)
    deadline[[order.is_committed for order in orders]] = case.horizon
    revenue = np.array([order.revenue - order.cost for order in orders], np.float64)
    penalty_rate = np.array([order.penalty_per_second for order in orders], np.float64)
    energy_factor = np.array([order.energy_factor for order in orders], np.float64)
    running_kw = np.array([machine.running_kw for machine in machines], np.float64)
    idle_kw = np.array([machine.idle_kw for machine in machines], np.float64)
    most_kw = running_kw.sum() * energy_factor.max() + idle_kw.sum() + warmup_kw.sum()
    most_energy = (most_kw * np.abs(slopes).sum() + len(machines) * np.sum(pay_slopes)) * tick
    most_on_site = most_kw * (np.abs(site.pieces[:, 1]) @ np.diff(site.piece_edges) + site.per_kw.sum())
    min_wait = np.array([min(machine.min_wait, case.horizon + 1) for machine in machines], np.int64)
    max_wait = np.array([FOREVER if machine.max_wait is None else machine.max_wait for machine in machines], np.int64)
    has_max_waits = bool((max_wait < FOREVER).any())
    durations, firsts = np.minimum(usable_durations(case), case.horizon + 1), [s.machines[0] for s in case.stages]
    machine_states, operation_states = machine_and_operation_states(case)
    release = np.array([min(max(0, order.release), case.horizon) for order in orders], np.int64)
    most_changes = case.cost_per_move * durations.size + case.slide_cost_per_hour * case.max_slide / HOUR
    stakes = 1 + np.abs(revenue).sum() + penalty_rate @ (deadline - due) + 2 * (most_energy + most_on_site)
    shop = Shop(
        durations=durations,
        shortest=np.minimum.reduceat(np.where(durations > 0, durations, FOREVER), firsts, axis=1) % FOREVER,
        release=release * (case.running_on < 0),
        due=due,
        deadline=deadline,
        revenue=revenue,
        penalty_rate=penalty_rate,
        energy_factor=energy_factor,
        required=np.array([order.must_be_accepted for order in orders], np.int64),
        family=family,
        running_kw=running_kw,
        idle_kw=idle_kw,
        can_pause=np.array([machine.can_pause for machine in machines], np.int64),
        calendar=np.array([calendars.index(calendar) for calendar in case.calendars], np.int64),
        stage_of=case.stage_of.astype(np.int64),
        stage_first=np.array([*firsts, len(machines)], np.int64),
        min_wait=min_wait,
        max_wait=max_wait,
        warmup=np.minimum(warmup, case.horizon),
        warmup_kw=warmup_kw,
        pay_meter=np.array([pay_meters.get(pair, NO_PAY) for pair in zip(case.calendars, case.extra_pay, strict=True)]),
        always_open=len(meter_lines) - 1,
        site=site,
        order_states=order_states(case),
        machine_states=machine_states,
        operation_states=operation_states,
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
        price_spread=float(np.ptp(open_slopes)),
        top_price=float(np.abs(slopes).max()),
        has_closures=any((calendar.closes - calendar.opens).sum() < case.horizon for calendar in calendars),
        has_changeovers=any(changeover_times),
        has_max_waits=has_max_waits,
        is_running=case.is_running,
        is_simple=not (case.has_parallel_machines or min_wait.any() or has_max_waits or case.is_running),
        overtaking=bool(case.allows_overtaking),
        needs_queues=bool(site.is_metered or paid or (warmup != NO_WARMUP).any() or case.is_running),
        keeps_sequence=not case.allows_overtaking and bool(np.count_nonzero(case.durations, axis=1).max() > 1),
        max_slide=case.max_slide,
        slide_rate=case.slide_cost_per_hour / HOUR,
        cost_per_move=float(case.cost_per_move),
        stakes=float(stakes + most_changes),
        overdue_rate=0.0,
        forfeit=0.0,
    )
    # Overdue times differ by whole steps of the grid or, where power is metered, by whole minutes.
    return with_overdue_rate(shop, 2 * shop.stakes / math.gcd(grid_of(shop), MINUTE) if case.is_running else 0.0)


def with_overdue_rate(shop: Shop, rate: float) -> Shop:
    limits = np.append(shop.order_states["overdue_from"], shop.operation_states["wait_over"])
    most_overdue = np.maximum(0, shop.horizon - limits).sum()
    return shop._replace(overdue_rate=float(rate), forfeit=float(shop.stakes + rate * most_overdue))


def with_orders(shop: Shop, orders: Ints) -> Shop:
    """The shop with only these orders, numbered anew. The lists of fixed work, which only lists follow, are emptied."""
    names = "durations shortest release due deadline revenue penalty_rate energy_factor required family order_states"
    states = shop.operation_states[orders] if shop.is_running else shop.operation_states
    machines = shop.machine_states.copy()
    machines["first_fixed"] = NO_ORDER
    arrays = {name: getattr(shop, name)[orders] for name in names.split()}
    return shop._replace(**arrays, operation_states=states, machine_states=machines)


def on_empty_line(shop: Shop) -> Shop:
    """A shop that allows more, for proofs: an order meets no other's fixed work, and needs no first changeover."""
    states = shop.machine_states.copy()
    states["first_fixed"] = NO_ORDER
    return shop._replace(machine_states=states, has_changeovers=False)


def without_max_waits(shop: Shop) -> Shop:
    """A shop that allows more, for proofs: in it an order that can start sooner can also end sooner."""
    return shop._replace(max_wait=np.full_like(shop.max_wait, FOREVER), has_max_waits=False)


def grid_of(shop: Shop) -> int:
    """The longest step that divides every time of the case. Unless power is metered, some best plan lies on it."""
    lengths = shop.durations, shop.min_wait, shop.max_wait % FOREVER, np.maximum(0, shop.warmup)
    steps = np.array([shop.changeover_grid, shop.tick, shop.max_slide])
    times = [*lengths, shop.release, shop.due, shop.deadline, steps]
    if shop.is_running:
        states = shop.operation_states
        known = [np.maximum(0, states[name]) for name in ("ready", "fixed_start", "known_start")]
        limits = [np.where(at < FOREVER, at, 0) for at in (states["wait_over"], shop.order_states["overdue_from"])]
        times += [*known, *limits]
    return int(np.gcd.reduce([np.gcd.reduce(np.ravel(part)) for part in times]))


def uses_queues(shop: Shop) -> bool:
    """Whether plans are changed in the machines' queues, rather than as one list of orders."""
    return shop.overtaking or shop.needs_queues


def as_estimate(shop: Shop) -> Shop:
    """The shop as the kernels for lists see it: without limits, demand charges, solar power and switching off."""
    return shop._replace(needs_queues=False)


def without_costs(shop: Shop) -> Shop:
    """The same rules, for finding out only what fits and when."""
    site = shop.site._replace(per_kw=0 * shop.site.per_kw, pieces=shop.site.pieces * [1, 0])
    return shop._replace(priced=False, site=site, cost_per_move=0.0)
