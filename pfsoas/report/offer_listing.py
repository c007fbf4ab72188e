"""The table of a quote's offers, and the promises that each offer breaks."""

from __future__ import annotations

from pfsoas.language import _, counted
from pfsoas.model.case import Case
from pfsoas.model.clock import End
from pfsoas.model.quote import Offer, Quote
from pfsoas.model.result import Result
from pfsoas.report import words
from pfsoas.report.money_terms import DEMAND, ENERGY, MATERIAL, MOVES, SHIFT_PAY, is_used
from pfsoas.report.plan.listings import Listing


def price_covers(case: Case, material: float = 0.0) -> str:
    """`material` is the new order's."""
    extras = {DEMAND: _("any new peak"), SHIFT_PAY: _("extra shift pay"), MOVES: _("moves")}
    costs = (_("electricity"), *([_("material")] if material else []), *(extras[n] for n in extras if is_used(n, case)))
    labour = _("other labour") if is_used(SHIFT_PAY, case) else _("labour")
    return _(
        "The lowest price covers {costs} and what displaced or delayed orders lose. "
        "It does not cover {others} or your margin.",
        costs=costs,
        others=(labour,) if material else (_("material"), labour),
    )


def listing(result: Result, quote: Quote) -> Listing:
    """The costs that only some cases have come last, so that the promises stay in view."""

    def amounts(*titles: str) -> list[str]:
        return [words.with_unit(title, result.case.currency) for title in titles]

    header = [_("Delivery"), *amounts(_("Lowest price"), _("Extra energy")), _("Promises")]
    header += amounts(_("New peak"), _("Extra shift pay"), _("Material"))
    keys = "delivery", "price", ENERGY, "promises", DEMAND, SHIFT_PAY, MATERIAL
    rows = [
        (
            *(End.at(offer.delivery), offer.price, offer.extra_energy_cost, promises(offer)),
            *(offer.extra_demand_cost, offer.extra_shift_cost, quote.case.orders[-1].cost),
        )
        for offer in quote.offers
    ]
    return Listing(header, rows, keys).without_unused(quote.case)


def promises(offer: Offer) -> str:
    broken = len(offer.dropped) + len(offer.delayed)
    if not broken:
        return _("keeps all promises")
    return str(counted("⚠ breaks {count} promise", "⚠ breaks {count:,} promises", broken))


def broken_promises(offer: Offer) -> list[str]:
    dropped = [_("Dropped from the plan: {orders}", orders=tuple(offer.dropped))] if offer.dropped else []
    delayed = [_("Complete later than promised: {orders}", orders=tuple(offer.delayed))] if offer.delayed else []
    return dropped + delayed
