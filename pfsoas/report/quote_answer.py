"""The answer to a customer who asks for a date: whether it can be met, and from what price."""

from __future__ import annotations

from datetime import datetime
from typing import Literal, NamedTuple

from pfsoas.language import Message, phrase
from pfsoas.model.quote import Offer, Quote
from pfsoas.report import words


class Answer(NamedTuple):
    """`kind` is "rush" if the date can be met only by breaking promises. `offer` is the one to suggest."""

    kind: Literal["yes", "rush", "no"]
    headline: Message
    details: tuple[Message, ...]
    offer: Offer


def answer(quote: Quote, asked: datetime | None) -> Answer:
    """`asked` is in the plant's time zone. Without it, the answer is the earliest date that keeps all promises."""

    def cost(offer: Offer) -> Message:
        price = words.price(offer.price, quote.case.currency)
        return phrase("Taking it costs the plan {price}. Add your other costs and your margin to that.", price=price)

    safe = quote.earliest
    earliest = phrase(
        "The earliest date that delays no other customer is {date:end}, which costs the plan {price}.",
        date=safe.delivery,
        price=words.price(safe.price, quote.case.currency),
    )
    if asked is None:
        return Answer("yes", phrase("We can deliver by {date:end}.", date=safe.delivery), (cost(safe),), safe)
    offer = next((each for each in quote.offers if each.delivery.timestamp() == asked.timestamp()), None)
    if offer is None:
        return Answer("no", phrase("No, we cannot deliver by {date:end}.", date=asked), (earliest,), safe)
    if not offer.keeps_promises:
        rush = phrase("We can deliver by {date:end} only by breaking other promises.", date=offer.delivery)
        return Answer("rush", rush, (cost(offer), earliest), offer)
    yes = phrase("Yes, we can deliver by {date:end}.", date=offer.delivery)
    return Answer("yes", yes, (cost(offer),) if offer is safe else (cost(offer), earliest), offer)
