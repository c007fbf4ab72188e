"""Works out the unit and the currency of a column of prices."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from statistics import median

from pfsoas.draft.currencies import currency_in
from pfsoas.language import Message, message, phrase
from pfsoas.readers.prices.price_file_words import PRICE, words
from pfsoas.readers.questions import Ambiguous, Question
from pfsoas.readers.values import number_text

DIVISORS = {"/kWh": 1, "cent/kWh": 100, "/MWh": 1000}
UNIT_NAMES = {1: phrase("per kWh"), 100: phrase("in cents per kWh"), 1000: phrase("per MWh")}
CENTS = re.compile(
    r"\b(ct|cts|(euro ?)?cents?|centimes?|centimos?|pence|ore|rp|snt|groszy?|paise|100 ?kwh"
    r"|(c|p|gr|ceur)( eur| per)? ?kwh)\b|分 ?(k|千|度)"
)
MARKET = re.compile(r"(no|se|dk) ?\d|de( lu)?|sys|at|be|ch|cz|ee|es|fi|fr|ger|lt|lv|nl|pl")
# In these currencies a kWh normally costs well under 1.
STRONG_CURRENCIES = ("EUR", "USD", "GBP", "CHF", "AUD")
MIDDLING_CURRENCIES = ("DKK", "NOK", "SEK", "PLN", "CNY", "RON", "BGN", "CAD", "NZD", "元")


def divisor_in(text: str) -> int:
    """What a price with this label is divided by to be per kWh; 0 if the label does not say."""
    label = words(text.replace("¢", " cent "))
    if re.search(r"mwh|megawatt|\b1 ?000 ?kwh|\bmills? (per )?kwh|兆瓦[时時]", label):
        return 1000
    if CENTS.search(label):
        return 100
    return int(bool(re.search(r"kwh|kilowatt|千瓦[时時]|元 ?度", label)))


def names_prices(header: str) -> bool:
    """Whether it has a word for price, a unit or a market's code. A currency is not enough: Kr.sand is a town."""
    label = words(header)
    return bool(PRICE.search(label) or divisor_in(header) or MARKET.fullmatch(label))


def currency_of(text: str) -> str:
    text = re.sub(r"(?i)\bkr\.s[au]nd\b", "", text)
    return (
        currency_in(text)
        or currency_in(words(text).replace("price", " "))
        or "GBP" * bool(re.search(r"\b(p kwh|pence)\b", words(text)))
    )


def highest_price(currency: str) -> float:
    """The highest believable price per kWh. Australia's market has the highest cap that we know, about 20."""
    return 30 if currency in STRONG_CURRENCIES else 300 if currency in MIDDLING_CURRENCIES else 10_000


def settle_unit(
    labels: Mapping[Message, str], prices: Sequence[float], currency: str, file: str, notes: list[Message]
) -> int:
    """The divisor from the first label that names a unit. With no label, low prices are per kWh; else it asks."""
    given = [(place, divisor) for place, label in labels.items() if (divisor := divisor_in(label))]
    usual = median([abs(price) for price in prices if price] or [0])
    if not given and (usual >= 2 or max(prices, default=0) >= 5):
        choices = {
            unit: phrase(
                "{unit}: {usual:g} is {price} a kWh", unit=UNIT_NAMES[by], usual=usual, price=number_text(usual / by)
            )
            for unit, by in DIVISORS.items()
        }
        text = message(
            "which_price_unit", "No unit is given for the prices, which lie around {usual:g}. Which is it?", usual=usual
        )
        raise Ambiguous(Question(text, "unit", choices, file))
    place, divisor = given[0] if given else (phrase("their size"), 1)
    unit = UNIT_NAMES[divisor]
    notes.append(message("price_unit", "Prices are taken to be {unit}, going by {place}.", unit=unit, place=place))
    if given[1:] and given[1][1] != divisor:
        place, unit = given[1][0], UNIT_NAMES[given[1][1]]
        notes.append(message("price_units_differ", "Check the unit: {place} says {unit}.", place=place, unit=unit))
    if currency in STRONG_CURRENCIES and usual and not 0.001 < usual / divisor < 2:
        notes.append(
            message(
                "rare_price",
                "The usual price comes to {price:.3g} {currency} a kWh, which is rare. Check the unit.",
                price=usual / divisor,
                currency=currency,
            )
        )
    return divisor
