"""Which date to confirm to each customer, and which orders need a later one than they asked for.

A plan moves all promises by one slide, but an order that is complete by its due time does not need a later date.
For an order that was promised before this plan, that promise takes the place of the due time, and does not slide.
"""

from __future__ import annotations

from typing import NamedTuple

from pfsoas.language import Text, _, counted, phrase, sentences
from pfsoas.model.case import Case
from pfsoas.model.clock import MINUTE, minutes_up
from pfsoas.model.plan import Plan
from pfsoas.model.result import Result
from pfsoas.report import words

MEANING = phrase(
    "An order that is complete by its due time keeps that as its date to confirm. Any other needs a later date: "
    "its promise (the due time plus the slide), or its completion if that is later still. "
    "Only the hours after the promise pay a penalty."
)

ONCE_COMMITTED = phrase(
    "An order that was promised earlier is measured against that promise instead of its due time. "
    "Neither it nor an order that has begun takes part in the slide."
)


class OrderDates(NamedTuple):
    """The dates of an accepted order, in seconds from the plan's start."""

    name: str
    expected: int  # by the customer: the time that was promised, or else the due time
    is_promised: bool
    completion: int
    to_confirm: int

    @property
    def seconds_late(self) -> int:
        return max(0, self.completion - self.expected)


def meaning(case: Case) -> Text:
    return sentences(MEANING, ONCE_COMMITTED if any(order.is_committed for order in case.orders) else "")


def of_accepted(case: Case, plan: Plan) -> list[OrderDates]:
    """The accepted orders' dates, by position."""
    found = []
    for index, completion in zip(plan.sequence.tolist(), plan.completions.tolist(), strict=True):
        order = case.orders[index]
        # Times are shown to the minute, and the date must not read earlier than the completion.
        shown, expected = minutes_up(completion) * MINUTE, order.promise(0)
        later = max(order.promise(plan.slide), min(shown, order.deadline) if completion <= order.deadline else shown)
        to_confirm = later if completion > expected else expected
        found.append(OrderDates(order.name, expected, order.promised is not None, completion, to_confirm))
    return found


def needing_later(result: Result) -> list[OrderDates]:
    return [order for order in of_accepted(result.case, result.plan) if order.seconds_late]


def expected_label(case: Case, dates: OrderDates) -> str:
    date = case.clock.end_label(dates.expected)
    return _("Promised for {date}", date=date) if dates.is_promised else _("Due {due}", due=date)


def line(case: Case, dates: OrderDates) -> str:
    customer = next(" ".join(order.customer.split()) for order in case.orders if order.name == dates.name)
    name = words.with_unit(dates.name, customer)
    times = {"order": name, "old": case.clock.local(dates.expected), "later": case.clock.local(dates.to_confirm)}
    if dates.is_promised:
        return _("{order}: promised for {old:end}, confirm {later:end}", **times)
    return _("{order}: due {old:end}, confirm {later:end}", **times)


def summary(result: Result) -> str:
    """Empty if no order is accepted."""
    if not (late := [order.name for order in needing_later(result)]):
        if any(order.promised is not None for order in result.case.orders):
            return _("Every accepted order is complete by the time that was promised, or else by its due time.")
        return _("Every accepted order is complete by its due time.") if result.accepted else ""
    share = counted(
        "{late:,} of {count} accepted order",
        "{late:,} of {count:,} accepted orders",
        len(result.accepted),
        late=len(late),
    )
    said = counted(
        "{share} needs a later date: {names}.",
        "{share} need a later date: {names}.",
        len(late),
        share=share,
        names=words.some(late),
    )
    return str(said)
