"""A quote's offers as people read them."""

from __future__ import annotations

from pfsoas.model.clock import End
from pfsoas.model.quote import Offer, Quote
from pfsoas.model.result import Result
from pfsoas.report import words
from pfsoas.report.plan.listings import Listing

PRICE_COVERS = (
    "The lowest price covers electricity and what displaced or delayed orders lose. "
    "It does not cover material, labour or your margin."
)


def listing(result: Result, quote: Quote) -> Listing:
    amounts = [words.with_unit(title, result.case.currency) for title in ("Lowest price", "Extra energy")]
    rows = [(End.at(offer.delivery), offer.price, offer.extra_energy_cost, promises(offer)) for offer in quote.offers]
    return Listing(["Delivery", *amounts, "Promises"], rows)


def promises(offer: Offer) -> str:
    broken = len(offer.dropped) + len(offer.delayed)
    return f"⚠ breaks {words.count(broken, 'promise')}" if broken else "keeps all promises"


def broken_promises(offer: Offer) -> list[str]:
    fates = {"Dropped from the plan": offer.dropped, "Complete later than promised": offer.delayed}
    return [f"{fate}: {', '.join(names)}" for fate, names in fates.items() if names]
