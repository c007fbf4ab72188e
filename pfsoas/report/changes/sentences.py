"""The changes in a few sentences. The page, the command line, the workbook and the report say the same."""

from __future__ import annotations

from pfsoas.language import _, counted, currency_label, in_lower_case, name_some, phrase, sentences
from pfsoas.report import words
from pfsoas.report.changes.all_changes import CANCELLED, DROPPED, FINISHED, NOT_TAKEN, TAKEN, Changes
from pfsoas.report.money_terms import NET, TERMS
from pfsoas.report.plan import overdue

ORDER_LABELS = {
    TAKEN: phrase("Newly taken"),
    DROPPED: phrase("Dropped"),
    NOT_TAKEN: phrase("New, but not taken"),
    CANCELLED: phrase("Cancelled"),
    FINISHED: phrase("Finished"),
}
HOW_COST_IS_COUNTED = phrase(
    "The rest of the earlier plan is what it would still have earned had nothing happened, at today's prices and "
    "promises. Finished orders are left out, and each other order counts with the work that it really has left. "
    "The disturbance is what changed for the orders that both plans have, and in idle power, warm-ups, the peak and "
    "moves. So it includes making room for a new order. Each row adds up to the new plan, give or take a cent."
)
MOST_NAMED = 6


def calls(changes: Changes) -> str:
    """An order that names no customer counts as one of its own."""
    orders = changes.result.case.orders
    if count := len({orders[call.order].customer or call.order for call in changes.calls}):
        return str(counted("{count} customer to call", "{count:,} customers to call", count))
    return _("No promise is newly broken") if changes.late else _("Every promise is kept")


def others(changes: Changes) -> list[str]:
    """All but the calls."""
    return [*_still_late(changes), *_orders(changes), moves(changes), *cost(changes)]


def _still_late(changes: Changes) -> list[str]:
    if not (names := [each.dates.name for each in changes.late if not each.is_news]):
        return []
    some = name_some(names, MOST_NAMED)
    return [_("Late, but no later than in the last plan ({count:,}): {names}.", count=len(names), names=some)]


def _orders(changes: Changes) -> list[str]:
    said, local = [], changes.result.case.clock.local
    for kind, label in ORDER_LABELS.items():
        names = [
            _("{order} for {date:end}", order=each.name, date=local(each.dates.to_confirm)) if each.dates else each.name
            for each in changes.orders
            if each.kind == kind
        ]
        if names:
            some = name_some(names, MOST_NAMED // 2 if kind == TAKEN else MOST_NAMED)
            said.append(_("{what} ({count:,}): {names}.", what=label, count=len(names), names=some))
    return said


def moves(changes: Changes) -> str:
    if not changes.moves:
        return _("No operation has moved.")
    plan, count = changes.result.plan, len(changes.moves)
    elsewhere = sum(move.old.machine != plan.machines[move.operation] for move in changes.moves)
    pinned = sum(move.is_pinned for move in changes.moves)
    details = (
        *([_("{count:,} to another machine", count=int(elsewhere))] if elsewhere else []),
        *([_("{count:,} pinned by you", count=pinned)] if pinned else []),
    )
    moved = counted(
        "{count} operation of {known:,} has moved",
        "{count:,} operations of {known:,} have moved",
        count,
        known=changes.known_operations,
    )
    return _("{moved}: {details}.", moved=moved, details=details) if details else _("{moved}.", moved=moved)


def cost(changes: Changes) -> list[str]:
    """Empty without the earlier result."""
    if not (found := changes.cost):
        return []
    currency, kept = changes.result.case.currency, round(found.kept[NET], 2)
    amount = words.cents(abs(kept), currency)
    sign = -1 if kept < 0 else 1  # The parts add up to the amount that is said.
    shares = {str(term.label): round(sign * found.kept[term.name], 2) for term in TERMS}
    parts = tuple(f"{in_lower_case(label)} {share:,.2f}" for label, share in shares.items() if share)
    if not (kept and parts):
        said = [_("The disturbance costs nothing.")]
    elif kept < 0:
        said = [_("The disturbance costs {amount}: {parts}.", amount=amount, parts=parts)]
    else:
        said = [
            _("The orders that were kept earn {amount} more than before. Saved: {parts}.", amount=amount, parts=parts)
        ]
    if more := changes.result.money.overdue - found.overdue_before:
        said.append(_("The plan is {more} than before.", more=overdue.difference(more)))
    apart = [
        _("{orders}: {amount}.", orders=label, amount=f"{amounts[NET]:+z,.2f} {currency_label(currency)}".strip())
        for label, amounts in (
            (_("Newly taken orders"), found.taken),
            (_("Dropped or cancelled orders"), found.dropped),
        )
        if any(round(each, 2) for each in amounts.values())
    ]
    if apart:
        total = f"{found.new[NET] - found.rest[NET]:+z,.2f} {currency_label(currency)}".strip()
        apart.append(_("In all: {amount} against the rest of the earlier plan.", amount=total))
    return [str(sentences(*parts)) for parts in (said, apart) if parts]
