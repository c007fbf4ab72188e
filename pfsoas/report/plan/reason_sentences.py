"""Why each rejected order is left out, as a sentence with figures."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from pfsoas.language import Text, _, phrase, sentences
from pfsoas.model.case import LONGEST_HORIZON, Case
from pfsoas.model.clock import DAY, MINUTE, minutes_up
from pfsoas.model.rejection import CANNOT_FIT, DISPLACED, UNPROFITABLE, Rejection, Trade
from pfsoas.model.result import Result
from pfsoas.report import words
from pfsoas.report.plan import dates_to_confirm, line_features
from pfsoas.solver.precheck import too_long_to_run

TITLES = {CANNOT_FIT: phrase("Cannot fit"), UNPROFITABLE: phrase("Unprofitable"), DISPLACED: phrase("Displaced")}
EATEN_BY_LATENESS = phrase("it would be complete only at its deadline, where the penalty takes the whole price")


def title(reason: str) -> str | None:
    return str(TITLES[reason]) if reason else None


def explanation(result: Result, rejection: Rejection) -> str:
    if rejection.reason == CANNOT_FIT:
        return _cannot_fit(result.case, rejection)
    if rejection.reason == DISPLACED:
        return _taking(result, rejection)
    alone, trade = _unprofitable(result.case, rejection), rejection.trade
    same_price = (
        trade and trade.price == rejection.break_even and not (trade.dropped or trade.delayed or trade.cost < 0)
    )
    # If the plan is empty, the exact break-even price says it all: a trade's price is only an upper limit.
    return alone if same_price or (trade and not result.accepted) else str(sentences(alone, _taking(result, rejection)))


def _cannot_fit(case: Case, rejection: Rejection) -> str:
    if over := rejection.over_limit:
        return _(
            "Even on an empty line, {order} on {machine} takes the meter to at least {kw:,.1f} kW, "
            "and the power limit is {limit:,.1f} kW. Raise the limit, or check the machine's power, "
            "the order's energy factor and the site's other load.",
            order=case.orders[rejection.order].name,
            machine=case.machines[over.machine].name,
            kw=over.kw,
            limit=over.limit_kw,
        )
    deadline, completion = case.orders[rejection.order].deadline, rejection.earliest_completion
    if completion is not None and completion > deadline:
        return _(
            "Even on an empty line it would be complete on {completion:end}, "
            "{late} after its deadline of {deadline:end}.",
            completion=case.clock.local(minutes_up(completion) * MINUTE),
            late=words.span(completion - deadline),
            deadline=case.clock.local(deadline),
        )
    if deadline > LONGEST_HORIZON:
        days = LONGEST_HORIZON // DAY
        missed = _("Even on an empty line it cannot be complete within the {days} days that a plan covers.", days=days)
    else:
        missed = _(
            "Even on an empty line it misses its deadline of {deadline:end}, and no later date was found for it.",
            deadline=case.clock.local(deadline),
        )
    why = too_long_to_run(case, np.array([rejection.order]))
    if line_features.has_longest_waits(case):
        advice = _("Check its hours, its release, and whether the machines' open hours let it keep the longest waits.")
    else:
        advice = _("Check its hours and its release.")
    return str(sentences(missed, why[0] if why else advice))


def _unprofitable(case: Case, rejection: Rejection) -> str:
    revenue = words.cents(case.orders[rejection.order].revenue, case.currency)
    loss = round(rejection.loss_alone, 2)
    costs = _("{amount} more than", amount=words.money(loss, case.currency)) if loss else _("as much as")
    alone = _(
        "Even on an empty line and in the cheapest hours, it costs {costs} its revenue of {revenue}.",
        costs=costs,
        revenue=revenue,
    )
    if material := case.orders[rejection.order].cost:
        alone = _("{alone} Its material costs {cost}.", alone=alone, cost=words.cents(material, case.currency))
    if rejection.break_even is None:
        return _("{alone} No price breaks even: {why}.", alone=alone, why=EATEN_BY_LATENESS)
    price = words.price(rejection.break_even, case.currency)
    return _("{alone} On an empty line it would break even at {price}.", alone=alone, price=price)


def _taking(result: Result, rejection: Rejection) -> str:
    """What accepting the order would cost, and at which price that would pay."""
    in_this_plan = _in_this_plan(result, rejection)
    if rejection.likely_price is None:
        return in_this_plan
    price = words.price(rejection.likely_price, result.case.currency)
    return str(sentences(in_this_plan, _("A new plan would probably take it at about {price}.", price=price)))


def _in_this_plan(result: Result, rejection: Rejection) -> str:
    case, trade = result.case, rejection.trade
    revenue = case.orders[rejection.order].revenue
    if not rejection.was_tried:
        return _(
            "The time limit came before the cost of taking it was worked out. Plan again with a longer time limit."
        )
    if trade is None:
        how, amount = _what_stands_in_the_way(case), words.cents(revenue, case.currency)
        if material := case.orders[rejection.order].cost:
            amount = _("{revenue}, less {cost} of material,", revenue=amount, cost=words.cents(material, case.currency))
        return _("No way was found to take it {how}, so its revenue of {amount} is forgone.", how=how, amount=amount)
    cost, changes = round(trade.cost, 2), _changes(result, trade)
    amount = words.money(abs(cost), case.currency)
    if cost < 0:
        was_refined, best = result.phases[-1].name == "refine", words.method_term("best").title
        remedy = _("a longer time limit") if was_refined else _("the method {method}", method=best)
        return _(
            "This plan misses a gain: taking it would add {amount}, and {changes}. Plan again with {remedy}.",
            amount=amount,
            changes=changes,
            remedy=remedy,
        )
    effect = _("lower the net revenue by {amount}", amount=amount) if cost else _("gain nothing")
    taking = _("Taking it would {effect}: {changes}.", effect=effect, changes=changes)
    if trade.price is None:
        return _("{taking} No price was found that pays for this: {why}.", taking=taking, why=EATEN_BY_LATENESS)
    price = words.price(trade.price, case.currency)
    return _(
        "{taking} In this plan it pays from a price of {price} (now {now:,.2f}).",
        taking=taking,
        price=price,
        now=revenue,
    )


def _what_stands_in_the_way(case: Case) -> str:
    harms = {
        _("pushing out a required order"): any(order.required and not order.is_committed for order in case.orders),
        _("breaking a pin"): any(each.pinned for order in case.orders for each in order.planned),
        _("adding overdue hours"): any(order.is_committed for order in case.orders),
    }
    if not (possible := [harm for harm, is_possible in harms.items() if is_possible]):
        return _("into this plan")
    *others, last = possible
    either = _("{harms} or {last}", harms=tuple(others), last=last) if others else last
    return _("without {harm}", harm=either)


def _changes(result: Result, trade: Trade) -> str:
    def names(orders: Sequence[int]) -> Text:
        return words.some([result.case.orders[order].name for order in orders]) if orders else ""

    late = {order.name for order in dates_to_confirm.needing_later(result)}
    newly_late = [order for order in trade.delayed if result.case.orders[order].name not in late]
    fates = (
        phrase("{orders} would be dropped", orders=names(trade.dropped)),
        phrase("{orders} would be late", orders=names(newly_late)),
        phrase("{orders} would be later still", orders=names([o for o in trade.delayed if o not in newly_late])),
        phrase("{orders} would be taken too", orders=names(trade.added)),
    )
    changes = [str(fate) for fate in fates if fate.get("orders")] or [
        _("no other order would be dropped or pay more penalty")
    ]
    if round(trade.demand_cost, 2) > 0:
        amount = words.money(trade.demand_cost, result.case.currency)
        changes.append(_("the higher peak would cost {amount}", amount=amount))
    return _("; ").join(changes)
