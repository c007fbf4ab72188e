"""The annealer's random moves. Each sets up a trial, or returns False and changes nothing if it does not apply."""

from __future__ import annotations

from typing import NamedTuple

from pfsoas.model.clock import Ints
from pfsoas.solver.kernels.jit import helper
from pfsoas.solver.kernels.machine_time import first_edge_after
from pfsoas.solver.kernels.rng import below, uniform
from pfsoas.solver.kernels.sequence.trial_plan import LONG_PLAN, Chain, row_before, save_holds
from pfsoas.solver.kernels.shop import Shop

# How often each move is tried. In tuning, the results changed little between half and twice these shares.
REJECT_SHARE, SLIDE_SHARE = 0.02, 0.01
WAIT_SHARE, SWAP_SHARE, BLOCK_SHARE = 0.25, 0.35, 0.15
DOUBLINGS = 6


class Habits(NamedTuple):
    """What the moves know about a case."""

    machines: Ints  # to draw from at random; a machine that uses more power is listed more often
    grid: int
    take_on_share: float
    nearness: int  # 1 or more; the higher, the fewer moves go far


@helper
def _span(chain: Chain, first: int, resume: int, length: int) -> None:
    state = chain.state[0]
    state["first"], state["resume"], state["length"] = first, resume, length


@helper
def _copy(chain: Chain, at: int, first: int, end: int) -> int:
    """Copy positions of the sequence into the segment from `at`. Returns the index after the last one written."""
    for position in range(first, end):
        chain.segment[at + position - first] = chain.orders[position]
    return at + end - first


@helper
def set_holds(chain: Chain, order: int, giver: int) -> None:
    """Copy the holds of the order `giver` to `order`. A negative `giver` clears them."""
    save_holds(chain, order)
    for machine in range(chain.holds.shape[1]):
        chain.holds[order, machine] = chain.holds[giver, machine] if giver >= 0 else 0


@helper
def pass_holds_on(chain: Chain, position: int, heir_position: int) -> None:
    """Copy a removed order's earliest starts to the next order, so that work stays in the cheap hours."""
    if heir_position < chain.state[0]["count"]:
        order, heir = chain.orders[position], chain.orders[heir_position]
        save_holds(chain, heir)
        for machine in range(chain.holds.shape[1]):
            chain.holds[heir, machine] = max(chain.holds[heir, machine], chain.holds[order, machine])


@helper
def _arrive_before(chain: Chain, order: int, position: int) -> None:
    """At random, give an inserted order either the holds of the order behind it, or no holds."""
    waits = position < chain.state[0]["count"] and uniform(chain.dice) < 0.5
    set_holds(chain, order, chain.orders[position] if waits else -1)


@helper
def _all_done(shop: Shop, chain: Chain, row: int) -> int:
    """When the last stage has ended its work, after the order of a row."""
    done = 0
    for machine in range(shop.stage_first[-2], len(shop.running_kw)):
        done = max(done, chain.fronts.free[row, machine])
    return done


@helper
def _could_start(shop: Shop, chain: Chain, order: int, position: int) -> bool:
    """A rough check that the position lies between the order's release and its deadline."""
    count, last = chain.state[0]["count"], chain.holds.shape[1] - 1
    few = len(shop.running_kw) - shop.stage_first[-2]  # So many orders can be in the last stage together.
    too_late = chain.fronts.free[row_before(chain, max(0, position - few)), last] > shop.deadline[order]
    later = position + 4 * few
    too_early = later <= count and shop.release[order] > _all_done(shop, chain, row_before(chain, later))
    return not (too_early or (too_late and shop.durations[order, last] > 0))


@helper
def _near(habits: Habits, chain: Chain, position: int, count: int) -> int:
    """A random other position. Its greatest distance is drawn from 2, 4, 8 ..., so near ones are likeliest."""
    doublings = DOUBLINGS
    for _ in range(habits.nearness):
        doublings = min(doublings, below(chain.dice, DOUBLINGS))
    reach = min(count, 2 << doublings)
    distance = 1 + below(chain.dice, reach)
    return position + distance if uniform(chain.dice) < 0.5 else position - distance


