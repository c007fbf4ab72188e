"""Recognises the headers of meter and solar files: the unit, and whether they name the load or solar power."""

from __future__ import annotations

import re

from pfsoas.readers.prices.price_file_words import PRICE, words
from pfsoas.readers.prices.price_units import CENTS, currency_of

# These are searched for in the `words` of a header.
UNIT = re.compile(r"(?<![a-z])(?:(k|kilo|m|mega) ?)?(?:w|watts?)( ?h| ?hours?)?( h)?(?![a-z])")
IN_CHINESE = {"千瓦": " kw", "兆瓦": " mw", "(?<=w)[时時]": "h ", r"\b度\b": "kwh"}
SOLAR = re.compile(r"solar|\bpv|[pf]h?otov|photow|fotow|inverter|wechselrichter|\b(yield|\w*ertrag)\b|光伏|太阳能|太陽")
MAYBE_SOLAR = re.compile(r"produ[ckz]|genera|erzeug|发电|發電")
LOAD = re.compile(
    r"consum|consomm|verbrauch|bezug|forbru[gk]|verbruik|zuzycie|pobor|lastgang"
    r"|\b(load|last|usage|used?|demand|import\w*)\b|用电|用電|负荷|負荷"
)
METER = re.compile(r"\b(meter|grid|mains|site|netz|zahler)\b|电表|電表")
FED_IN = re.compile(r"export|feed|einspeis|\b2 8 0\b|上网")
COUNTER = re.compile(
    r"[ck]umul|counter|zahlerstand|register|lifetime"
    r"|\b(reading|index|today|daily)\b|累计|累計|示数|表底"
)
TARIFF = re.compile(r"tarif\w*|\brate\b")  # In a meter file these name the register, not a price.
COST = re.compile(r"cost|kosten|cout|koszt|amount|betrag|charge|电费|電費")
OTHER_QUANTITY = re.compile(r"\b([km]?var?h?|k varh?|kwp|m2|m3|co2)\b|reactive|blind|apparent|irradi|无功")
# These rule a column out unless it has a unit of power, as 'Current load (kW)' has.
RARELY_POWER = re.compile(
    r"\b(pf|hz|v|amps?|id|no|nr|number|type|status|quality)\b|factor|volt(?!ai)|current|temp|percent|功率因数"
)


def units_in(text: str) -> list[str]:
    """As `Hints.power_unit` spells them. 'kWh/h' is kW."""
    label = words(text)
    for spelling, plain in IN_CHINESE.items():
        label = re.sub(spelling, plain, label)
    found = UNIT.findall(label)
    return sorted(
        {size[:1].replace("m", "M") + "W" + "h" * bool(hours and not per_hour) for size, hours, per_hour in found}
    )


def without_sizes(text: str) -> str:
    """'30 kW', as in the name of a solar system, is no unit of the readings."""
    return re.sub(r"(?i)(?<![\w.:])\d+([.,]\d+)? ?[km]w\b", "", text)


def is_money(header: str) -> bool:
    """A price or a cost. 'Tariff 1 (kWh)' is energy."""
    label = words(header)
    per_energy = re.search(r"(/|\bper|\bpro|\bje) ?[km]wh", header.lower())
    named = PRICE.search(TARIFF.sub("", label) if units_in(header) else label)
    return bool(per_energy or named or currency_of(header) or CENTS.search(label))


def may_be_power(header: str) -> bool:
    """False for money, reactive power, temperatures and the like."""
    is_other = OTHER_QUANTITY.search(words(header)) or (RARELY_POWER.search(words(header)) and not units_in(header))
    return not (is_other or is_money(header) or "%" in header)


def role_in(text: str) -> str:
    """'load', 'solar', or nothing if the text names neither or both."""
    label = words(text)
    solar, load = SOLAR.search(label), LOAD.search(label)
    if FED_IN.search(label) or (load and (solar or MAYBE_SOLAR.search(label))):
        return ""
    return "solar" if solar or MAYBE_SOLAR.search(label) else "load" if load or METER.search(label) else ""
