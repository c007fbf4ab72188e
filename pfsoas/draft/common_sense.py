"""Warnings about orders that break no rule, but look as if a column or its unit had been misunderstood."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from statistics import median

from pfsoas.draft.cell_parsers import NUMBER
from pfsoas.draft.tables import ORDER_FIELDS, Table
from pfsoas.language import Message, message, phrase, sentences
from pfsoas.model.clock import DAY, HOUR

# The median operation is doubtful below these seconds: in any case, beside quantities, and beside many pieces.
SHORTEST, SHORTEST_FOR_SEVERAL, SHORTEST_FOR_MANY = 10, 60, 300
MANY_PIECES = 100
LONGEST_DAYS = 14
LARGEST_RATIO = 200  # between the median times of two machines
SHORTEST_COUNT = 5  # rows that must count upwards


def doubts_about(orders: Table) -> list[Message]:
    """Each has a code that starts with 'doubtful_'. Cells that are not numbers are passed over."""
    numbers = {name: list(map(_number, orders.column(name))) for name in orders.columns}
    hours = {name: cells for name, cells in numbers.items() if name not in ORDER_FIELDS and any(cells)}
    if not hours:
        return []
    counters = {name: cells for name, cells in numbers.items() if name in hours or name == "revenue"}
    return [
        *_operation_times(hours, _pieces(orders)),
        *_due_times(numbers.get("due") or numbers.get("deadline", ()), hours),
        *(_counter(name) for name, cells in counters.items() if _counts_upwards(cells)),
    ]


def _number(cell: str) -> float:
    return float(cell) if NUMBER.fullmatch(cell.strip()) else 0.0


def _pieces(orders: Table) -> float:
    """Roughly the median quantity. Quantities are text as typed, such as '1,200 pcs'."""
    found = (re.match(r"\d{1,9}", re.sub(r"(?<=\d)[ ,.'](?=\d{3}\b)", "", cell)) for cell in orders.column("quantity"))
    return median([int(match[0]) for match in found if match] or [1])


def _operation_times(hours: Mapping[str, Sequence[float]], pieces: float) -> Iterator[Message]:
    usual = {name: median(filter(None, cells)) for name, cells in hours.items()}
    seconds = median(usual.values()) * HOUR
    unit = phrase("Check the unit of the times.")
    shortest, longest = min(usual, key=usual.__getitem__), max(usual, key=usual.__getitem__)
    if pieces > 1 and seconds < (SHORTEST_FOR_MANY if pieces >= MANY_PIECES else SHORTEST_FOR_SEVERAL):
        yield message(
            "doubtful_short_times",
            "A typical operation takes only {seconds:,.0f} s for a whole order of {pieces:,.0f} pieces. If the times "
            "are for one piece, say so in their header, as in 'Saw (s/pc)'.",
            seconds=seconds,
            pieces=pieces,
        )
    elif seconds < SHORTEST:
        text = message("doubtful_short_times", "A typical operation takes only {seconds:.0f} s.", seconds=seconds)
        yield sentences(text, unit)
    elif (days := seconds / DAY) > LONGEST_DAYS:
        text = message("doubtful_long_times", "A typical operation takes {days:,.0f} days.", days=days)
        yield sentences(text, phrase("Check the unit of the times, and whether they are for one piece or the order."))
    elif 0 < usual[shortest] * LARGEST_RATIO < usual[longest]:
        text = message(
            "doubtful_uneven_times",
            "An order takes {ratio:,.0f} times as long on {long:quoted} as on {short:quoted}.",
            ratio=usual[longest] / usual[shortest],
            long=longest,
            short=shortest,
        )
        yield sentences(text, phrase("Check that both are machines, and the units of their times."))


def _due_times(due: Sequence[float], hours: Mapping[str, Sequence[float]]) -> Iterator[Message]:
    """`due` are hours from the start, or 0 where a date or nothing is given."""
    # Columns may be alternatives, so only an order's shortest time is sure to be needed.
    least = [min(filter(None, row), default=0.0) for row in zip(*hours.values(), strict=True)]
    pairs = [(time, needed) for time, needed in zip(due, least, strict=False) if time > 0]
    remedy = phrase("Check that the due times are what the column holds, and their unit.")
    if len(pairs) < 2 or len(pairs) < len(due) / 2:
        return
    if max(due) < 1 and all(time < 3 * needed or max(due) < 0.5 for time, needed in pairs):
        text = message(
            "doubtful_due_times", "All orders are due within {minutes:.0f} min of the start.", minutes=max(due) * 60
        )
        yield sentences(text, remedy)
    elif all(time < needed for time, needed in pairs):
        yield sentences(message("doubtful_due_times", "Every order is due before it could be made."), remedy)


def _counts_upwards(cells: Sequence[float]) -> bool:
    """In equal steps from the size of one step, as 1, 2, 3 or 10, 20, 30 do in any unit."""
    step = cells[0] if len(cells) >= SHORTEST_COUNT else 0
    return step > 0 and all(abs(later - earlier - step) < step / 100 for earlier, later in pairwise(cells))


def _counter(name: str) -> Message:
    return message(
        "doubtful_counter",
        "{name:quoted} counts upwards in equal steps, as a running number does. If it is one, leave that column out.",
        name=name,
    )
