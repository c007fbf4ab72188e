"""What a trial in the queues earns or loses, worked out from the operations and intervals that it touched.

Operations pay the tariff's price for all their energy. Intervals then refund what spare solar power saves, and carry
the demand charge and the limits.
"""

from __future__ import annotations

import numpy as np

from pfsoas.solver.kernels.jit import helper, kernel
from pfsoas.solver.kernels.machine_time import extra_pay, meter
from pfsoas.solver.kernels.queues.draws import book_changes, draw_at
from pfsoas.solver.kernels.queues.intervals import interval_start
from pfsoas.solver.kernels.queues.queue_plan import NONE, Queues, begin_trial, keep_trial, touch
from pfsoas.solver.kernels.running_rules import lateness_cost, move_cost, waiting_cost
from pfsoas.solver.kernels.shop import NO_WARMUP, Shop

SPARE_KW, SAVING = 0, 1


@helper
def cost_of(shop: Shop, queues: Queues, index: int) -> float:
    """All of the score that depends on this operation, as a cost. The last one of an order carries its revenue.

    A gap's idle energy is the meter at its end less the meter at its start, so each side is booked to its operation.
    On a machine that can be switched off, the gap is booked to the operation after it.
    """
    operation, machines = queues.operations[index], len(shop.running_kw)
    machine, order, cost = operation["machine"], operation["order"], 0.0
    if index < machines or machine == NONE:
        return cost
    start, end = operation["start"], operation["end"]
    if shop.priced:
        at_start, at_end = meter(shop, shop.calendar[machine], start), meter(shop, shop.calendar[machine], end)
        cost = shop.running_kw[machine] * shop.energy_factor[order] * (at_end - at_start)
        if shop.warmup[machine] == NO_WARMUP:
            idle = at_start * (operation["ahead"] >= machines) - at_end * (operation["behind"] >= machines)
        else:
            begun = meter(shop, shop.always_open, start)
            idle = meter(shop, shop.always_open, end) - begun - (at_end - at_start)
            gap_kw = shop.warmup_kw[machine] if operation["warms"] else shop.idle_kw[machine]
            cost += gap_kw * (begun - meter(shop, shop.always_open, operation["gap_start"]))
        cost += shop.idle_kw[machine] * idle + extra_pay(shop, machine, start, end)
    if shop.is_running:
        cost += move_cost(shop, order, machine, start) + waiting_cost(shop, order, machine, start)
    if operation["after"] == NONE:
        cost += lateness_cost(shop, order, end, queues.state[0]["slide"]) - shop.revenue[order]
    return cost


@helper
def _solar_used(shop: Shop, queues: Queues, at: int) -> tuple[float, float]:
    """The spare solar energy that the line uses in an interval, and what that saves.

    Power that passes the spare solar power at one moment is bought, whatever is fed in at another. So unless the
    line's power is steady, the interval is walked from one change to the next.
    """
    site, interval = shop.site, queues.intervals.now[at]
    piece, time, used, saving = site.piece_at[at], interval_start(shop, at), 0.0, 0.0
    if interval["steps"] == 0 and site.piece_at[at + 1] == piece + 1:
        used = min(interval["energy"], site.pieces[piece, SPARE_KW] * site.interval)
        return used, used * site.pieces[piece, SAVING]
    while piece < site.piece_at[at + 1]:
        until, line_kw = site.piece_edges[piece + 1], 0.0
        for machine in range(len(shop.running_kw) if site.pieces[piece, SPARE_KW] else 0):
            kw, change = draw_at(shop, queues, machine, time)
            line_kw, until = line_kw + kw, min(until, change)
        part = min(line_kw, site.pieces[piece, SPARE_KW]) * (until - time)
        used, saving, time = used + part, saving + part * site.pieces[piece, SAVING], until
        piece += until == site.piece_edges[piece + 1]
        queues.state[0]["work"] += 1
    return used, saving


