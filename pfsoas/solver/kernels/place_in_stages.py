"""Placing one order on a line that has several machines in a stage, or rules on waiting.

Each operation takes the machine on which it ends first. If the order would wait too long for every machine of a stage,
its previous operation is held back by just enough, and the order is placed again. With one machine in each stage that
gives the earliest times that fit. With several it may miss a way that only a slower machine allows.
"""

from __future__ import annotations

from pfsoas.model.clock import Ints
from pfsoas.solver.kernels.fronts import MISSED, UNUSED, Fronts, copy_cell
from pfsoas.solver.kernels.jit import helper, routine
from pfsoas.solver.kernels.machine_time import meter, start_to_end_from
from pfsoas.solver.kernels.running_rules import (
    is_fixed,
    lateness_cost,
    longest_wait,
    move_cost,
    span_in_list,
    waiting_cost,
)
from pfsoas.solver.kernels.shop import FOREVER, Shop
from pfsoas.solver.kernels.timetable import SKIPPED

NO_MACHINE = -1


@helper
def _choose_machines(shop: Shop, fronts: Fronts, source: int, target: int, order: int, deadline: int) -> bool:
    """Returns whether the order fits. Row `target` comes with an earliest `start` for each machine.

    It is left with the order's times, and with a `family` on the machines chosen only.
    """
    stage, previous, ready, family = 0, NO_MACHINE, shop.release[order], shop.family[order]
    while stage < len(shop.stage_first) - 1:
        chosen, first_start, first_end, least_excess = NO_MACHINE, 0, FOREVER, FOREVER
        for machine in range(shop.stage_first[stage], shop.stage_first[stage + 1]):
            fronts.family[target, machine] = UNUSED
            if shop.durations[order, machine]:
                arrives = ready if previous == NO_MACHINE else ready + shop.min_wait[machine]
                free, before = fronts.free[source, machine], fronts.family[source, machine]
                arrives = max(arrives, fronts.start[target, machine])
                start, end = span_in_list(shop, order, machine, arrives, free, before)
                excess = 0 if previous == NO_MACHINE else max(0, start - ready - longest_wait(shop, order, machine))
                if end <= deadline and (excess < least_excess or (excess == least_excess and end < first_end)):
                    chosen, first_start, first_end, least_excess = machine, start, end, excess
        if chosen == NO_MACHINE:
            if shop.shortest[order, stage]:
                return False
        elif least_excess:
            held = start_to_end_from(shop, previous, ready + least_excess, shop.durations[order, previous])
            fronts.start[target, previous] = held
            stage, previous, ready = -1, NO_MACHINE, shop.release[order]
        else:
            fronts.start[target, chosen], fronts.free[target, chosen] = first_start, first_end
            fronts.family[target, chosen] = family
            previous, ready = chosen, first_end
        stage += 1
    return True


@routine
def place_in_stages(
    shop: Shop, fronts: Fronts, source: int, target: int, order: int, slide: int, holds: Ints | None, deadline: int
) -> float:
    """As `place_order.place` does. The `start` of each machine that the order does not use is SKIPPED."""
    for machine in range(len(shop.running_kw)):
        fronts.start[target, machine] = 0 if holds is None else holds[machine]
    if not _choose_machines(shop, fronts, source, target, order, deadline):
        return MISSED
    cost, completion = 0.0, 0
    for machine in range(len(shop.running_kw)):
        if fronts.family[target, machine] == UNUSED:
            copy_cell(fronts, source, target, machine)
            fronts.start[target, machine] = SKIPPED
            continue
        start, completion = fronts.start[target, machine], fronts.free[target, machine]
        stands_apart = shop.overtaking and is_fixed(shop, order, machine)  # It is then not the machine's last.
        if shop.priced:
            calendar = shop.calendar[machine]
            at_start, at_end = meter(shop, calendar, start), meter(shop, calendar, completion)
            cost += shop.running_kw[machine] * shop.energy_factor[order] * (at_end - at_start)
            if fronts.family[source, machine] != UNUSED and not stands_apart:
                cost += shop.idle_kw[machine] * (at_start - fronts.reading[source, machine])
            fronts.reading[target, machine] = at_end
        if shop.is_running:
            cost += move_cost(shop, order, machine, start) + waiting_cost(shop, order, machine, start)
            if stands_apart:
                copy_cell(fronts, source, target, machine)
    return shop.revenue[order] - cost - lateness_cost(shop, order, completion, slide)
