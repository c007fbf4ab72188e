"""Judges whether a difference in net revenue is real, or may be chance. Overdue hours decide before money."""

from __future__ import annotations

import math
from typing import NamedTuple

from pfsoas.language import Message, Text, phrase
from pfsoas.model.money import HALF_A_CENT
from pfsoas.model.result import Ending
from pfsoas.report import words
from pfsoas.report.comparison import luck_margin
from pfsoas.report.comparison.compared_scenario import Compared, in_one_currency
from pfsoas.report.plan import overdue

RULE = phrase(
    "A search does not find the same plan every time, and a variation that starts from the base's plan has been "
    "searched twice. So a difference in net revenue is a finding only if it is more than the poorer plan could have "
    "gained by luck or a second search. That margin was measured for each method and number of orders. It is nothing "
    "for a plan that is proven optimal."
)


class Verdict(NamedTuple):
    """`difference` is in net revenue against the base, or None across currencies. `reason` is one or two sentences.

    `is_finding` is about the money. `more_overdue` is in seconds; unless it is 0, it alone says which plan is better.
    """

    title: Message
    reason: Text
    difference: float | None
    is_finding: bool = False
    more_overdue: int = 0


def verdict(base: Compared, other: Compared) -> Verdict:
    if not (more := other.result.money.overdue - base.result.money.overdue):
        return _on_money(base, other)
    how = overdue.difference(more)
    title = phrase("Worse, {how}", how=how) if more > 0 else phrase("Better, {how}", how=how)
    reason = phrase("Of two plans, the one with fewer overdue hours is the better, whatever it earns.")
    difference = other.result.tnr - base.result.tnr if in_one_currency([base, other]) else None
    return Verdict(title, reason, difference, more_overdue=more)


def _on_money(base: Compared, other: Compared) -> Verdict:
    if not in_one_currency([base, other]):
        old, new = (
            phrase("in {currency}", currency=currency) if currency else phrase("in no stated currency")
            for currency in (base.case.currency, other.case.currency)
        )
        reason = phrase("This is {new} and the base {old}, so no money is subtracted.", new=new, old=old)
        return Verdict(phrase("Another currency"), reason, None)
    difference = other.result.tnr - base.result.tnr
    poorer, richer = (base, other) if difference > 0 else (other, base)
    are_optimal = luck_margin.gap(base.result) == luck_margin.gap(other.result) == 0
    exact = phrase("Exact: both plans are proven optimal.") if are_optimal else None
    if abs(difference) < HALF_A_CENT:
        return Verdict(phrase("Earns the same"), exact or phrase("The two plans have the same net revenue."), 0.0)
    title, unknown = phrase("Earns more") if difference > 0 else phrase("Earns less"), phrase("Cannot tell")
    alike, one_method = luck_margin.are_alike(base.case, other.case), base.result.method == other.result.method
    if alike and one_method:
        reason = phrase("The inputs and the method are those of the base.")
        return Verdict(phrase("Only the search differs"), reason, difference)
    if abs(difference) > luck_margin.gap(poorer.result):
        inputs = phrase("the base's inputs") if poorer is base else phrase("these inputs")
        reason = phrase("Proven: no plan for {inputs} can close the gap.", inputs=inputs)
        return Verdict(title, exact or reason, difference, True)
    margin = luck_margin.margin(poorer, richer)
    amount = words.money(margin, base.case.currency)
    if poorer.result.ending is Ending.UNFINISHED:
        run = phrase("The base's run") if poorer is base else phrase("This run")
        return Verdict(unknown, phrase("{run} ended early. Plan it again, and let it finish.", run=run), difference)
    if math.isinf(margin):
        method = words.method_term(poorer.result.method).title
        reason = phrase("{method} varies too widely from run to run on such a case.", method=method)
        return Verdict(unknown, reason, difference)
    if abs(difference) <= margin:
        reason = phrase("Two runs of the same case can differ by {amount}, so this may be chance.", amount=amount)
        return Verdict(phrase("Too close to call"), reason, difference)
    if not (alike or one_method or poorer.result.method == "best"):
        return Verdict(unknown, phrase("Both inputs and method differ. Plan the two by one method."), difference)
    reason = phrase(
        "This is probably real: planning the same inputs again changes the result by at most about {amount}.",
        amount=amount,
    )
    return Verdict(title, reason, difference, True)


def same_plan(base: Compared, other: Compared) -> Text:
    """Empty unless the base's plan also works in the other case, and earns something else there."""
    there = luck_margin.earns_in(base.result, other.case) if in_one_currency([base, other]) else None
    if there is None or abs(change := there - base.result.tnr) < HALF_A_CENT:
        return ""
    amount = words.money(abs(change), base.case.currency)
    if change > 0:
        return phrase("The base's plan, left as it is, would earn exactly {amount} more here.", amount=amount)
    return phrase("The base's plan, left as it is, would earn exactly {amount} less here.", amount=amount)
