"""Checks prices that were read against common sense."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from pfsoas.language import Message, message, sentences
from pfsoas.readers.prices.price_units import usual_range

FEWEST = 4  # Fewer prices than these may well be equal, or rise by 1.
LONGEST_RISE = 20  # Real prices fall at some time within so many periods.


def counts_by_one(values: Sequence[float]) -> bool:
    """Whether they go 1, 2, 3 and so on. They may start again, as the hours of each day do."""
    steps = [later - earlier for earlier, later in pairwise(values)]
    return len(values) >= FEWEST and max(steps.count(1), steps.count(-1)) >= 0.9 * len(steps)


def shape_doubts(prices: Sequence[float], column: str) -> list[Message]:
    """For dated prices, in the order of time."""
    steps = [later - earlier for earlier, later in pairwise(prices)]
    if len(prices) >= FEWEST and not any(steps):
        text = message(
            "doubtful_flat_prices",
            "The price under '{name}' never changes, so no hour is cheaper than another. Is it the right column?",
            name=column,
        )
        return [text]
    only_rise = len(prices) >= LONGEST_RISE and min(steps) >= 0 and 2 * steps.count(0) < len(steps)
    if only_rise or any(counts_by_one([round(price * by, 6) for price in prices]) for by in (1, 100, 1000)):
        text = message(
            "doubtful_rising_prices",
            "The prices under '{name}' count upwards, as row numbers or a meter do. Is it the right column?",
            name=column,
        )
        return [text]
    return []


def usual_size(prices: Sequence[float]) -> float:
    return median([abs(price) for price in prices if price] or [0])


def size_doubts(prices: Sequence[float], currency: str) -> list[Message]:
    """`prices` are per kWh."""
    usual, (lowest, highest) = usual_size(prices), usual_range(currency)
    if not usual or lowest < usual < highest:
        return []
    text = message(
        "doubtful_price_size",
        "The usual price comes to {price} a kWh, which is rare. Check the unit.",
        price=sentences(f"{usual:.3g}", currency),
    )
    return [text]
