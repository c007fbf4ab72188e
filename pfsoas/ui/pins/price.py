"""The price of a wish: how the plan around it differs from the plan before, and how far to trust that."""

from __future__ import annotations

from typing import NamedTuple

from pfsoas.language import Text, counted, name_some, phrase, sentences
from pfsoas.model.money import HALF_A_CENT
from pfsoas.model.result import Result
from pfsoas.report import words
from pfsoas.report.comparison.luck_margin import earns_in, gap
from pfsoas.report.plan.dates_to_confirm import of_accepted

MOST_NAMES = 4


class Price(NamedTuple):
    """`figures` is the money and the overdue hours, `effects` the orders and operations, and `caveats` may be empty."""

    figures: Text
    effects: Text
    caveats: Text
    is_worse: bool


def price_of(before: Result, after: Result, shown_tnr: float) -> Price:
    """The two cases differ only in their pins. `shown_tnr` is what the page said that the plan before earns."""
    gain, overdue = after.tnr - before.tnr, after.money.overdue - before.money.overdue
    figures = sentences(_net_revenue(after, gain), _overdue_hours(after, overdue))
    effects = sentences(*_orders(before, after), _others_moved(before, after))
    is_worse = overdue > 0 if overdue else gain < -HALF_A_CENT
    caveats = _caveats(before, after, is_worse)
    if abs(before.tnr - shown_tnr) > HALF_A_CENT:
        amount = words.money(before.tnr, before.case.currency)
        caveats.append(phrase("With its dates now promised, the confirmed plan counts as {amount}.", amount=amount))
    return Price(figures, effects, sentences(*caveats), is_worse)


def _net_revenue(after: Result, gain: float) -> Text:
    now, change = (words.money(amount, after.case.currency) for amount in (after.tnr, abs(gain)))
    if abs(gain) < HALF_A_CENT:
        return phrase("Net revenue stays at {now}.", now=now)
    if gain > 0:
        return phrase("Net revenue rises by {change}, to {now}.", change=change, now=now)
    return phrase("Net revenue falls by {change}, to {now}.", change=change, now=now)


def _overdue_hours(after: Result, more: int) -> Text:
    now, change = words.span(after.money.overdue), words.span(abs(more))
    if more > 0:
        return phrase("Overdue hours rise by {change}, to {now}.", change=change, now=now)
    if more < 0:
        return phrase("Overdue hours fall by {change}, to {now}.", change=change, now=now)
    return phrase("Overdue hours stay at {now}.", now=now) if after.money.overdue else phrase("Nothing is overdue.")


def _orders(before: Result, after: Result) -> list[Text]:
    old, new = (_dates_to_confirm(result) for result in (before, after))
    delays = sorted(((new[name] - old[name], name) for name in old if new.get(name, 0) > old[name]), reverse=True)
    dropped, taken = [name for name in old if name not in new], [name for name in new if name not in old]
    later = [phrase("{order} by {time}", order=name, time=words.span(delay)) for delay, name in delays]
    said: list[Text] = []
    if dropped:
        said.append(phrase("Dropped: {orders}.", orders=name_some(dropped, MOST_NAMES)))
    if later:
        said.append(phrase("Later for the customer: {orders}.", orders=name_some(later, MOST_NAMES)))
    said = said or [phrase("No order is dropped or needs a later date.")]
    return [*said, phrase("Newly accepted: {orders}.", orders=name_some(taken, MOST_NAMES)) if taken else ""]


def _dates_to_confirm(result: Result) -> dict[str, int]:
    dates = of_accepted(result.case, result.plan)
    return {name: times.to_confirm for name, times in zip(result.accepted, dates, strict=True)}


def _others_moved(before: Result, after: Result) -> Text:
    old, new = _places(before), _places(after)
    pinned = after.case.known_plan.pinned
    moved = sum(old.get(key, place) != place and not pinned[key] for key, place in new.items())
    if not moved:
        return phrase("No unpinned operation moved.")
    return counted("{count} unpinned operation moved.", "{count:,} unpinned operations moved.", moved)


def _places(result: Result) -> dict[tuple[int, int], tuple[int, int]]:
    """The machine and the start for each order and stage."""
    plan = result.plan
    keys = zip(plan.orders.tolist(), result.case.stage_of[plan.machines].tolist(), strict=True)
    return dict(zip(keys, zip(plan.machines.tolist(), plan.starts.tolist(), strict=True), strict=True))


def _caveats(before: Result, after: Result, is_worse: bool) -> list[Text]:
    """If the new plan was allowed before the wish too, then whatever it gains there is the search's doing."""
    currency, said = after.case.currency, list[Text]()
    there = earns_in(after, before.case)
    overdue = after.money.overdue - before.money.overdue
    is_better = overdue < 0 if overdue else after.tnr - before.tnr > HALF_A_CENT
    if there is None:
        if is_better and gap(before) > HALF_A_CENT:
            said.append(phrase("Some of this gain may come from searching further, and not from your change."))
    elif overdue < 0 or (not overdue and there - before.tnr > HALF_A_CENT):
        said.append(phrase("The gain comes only from searching further: this plan was also allowed before."))
    if there is not None and (spared := after.tnr - there) > HALF_A_CENT:
        amount = words.money(spared, currency)
        said.append(phrase("A pin sets a new known place, so {amount} for moves is not charged.", amount=amount))
    if is_worse and gap(after) > HALF_A_CENT:
        said.append(phrase("The search was short, so a longer one may lower this price."))
    return said
