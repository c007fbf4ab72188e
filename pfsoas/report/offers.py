"""A quote's offers as people read them."""

from __future__ import annotations

from pfsoas.model.clock import End
from pfsoas.model.quote import Offer, Quote
from pfsoas.model.result import Result
from pfsoas.report import dates, words
from pfsoas.report.listings import Listing

PRICE_COVERS = (
    "The lowest price covers electricity and what displaced or delayed orders lose. "
    "It does not cover material, labour or your margin."
)


def listing(result: Result, quote: Quote) -> Listing:
    amounts = [words.with_unit(title, result.case.currency) for title in ("Lowest price", "Extra energy")]
    rows = [
        (End.at(offer.delivery), offer.price, offer.extra_energy_cost, promises(result, quote, offer))
        for offer in quote.offers
    ]
    return Listing(["Delivery", *amounts, "Promises"], rows)


def promises(result: Result, quote: Quote, offer: Offer) -> str:
    broken = sum(map(len, _fates(result, quote, offer).values()))
    return f"⚠ breaks {words.count(broken, 'promise')}" if broken else "keeps all promises"


def broken_promises(result: Result, quote: Quote, offer: Offer) -> list[str]:
    return [f"{fate}: {', '.join(names)}" for fate, names in _fates(result, quote, offer).items() if names]


def _fates(result: Result, quote: Quote, offer: Offer) -> dict[str, tuple[str, ...]]:
    """An order that was on time may stay within the later promise, and still miss the date that was confirmed."""
    on_time = {order.name for order in dates.of_accepted(result.case, result.plan) if not order.seconds_late}
    late = (order.name for order in dates.of_accepted(quote.case, offer.plan) if order.seconds_late)
    return {
        "Dropped from the plan": offer.dropped,
        "Complete later than promised": offer.delayed,
        "On time so far, but would need a later date": tuple(
            name for name in late if name in on_time and name not in offer.delayed
        ),
    }
