"""Placing one order behind those ahead of it: the step that every search repeats."""

from __future__ import annotations

import numpy as np

from pfsoas.model.clock import Ints
from pfsoas.solver.kernels.fronts import MISSED, UNUSED, Fronts, copy_cell, new_fronts
from pfsoas.solver.kernels.jit import helper, kernel, unsigned
from pfsoas.solver.kernels.machine_time import changed_over, earliest_span, meter
from pfsoas.solver.kernels.place_in_stages import place_in_stages
from pfsoas.solver.kernels.running_tables import NOT_FIXED
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.kernels.timetable import SKIPPED, Timetable


@helper
def _place(
    shop: Shop, fronts: Fronts, source: int, target: int, order: int, slide: int, holds: Ints | None, plain: bool
) -> float:
    job, old, new = unsigned(order), unsigned(source), unsigned(target)
    ready, deadline, family = shop.release[job], shop.deadline[job], shop.family[job]
    running = idle = 0.0
    for index in range(len(shop.running_kw)):
        machine = unsigned(index)
        duration = shop.durations[job, machine]
        if duration == 0:
            copy_cell(fronts, old, new, machine)
            continue
        free, before = fronts.free[old, machine], fronts.family[old, machine]
        free = free if plain else changed_over(shop, machine, free, before, family)
        ready = max(ready, free if holds is None else max(free, holds[machine]))
        start, ready = (ready, ready + duration) if plain else earliest_span(shop, machine, ready, duration)
        if ready > deadline:
            return MISSED
        fronts.start[new, machine] = start
        fronts.free[new, machine] = ready
        fronts.family[new, machine] = family
        if shop.priced:
            calendar = 0 if plain else shop.calendar[machine]
            at_start, at_end = meter(shop, calendar, start), meter(shop, calendar, ready)
            running += shop.running_kw[machine] * (at_end - at_start)
            idle += shop.idle_kw[machine] * (at_start - fronts.reading[old, machine]) if before != UNUSED else 0.0
            fronts.reading[new, machine] = at_end
    penalty = shop.penalty_rate[order] * max(0, ready - shop.due[order] - slide)
    return shop.revenue[order] - shop.energy_factor[order] * running - idle - penalty


@helper
def place(shop: Shop, fronts: Fronts, source: int, target: int, order: int, slide: int, holds: Ints | None) -> float:
    """Put an order behind row `source`, as early as `holds` (m,) let it, and write the line's state to row `target`.

    `holds` are earliest starts. Returns what the order adds to the TNR, or MISSED if it cannot meet its deadline.
    """
    if not shop.is_simple:
        return place_in_stages(shop, fronts, source, target, order, slide, holds, shop.deadline[order])
    # On a full line most orders miss, and the last machine alone usually shows it.
    last = len(shop.running_kw) - 1
    if shop.durations[order, last] and fronts.free[source, last] + shop.durations[order, last] > shop.deadline[order]:
        return MISSED
    # Passing a constant makes numba compile two loops. The one without closures and changeovers is faster.
    if shop.has_closures or shop.has_changeovers:
        return _place(shop, fronts, source, target, order, slide, holds, False)
    return _place(shop, fronts, source, target, order, slide, holds, True)


@kernel
def lay_out(shop: Shop, fronts: Fronts, sequence: Ints, holds: Ints, slide: int) -> float:
    """Place a whole sequence in rows 1 and up, no operation before `holds` (positions, m).

    Returns the TNR before the slide's cost, or MISSED.
    """
    total = 0.0
    for position in range(len(sequence)):
        total += place(shop, fronts, position, position + 1, sequence[position], slide, holds[position])
        if total == MISSED:
            break
    return total


def plan_in_rows(shop: Shop, fronts: Fronts, sequence: Ints, rows: Ints, slide: int = 0) -> Timetable:
    visits = (shop.durations[sequence] > 0) & (fronts.start[rows] != SKIPPED)
    starts, ends = (np.where(visits, times[rows], SKIPPED) for times in (fronts.start, fronts.free))
    if shop.is_running:
        states = shop.operation_states[sequence]
        ends = np.where(visits & (states["fixed_start"] != NOT_FIXED), states["fixed_end"], ends)
    return Timetable(sequence.copy(), starts, ends, int(slide))


def _laid_out(shop: Shop, sequence: Ints, holds: Ints | None, slide: int) -> tuple[float, Fronts]:
    fronts = new_fronts(shop, len(sequence) + 1)
    holds = np.zeros_like(fronts.start[1:]) if holds is None else holds
    return lay_out(shop, fronts, sequence, holds, int(slide)) - shop.slide_rate * slide, fronts


def timed(shop: Shop, sequence: Ints, holds: Ints | None = None, slide: int = 0) -> tuple[float, Timetable]:
    """The plan that starts everything as early as `holds` allow, and its TNR. If that is MISSED, ignore the plan."""
    tnr, fronts = _laid_out(shop, sequence, holds, slide)
    return tnr, plan_in_rows(shop, fronts, sequence, np.arange(1, len(sequence) + 1), slide)


def tnr_of(shop: Shop, sequence: Ints, holds: Ints | None = None, slide: int = 0) -> float:
    """The TNR that `timed` gives, without the cost of building the plan."""
    return _laid_out(shop, sequence, holds, slide)[0]
