"""What a difference in net revenue does and does not show."""

from __future__ import annotations

import math
from typing import NamedTuple

from pfsoas.model.money import HALF_A_CENT
from pfsoas.model.result import Ending
from pfsoas.report import words
from pfsoas.report.comparison import luck_margin
from pfsoas.report.comparison.compared_scenario import Compared, in_one_currency

RULE = (
    "A search does not find the same plan every time, and a variation that starts from the base's plan has been "
    "searched twice. So a difference in net revenue is a finding only if it is more than the poorer plan could have "
    "gained by luck or a second search. That margin was measured for each method and number of orders. It is nothing "
    "for a plan that is proven optimal."
)


class Verdict(NamedTuple):
    """`difference` is in net revenue against the base, or None across currencies. `reason` is one or two sentences."""

    title: str
    reason: str
    difference: float | None
    is_finding: bool = False


def verdict(base: Compared, other: Compared) -> Verdict:
    if not in_one_currency([base, other]):
        old, new = (
            f"in {each.case.currency}" if each.case.currency else "in no stated currency" for each in (base, other)
        )
        return Verdict("Another currency", f"This is {new} and the base {old}, so no money is subtracted.", None)
    difference = other.result.tnr - base.result.tnr
    poorer, richer = (base, other) if difference > 0 else (other, base)
    exact = (
        "Exact: both plans are proven optimal."
        if luck_margin.gap(base.result) == luck_margin.gap(other.result) == 0
        else ""
    )
    if abs(difference) < HALF_A_CENT:
        return Verdict("Earns the same", exact or "The two plans have the same net revenue.", 0.0)
    title = "Earns more" if difference > 0 else "Earns less"
    alike, one_method = luck_margin.are_alike(base.case, other.case), base.result.method == other.result.method
    if alike and one_method:
        return Verdict("Only the search differs", "The inputs and the method are those of the base.", difference)
    if abs(difference) > luck_margin.gap(poorer.result):
        whose = "the base's" if poorer is base else "these"
        return Verdict(title, exact or f"Proven: no plan for {whose} inputs can close the gap.", difference, True)
    margin = luck_margin.margin(poorer, richer)
    amount = words.money(margin, base.case.currency)
    if poorer.result.ending is Ending.UNFINISHED:
        whose = "The base's" if poorer is base else "This"
        return Verdict("Cannot tell", f"{whose} run ended early. Plan it again, and let it finish.", difference)
    if math.isinf(margin):
        method = words.method_term(poorer.result.method).title
        return Verdict("Cannot tell", f"{method} varies too widely from run to run on such a case.", difference)
    if abs(difference) <= margin:
        return Verdict("Too close to call", f"The search's luck alone can make up to {amount}.", difference)
    if not (alike or one_method or poorer.result.method == "best"):
        return Verdict("Cannot tell", "Both inputs and method differ. Plan the two by one method.", difference)
    return Verdict(title, f"That is more than the search's luck, which can make up to {amount}.", difference, True)


def same_plan(base: Compared, other: Compared) -> str:
    """Empty unless the base's plan also works in the other case, and earns something else there."""
    there = luck_margin.earns_in(base.result, other.case) if in_one_currency([base, other]) else None
    if there is None or abs(change := there - base.result.tnr) < HALF_A_CENT:
        return ""
    amount = words.money(abs(change), base.case.currency)
    return f"The base's plan, left as it is, would earn exactly {amount} {'more' if change > 0 else 'less'} here."
