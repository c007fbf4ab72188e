"""The table of a quote's offers, and the promises that each offer breaks."""

from __future__ import annotations

from pfsoas.language import _, counted, phrase
from pfsoas.model.clock import End
from pfsoas.model.quote import Offer, Quote
from pfsoas.model.result import Result
from pfsoas.report import words
from pfsoas.report.plan.listings import Listing

PRICE_COVERS = phrase(
    "The lowest price covers electricity and what displaced or delayed orders lose. "
    "It does not cover material, labour or your margin."
)


def listing(result: Result, quote: Quote) -> Listing:
    amounts = [words.with_unit(title, result.case.currency) for title in (_("Lowest price"), _("Extra energy"))]
    rows = [(End.at(offer.delivery), offer.price, offer.extra_energy_cost, promises(offer)) for offer in quote.offers]
    return Listing([_("Delivery"), *amounts, _("Promises")], rows)


def promises(offer: Offer) -> str:
    broken = len(offer.dropped) + len(offer.delayed)
    if not broken:
        return _("keeps all promises")
    return str(counted("⚠ breaks {count} promise", "⚠ breaks {count:,} promises", broken))


def broken_promises(offer: Offer) -> list[str]:
    dropped = [_("Dropped from the plan: {orders}", orders=tuple(offer.dropped))] if offer.dropped else []
    delayed = [_("Complete later than promised: {orders}", orders=tuple(offer.delayed))] if offer.delayed else []
    return dropped + delayed