@helper
def _price_peak(shop: Shop, queues: Queues, row: int) -> float:
    """What the trial adds to one row's demand charge."""
    site, intervals = shop.site, queues.intervals
    peak = intervals.peaks[row]
    kw, highest = peak["kw"], peak["at"]
    has_fallen = intervals.now[highest]["demand"] < kw  # The new peak may then be anywhere.
    kw = 0.0 if has_fallen else kw
    for turn in range(len(intervals.now) if has_fallen else intervals.state[0]["touched"]):
        at = turn if has_fallen else intervals.touched[turn]
        if intervals.now[at]["demand"] > kw and site.covers[row, at]:
            kw, highest = intervals.now[at]["demand"], at
    peak["trial_kw"], peak["trial_at"] = kw, highest
    return site.per_kw[row] * (max(kw, site.paid_kw[row]) - max(peak["kw"], site.paid_kw[row]))


@helper
def _price_intervals(shop: Shop, queues: Queues) -> tuple[float, float]:
    """What the trial's intervals add to the score, and to the score as the search weighs it."""
    site, intervals = shop.site, queues.intervals
    state, saved, over_limits, over_caps = intervals.state[0], 0.0, 0.0, 0.0
    state["trial_over"] = state["over"]
    for turn in range(state["touched"]):
        at = intervals.touched[turn]
        now, then, used = intervals.now[at], intervals.saved[turn], 0.0
        now["saving"] = 0.0
        if site.spare_kw[at] and now["energy"]:
            used, now["saving"] = _solar_used(shop, queues, at)
        now["demand"] = site.own_kw[at] + (now["energy"] - used) / site.interval if now["energy"] else 0.0
        saved += now["saving"] - then["saving"]
        limit, cap = site.limit_kw[at], intervals.cap_kw[at]
        state["trial_over"] += int(now["demand"] > limit) - int(then["demand"] > limit)
        over_limits += intervals.hardness[at] * (max(0.0, now["demand"] - limit) - max(0.0, then["demand"] - limit))
        over_caps += max(0.0, now["demand"] - cap) - max(0.0, then["demand"] - cap)
    queues.state[0]["work"] += state["touched"] // 4
    charge = 0.0
    for row in range(len(site.per_kw)):
        charge += _price_peak(shop, queues, row)
    state["demand_change"] = charge
    weighed = saved - (state["cap_weight"] * over_caps if state["cap_weight"] else charge)
    if state["limit_weight"] == np.inf:
        return saved - charge, -np.inf if state["trial_over"] else weighed
    return saved - charge, weighed - state["limit_weight"] * over_limits


@helper
def price_trial(shop: Shop, queues: Queues) -> float:
    """Sets `change` to what a booked trial adds to the score, and returns that as the search weighs it.

    Unless the search has set weights, the two are the same; or the result is -inf, if a limit is passed.
    """
    change, exact, weighed, taken = 0.0, 0.0, 0.0, 0
    for at in range(queues.state[0]["touched"]):
        index = queues.touched[at]
        now, then = queues.operations[index], queues.saved[at]
        now["cost"] = cost_of(shop, queues, index)
        change += then["cost"] - now["cost"]
        if now["after"] == NONE and (now["machine"] == NONE) != (then["machine"] == NONE):
            taken += shop.required[now["order"]] * (1 if then["machine"] == NONE else -1)
    if shop.site.is_metered:
        exact, weighed = _price_intervals(shop, queues)
    queues.state[0]["change"], queues.state[0]["taken"] = change + exact, taken
    return change + weighed


@kernel
def price_all(shop: Shop, queues: Queues) -> bool:
    """Price new queues. Returns whether they leave time for warm-ups and first changeovers, and keep the limits."""
    state = queues.state[0]
    begin_trial(queues, 0)
    for index in range(len(shop.running_kw), len(queues.operations)):
        if queues.operations[index]["machine"] != NONE:
            touch(queues, index)
    is_sound = book_changes(shop, queues) and price_trial(shop, queues) > -np.inf
    keep_trial(queues)
    state["best_score"] = state["score"] if is_sound else -np.inf
    for index in range(len(queues.operations)):
        queues.best[index] = queues.operations[index]
    return is_sound