@helper
def _relocate(shop: Shop, habits: Habits, chain: Chain, source: int) -> bool:
    """Move an order, or a few that follow each other."""
    count = chain.state[0]["count"]
    size = 1 if uniform(chain.dice) > BLOCK_SHARE else 2 + below(chain.dice, 3)
    target = _near(habits, chain, source, count)
    if target < 0 or max(source, target) + size > count:
        return False
    if not _could_start(shop, chain, chain.orders[source], target):
        return False
    if target < source:
        length = _copy(chain, _copy(chain, 0, source, source + size), target, source)
    else:
        length = _copy(chain, _copy(chain, 0, source + size, target + size), source, source + size)
    _span(chain, min(source, target), max(source, target) + size, length)
    if shop.priced:
        pass_holds_on(chain, source, source + size)
        _arrive_before(chain, chain.orders[source], target if target < source else target + size)
        for position in range(source + 1, source + size):
            set_holds(chain, chain.orders[position], -1)
    return True


@helper
def _swap(shop: Shop, habits: Habits, chain: Chain, one: int) -> bool:
    other = _near(habits, chain, one, chain.state[0]["count"])
    first, last = min(one, other), max(one, other)
    if first < 0 or last >= chain.state[0]["count"]:
        return False
    early, late = chain.orders[first], chain.orders[last]
    if not (_could_start(shop, chain, early, last) and _could_start(shop, chain, late, first)):
        return False
    length = _copy(chain, 0, first, last + 1)
    chain.segment[0], chain.segment[length - 1] = late, early
    _span(chain, first, last + 1, length)
    if shop.priced:
        set_holds(chain, early, late)
        save_holds(chain, late)
        for machine in range(chain.holds.shape[1]):
            chain.holds[late, machine] = chain.saved_holds[0, machine]
    return True


@helper
def _reject(chain: Chain, position: int) -> bool:
    _span(chain, position, position + 1, 0)
    if uniform(chain.dice) < 0.5:
        pass_holds_on(chain, position, position + 1)
    return True


@helper
def insert(chain: Chain, order: int, target: int, leaver: int) -> None:
    """Put a rejected order before position `target`. Remove the order at position `leaver`, if there is one."""
    if leaver < 0 or leaver >= chain.state[0]["count"]:
        chain.segment[0] = order
        _span(chain, target, target, 1)
    elif leaver < target:
        chain.segment[_copy(chain, 0, leaver + 1, target)] = order
        _span(chain, leaver, target, target - leaver)
    else:
        chain.segment[0] = order
        _span(chain, target, leaver + 1, _copy(chain, 1, target, leaver))


@helper
def _position_in_time(shop: Shop, chain: Chain, order: int) -> int:
    """A position at which the line is between the order's release and its deadline, by bisection."""
    time = shop.release[order] + below(chain.dice, shop.deadline[order] - shop.release[order] + 1)
    low, high = 0, chain.state[0]["count"]
    while low < high:
        middle = (low + high) // 2
        is_earlier = _all_done(shop, chain, chain.row[chain.orders[middle]]) <= time
        low, high = (middle + 1, high) if is_earlier else (low, middle)
    return low


@helper
def _take_on(shop: Shop, habits: Habits, chain: Chain) -> bool:
    """Accept a rejected order: in addition to the others, in place of one, or near one that is removed."""
    count = chain.state[0]["count"]
    if count == len(chain.orders):
        return False
    order = chain.orders[count + below(chain.dice, len(chain.orders) - count)]
    target = _position_in_time(shop, chain, order) if count > LONG_PLAN else below(chain.dice, count + 1)
    if not _could_start(shop, chain, order, target):
        return False
    how = uniform(chain.dice)
    leaver = -1 if how < 0.35 else target if how < 0.6 else _near(habits, chain, target, count)
    insert(chain, order, target, leaver)
    if shop.priced:
        _arrive_before(chain, order, target)
        if 0 <= leaver < count:
            pass_holds_on(chain, leaver, leaver + 1)
    return True


