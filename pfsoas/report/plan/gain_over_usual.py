"""What a plan is worth: against the usual way of planning, and against its own work started as early as it can be."""

from __future__ import annotations

import numpy as np

from pfsoas.language import _, phrase
from pfsoas.model.clock import HOUR
from pfsoas.model.result import Phase, Result
from pfsoas.report import words
from pfsoas.report.money_terms import IN_LEDGER_ORDER, SLIDE, MoneyTerm, used_by
from pfsoas.report.plan import line_features
from pfsoas.report.plan.breakdowns import gain

USUAL_WAY = phrase(
    "The usual way: earliest due date first, take whatever fits, and start everything as early as possible."
)


def parts(result: Result, decimals: int = 2) -> dict[str, float]:
    """The gain over the usual way, by each term's `part_name`. The parts add up to it after rounding too."""
    found = gain(result.case, result.usual, result.phases[-1])
    exact = {term.part_name: found[term.name] for term in IN_LEDGER_ORDER}
    rounded = {name: round(amount, decimals) for name, amount in exact.items()}
    least_round = max(exact, key=lambda name: abs(exact[name] - rounded[name]))
    rounded[least_round] += difference(result, decimals) - sum(rounded.values())
    return {name: round(amount, decimals) + 0.0 for name, amount in rounded.items()}  # The sum turns -0.0 into 0.0.


def terms(result: Result) -> list[MoneyTerm]:
    """Those whose parts people see."""
    return used_by(result.case, among=IN_LEDGER_ORDER)


def labelled_parts(result: Result) -> list[tuple[str, float]]:
    amounts = parts(result)
    return [(str(term.part_label), amounts[term.part_name]) for term in terms(result)]


def difference(result: Result, decimals: int = 2) -> float:
    return round(round(result.tnr, decimals) - round(result.usual.money.tnr, decimals), decimals)


def energy_saved_by_timing(result: Result) -> float:
    return result.at_once.money.tec - result.tec


def penalty_of_waiting(result: Result) -> float:
    return result.money.penalty - result.at_once.money.penalty


def summary(result: Result) -> str:
    more, currency = difference(result), result.case.currency
    amount = words.cents(abs(more), currency)
    earns = (
        _("{amount} more", amount=amount) if more > 0 else _("{amount} less", amount=amount) if more else _("the same")
    )
    usual = _("The usual way earns {amount}.", amount=words.cents(result.usual.money.tnr, currency))
    if split := tuple(f"{label.lower()} {part:+,.2f}" for label, part in labelled_parts(result) if part):
        return _("{usual} This plan earns {difference}: {parts}.", usual=usual, difference=earns, parts=split)
    return _("{usual} This plan earns {difference}.", usual=usual, difference=earns)


def timing(result: Result) -> str:
    if np.array_equal(result.plan.starts, result.at_once.plan.starts):
        return _("Timing saves no energy cost here: every operation starts as early as it can.")
    currency = result.case.currency
    saved, penalty = round(energy_saved_by_timing(result), 2), round(penalty_of_waiting(result), 2)
    amount, at_once = words.cents(abs(saved), currency), words.cents(result.at_once.money.tec, currency)
    effect = _("saves {amount}", amount=amount) if saved >= 0 else _("adds {amount}", amount=amount)
    if line_features.is_simple(result.case):
        other = _("the same sequence without waiting")
    else:
        other = _("the same work on the same machines, started as early as it can be,")
    said = [
        _("Timing alone {effect} of energy cost: {other} would pay {cost}.", effect=effect, other=other, cost=at_once)
    ]
    if penalty > 0:
        paid, amount = words.cents(penalty, currency), words.cents(abs(saved - penalty), currency)
        left = _("a gain of {amount}", amount=amount) if saved >= penalty else _("a loss of {amount}", amount=amount)
        said.append(_("The waits cost {penalty} in penalties, which leaves {left}.", penalty=paid, left=left))
    if (spared := round(gain(result.case, result.at_once, result.phases[-1])[SLIDE], 2)) > 0:
        amount = words.cents(spared, currency)
        said.append(_("The waits rely on the slide, which spares them {amount} in penalties.", amount=amount))
    return " ".join(said)


def figures(phase: Phase) -> dict[str, float | None]:
    """The figures below the ledger in the table that sets the plan beside the usual way."""
    kwh = phase.money.kwh
    return {
        _("Orders accepted"): len(phase.plan.sequence),
        _("Slide (hours)"): phase.plan.slide / HOUR,
        _("Energy used (kWh)"): kwh,
        _("Mean price of 100 kWh"): 100 * phase.money.tec / kwh if kwh else None,
    }
