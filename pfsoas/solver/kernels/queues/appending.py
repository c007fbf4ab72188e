"""Decoding into the queues, so that a list of orders obeys the power limits and is priced in full.

An order is placed behind the others as on any line. If that passes a limit, the operation at fault is held back until
enough power is free, and the order is placed again.

A machine without a warm-up draws idle power until its last operation, so an order added later also adds idle power
to earlier intervals. Room is kept for that, unless the order fits only without it.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pfsoas.model.clock import Flags, Ints
from pfsoas.solver.kernels.fronts import MISSED, Fronts
from pfsoas.solver.kernels.jit import helper, routine
from pfsoas.solver.kernels.place_in_stages import place_in_stages
from pfsoas.solver.kernels.queues.draws import book_changes
from pfsoas.solver.kernels.queues.intervals import interval_start
from pfsoas.solver.kernels.queues.pricing import price_trial
from pfsoas.solver.kernels.queues.pushing import remove_order
from pfsoas.solver.kernels.queues.queue_plan import (
    NONE,
    SWITCH_OFF,
    Queues,
    begin_trial,
    keep_trial,
    last_begun,
    link,
    undo_trial,
)
from pfsoas.solver.kernels.running_rules import is_fixed, span_of
from pfsoas.solver.kernels.running_tables import NO_ORDER
from pfsoas.solver.kernels.shop import FOREVER, NO_WARMUP, Shop
from pfsoas.solver.kernels.timetable import SKIPPED

ORDER, POSITION = 0, 1
# The queues hold `depth` orders. They agree with the decoder's permutation for its first `agreed` positions.
# A new peak serves the orders after it too, so an order is rejected for its cost only if `blames_peak`.
_STATE = np.dtype([(name, np.int64) for name in ("depth", "agreed", "blames_peak")])


class Line(NamedTuple):
    queues: Queues
    holds: Ints  # (n, m) earliest starts, by order
    placed: Ints  # (n, 2) the orders in the queues, with their positions
    held: Ints  # (m,) earliest starts for the order being placed
    must_rest: Flags  # (m,) whether to switch off before it
    state: NDArray[Any]  # one record


def new_line(shop: Shop, queues: Queues) -> Line:
    """`queues` must be empty."""
    orders, machines = shop.durations.shape
    arrays = np.zeros_like(shop.durations), np.zeros((orders, 2), np.int64), np.zeros(machines, np.int64)
    return Line(queues, *arrays, np.zeros(machines, np.bool_), np.zeros(1, _STATE))


@routine
def _priced(shop: Shop, queues: Queues) -> float:
    return price_trial(shop, queues) if book_changes(shop, queues) else MISSED


@helper
def rewind(shop: Shop, line: Line, position: int) -> int:
    """Take out the orders from a position on, or from an earlier one. Returns which."""
    state = line.state[0]
    position = min(position, state["agreed"])
    begin_trial(line.queues, 0)
    while state["depth"] and line.placed[state["depth"] - 1, POSITION] >= position:
        state["depth"] -= 1
        remove_order(line.queues, line.placed[state["depth"], ORDER])
    _priced(shop, line.queues)
    keep_trial(line.queues)
    return position


@helper
def _link_all(shop: Shop, line: Line, fronts: Fronts, row: int, order: int) -> None:
    queues, index = line.queues, line.queues.first[order]
    for machine in range(len(shop.running_kw)):
        if fronts.start[row, machine] != SKIPPED:
            start, end = fronts.start[row, machine], fronts.free[row, machine]
            ahead = queues.operations[machine]["ahead"]
            if shop.is_running:  # A fixed operation may lie anywhere among the others.
                ahead, end = last_begun(queues, machine, start), span_of(shop, order, machine, start)[1]
            link(queues, index, ahead, start, end)
            queues.operations[index]["rank"] = (line.state[0]["depth"] + 1) / (len(shop.revenue) + 1)
            if line.must_rest[machine]:
                queues.operations[index]["choice"] = SWITCH_OFF
            index += 1


@helper
def _kept_free(shop: Shop, queues: Queues, at: int) -> float:
    """The idle power that machines would add to an interval, if they had more work after it."""
    total, end = 0.0, interval_start(shop, at + 1)
    for machine in range(len(shop.running_kw)):
        last = queues.operations[machine]["ahead"]
        if shop.warmup[machine] == NO_WARMUP and last >= len(shop.running_kw):
            total += shop.idle_kw[machine] * min(shop.site.interval, max(0, end - queues.operations[last]["end"]))
    return total / shop.site.interval


@helper
def _reserved(shop: Shop, queues: Queues, at: int) -> float:
    """The power that fixed operations will add to an interval, once their orders are placed."""
    total, start, end = 0.0, interval_start(shop, at), interval_start(shop, at + 1)
    for machine in range(len(shop.running_kw) if shop.is_running else 0):
        order = shop.machine_states[machine]["first_fixed"]
        while order != NO_ORDER and shop.operation_states[order, machine]["fixed_start"] < end:
            fixed = shop.operation_states[order, machine]
            if queues.operations[queues.first[order]]["machine"] == NONE:
                seconds = max(0, min(end, fixed["fixed_end"]) - max(start, fixed["fixed_start"]))
                total += shop.running_kw[machine] * shop.energy_factor[order] * seconds
            order = fixed["next_fixed"]
    return total / shop.site.interval


@helper
def _hold_back(shop: Shop, line: Line, order: int, keeps_room: bool) -> tuple[bool, bool]:
    """Whether the order needs more power than there is, and if so whether an operation could be held back.

    The last one at fault is held, since holding an earlier one would not move the two apart.
    """
    queues, site, is_over, idler = line.queues, shop.site, False, NONE
    intervals, room = queues.intervals, shop.idle_kw.sum() if keeps_room else 0.0
    for index in range(queues.first[order + 1] - 1, queues.first[order] - 1, -1):
        operation, later, must_rest = queues.operations[index], 0, False
        machine, start, end = operation["machine"], operation["start"], operation["end"]
        kw, stays = shop.running_kw[machine] * shop.energy_factor[order], is_fixed(shop, order, machine)
        for turn in range(intervals.state[0]["touched"]):
            at = intervals.touched[turn]
            excess, edge = intervals.now[at]["demand"] - site.limit_kw[at], interval_start(shop, at + 1)
            if edge <= operation["gap_start"] or edge - site.interval >= end:
                continue
            is_over |= excess > 0
            if stays and edge > start:
                continue
            excess += 0.0 if stays else _reserved(shop, queues, at)
            if excess + room <= 0:
                continue
            excess += _kept_free(shop, queues, at) if keeps_room and not stays else 0.0
            if excess <= 0:
                continue
            if edge > start and kw:
                seconds = min(end, edge) - max(start, edge - site.interval) - math.ceil(excess * site.interval / kw)
                later = max(later, edge - max(0, seconds))
            elif operation["warms"]:
                later = max(later, edge + shop.warmup[machine])
            elif shop.warmup[machine] != NO_WARMUP:
                must_rest = True
            elif shop.idle_kw[machine] and intervals.now[at]["demand"] > site.limit_kw[at]:
                idler = machine if idler == NONE or shop.idle_kw[machine] > shop.idle_kw[idler] else idler
        if must_rest:
            line.must_rest[machine], later = True, max(start, operation["gap_start"] + shop.warmup[machine])
        if later:
            line.held[machine] = -(-later // queues.grid) * queues.grid
            return True, True
    if idler != NONE:  # Waiting would only add idle power, so the order needs another machine of that stage.
        line.held[idler] = shop.horizon
    return is_over, idler != NONE


@routine
def append_order(
    shop: Shop, line: Line, fronts: Fronts, source: int, target: int, order: int, position: int, at_a_loss: bool
) -> float:
    """As `place_order.place` does. If the result is not MISSED, the order is now in the queues."""
    queues, state, gain = line.queues, line.state[0], MISSED
    for attempt in range(2 if shop.site.has_limits else 1):
        for machine in range(len(line.held)):
            line.held[machine], line.must_rest[machine] = line.holds[order, machine], False
        may_fit = True
        while may_fit and gain == MISSED:
            if place_in_stages(shop, fronts, source, target, order, 0, line.held, shop.deadline[order]) == MISSED:
                break
            begin_trial(queues, FOREVER)
            _link_all(shop, line, fronts, target, order)
            gain, may_fit = _priced(shop, queues), False
            if shop.site.has_limits:
                is_over, may_fit = _hold_back(shop, line, order, attempt == 0)
                gain = MISSED if is_over else gain
            if gain == MISSED:
                undo_trial(queues)
    if gain == MISSED:
        return MISSED
    if not at_a_loss and gain + (0.0 if state["blames_peak"] else queues.intervals.state[0]["demand_change"]) < 0:
        undo_trial(queues)
        return MISSED
    keep_trial(queues)
    line.placed[state["depth"], ORDER], line.placed[state["depth"], POSITION] = order, position
    state["depth"] += 1
    return gain
