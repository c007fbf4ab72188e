"""Notes on what is assumed about the orders' penalties and dates, and about a line that is already running."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from pfsoas.draft.tables import Draft
from pfsoas.language import Message, message, name_some, phrase, sentences
from pfsoas.model.case import LONGEST_HORIZON, Case, Order
from pfsoas.model.clock import DAY


def penalty_notes(orders: Sequence[Order]) -> Iterator[Message]:
    unpriced = [order for order in orders if order.penalty_per_hour is None]
    by_day = [order for order in unpriced if order.is_committed and order.deadline == order.due]
    lacking = [order for order in unpriced if not order.is_committed or order.deadline > order.due]
    if may_be_late := [order for order in lacking if order.deadline > order.due]:
        note = message(
            "no_penalty",
            "The penalty per hour is missing for {names}: a late order is taken to lose its revenue evenly between its "
            "due time and its deadline.",
            names=_named(lacking, orders),
        )
        scope = phrase(
            "That only affects {names}, as the rest are due at their deadline.", names=_named(may_be_late, orders)
        )
        yield sentences(note, scope) if len(may_be_late) < len(lacking) else note
    if by_day:
        yield message(
            "no_penalty_committed",
            "The penalty per hour is missing for {names}: an order that is promised or has begun, and is due at its "
            "deadline, is taken to lose its revenue over 24 hours after its promise.",
            names=_named(by_day, orders),
        )


def date_notes(orders: Sequence[Order]) -> Iterator[Message]:
    due = [order for order in orders if (order.due if order.promised is None else order.promised) <= 0]
    if len(due) == len(orders) > 1 and not any(order.is_committed for order in orders):
        yield message(
            "doubtful_past_dates", "Every order is already due when the plan starts. Check the dates and the start."
        )
    elif due:
        yield message("already_due", "Already due when the plan starts: {names}.", names=_named(due, orders))
    if far := [order for order in orders if order.deadline > LONGEST_HORIZON]:
        yield message(
            "far_deadline",
            "The deadline of {names} lies more than {days} days ahead. Work is planned within the first {days} days.",
            names=_named(far, orders),
            days=LONGEST_HORIZON // DAY,
        )
    if late := [order for order in orders if order.promised is not None and order.promised > order.deadline]:
        yield message(
            "promised_after_deadline",
            "The promise of {names} lies after the deadline. The hours after the deadline still count as overdue, "
            "so move that too if the customer has agreed.",
            names=_named(late, orders),
        )


def running_notes(case: Case, draft: Draft) -> Iterator[Message]:
    """There are none for a line that starts empty."""
    orders = case.orders
    if case.finished:
        yield message("orders_finished", "Finished, and so left out: {names}.", names=name_some(case.finished))
    if promised := [order for order in orders if order.promised is not None]:
        yield message(
            "orders_promised",
            "Promised, and so accepted even if late or at a loss: {names}.",
            names=_named(promised, orders),
        )
    if unpromised := [order for order in orders if order.begun and order.promised is None]:
        yield message(
            "begun_without_promise",
            "Work has begun on {names}, with no promise given: accepted, and taken to be promised for the due time.",
            names=_named(unpromised, orders),
        )
    if behind := [order for order in orders if any((each.start or 0) < 0 for each in order.planned)]:
        yield message(
            "planned_before_start",
            "Work on {names} was planned before the plan's start, but the progress does not have it, so it is planned "
            "again. If it was done, enter it as progress.",
            names=_named(behind, orders),
        )
    if not draft.settings.get("cost_per_move") and any(not each.pinned for order in orders for each in order.planned):
        yield message("free_moves", "No cost per move is given, so work that is not pinned moves for any gain.")
    if case.finished or any(order.begun for order in orders):
        yield from _machine_notes(case, draft)


def _machine_notes(case: Case, draft: Draft) -> Iterator[Message]:
    table, changing = draft.table("machines"), {machine for machine, *_ in case.changeovers}
    waiting = [machine for index, machine in enumerate(case.machines) if index not in case.running_on]
    said = {name.strip() for name, flag in zip(table.column("machine"), table.column("warm"), strict=True) if flag}
    if cold := [machine.name for machine in waiting if machine.warmup and machine.name not in said]:
        yield message("taken_as_cold", "Not said to be warm, and so taken to be cold: {names}.", names=name_some(cold))
    if unset := [machine.name for machine in waiting if machine.name in changing and not machine.family]:
        yield message(
            "no_machine_family",
            "No family is given for which {names} is set up, so the first order there needs no changeover.",
            names=name_some(unset),
        )


def _named(group: Sequence[Order], orders: Sequence[Order]) -> Message:
    return phrase("every order") if len(group) == len(orders) > 1 else name_some(order.name for order in group)
