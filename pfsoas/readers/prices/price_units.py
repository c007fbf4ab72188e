"""The unit and the currency of a column of prices."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from statistics import median

from pfsoas.draft.currencies import currency_in
from pfsoas.readers.prices.price_file_words import PRICE, words
from pfsoas.readers.questions import Ambiguous, Question
from pfsoas.readers.values import number_text

DIVISORS = {"/kWh": 1, "cent/kWh": 100, "/MWh": 1000}
UNIT_NAMES = {1: "per kWh", 100: "in cents per kWh", 1000: "per MWh"}
CENTS = re.compile(
    r"\b(ct|cts|(euro ?)?cents?|centimes?|centimos?|pence|ore|rp|snt|groszy?|paise|100 ?kwh"
    r"|(c|p|gr|ceur)( eur| per)? ?kwh)\b|分 ?(k|千|度)"
)
MARKET = re.compile(r"(no|se|dk) ?\d|de( lu)?|sys|at|be|ch|cz|ee|es|fi|fr|ger|lt|lv|nl|pl")
# No tariff in these is anywhere near a whole unit a kWh for long.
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
    """By a word, a unit or a market's code. A currency is not enough: Kr.sand is a town."""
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
    """A kWh. The Australian market's cap, the highest that we read, is about 20."""
    return 30 if currency in STRONG_CURRENCIES else 300 if currency in MIDDLING_CURRENCIES else 10_000


def settle_unit(labels: Mapping[str, str], prices: Sequence[float], currency: str, file: str, notes: list[str]) -> int:
    """The divisor, from the first label that gives one. `labels` are keyed by where they stand."""
    given = [(place, divisor) for place, label in labels.items() if (divisor := divisor_in(label))]
    usual = median([abs(price) for price in prices if price] or [0])
    if not given and (usual >= 2 or max(prices, default=0) >= 5):
        choices = {
            unit: f"{UNIT_NAMES[divisor]}: {usual:g} is {number_text(usual / divisor)} a kWh"
            for unit, divisor in DIVISORS.items()
        }
        raise Ambiguous(
            Question(
                f"No unit is given for the prices, which lie around {usual:g}. Which is it?", "unit", choices, file
            )
        )
    place, divisor = given[0] if given else ("their size", 1)
    notes.append(f"Prices are taken to be {UNIT_NAMES[divisor]}, going by {place}.")
    if others := [f"{where} says {UNIT_NAMES[other]}" for where, other in given[1:2] if other != divisor]:
        notes.append(f"Check the unit: {others[0]}.")
    if currency in STRONG_CURRENCIES and usual and not 0.001 < usual / divisor < 2:
        notes.append(f"The usual price comes to {usual / divisor:.3g} {currency} a kWh, which is rare. Check the unit.")
    return divisor
