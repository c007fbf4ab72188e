"""Explaining why required orders do not fit, with a proof where there is one, or why no order is accepted."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from itertools import permutations

import numpy as np

from pfsoas.errors import NoPlanError
from pfsoas.language import Message, message, name_some, phrase, sentences
from pfsoas.model.case import Case
from pfsoas.model.clock import DAY, HOUR, Ints
from pfsoas.model.pins.conflicts import conflicts
from pfsoas.solver.empty_line import values_alone, values_in_full
from pfsoas.solver.first_sequences import fixed_work_first
from pfsoas.solver.kernels.fronts import MISSED
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.placing import cost_of_placing, fits
from pfsoas.solver.power_limits import limit_in_the_way, over_limit_sentence, over_limits
from pfsoas.solver.precheck import too_long_to_run
from pfsoas.solver.run.monitor import Timer

WEEK = 7 * DAY
MOST_TRIALS = 30_000
MOST_EXPLAINED = 5


def refuse_if_hopeless(case: Case, shop: Shop) -> None:
    """Raise NoPlanError if a quick argument shows that the required orders cannot all be made."""
    if case.is_running and (found := conflicts(case)):
        why = sentences(*(conflict.why for conflict in found[:MOST_EXPLAINED]))
        pinned = [order for conflict in found for order, _machine in conflict.pins]
        orders = dict.fromkeys(pinned or np.flatnonzero(case.running_on >= 0).tolist())
        names = tuple(case.orders[index].name for index in orders)
        raise NoPlanError(message("no_plan_with_pins", "No plan exists; this is certain. {why}", why=why), names, True)
    required = np.flatnonzero(shop.required)
    alone = required[values_alone(shop)[required] == MISSED]
    if len(alone):
        why = phrase("Even on an empty line these required orders miss their deadlines")
        raise _certainly_none(case, alone, sentences(*too_long_to_run(case, alone), why))
    if blocked := over_limits(case, required.tolist()):
        why = sentences(*(over_limit_sentence(case, *each) for each in list(blocked.items())[:MOST_EXPLAINED]))
        names = tuple(case.orders[order].name for order in blocked)
        problem = message(
            "no_plan_within_limit",
            "No plan exists; this is certain. {why} Raise the limit or shorten its hours, or stop requiring {orders}.",
            why=why,
            orders=name_some(names, 30),
        )
        raise NoPlanError(problem, names, certain=True)
    by_deadline = required[np.argsort(shop.deadline[required], kind="stable")]
    # Each stage has the work of its visitors at least, and each machine that of the orders which can use no other.
    loads = [(stage.name, stage.machines, shop.shortest[:, index]) for index, stage in enumerate(case.stages)]
    choices = np.add.reduceat((shop.durations > 0).astype(np.int64), shop.stage_first[:-1], axis=1)[:, shop.stage_of]
    for index, machine in enumerate(case.machines if case.has_parallel_machines else ()):
        loads.append((machine.name, range(index, index + 1), shop.durations[:, index] * (choices[:, index] == 1)))
    for name, machines, durations in loads:
        visitors = by_deadline[durations[by_deadline] > 0]
        work = np.cumsum(durations[visitors])
        room = np.sum([case.calendars[index].open_seconds(shop.deadline[visitors]) for index in machines], axis=0)
        if (work > room).any():
            last = int(np.argmax(work > room))
            why = phrase(
                "By {deadline:end}, {machine} has {room:.2f} hours, and these required orders need {work:.2f} on it",
                deadline=case.clock.local(shop.deadline[visitors[last]]),
                machine=name,
                room=int(room[last]) / HOUR,
                work=int(work[last]) / HOUR,
            )
            raise _certainly_none(case, visitors[: last + 1], why)


def missing_required(shop: Shop, plan: Timetable) -> Ints:
    return np.setdiff1d(np.flatnonzero(shop.required), plan.sequence)


def required_first(case: Case, shop: Shop, missing: Ints, timer: Timer) -> Ints:
    """After a search has left out required orders: a sequence that fits and holds all of them, or NoPlanError."""
    known = np.array(case.known_sequence, np.int64)
    if len(known) == len(case.orders) and fits(shop, known):
        return known
    sequence, tried_all = _fit_required(shop, timer)
    if sequence is None and shop.has_changeovers and not shop.required.all():
        # An optional order between two required ones can shorten a changeover, so the proof ignores changeovers.
        without_changeovers, tried_all = _fit_required(shop._replace(has_changeovers=False), timer)
        tried_all &= without_changeovers is None
        for longest_bridge in (1, 2):
            if sequence is None and not tried_all:
                sequence = _fit_required(shop, timer, longest_bridge)[0]
    if sequence is not None:
        return sequence
    # With overtaking, most plans are not those of any one sequence. Under a limit, only a later start may fit.
    if tried_all and not shop.overtaking and not shop.site.has_limits:
        raise _certainly_none(case, missing, phrase("No sequence fits all required orders. The best one leaves out"))
    raise none_found(case, missing)


def without_needless_orders(shop: Shop, sequence: Ints) -> Ints:
    """Reduce a sequence that fits to its required orders, and the optional ones that they need in order to fit."""
    required = sequence[shop.required[sequence] == 1]
    if fits(shop, required):
        return required
    for order in sequence[shop.required[sequence] == 0][::-1]:
        if fits(shop, shorter := sequence[sequence != order]):
            sequence = shorter
    return sequence


def with_lenient_deadlines(case: Case) -> Case:
    """The case with only its required orders, which may be late. The only cost is 1 for each hour past a deadline."""
    orders = tuple(
        replace(
            order, revenue=0.0, cost=0.0, due=order.deadline, deadline=2 * case.horizon + WEEK, penalty_per_hour=1.0
        )
        for order in case.orders
        if order.required
    )
    return replace(case.without_prices(), orders=orders, max_slide=0)


def none_found(case: Case, missing: Ints) -> NoPlanError:
    names = tuple(case.orders[index].name for index in missing)
    why = message(
        "no_plan_found",
        "No plan was found, although one may exist. The best sequence tried leaves out these required orders: {orders}."
        " Search for longer. Or else: move their deadlines later, add working time, or stop requiring some of them.",
        orders=name_some(names, 30),
    )
    if any(row.limit_kw is not None for row in case.demand):
        why = sentences(why, limit_in_the_way(case, int(missing[0])))
    return NoPlanError(sentences(why, *_pins_in_the_way(case, missing)), names, certain=False)


def _fit_required(shop: Shop, timer: Timer, longest_bridge: int = 0) -> tuple[Ints | None, bool]:
    """Depth first, earliest deadline first. Returns a sequence that fits, if found, and whether all were tried.

    Up to `longest_bridge` optional orders may go between two required ones, to spare them a long changeover.
    """
    required = np.flatnonzero(shop.required)
    deadlines = np.minimum(shop.deadline, shop.order_states["overdue_from"])
    urgent = fixed_work_first(shop, required[np.argsort(deadlines[required], kind="stable")]).tolist()
    if fits(shop, np.array(urgent)):
        return np.array(urgent), True
    optional, no_changeovers = np.flatnonzero(shop.required == 0).tolist(), shop._replace(has_changeovers=False)

    def longer_sequences(placed: list[int]) -> Iterator[list[int]]:
        taken = set(placed)
        rest, spare = ([order for order in orders if order not in taken] for orders in (urgent, optional))
        if not fits(no_changeovers, np.array([*placed, rest[0]])):
            return  # The most urgent order is already too late.
        for order in rest:
            for length in range(longest_bridge + 1 if placed else 1):
                yield from ([*placed, *bridge, order] for bridge in permutations(spare, length))

    stack = [longer_sequences([])]
    cost = cost_of_placing(shop) if shop.site.has_limits else 1
    for trial in range(MOST_TRIALS * 10 // max(10, len(urgent)) // cost):
        if not stack or (trial > 1000 and timer.expired()):
            break
        if (longer := next(stack[-1], None)) is None:
            stack.pop()
        elif fits(shop, np.array(longer)):
            if len(stack) == len(urgent):
                return np.array(longer), True
            stack.append(longer_sequences(longer))
    return None, not stack


def _certainly_none(case: Case, orders: Ints, reason: Message) -> NoPlanError:
    """`reason` leads up to the list of orders."""
    names = tuple(case.orders[index].name for index in orders)
    why = message(
        "no_plan_exists",
        "No plan exists; this is certain. {reason}: {orders}. "
        "Move their deadlines later, add working time, or stop requiring some of them.",
        reason=reason,
        orders=name_some(names, 30),
    )
    return NoPlanError(sentences(why, *_pins_in_the_way(case, orders)), names, certain=True)


def _pins_in_the_way(case: Case, orders: Ints) -> list[Message]:
    """A sentence that names the pins of these orders, or else all pins; none if the case has no pins."""
    pinned = [index for index, order in enumerate(case.orders) if any(each.pinned for each in order.planned)]
    pins = [
        phrase("{order} on {machine}", order=case.orders[index].name, machine=case.machines[each.machine].name)
        for index in np.intersect1d(pinned, orders).tolist() or pinned
        for each in case.orders[index].planned
        if each.pinned
    ]
    return [phrase("A pin may be the cause. Try freeing: {pins}.", pins=name_some(pins))] if pins else []


def why_nothing_is_accepted(case: Case, shop: Shop) -> Message:
    values = values_in_full(shop)
    if blocked := over_limits(case, np.flatnonzero(values == MISSED).tolist()):
        why = over_limit_sentence(case, *next(iter(blocked.items())))
        return message(
            "nothing_within_limit",
            "No order is accepted, and the power limit keeps out {count} of {total}. {why} Raise the limit.",
            count=len(blocked),
            total=len(values),
            why=why,
        )
    late, losing = int((values == MISSED).sum()), int(((values <= 0) & (values != MISSED)).sum())
    total, rest = len(values), len(values) - late - losing
    causes = (
        phrase("{count} of {total} cannot meet the deadline even on an empty line", count=late, total=total),
        phrase(
            "{count} of {total} would cost at least as much as the revenue, if started at once",
            count=losing,
            total=total,
        ),
        phrase("{count} of {total} would pay alone, but the search ended before it took any", count=rest, total=total),
    )
    found = (cause for cause in causes if cause.get("count"))
    return message(
        "nothing_accepted",
        "No order is accepted: {causes}. Check the start date, the deadlines, and the units of times and prices.",
        causes=reduce(lambda first, second: phrase("{first}; {second}", first=first, second=second), found),
    )
