"""The lines that add up to a plan's net revenue. Charts and tables share them, so a figure has one name in all."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from pfsoas.model.case import Case
from pfsoas.model.money import price
from pfsoas.model.result import Phase, Result
from pfsoas.report import words

REVENUE, PENALTIES, ENERGY, NET = "Revenue", "Penalties", "Energy cost (TEC)", "Net revenue (TNR)"
FROM_DUE, AVOIDED, PROMISE_COST = "Penalties from due times", "Avoided by later promise", "Cost of the later promise"
HOW_TO_READ = (
    "Each column adds up to its net revenue, give or take a cent of rounding. "
    "A phase's gain is the column on its right less the one on its left, so a cost that falls is a positive gain."
)

Ledger = dict[str, float]


def ledgers(case: Case, phases: Sequence[Phase]) -> list[Ledger]:
    """One for each plan, in cents, with costs negative. The promise has lines only if some plan moves it."""
    has_promise = any(phase.plan.slide for phase in phases)
    found = []
    for phase in phases:
        money, paid = phase.money, round(phase.money.penalty, 2)
        from_due = round(price(case, replace(phase.plan, slide=0)).penalty, 2) if phase.plan.slide else paid
        with_promise = {FROM_DUE: -from_due, AVOIDED: from_due - paid, PROMISE_COST: -money.slide_cost}
        penalties = with_promise if has_promise else {PENALTIES: -paid}
        found.append(_in_cents({REVENUE: money.revenue, **penalties, ENERGY: -money.tec, NET: money.tnr}))
    return found


def gains(of_phases: Sequence[Ledger]) -> list[Ledger]:
    """Each ledger less the one before it."""
    return [_in_cents({line: new[line] - old[line] for line in new}) for old, new in pairwise(of_phases)]


def later_promise(result: Result) -> str:
    """Ties the penalties that are paid to those from the due times. Empty if the promise does not move."""
    if not result.plan.slide:
        return ""
    (lines,), currency = ledgers(result.case, result.phases[-1:]), result.case.currency
    from_due, avoided, cost = -lines[FROM_DUE], lines[AVOIDED], -lines[PROMISE_COST]
    return (
        f"Counted from the due times, penalties would be {words.cents(from_due, currency)}. "
        f"Promising up to {words.span(result.plan.slide)} later avoids {avoided:z,.2f} of that, "
        f"which leaves {from_due - avoided:z,.2f} to pay. "
        f"The later promise costs {cost:z,.2f}, so after its cost it is worth {avoided - cost:z,.2f}."
    )


def _in_cents(lines: Ledger) -> Ledger:
    return {line: round(amount, 2) + 0.0 for line, amount in lines.items()}  # The sum turns -0.0 into 0.0.
