"""Making a changed plan obey the rules again, by pushing other operations out of the way.

Every rule between two operations says that one must not start too soon after the other, and can be met by moving either
the second later or the first earlier. A longest wait is such a rule with the two swapped. So operations that a change
wants to stay in place first push their neighbours earlier, and whatever still conflicts is then pushed later.
"""

from __future__ import annotations

from pfsoas.solver.kernels.jit import helper
from pfsoas.solver.kernels.machine_time import changed_over, last_start, last_start_by, start_to_end_from
from pfsoas.solver.kernels.queues.queue_plan import NONE, Queues, check_later, has_waiting, next_waiting, touch, unlink
from pfsoas.solver.kernels.running_rules import longest_wait, span_of
from pfsoas.solver.kernels.shop import Shop


@helper
def remove_order(queues: Queues, order: int) -> None:
    for index in range(queues.first[order], queues.first[order + 1]):
        unlink(queues, index)


@helper
def latest_end_before(shop: Shop, queues: Queues, machine: int, index: int, behind: int) -> int:
    """By when an operation must end, for the machine to change over for the one behind it."""
    following = queues.operations[behind]
    if not shop.has_changeovers:
        return following["start"]
    seconds = shop.changeovers[machine, queues.operations[index]["family"], following["family"]]
    return last_start(shop, machine, following["start"], seconds, True) if seconds else following["start"]


@helper
def _move(shop: Shop, queues: Queues, index: int, ready: int) -> bool:
    """Returns whether the operation still lies within its order's release and deadline."""
    operation = queues.operations[index]
    if ready < operation["earliest"]:
        return False
    machine = operation["machine"]
    touch(queues, index)
    operation["start"], operation["end"] = span_of(shop, operation["order"], machine, ready)
    check_later(queues, index)
    queues.state[0]["pushes_left"] -= 1
    return operation["end"] <= operation["latest"]


@helper
def _push_earlier(shop: Shop, queues: Queues, index: int) -> bool:
    operations = queues.operations
    operation = operations[index]
    machine = operation["machine"]
    for other in (operation["ahead"], operation["before"], operation["after"]):
        if other < len(shop.running_kw):
            continue
        pushed = operations[other]
        its_machine = pushed["machine"]
        duration, can_pause = shop.durations[pushed["order"], its_machine], shop.can_pause[its_machine] == 1
        if other == operation["after"]:
            limit = operation["end"] + longest_wait(shop, pushed["order"], its_machine)
            if pushed["start"] <= limit:
                continue
            start = last_start_by(shop, its_machine, limit, duration)
        else:
            is_ahead = other == operation["ahead"]
            limit = operation["start"] - shop.min_wait[machine]
            limit = latest_end_before(shop, queues, machine, other, index) if is_ahead else limit
            if pushed["end"] <= limit:
                continue
            start = last_start(shop, its_machine, limit, duration, can_pause)
        if not _move(shop, queues, other, start) or pushed["start"] > start:
            return False
    return True


@helper
def _push_later(shop: Shop, queues: Queues, index: int) -> int:
    """Returns an operation that this has pushed too far for its deadline, or NONE."""
    operations = queues.operations
    operation = operations[index]
    machine = operation["machine"]
    for other in (operation["behind"], operation["after"], operation["before"]):
        if other < len(shop.running_kw):
            continue
        pushed = operations[other]
        its_machine = pushed["machine"]
        if other == operation["behind"]:
            ready = changed_over(shop, machine, operation["end"], operation["family"], pushed["family"])
        elif other == operation["after"]:
            ready = operation["end"] + shop.min_wait[its_machine]
        elif operation["start"] - pushed["end"] > longest_wait(shop, operation["order"], machine):
            end = operation["start"] - longest_wait(shop, operation["order"], machine)
            ready = start_to_end_from(shop, its_machine, end, shop.durations[pushed["order"], its_machine])
        else:
            continue
        if pushed["start"] < ready and not _move(shop, queues, other, ready):
            return other
    return NONE


@helper
def _push_out(shop: Shop, queues: Queues, order: int) -> bool:
    """Take an order that misses its deadline out of the plan, if the trial allows that."""
    kept = queues.state[0]["kept"]
    if kept in (NONE, order) or shop.required[order]:
        return False
    for index in range(queues.first[order], queues.first[order + 1]):
        check_later(queues, queues.operations[index]["ahead"])  # It may need a longer changeover now.
    remove_order(queues, order)
    return True


@helper
def settle(shop: Shop, queues: Queues) -> bool:
    """Operations on the waiting list are those that want to stay. Returns False if the trial must be undone."""
    state, operations, machines = queues.state[0], queues.operations, len(shop.running_kw)
    changed, pushes = state["touched"], state["pushes_left"]
    is_sound = True
    while is_sound and has_waiting(queues):
        index = next_waiting(queues)
        is_sound = _push_earlier(shop, queues, index) and state["pushes_left"] >= 0
    for at in range(changed if is_sound else 0):
        index = queues.touched[at]
        now, then = operations[index], queues.saved[at]
        check_later(queues, index)
        if now["start"] != then["start"] or now["machine"] != then["machine"]:
            check_later(queues, now["ahead"])
            check_later(queues, now["before"])
            check_later(queues, now["after"])
    while is_sound and has_waiting(queues):
        index = next_waiting(queues)
        if index >= machines and operations[index]["machine"] != NONE:
            missed = _push_later(shop, queues, index)
            if missed != NONE:
                check_later(queues, index)
                is_sound = _push_out(shop, queues, operations[missed]["order"])
            is_sound &= state["pushes_left"] >= 0
    state["work"] += changed + pushes - state["pushes_left"]
    return is_sound
