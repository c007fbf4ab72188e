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

    def terms(offer: Offer) -> dict[str, object]:
        return {"date": offer.delivery, "price": words.price(offer.price, quote.case.currency)}

    safe = quote.earliest
    earliest = phrase("The earliest date that keeps all promises is {date:end}, from {price}.", **terms(safe))
    if asked is None:
        return Answer("yes", phrase("We can deliver by {date:end}, from {price}.", **terms(safe)), (), safe)
    offer = next((each for each in quote.offers if each.delivery.timestamp() == asked.timestamp()), None)
    if offer is None:
        return Answer("no", phrase("No, we cannot deliver by {date:end}.", date=asked), (earliest,), safe)
    if not offer.keeps_promises:
        rush = phrase("We can deliver by {date:end} only by breaking other promises, from {price}.", **terms(offer))
        return Answer("rush", rush, (earliest,), offer)
    yes = phrase("Yes, we can deliver by {date:end}, from {price}.", **terms(offer))
    return Answer("yes", yes, () if offer is safe else (earliest,), offer)
