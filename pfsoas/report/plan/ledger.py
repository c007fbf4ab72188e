"""The lines that add up to a plan's net revenue. Charts and tables share them, so a figure has one name in all."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from pfsoas.language import _, phrase
from pfsoas.model.case import Case
from pfsoas.model.money import price
from pfsoas.model.result import Phase, Result
from pfsoas.report import money_terms, words
from pfsoas.report.money_terms import NET, PENALTY, SLIDE

FROM_DUE, AVOIDED = "from_due", "avoided"  # In a plan with a slide, these two lines replace the penalties.
LABELS = money_terms.LABELS | {
    FROM_DUE: phrase("Penalties from due times"),
    AVOIDED: phrase("Avoided by the slide"),
}
HOW_TO_READ = phrase(
    "Each column adds up to its net revenue, give or take a cent of rounding. "
    "A phase's gain is the column on its right less the one on its left, so a cost that falls is a positive gain."
)

Ledger = dict[str, float]  # keyed as LABELS


def ledgers(case: Case, phases: Sequence[Phase]) -> list[Ledger]:
    """One for each plan, in cents, with costs negative. All have the same lines; those of unused terms are left out."""
    has_slide = any(phase.plan.slide for phase in phases)
    shown = {term.name for term in money_terms.used_by(case) if term.name != SLIDE or has_slide}
    found = []
    for phase in phases:
        amounts, lines = money_terms.signed_amounts(phase.money), Ledger()
        for term in money_terms.IN_LEDGER_ORDER:
            if term.name == PENALTY and has_slide:
                from_due = round(price(case, replace(phase.plan, slide=0)).penalty, 2)
                lines |= {FROM_DUE: -from_due, AVOIDED: from_due + round(amounts[PENALTY], 2)}
            elif term.name in shown:
                lines[term.name] = amounts[term.name]
        found.append(_in_cents(lines | {NET: amounts[NET]}))
    return found


def labelled(lines: Ledger) -> dict[str, float]:
    return {str(LABELS[line]): amount for line, amount in lines.items()}


def gains(of_phases: Sequence[Ledger]) -> list[Ledger]:
    """Each ledger less the one before it."""
    return [_in_cents({line: new[line] - old[line] for line in new}) for old, new in pairwise(of_phases)]


def slide_summary(result: Result) -> str:
    """Sentences on how much penalty the slide avoids, and what it costs. Empty if the plan has no slide."""
    if not result.plan.slide:
        return ""
    (lines,), currency = ledgers(result.case, result.phases[-1:]), result.case.currency
    from_due, avoided, cost = -lines[FROM_DUE], lines[AVOIDED], -lines[SLIDE]
    return _(
        "Counted from the due times, penalties would be {from_due}. "
        "Promising up to {slide} later avoids {avoided:z,.2f} of that, which leaves {paid:z,.2f} to pay. "
        "The slide costs {cost:z,.2f}, so after its cost it is worth {worth:z,.2f}.",
        from_due=words.cents(from_due, currency),
        slide=words.span(result.plan.slide),
        avoided=avoided,
        paid=from_due - avoided,
        cost=cost,
        worth=avoided - cost,
    )


def _in_cents(lines: Ledger) -> Ledger:
    return {line: round(amount, 2) + 0.0 for line, amount in lines.items()}  # The sum turns -0.0 into 0.0.
