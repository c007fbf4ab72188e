"""A plan's overdue hours: which committed orders pass their deadline or wait too long, and by how much."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from pfsoas.language import Message, _, counted, name_some, phrase
from pfsoas.model.case import Case
from pfsoas.model.result import Phase, Result
from pfsoas.report import words

MEANING = phrase(
    "An order that has begun or was promised stays in the plan, even if it passes its deadline or waits too long after "
    "work that has begun. Those hours are overdue. A plan with fewer of them is the better one, whatever it earns."
)
MOST_LINES = 10


class Overdue(NamedTuple):
    """`order` is an index. `waits_for` names the machine that it waits too long for, and is empty for a deadline."""

    order: int
    seconds: int
    waits_for: str = ""

    @property
    def how(self) -> Message:
        if self.waits_for:
            return phrase("waits {time} too long for {machine}", time=words.span(self.seconds), machine=self.waits_for)
        return phrase("{time} past its deadline", time=words.span(self.seconds))


def by_order(case: Case, phase: Phase) -> dict[int, list[Overdue]]:
    """Only the orders that have overdue hours, the worst first."""
    plan, money, found = phase.plan, phase.money, dict[int, list[Overdue]]()
    for position in np.flatnonzero(money.past_deadlines):
        order = int(plan.sequence[position])
        found[order] = [Overdue(order, int(money.past_deadlines[position]))]
    for at in np.flatnonzero(money.excess_waits):
        order, machine = int(plan.orders[at]), case.machines[plan.machines[at]].name
        found.setdefault(order, []).append(Overdue(order, int(money.excess_waits[at]), machine))
    return dict(sorted(found.items(), key=lambda item: -seconds(item[1])))


def seconds(own: list[Overdue]) -> int:
    return sum(each.seconds for each in own)


def in_words(own: list[Overdue]) -> str:
    return _("{parts}", parts=tuple(each.how for each in own))


def headline(result: Result) -> str:
    """Empty if the plan has no overdue hours."""
    if not (count := len(by_order(result.case, result.phases[-1]))):
        return ""
    time = words.span(result.money.overdue)
    return str(
        counted("{count} order is overdue by {time}", "{count:,} orders are overdue by {time} in all", count, time=time)
    )


def lines(result: Result) -> list[str]:
    """One for each overdue order."""
    said = []
    for index, own in by_order(result.case, result.phases[-1]).items():
        order = result.case.orders[index]
        line = _("{order}: {how}", order=order.name, how=in_words(own[::-1]))
        if not own[0].waits_for:
            line = _("{line} of {deadline:end}", line=line, deadline=result.case.clock.local(order.deadline))
        said.append(line)
    return said


def in_brief(result: Result) -> str:
    """One sentence that names the worst orders. Empty if the plan has no overdue hours."""
    found = by_order(result.case, result.phases[-1]).items()
    named = [words.with_unit(result.case.orders[index].name, in_words(own)) for index, own in found]
    return _("{headline}: {orders}.", headline=headline(result), orders=name_some(named, 3)) if named else ""


def warning(result: Result) -> list[str]:
    """The headline, the worst orders and the rule. Empty if the plan has no overdue hours."""
    if not (every := lines(result)):
        return []
    more = _("and {count:,} more: see the overdue hours among the orders", count=len(every) - MOST_LINES)
    return [f"{headline(result)}:", *every[:MOST_LINES], *([more] if len(every) > MOST_LINES else []), str(MEANING)]


def difference(more: int) -> Message:
    """`more` is in seconds, and not 0."""
    time = words.span(abs(more))
    return phrase("{time} more overdue", time=time) if more > 0 else phrase("{time} less overdue", time=time)
