"""An upper bound on the TNR of every plan. Each step gives a valid one, so it can be cut short at any time."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.clock import HOUR, Flags, Floats, Ints
from pfsoas.solver.empty_line import values_alone
from pfsoas.solver.kernels.fronts import MISSED
from pfsoas.solver.kernels.relaxation.relaxed_value import relaxed_value
from pfsoas.solver.kernels.relaxation.tables import NONE, Relaxation, WarmUps, Work
from pfsoas.solver.kernels.running_tables import NOT_FIXED
from pfsoas.solver.kernels.shop import FOREVER, Shop, grid_of
from pfsoas.solver.proofs.power_prices import PowerPrices, lowest_prices

MOST_SLOTS = 2_000_000
LARGEST_STEP = 30_000_000
FEWEST_STEPS, ENOUGH_STEPS, MOST_STEPS = 5, 120, 1000
STEP_OVERHEAD = 20_000
FIRST_BOLDNESS, LAST_BOLDNESS = 0.3, 0.004
MEMORY, PARALLEL_MEMORY = 0.9, 0.7
SHARPNESS = 0.3
SITE_REACH = 0.15  # The first plan may be poor where the site's costs count, so steps aim at most this share lower.


def most_each_adds(case: Case, shop: Shop) -> Floats:
    """For each order, the most that it can add to a plan, idling and warm-ups aside; MISSED if it fits in none."""
    lowest = lowest_prices(case)
    firsts = np.searchsorted(lowest.edges[1:-1], shop.release, side="right")
    lasts = np.maximum(firsts, np.searchsorted(lowest.edges[1:-1], shop.deadline))
    cheapest = np.array([lowest.prices[first : last + 1].min() for first, last in zip(firsts, lasts, strict=True)])
    costs = shop.durations * shop.running_kw * (shop.energy_factor / HOUR * cheapest)[:, None]
    by_stage = np.minimum.reduceat(np.where(shop.durations > 0, costs, np.inf), shop.stage_first[:-1], axis=1)
    energy = by_stage.sum(axis=1, where=shop.shortest > 0)
    lateness = np.maximum(0, shop.release + shop.shortest.sum(axis=1) - shop.due - shop.max_slide)
    return np.where(values_alone(shop) == MISSED, MISSED, shop.revenue - energy - shop.penalty_rate * lateness)


def most_idling_earns(case: Case, shop: Shop) -> float:
    """The most that machines can earn while they idle or warm up. It is above zero only with negative prices."""
    lowest, warming_kw = lowest_prices(case), [0 if each.warmup is None else each.warming_kw for each in case.machines]
    kw = np.maximum(shop.idle_kw, warming_kw).sum()
    return float(kw * (np.maximum(0, -lowest.prices) @ np.diff(lowest.edges)) / HOUR)


def falling_bounds(case: Case, shop: Shop, known_tnr: float, work: float, done: Callable[[], float]) -> Iterator[float]:
    """Ever lower bounds, from pricing about `work` starts. They end early if the fraction `done` reaches 1.

    They hold for the plans that have no overdue time.
    """
    shop = _never_overdue(shop) if shop.is_running else shop
    gains = most_each_adds(case, shop)
    best = float(gains[(gains > 0) | (shop.required == 1)].sum()) + most_idling_earns(case, shop)
    yield best
    bucket, step_work = _finest_bucket(shop, work)
    steps = min(MOST_STEPS, int(work / step_work))
    if steps < FEWEST_STEPS or step_work > LARGEST_STEP or len(shop.running_kw) * shop.horizon // bucket > MOST_SLOTS:
        return
    fractions = (max(step / steps, done()) for step in range(steps))
    for value in _adjust_rents(case, shop, _relaxation(case, shop, bucket), known_tnr, fractions):
        best = min(best, value)
        yield best


def _never_overdue(shop: Shop) -> Shop:
    """A running line in the terms that the relaxation knows. Of pinned starts, only releases and deadlines remain."""
    states, usable, orders = shop.operation_states, shop.durations > 0, np.arange(len(shop.due))
    first_stage = shop.stage_of == (shop.shortest > 0).argmax(axis=1)[:, None]
    readies = np.where(usable & first_stage, np.maximum(states["ready"], states["fixed_start"]), shop.horizon)
    last = states[orders, usable.shape[1] - 1 - usable[:, ::-1].argmax(axis=1)]
    deadline = np.minimum(shop.deadline, shop.order_states["overdue_from"])
    pauses = (states["fixed_start"] != NOT_FIXED) & (states["fixed_end"] - states["fixed_start"] != shop.durations)
    return shop._replace(
        release=readies.min(axis=1),
        due=shop.due - shop.max_slide * (1 - shop.order_states["slides"]),
        deadline=np.where(last["fixed_start"] == NOT_FIXED, deadline, np.minimum(deadline, last["fixed_end"])),
        can_pause=shop.can_pause | pauses.any(axis=0),
    )


def _finest_bucket(shop: Shop, work: float) -> tuple[int, float]:
    """The shortest bucket that leaves enough steps, or else the longest; and the work of one step with it."""
    grid = grid_of(shop)
    rooms = np.maximum(0, shop.deadline - shop.release - shop.shortest.sum(axis=1))
    seconds = float(rooms @ np.count_nonzero(shop.durations, axis=1)) + 20 * len(shop.running_kw) * shop.horizon
    sizes = [size for size in range(grid, shop.tick + 1) if shop.tick % size == 0]
    options = [(size, STEP_OVERHEAD + seconds / size * (1 if size == grid else 2)) for size in sizes]
    cheapest = min(options, key=lambda option: option[1])
    return next((option for option in options if option[1] * ENOUGH_STEPS <= work), cheapest)


def _relaxation(case: Case, shop: Shop, bucket: int) -> Relaxation:
    times, machines = np.arange(0, shop.horizon, bucket), len(shop.running_kw)
    shape = machines, len(times) + 3
    bucket_of, slot_from = np.zeros((2, *shape), np.int32)
    meter, pay, rent, overuse, from_start = np.zeros((5, *shape))
    slot_count = np.zeros(machines, np.int64)
    for machine, (calendar, rates) in enumerate(zip(case.calendars, case.extra_pay, strict=True)):
        slots = np.flatnonzero(calendar.is_open(times))
        slot_count[machine], bucket_of[machine, : len(slots)] = len(slots), slots
        slot_from[machine] = np.searchsorted(slots, np.arange(shape[1]))
        if rates is not None:
            pay[machine, 1 : len(slots) + 1] = rates.at(times[slots]) * bucket / HOUR
    stages, on_grid, pay = len(case.stages), bucket == grid_of(shop), np.cumsum(pay, axis=1)
    windows = np.zeros((machines, 2), np.int64), np.zeros((stages, 2), np.int64)
    work = Work(from_start, np.zeros((stages, shape[1])), *windows, np.zeros(shape[1], np.int32))
    waits = shop.min_wait // bucket, _longest_waits(case, shop, bucket, on_grid)
    prices, line_kw = np.zeros((2, len(times)))
    warm_ups = _warm_ups(case, bucket, shape[1])
    return Relaxation(
        bucket,
        on_grid,
        *waits,
        slot_count,
        bucket_of,
        slot_from,
        meter,
        pay,
        rent,
        prices,
        overuse,
        line_kw,
        warm_ups,
        work,
    )


def _warm_ups(case: Case, bucket: int, size: int) -> WarmUps:
    whole, rest = np.divmod([machine.warmup or 0 for machine in case.machines], bucket)
    kw = np.array([machine.warming_kw for machine in case.machines], float)
    whole[[machine.warmup is None for machine in case.machines]] = NONE
    return WarmUps(whole, kw, kw * rest / bucket, np.zeros(size), np.zeros(size))


def _longest_waits(case: Case, shop: Shop, bucket: int, on_grid: bool) -> Ints:
    """(n, m) in buckets. Leaving a limit out only raises the bound.

    It is left out next to an operation that may pause. That one can shorten a wait by doing a single second of its
    work on the other side of closed time, so that no best plan lies on the grid. Any other operation ends less than
    two buckets after the start of the bucket in which it is taken to end.
    """
    closes = np.array(
        [calendar.open_seconds(np.array([shop.horizon]))[0] < shop.horizon for calendar in case.calendars]
    )
    may_pause = (shop.durations > 0) & (shop.can_pause == 1) & closes
    waits = np.tile(-(-shop.max_wait // bucket) + (not on_grid), (len(case.orders), 1))
    is_free = np.ones(len(case.orders), bool)  # No limit holds before an order's first operation.
    for index, stage in enumerate(case.stages):
        waits[is_free, stage.machines.start : stage.machines.stop] = FOREVER
        is_free = np.where(shop.shortest[:, index] > 0, may_pause[:, stage.machines].any(axis=1), is_free)
    return np.where(may_pause, FOREVER, waits)


def _blurred(values: Floats, width: int) -> Floats:
    sums = np.cumsum(np.pad(values, ((0, 0), (width + 1, width))), axis=1)
    return (sums[:, 2 * width + 1 :] - sums[:, : -2 * width - 1]) / (2 * width + 1)


def _set_prices(relaxation: Relaxation, prices: Floats, is_slot: Flags) -> None:
    relaxation.prices[:] = prices
    np.cumsum((prices[relaxation.bucket_of] * is_slot)[:, :-1], axis=1, out=relaxation.meter[:, 1:])


def _adjust_rents(
    case: Case, shop: Shop, relaxation: Relaxation, known_tnr: float, fractions: Iterable[float]
) -> Iterator[float]:
    """Improve the rents and the prices of power by subgradient steps of Polyak's length, scaled down as work goes on.

    All orders pick the same cheap slots, which makes their use jump. So it is averaged over past steps, and over
    about one operation's length. Where orders can change machines, a long memory makes the rents swing.
    """
    is_slot = np.arange(relaxation.rent.shape[1]) < relaxation.slot_count[:, None]
    width = max(1, int(shop.shortest.mean() / relaxation.bucket))
    power = PowerPrices(case, relaxation.bucket, len(relaxation.prices))
    _set_prices(relaxation, power.prices(), is_slot)
    rents = np.maximum(0, shop.idle_kw[:, None] * np.diff(relaxation.meter, append=relaxation.meter[:, -1:]))
    memory = PARALLEL_MEMORY if shop.shortest.shape != shop.durations.shape else MEMORY
    average, line_kw, best = np.zeros_like(rents), np.zeros_like(relaxation.line_kw), np.inf
    is_paid = relaxation.pay.any()
    reach = SITE_REACH if is_paid or power.can_change or (relaxation.warm_ups.buckets != NONE).any() else np.inf
    for fraction in fractions:
        if fraction >= 1 or best <= known_tnr:
            return
        np.cumsum(rents[:, :-1], axis=1, out=relaxation.rent[:, 1:])
        if is_paid:
            relaxation.rent[:] += relaxation.pay
        relaxation.overuse[:] = relaxation.line_kw[:] = 0
        value = relaxed_value(shop, relaxation) + power.refund()
        weight = 1 if best == np.inf else 1 - memory
        average += weight * (relaxation.overuse - average)
        best = min(best, value)
        yield best
        pull = np.where((rents > 0) | (average > 0), average, 0)
        direction = (SHARPNESS * pull + _blurred(_blurred(pull, width), width)) * is_slot
        slope = float((direction * pull).sum())
        if power.can_change:
            line_kw += weight * (relaxation.line_kw - line_kw)
            slope += power.aim(line_kw)
        if slope < 1e-9:
            return
        boldness = FIRST_BOLDNESS * (LAST_BOLDNESS / FIRST_BOLDNESS) ** fraction
        step = boldness * min(best - known_tnr, reach * max(abs(best), abs(known_tnr), 1)) / slope
        rents = np.maximum(0, rents + step * direction)
        if power.can_change:
            power.move(step)
            _set_prices(relaxation, power.prices(), is_slot)