@helper
def _new_hold(shop: Shop, habits: Habits, chain: Chain, position: int, machine: int) -> int:
    """A start worth trying: on a price change, ending on one, up against the next operation, or just nearby."""
    order = chain.orders[position]
    start, duration = chain.fronts.start[chain.row[order], machine], shop.durations[order, machine]
    how = uniform(chain.dice)
    if how < 0.5:
        ending = duration if how < 0.15 else 0
        edge = first_edge_after(shop, start + ending) + below(chain.dice, 2 << below(chain.dice, 4))
        return shop.edges[min(edge, len(shop.edges) - 1)] - ending
    if how < 0.6 and position + 1 < chain.state[0]["count"]:
        following = chain.orders[position + 1]
        return chain.fronts.free[chain.row[following], machine] - shop.durations[following, machine] - duration
    return start + habits.grid * (1 + below(chain.dice, max(2, 2 * duration // habits.grid)))


@helper
def _change_wait(shop: Shop, habits: Habits, chain: Chain, position: int) -> bool:
    count, machine = chain.state[0]["count"], habits.machines[below(chain.dice, len(habits.machines))]
    how = uniform(chain.dice)
    if how < 0.5:
        if how < 0.05:
            position = 0
        order = chain.orders[position]
        if not shop.durations[order, machine] or chain.fronts.start[chain.row[order], machine] < 0:
            return False
        save_holds(chain, order)
        chain.holds[order, machine] = _new_hold(shop, habits, chain, position, machine)
        _span(chain, position, position + 1, _copy(chain, 0, position, position + 1))
        return True
    farthest = max(0, position - LONG_PLAN)
    while not chain.holds[chain.orders[position], machine]:
        position -= 1
        if position < farthest:
            return False
    order, first, last = chain.orders[position], position, position
    save_holds(chain, order)
    hold = chain.holds[order, machine]
    if how < 0.65:
        chain.holds[order, machine] = 0
    elif how < 0.85:
        steps = 1 + below(chain.dice, max(2, shop.durations[order, machine] // habits.grid))
        chain.holds[order, machine] = max(0, hold + habits.grid * (steps if how < 0.72 else -steps))
    else:
        heir = position + 1 if how < 0.93 else position - 1
        if not 0 <= heir < count:
            return False
        save_holds(chain, chain.orders[heir])
        chain.holds[order, machine], chain.holds[chain.orders[heir], machine] = 0, hold
        first, last = min(position, heir), max(position, heir)
    _span(chain, first, last + 1, _copy(chain, 0, first, last + 1))
    return True


@helper
def _change_slide(shop: Shop, habits: Habits, chain: Chain) -> bool:
    state = chain.state[0]
    steps = 1 + below(chain.dice, max(1, shop.max_slide // habits.grid >> below(chain.dice, 3)))
    slide = state["slide"] + habits.grid * (steps if uniform(chain.dice) < 0.5 else -steps)
    state["trial_slide"] = min(max(0, slide), shop.max_slide)
    _span(chain, 0, state["count"], _copy(chain, 0, 0, state["count"]))
    return state["trial_slide"] != state["slide"]


@helper
def propose(shop: Shop, habits: Habits, chain: Chain) -> bool:
    state = chain.state[0]
    state["saved"], state["trial_slide"] = 0, state["slide"]
    kind, position = uniform(chain.dice), below(chain.dice, state["count"])
    if state["count"] == 0 or kind < habits.take_on_share:
        return _take_on(shop, habits, chain)
    if kind < habits.take_on_share + REJECT_SHARE:
        return _reject(chain, position)
    if kind < habits.take_on_share + REJECT_SHARE + SLIDE_SHARE and shop.slide_rate and shop.max_slide:
        return _change_slide(shop, habits, chain)
    if shop.priced and uniform(chain.dice) < WAIT_SHARE:
        return _change_wait(shop, habits, chain, position)
    if uniform(chain.dice) < SWAP_SHARE:
        return _swap(shop, habits, chain, position)
    return _relocate(shop, habits, chain, position)
