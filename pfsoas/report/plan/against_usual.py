"""What a plan is worth: against the usual way of planning, and against its own sequence without waits."""

from __future__ import annotations

import numpy as np

from pfsoas.model.clock import HOUR
from pfsoas.model.money import Money
from pfsoas.model.result import Phase, Result
from pfsoas.report import words
from pfsoas.report.plan import ledger
from pfsoas.report.plan.breakdowns import gain

USUAL_WAY = "The usual way: earliest due date first, take whatever fits, and start everything as early as possible."
PARTS = {
    "orders": words.Term("Orders taken", "The revenue of the orders accepted."),
    "penalties": words.Term(ledger.FROM_DUE, "What lateness would cost if no promise moved."),
    "later_promise": words.Term(
        "Later promise after its cost",
        "The penalties that it avoids, less its cost. It is only real if the customers agree.",
    ),
    "energy": words.Term("Energy", "The whole electricity bill, so more work also shows here."),
}


def parts(result: Result, decimals: int = 2) -> dict[str, float]:
    """The net revenue above the usual way's, keyed as PARTS. They add up after rounding too."""
    found = gain(result.case, result.usual, result.phases[-1])
    exact = dict(zip(PARTS, (found.revenue, found.penalty, found.promise, found.energy), strict=True))
    rounded = {name: round(amount, decimals) for name, amount in exact.items()}
    least_round = max(exact, key=lambda name: abs(exact[name] - rounded[name]))
    rounded[least_round] += difference(result, decimals) - sum(rounded.values())
    return {name: round(amount, decimals) + 0.0 for name, amount in rounded.items()}  # The sum turns -0.0 into 0.0.


def difference(result: Result, decimals: int = 2) -> float:
    return round(round(result.tnr, decimals) - round(result.usual.money.tnr, decimals), decimals)


def energy_saved_by_timing(result: Result) -> float:
    return result.at_once.money.tec - result.tec


def penalty_of_waiting(result: Result) -> float:
    return result.money.penalty - result.at_once.money.penalty


def against_usual(result: Result) -> str:
    more, currency = difference(result), result.case.currency
    amount = f"{words.cents(abs(more), currency)} {'more' if more > 0 else 'less'}" if more else "the same"
    split = ", ".join(f"{PARTS[name].title.lower()} {part:+,.2f}" for name, part in parts(result).items() if part)
    usual = f"The usual way earns {words.cents(result.usual.money.tnr, currency)}."
    return f"{usual} This plan earns {amount}{f': {split}' if split else ''}."


def timing(result: Result) -> str:
    if np.array_equal(result.plan.starts, result.at_once.plan.starts):
        return "Timing saves no energy cost here: every operation starts as early as it can."
    currency = result.case.currency
    saved, penalty = round(energy_saved_by_timing(result), 2), round(penalty_of_waiting(result), 2)
    said = [
        f"Timing alone {'saves' if saved >= 0 else 'adds'} {words.cents(abs(saved), currency)} of energy cost: "
        f"the same sequence without waiting would pay {words.cents(result.at_once.money.tec, currency)}."
    ]
    if penalty > 0:
        left = f"{'a gain' if saved >= penalty else 'a loss'} of {words.cents(abs(saved - penalty), currency)}"
        said.append(f"The waits cost {words.cents(penalty, currency)} in penalties, which leaves {left}.")
    if (spared := round(gain(result.case, result.at_once, result.phases[-1]).promise, 2)) > 0:
        said.append(
            f"The waits rely on the later promise, which spares them {words.cents(spared, currency)} in penalties."
        )
    return " ".join(said)


def amounts(money: Money) -> dict[str, float]:
    return {
        ledger.REVENUE: money.revenue,
        ledger.PENALTIES: -money.penalty,
        ledger.ENERGY: -money.tec,
        ledger.PROMISE_COST: -money.slide_cost,
        ledger.NET: money.tnr,
    }


def figures(phase: Phase) -> dict[str, float | None]:
    """Of one of the plans that are set side by side, apart from its ledger."""
    kwh = phase.money.kwh
    return {
        "Orders accepted": len(phase.plan.sequence),
        "Promise moved (hours)": phase.plan.slide / HOUR,
        "Energy used (kWh)": kwh,
        "Mean price of 100 kWh": 100 * phase.money.tec / kwh if kwh else None,
    }
