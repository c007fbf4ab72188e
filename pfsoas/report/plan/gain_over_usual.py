"""What a plan is worth: against the usual way of planning, and against its own work started as early as it can be."""

from __future__ import annotations

import numpy as np

from pfsoas.language import Text, _, in_lower_case, phrase, sentences
from pfsoas.model.case import Case
from pfsoas.model.clock import HOUR
from pfsoas.model.result import Phase, Result
from pfsoas.report import words
from pfsoas.report.money_terms import (
    BY_NAME,
    DEMAND,
    ENERGY,
    IN_LEDGER_ORDER,
    MOVES,
    SHIFT_PAY,
    SLIDE,
    MoneyTerm,
    used_by,
)
from pfsoas.report.plan import line_features, overdue
from pfsoas.report.plan.breakdowns import gain
from pfsoas.report.plan.power_profile import peak_kw

USUAL_WAY = phrase(
    "The usual way: earliest due date first, take whatever fits, and start everything as early as possible."
)


def usual_way(case: Case) -> Text:
    is_limited = any(row.limit_kw is not None for row in case.demand)
    return sentences(
        USUAL_WAY,
        phrase("It keeps running and pinned work, and every order that has begun or was promised.")
        if any(order.is_committed or order.planned for order in case.orders)
        else "",
        phrase("It keeps the power limits.") if is_limited else "",
        phrase("It switches machines off where that plainly pays.") if line_features.has_warm_ups(case) else "",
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


def saved_by_timing(result: Result, name: str) -> float:
    """How much less of one cost the plan pays than its own work would without waiting."""
    return BY_NAME[name].amount(result.at_once.money) - BY_NAME[name].amount(result.money)


def energy_saved_by_timing(result: Result) -> float:
    return saved_by_timing(result, ENERGY)


def penalty_of_waiting(result: Result) -> float:
    return result.money.penalty - result.at_once.money.penalty


def summary(result: Result) -> str:
    more, currency = difference(result), result.case.currency
    amount = words.cents(abs(more), currency)
    earns = (
        _("{amount} more", amount=amount) if more > 0 else _("{amount} less", amount=amount) if more else _("the same")
    )
    usual = _("The usual way earns {amount}.", amount=words.cents(result.usual.money.tnr, currency))
    if split := tuple(f"{in_lower_case(label)} {part:+,.2f}" for label, part in labelled_parts(result) if part):
        said = _("{usual} This plan earns {difference}: {parts}.", usual=usual, difference=earns, parts=split)
    else:
        said = _("{usual} This plan earns {difference}.", usual=usual, difference=earns)
    return str(sentences(_overdue_first(result), said))


def more_overdue(result: Result) -> int:
    """In seconds, against the usual way."""
    return result.money.overdue - result.usual.money.overdue


def _overdue_first(result: Result) -> str:
    if not (more := more_overdue(result)):
        return ""
    if more > 0:
        return _(
            "This plan is worse than the usual way, whatever it earns: it is {more}.", more=overdue.difference(more)
        )
    return _("This plan is better than the usual way, whatever it earns: it is {less}.", less=overdue.difference(more))


def timing(result: Result) -> str:
    plan, early = result.plan, result.at_once.plan
    if np.array_equal(plan.starts, early.starts) and np.array_equal(plan.warm_ups, early.warm_ups):
        return _("Timing saves no energy cost here: every operation starts as early as it can.")
    currency = result.case.currency
    saved, penalty = round(energy_saved_by_timing(result), 2), round(penalty_of_waiting(result), 2)
    effect, at_once = _effect(saved, currency), words.cents(result.at_once.money.tec, currency)
    if line_features.is_simple(result.case):
        other = _("the same sequence without waiting")
    else:
        other = _("the same work on the same machines, started as early as it can be,")
    said = [
        _(
            "Waiting for cheaper hours, by itself, {effect} of energy cost: {other} would pay {cost}.",
            effect=effect,
            other=other,
            cost=at_once,
        )
    ]
    for name, what in ((DEMAND, _("demand charge")), (SHIFT_PAY, _("extra shift pay")), (MOVES, _("move costs"))):
        if more := round(saved_by_timing(result, name), 2):
            said.append(_("It {effect} of {cost}.", effect=_effect(more, currency), cost=what))
            saved += more
    if penalty > 0:
        paid, amount = words.cents(penalty, currency), words.cents(abs(saved - penalty), currency)
        left = _("a gain of {amount}", amount=amount) if saved >= penalty else _("a loss of {amount}", amount=amount)
        said.append(_("The waits cost {penalty} in penalties, which leaves {left}.", penalty=paid, left=left))
    if (spared := round(gain(result.case, result.at_once, result.phases[-1])[SLIDE], 2)) > 0:
        amount = words.cents(spared, currency)
        said.append(_("The waits rely on the slide, which spares them {amount} in penalties.", amount=amount))
    if longer := result.money.overdue - result.at_once.money.overdue:
        said.append(_("With its waits the plan is {more}.", more=overdue.difference(longer)))
    return str(sentences(*said))


def _effect(saved: float, currency: str) -> str:
    amount = words.cents(abs(saved), currency)
    return _("saves {amount}", amount=amount) if saved >= 0 else _("adds {amount}", amount=amount)


def figures(result: Result, phase: Phase) -> dict[str, float | None]:
    """The figures below the ledger in the table that sets the plan beside the usual way."""
    case, kwh = result.case, phase.money.kwh
    any_overdue = any(each.money.overdue for each in (result.usual, result.at_once, result.phases[-1]))
    return {
        **({_("Overdue hours"): phase.money.overdue / HOUR} if any_overdue else {}),
        _("Orders accepted"): len(phase.plan.sequence),
        _("Slide (hours)"): phase.plan.slide / HOUR,
        _("Energy used (kWh)"): kwh,
        _("Mean price of 100 kWh"): 100 * phase.money.tec / kwh if kwh else None,
        **({_("Peak power (kW)"): peak_kw(case, phase.plan)} if line_features.has_site(case) else {}),
        **({_("Warm-ups"): int(phase.plan.warm_ups.sum())} if line_features.has_warm_ups(case) else {}),
        **({_("Moves"): phase.money.moves} if line_features.has_known_plan(case) else {}),
    }
