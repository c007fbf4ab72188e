"""Works out the unit and the currency of a column of prices."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from statistics import median

from pfsoas.draft.currencies import currency_in
from pfsoas.language import Message, message, phrase
from pfsoas.readers.prices.price_file_words import PRICE, PRICE_ITSELF, words
from pfsoas.readers.questions import Ambiguous, Question
from pfsoas.readers.values import number_text

DIVISORS = {"/kWh": 1, "cent/kWh": 100, "/MWh": 1000}
UNIT_NAMES = {1: phrase("per kWh"), 100: phrase("in cents per kWh"), 1000: phrase("per MWh")}
CENTS = re.compile(
    r"\b(ct|cts|(euro ?)?cents?|centimes?|centimos?|pence|ore|rp|snt|groszy?|paise|100 ?kwh"
    r"|(c|p|gr|ceur)( eur| per)? ?kwh)\b|分 ?(k|千|度)"
)
MARKET = re.compile(r"(no|se|dk) ?\d|de( lu)?|sys|at|be|ch|cz|ee|es|fi|fr|ger|lt|lv|nl|pl")
UNIT_IN_CELL = re.compile(r"(?<=\d)\s*(?:[^\d\s.,]*\s*/\s*(?:[km]wh|度|千瓦时|兆瓦时)|ct|cents?|p)$", re.IGNORECASE)
QUANTITY = re.compile(
    r"\b([kmg]wh?|index|unnamed|volumen?|demand|load|consumption|usage|quantity|verbrauch|menge|last|leistung"
    r"|consommation|consumo|demanda|wolumen|zuzycie)\b|量|负荷|出力"
)
NUMBER_OF_A_THING = re.compile(r"\b(id|nr|no|code|version|rank|flag|status|count|exchange|fx)\b(?! ?\d)|序号|编号")
BY_SIZE = phrase("their size")
# In these currencies a kWh normally costs well under 1.
STRONG_CURRENCIES = ("EUR", "USD", "GBP", "CHF", "AUD")
MIDDLING_CURRENCIES = ("DKK", "NOK", "SEK", "PLN", "CNY", "RON", "BGN", "CAD", "NZD", "元")


def divisor_in(text: str) -> int:
    """What a price with this label is divided by to be per kWh; 0 if the label does not say."""
    label = words(text.replace("¢", " cent "))
    if re.search(r"mwh|megawatt|\b1 ?000 ?kwh|\bmills? (per )?kwh|兆瓦[时時]|厘 ?(k|千|度)", label):
        return 1000
    if CENTS.search(label):
        return 100
    return int(bool(re.search(r"kwh|kilowatt|千瓦[时時]|元 ?度", label)))


def names_prices(header: str) -> bool:
    """Whether it has a word for price, a unit or a market's code. A currency is not enough: Kr.sand is a town."""
    label = words(header)
    return bool(PRICE.search(label) or divisor_in(header) or MARKET.fullmatch(label))


def per_energy(label: str) -> bool:
    """True for 'EUR/MWh' and 'ct kWh', false for 'Load (MWh)' and 'CO2 (g/kWh)'."""
    divisor = divisor_in(label)
    is_per = re.search(r"(?<!\bg)(?<!\b[kt]g)(?<!co2)(/|\b(per|pro|je)) ?[km]wh", label.lower())
    return divisor == 100 or bool(divisor and (is_per or currency_of(label)))


def is_quantity(label: str) -> bool:
    """True for a label such as 'Spot volume (MWh)' or 'Price ID', false for 'EUR/MWh'."""
    if per_energy(label) or MARKET.fullmatch(text := words(label)):
        return False
    if PRICE_ITSELF.search(text):
        last = text.rpartition(" ")[2]
        return last != "no" and bool(NUMBER_OF_A_THING.fullmatch(last) or last in ("area", "zone", "node", "type"))
    is_rate = (PRICE.search(text) or currency_of(label)) and not QUANTITY.search(re.sub(r"[km]wh", "", text))
    return bool(NUMBER_OF_A_THING.search(text) or (QUANTITY.search(text) and not is_rate))


def is_price_label(label: str) -> bool:
    return names_prices(label) and not is_quantity(label)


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


def usual_range(currency: str) -> tuple[float, float]:
    """The prices per kWh between which a file's median is no surprise."""
    if currency in STRONG_CURRENCIES:
        return 0.002, 1
    if currency in MIDDLING_CURRENCIES:
        return 0.01, 10
    return (0.002, 10) if currency in ("", "$") else (0.01, 1000)


def settle_unit(labels: Mapping[Message, str], prices: Sequence[float], file: str, notes: list[Message]) -> int:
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
    place, divisor = given[0] if given else (BY_SIZE, 1)
    unit = UNIT_NAMES[divisor]
    notes.append(message("price_unit", "Prices are taken to be {unit}, going by {place}.", unit=unit, place=place))
    if given[1:] and given[1][1] != divisor:
        place, unit = given[1][0], UNIT_NAMES[given[1][1]]
        notes.append(message("doubtful_price_unit", "Check the unit: {place} says {unit}.", place=place, unit=unit))
    return divisor
