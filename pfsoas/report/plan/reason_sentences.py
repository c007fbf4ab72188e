"""Why each rejected order is left out, as a sentence with figures."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from pfsoas.model.case import LONGEST_HORIZON, Case
from pfsoas.model.clock import DAY, MINUTE, minutes_up
from pfsoas.model.rejection import CANNOT_FIT, DISPLACED, UNPROFITABLE, Rejection, Trade
from pfsoas.model.result import Result
from pfsoas.report import words
from pfsoas.report.plan import dates_to_confirm
from pfsoas.solver.precheck import too_long_to_run

TITLES = {CANNOT_FIT: "Cannot fit", UNPROFITABLE: "Unprofitable", DISPLACED: "Displaced"}
EATEN_BY_LATENESS = "it would be complete only at its deadline, where the penalty takes the whole price"


def explanation(result: Result, rejection: Rejection) -> str:
    if rejection.reason == CANNOT_FIT:
        return _cannot_fit(result.case, rejection)
    if rejection.reason == DISPLACED:
        return _taking(result, rejection)
    alone, trade = _unprofitable(result.case, rejection), rejection.trade
    same_price = (
        trade and trade.price == rejection.break_even and not (trade.dropped or trade.delayed or trade.cost < 0)
    )
    # In an empty plan the order is alone, and the break-even price is exact where a trade's is only an upper limit.
    return alone if same_price or (trade and not result.accepted) else f"{alone} {_taking(result, rejection)}"


def _cannot_fit(case: Case, rejection: Rejection) -> str:
    deadline, completion, label = (
        case.orders[rejection.order].deadline,
        rejection.earliest_completion,
        case.clock.end_label,
    )
    if completion is not None and completion > deadline:
        return (
            f"Even on an empty line it would be complete on {label(minutes_up(completion) * MINUTE)}, "
            f"{words.span(completion - deadline)} after its deadline of {label(deadline)}."
        )
    if deadline > LONGEST_HORIZON:
        missed = f"it cannot be complete within the {LONGEST_HORIZON // DAY} days that a plan covers"
    else:
        missed = f"it misses its deadline of {label(deadline)}, and no later date was found for it"
    why = too_long_to_run(case, np.array([rejection.order])) or ["Check its hours and its release."]
    return f"Even on an empty line {missed}. {why[0]}"


def _unprofitable(case: Case, rejection: Rejection) -> str:
    revenue = words.cents(case.orders[rejection.order].revenue, case.currency)
    loss = round(rejection.loss_alone, 2)
    costs = f"{words.money(loss, case.currency)} more than" if loss else "as much as"
    alone = f"Even alone and at its best times, it costs {costs} its revenue of {revenue}."
    if rejection.break_even is None:
        return f"{alone} No price breaks even: {EATEN_BY_LATENESS}."
    return f"{alone} Alone it breaks even at a price of {words.price(rejection.break_even, case.currency)}."


def _taking(result: Result, rejection: Rejection) -> str:
    case, trade = result.case, rejection.trade
    revenue = case.orders[rejection.order].revenue
    if not rejection.was_tried:
        return "The time limit came before the cost of taking it was worked out. Plan again with a longer time limit."
    if trade is None:
        how = (
            "without pushing out a required order" if any(order.required for order in case.orders) else "into this plan"
        )
        return f"No way was found to take it {how}, so its revenue of {words.cents(revenue, case.currency)} is forgone."
    cost, changes = round(trade.cost, 2), _changes(result, trade)
    amount = words.money(abs(cost), case.currency)
    if cost < 0:
        had_its_chance = result.phases[-1].name == "refine"
        remedy = "a longer time limit" if had_its_chance else f"the method {words.method_term('best').title}"
        return f"This plan misses a gain: taking it would add {amount}, and {changes}. Plan again with {remedy}."
    effect = f"lower the net revenue by {amount}" if cost else "gain nothing"
    taking = f"Taking it would {effect}: {changes}."
    if trade.price is None:
        return f"{taking} No price was found that pays for this: {EATEN_BY_LATENESS}."
    return f"{taking} It is worth taking at a price of {words.price(trade.price, case.currency)} (now {revenue:,.2f})."


def _changes(result: Result, trade: Trade) -> str:
    def names(orders: Sequence[int]) -> str:
        return words.some([result.case.orders[order].name for order in orders])

    late = {order.name for order in dates_to_confirm.needing_later(result)}
    fates = {
        "would go": trade.dropped,
        "would be late": [order for order in trade.delayed if result.case.orders[order].name not in late],
        "would be later still": [order for order in trade.delayed if result.case.orders[order].name in late],
        "would come in": trade.added,
    }
    said = [f"{names(orders)} {fate}" for fate, orders in fates.items() if orders]
    return "; ".join(said) or "no other order would go or pay more penalty"
