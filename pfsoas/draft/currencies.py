"""Currencies as people write them: codes, signs and words."""

from __future__ import annotations

import re

from pfsoas.draft.text_matching import narrow

CODES = (
    "EUR USD GBP CHF CNY JPY PLN CZK HUF RON BGN DKK NOK SEK AUD NZD CAD MXN BRL INR KRW TWD HKD SGD ZAR TRY UAH RUB"
)
# A sign that several currencies share stays a sign.
CURRENCIES = {code.lower(): code for code in CODES.split()} | {
    "€": "EUR", "euro": "EUR", "euros": "EUR", "£": "GBP", "us$": "USD", "a$": "AUD", "nt$": "TWD", "hk$": "HKD",
    "r$": "BRL", "zł": "PLN", "zl": "PLN", "kč": "CZK", "rmb": "CNY", "₹": "INR", "₩": "KRW", "円": "JPY",
    "$": "$", "¥": "¥", "元": "元", "kr": "kr", "kr.": "kr",
}  # fmt: skip
ANY_CURRENCY = "|".join(map(re.escape, sorted(CURRENCIES, key=len, reverse=True)))
CURRENCY = re.compile(rf"(?<![a-z])(?:{ANY_CURRENCY})(?![a-z])|[€£$¥元]")
SHARED_SIGNS = {
    "$": "USD AUD NZD CAD MXN TWD HKD SGD",
    "¥": "CNY JPY 元",
    "元": "CNY TWD HKD ¥",
    "kr": "DKK NOK SEK",
}


def currency_in(text: str) -> str:
    """The currency that a header names: its code, or its sign if several currencies share that."""
    found = CURRENCY.search(narrow(text).lower())
    return CURRENCIES[found[0]] if found else ""


def same_currency(one: str, other: str) -> bool:
    """A sign that several currencies share agrees with each of them."""
    one, other = (currency_in(name) or name.upper() for name in (one, other))
    return one == other or other in SHARED_SIGNS.get(one, "").split() or one in SHARED_SIGNS.get(other, "").split()
