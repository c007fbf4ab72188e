"""One step of the beam: put each open order behind each partial plan, and keep the most promising results."""

from __future__ import annotations

from typing import Any

from pfsoas.solver.kernels.beam.estimates import NONE, Guide, add_a_wait, hope, open_time, time_used
from pfsoas.solver.kernels.beam.partial_plans import MOST_OPEN_ORDERS, MOST_WAITS, SPARE, Beam, thin
from pfsoas.solver.kernels.fronts import MISSED
from pfsoas.solver.kernels.jit import helper, kernel
from pfsoas.solver.kernels.place_order import place
from pfsoas.solver.kernels.shop import FOREVER, Shop


@helper
def _times_of(shop: Shop, guide: Guide, beam: Beam, row: int) -> tuple[int, int]:
    """When the first stage can take another order, and the open time by which all stages are done."""
    begun, done = FOREVER, 0
    for machine in range(len(shop.running_kw)):
        done = max(done, beam.fronts.free[row, machine])
        if machine < shop.stage_first[1]:
            begun = min(begun, beam.fronts.free[row, machine])
    return begun, open_time(guide, done)


@helper
def _has_expired(guide: Guide, order: int, begun: int, done: int) -> bool:
    return guide.expires[order] <= begun or open_time(guide, guide.expires[order]) + guide.lead[order] <= done


@helper
def _open_orders(shop: Shop, guide: Guide, beam: Beam) -> bool:
    """Close the orders that no plan can use, and open released ones, the most urgent first. False if none is left."""
    state, begun, done, latest, in_use = beam.state[0], FOREVER, FOREVER, 0, 0
    plans, is_open = beam.plans[state["side"]], beam.is_open[state["side"]]
    for plan in range(state["count"]):
        times = _times_of(shop, guide, beam, plans[plan]["row"])
        begun, done, latest = min(begun, times[0]), min(done, times[1]), max(latest, times[0])
    for column in range(MOST_OPEN_ORDERS):
        plan = 0
        while plan < state["count"] and not is_open[plan, column]:
            plan += 1
        if beam.orders[column] != NONE and (
            plan == state["count"] or _has_expired(guide, beam.orders[column], begun, done)
        ):
            beam.orders[column] = NONE
        in_use += beam.orders[column] != NONE
    while True:
        column, next_release = 0, FOREVER
        for index in range(len(beam.waiting)):
            order = beam.waiting[index]
            if order == NONE or in_use == MOST_OPEN_ORDERS:
                continue
            if shop.release[order] > latest + guide.look_ahead:
                next_release = min(next_release, shop.release[order])
                continue
            beam.waiting[index] = NONE
            if not _has_expired(guide, order, begun, done):
                while beam.orders[column] != NONE:
                    column += 1
                beam.orders[column], in_use = order, in_use + 1
                for plan in range(state["count"]):
                    is_open[plan, column] = True
        if in_use or next_release == FOREVER:
            return in_use > 0
        latest = next_release


@helper
def _describe(beam: Beam, child: Any, parent: int, column: int) -> None:
    """Note how the child that was just placed came about."""
    contents, waits = beam.plans[beam.state[0]["side"], parent]["contents"], 0
    child["parent"], child["column"], child["contents"] = parent, column, contents ^ beam.hashes[beam.orders[column]]
    for machine in range(len(beam.holds)):
        if beam.holds[machine]:
            child["held_on"][waits], child["held_until"][waits] = machine, beam.holds[machine]
            waits += 1
    for unused in range(waits, MOST_WAITS):
        child["held_on"][unused] = NONE


@helper
def _best_children(shop: Shop, guide: Guide, beam: Beam, width: int) -> int:
    """Each further wait of an order gives another child. Returns how many are kept."""
    state, count, least = beam.state[0], 0, MISSED
    is_open, children = beam.is_open[state["side"]], beam.plans[1 - state["side"]]
    for index in range(state["count"]):
        parent, hopes = beam.plans[state["side"], index], 0.0
        begun, done = _times_of(shop, guide, beam, parent["row"])
        for column in range(MOST_OPEN_ORDERS):
            is_open[index, column] &= beam.orders[column] != NONE
            beam.hopes[column] = hope(guide, beam.orders[column], begun, done) if is_open[index, column] else 0.0
            hopes += beam.hopes[column]
        for column in range(MOST_OPEN_ORDERS):
            order = beam.orders[column]
            for waits in range(MOST_WAITS + 1 if is_open[index, column] else 0):
                child = children[count]
                gain = place(shop, beam.fronts, parent["row"], child["row"], order, shop.max_slide, beam.holds)
                state["work"] += 1
                if gain == MISSED:
                    break
                row, earned = child["row"], parent["earned"] + gain + guide.bonus[order]
                estimate = earned + hopes - beam.hopes[column] - time_used(shop, guide, beam.fronts.free[row])
                if estimate > least:
                    child["estimate"], child["earned"] = estimate, earned
                    _describe(beam, child, index, column)
                    count += 1
                    if count == SPARE * width:
                        count = thin(beam, children, count, width)
                        least = children[count - 1]["estimate"] if count == width else least
                if waits == MOST_WAITS or add_a_wait(shop, guide, beam.fronts.start[row], order, beam.holds) == NONE:
                    break
            for machine in range(len(beam.holds) if is_open[index, column] else 0):
                beam.holds[machine] = 0
    return thin(beam, children, count, width)


@helper
def _adopt_children(beam: Beam, count: int) -> None:
    state = beam.state[0]
    old, new = state["side"], 1 - state["side"]
    for index in range(count):
        child, step = beam.plans[new, index], beam.steps[state["steps"]]
        for column in range(MOST_OPEN_ORDERS):
            beam.is_open[new, index, column] = beam.is_open[old, child["parent"], column]
        beam.is_open[new, index, child["column"]] = False
        step["before"], step["order"] = beam.plans[old, child["parent"]]["step"], beam.orders[child["column"]]
        for wait in range(MOST_WAITS):
            step["held_on"][wait], step["held_until"][wait] = child["held_on"][wait], child["held_until"][wait]
        child["step"], state["steps"] = state["steps"], state["steps"] + 1
        if child["earned"] > state["best_earned"]:
            state["best_earned"], state["best_step"] = child["earned"], child["step"]
    state["side"], state["count"], state["length"] = new, count, state["length"] + 1


@kernel
def extend(shop: Shop, guide: Guide, beam: Beam, width: int, work: int) -> bool:
    """Add orders until about `work` have been tried. Returns False once the plans are complete."""
    state = beam.state[0]
    until = state["work"] + work
    while state["work"] < until:
        if state["steps"] + width > len(beam.steps) or not _open_orders(shop, guide, beam):
            return False
        count = _best_children(shop, guide, beam, width)
        if count:
            _adopt_children(beam, count)
        for column in range(0 if count else MOST_OPEN_ORDERS):  # No open order fits any more.
            beam.orders[column] = NONE
    return True
