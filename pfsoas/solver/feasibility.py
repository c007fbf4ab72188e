"""Required orders that do not fit: proven where that is possible, and explained."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pfsoas.errors import NoPlanError, name_some
from pfsoas.model.case import Case
from pfsoas.model.clock import DAY, HOUR, Ints
from pfsoas.model.plan import Plan
from pfsoas.model.tariff import FREE
from pfsoas.solver.kernels.line import MISSED, tnr_of
from pfsoas.solver.kernels.shop import Shop, build_shop
from pfsoas.solver.monitor import Timer
from pfsoas.solver.obstacles import too_long_to_run
from pfsoas.solver.sequencing import values_alone

REMEDY = "Move their deadlines later, add working time, or stop requiring some of them."
WEEK = 7 * DAY
MOST_TRIALS = 20_000


def refuse_if_hopeless(case: Case, shop: Shop) -> None:
    """Raise NoPlanError if a quick argument shows that the required orders cannot all be made."""
    required = np.flatnonzero(shop.required)
    alone = required[values_alone(shop)[required] == MISSED]
    if len(alone):
        why = " ".join(
            [*too_long_to_run(case, alone), "Even on an empty line these required orders miss their deadlines"]
        )
        raise _no_plan(case, alone, why, certain=True)
    by_deadline = required[np.argsort(shop.deadline[required], kind="stable")]
    for index, (machine, calendar) in enumerate(zip(case.machines, case.calendars, strict=True)):
        visitors = by_deadline[shop.durations[by_deadline, index] > 0]
        work, room = np.cumsum(shop.durations[visitors, index]), calendar.open_seconds(shop.deadline[visitors])
        if (work > room).any():
            last = int(np.argmax(work > room))
            why = (
                f"By {case.clock.label(shop.deadline[visitors[last]])}, {machine.name} has {room[last] / HOUR:.2f} "
                f"hours, and these required orders need {work[last] / HOUR:.2f} on it"
            )
            raise _no_plan(case, visitors[: last + 1], why, certain=True)


def missing_required(shop: Shop, plan: Plan) -> Ints:
    return np.setdiff1d(np.flatnonzero(shop.required), plan.sequence)


def required_first(case: Case, shop: Shop, missing: Ints, timer: Timer) -> Ints:
    """After a search has left out required orders: a permutation that starts with all of them, or NoPlanError."""
    known = np.array(case.known_sequence, np.int64)
    if len(known) == len(case.orders) and tnr_of(shop, known) != MISSED:
        return known
    sequence, tried_all = _fit_required(shop, timer)
    if sequence is not None:
        return np.append(sequence, np.flatnonzero(shop.required == 0))
    if tried_all and case.changeovers and not shop.required.all():
        # An optional order between two required ones can shorten their changeover, so the proof must do without any.
        sequence, tried_all = _fit_required(build_shop(replace(case, changeovers={})), timer)
    if tried_all and sequence is None:
        raise _no_plan(case, missing, "No sequence fits all required orders. The best one leaves out", certain=True)
    raise none_found(case, missing)


def with_lenient_deadlines(case: Case) -> Case:
    """Only the required orders, at no cost but 1 for each hour past their deadline."""
    orders = tuple(
        replace(order, revenue=0.0, due=order.deadline, deadline=2 * case.horizon + WEEK, penalty_per_hour=1.0)
        for order in case.orders
        if order.required
    )
    return replace(case, orders=orders, tariff=FREE, max_slide=0)


def none_found(case: Case, missing: Ints) -> NoPlanError:
    return _no_plan(case, missing, "The best sequence tried leaves out these required orders", certain=False)


def _fit_required(shop: Shop, timer: Timer) -> tuple[Ints | None, bool]:
    """Depth first, earliest deadline first. Returns a sequence that fits, if found, and whether the answer is final."""
    required = np.flatnonzero(shop.required)
    urgent = required[np.argsort(shop.deadline[required], kind="stable")]
    if tnr_of(shop, urgent) != MISSED:
        return urgent, True
    stack: list[tuple[list[int], list[int], int]] = [([], urgent.tolist(), 0)]
    for trial in range(MOST_TRIALS * 10 // max(10, len(urgent))):
        if not stack or (trial > 1000 and timer.expired()):
            break
        placed, rest, choice = stack.pop()
        if choice + 1 < len(rest):
            stack.append((placed, rest, choice + 1))
        longer = np.array([*placed, rest[choice]], np.int64)
        if tnr_of(shop, longer) != MISSED:
            if len(rest) == 1:
                return longer, True
            stack.append((longer.tolist(), rest[:choice] + rest[choice + 1 :], 0))
    return None, not stack


def _no_plan(case: Case, orders: Ints, why: str, certain: bool) -> NoPlanError:
    names = tuple(case.orders[index].name for index in orders)
    if certain:
        return NoPlanError(f"No plan exists; this is certain. {why}: {name_some(names, 30)}. {REMEDY}", names, True)
    message = f"No plan was found, although one may exist. {why}: {name_some(names, 30)}. Search for longer. Or else:"
    return NoPlanError(f"{message} {REMEDY.lower()}", names, False)


def why_nothing_is_accepted(shop: Shop) -> str:
    values = values_alone(shop)
    late, losing = int((values == MISSED).sum()), int(((values <= 0) & (values != MISSED)).sum())
    causes = {
        "cannot meet the deadline even on an empty line": late,
        "would cost at least as much in energy and penalties as the revenue, if started at once": losing,
        "would pay alone, but the search ended before it took any": len(values) - late - losing,
    }
    listed = "; ".join(f"{count} of {len(values)} {cause}" for cause, count in causes.items() if count)
    return f"No order is accepted: {listed}. Check the start date, the deadlines, and the units of times and prices."
