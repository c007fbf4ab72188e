"""Finds the order names and the machine columns of a table with a row for each order."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from pfsoas.draft.currencies import currency_in
from pfsoas.language import message, phrase
from pfsoas.readers.orders.column_roles.machine_evidence import weigh_machines
from pfsoas.readers.orders.column_roles.role_names import FIELDS, ROLES, Understood, Use
from pfsoas.readers.orders.column_roles.setup_times import attach_setups
from pfsoas.readers.orders.headers import header_meaning, vocabulary
from pfsoas.readers.orders.layout.order_grid import Column, counts_up, is_value, whole_numbers
from pfsoas.readers.values import is_moment

# More are refused as too many machines, without being compared with each other.
MOST_CANDIDATES = 300
ROUGH_TIME = re.compile(r"(?i)[\d#]|(?:ca\.?|approx\.?|about|env\.?|ok\.?|[~≈<>约約]) ?\d|n/?a$|tbd$|\?+$")


def settle_name(table: Understood) -> None:
    """Picks the column that names the orders, preferring one that has no name twice."""
    uses = table.uses
    first = uses[0]
    if not first.role and not table.grid.layout and _is_running_number(first.column, uses):
        first.take("counter")
    if first.role == "step" and first.column.is_unique and not table.having("order"):
        first.take("counter")
    if table.grid.turned and table.grid.columns[0].header == "" and not first.role and not first.column.is_numeric:
        first.take("order")
    before = uses[: next((at for at, use in enumerate(uses) if not use.role and use.column.is_numeric), len(uses))]
    text = [u for u in before if not u.role and u.column.filled and not any(map(is_value, u.column.sample[:3]))]
    named = table.having("order")
    counters = table.having("counter")
    numbers = [use for use in counters if not counts_up(use.column.cells)]
    candidates = [use for use in named if use.told] or named or [*numbers, *table.having("product"), *text, *counters]
    unique = [use for use in candidates if use.column.is_unique]
    best = next(iter(unique or named or text[:1] * (not table.having("product"))), None)
    if best and best.role != "product":
        best.take("order")
    for use in named:
        if use is not best:
            use.take("ignore", phrase("another column names the orders"))
    if not table.having("product") and best in counters and text:
        text[0].take("product")


def _is_running_number(column: Column, uses: Sequence[Use]) -> bool:
    if len(uses) == 1 or header_meaning.is_machine(column.header) or header_meaning.mentions_time(column.header):
        return False
    if not column.header and any(use.column.header for use in uses):
        return True
    numbers = whole_numbers(column.cells)
    if not numbers or len(set(numbers)) < len(numbers):
        return False
    stem = header_meaning.numbered(column.header)
    if stem and any((header_meaning.numbered(use.column.header) or "?")[0] == stem[0] for use in uses[1:]):
        return False
    steps = {after - before for before, after in pairwise(numbers)}
    if (steps == {1} and numbers[0] <= 1) or (len(steps) == 1 and min(steps) in (1, 10) and len(numbers) > 3):
        return True
    others = [number for use in uses[1:] for number in whole_numbers(use.column.sample)]
    return (
        any(cell[0] == "0" and cell[1:2].isdigit() for cell in column.cells)
        or (len(numbers) > 5 and max(numbers) <= len(numbers))
        or (len(numbers) > 7 and numbers == sorted(numbers))
        or min(numbers) >= max(1000, 10 * max(others, default=0))
    )


def settle_machines(table: Understood) -> None:
    clean, has_header = table.is_clean, table.grid.header_line is not None
    for use in table.having("time", "step", "machine_name"):
        use.take("" if use.role == "time" else "ignore")
    totals = [use for use in table.having("total") if use.parts.key and header_meaning.mentions_time(use.column.title)]
    if len(totals) > 1 and not any(use.column.is_numeric for use in table.having("", "machine")):
        for use in totals:  # With nothing to sum up, 'Saw total (h)' is the machine's own time.
            use.take("")
    open_ones = table.having("")
    numeric = [use.column.at for use in open_ones if use.column.is_numeric]
    for use in open_ones:
        column = use.column
        named = header_meaning.is_machine(column.header) or header_meaning.mentions_time(column.header)
        between = bool(numeric) and numeric[0] < column.at < numeric[-1]
        if not column.is_numeric:
            # Faulty or missing times do not make a machine disappear.
            some = any(map(ROUGH_TIME.match, column.sample)) and (between or named or _is_rough(column))
            # In the clean form, a machine's own column may be empty but for a 'no' here and there.
            is_unused = clean and column.header and set(column.filled) <= {"no"} and not all(column.cells)
            in_series = header_meaning.kind_of(column.header) == "machine" or is_unused
            is_dates = any(map(is_moment, column.sample))
            use.take("machine" if in_series or (some and not is_dates) else "ignore")
        elif (currency_in(column.header) and not named) or any(map(currency_in, column.sample)):
            use.take("ignore", phrase("money"))
        elif "%" in column.header or all(cell.endswith("%") for cell in column.sample):
            use.take("ignore", phrase("a percentage"))
        elif not (named or clean) and len(column.cells) > 4 and counts_up(column.cells) and has_header:
            use.take("counter")
        else:
            use.take("machine")
    if len(table.having("machine")) > MOST_CANDIDATES:
        return
    if not clean:
        weigh_machines(table)
    attach_setups(table)
    if not clean:
        _ask_about_other_columns(table)


def _is_rough(column: Column) -> bool:
    """Whether all the cells are estimates, such as 'ca. 3'."""
    return all(
        ROUGH_TIME.match(cell) and not cell[0].isdigit() and cell[0] != "#" and cell[-1].isdigit()
        for cell in column.sample
    )


def _ask_about_other_columns(table: Understood) -> None:
    """Asks about ambiguous headers: beside 'Cut' and 'Paint', 'Finish' may be a machine. Beside M1 it is not."""
    machines = table.having("machine")
    if not machines or any(header_meaning.kind_of(use.column.header) == "machine" for use in machines):
        return
    scheduled = any(header_meaning.is_among(use.column.header, "start start_time begin") for use in table.uses)
    abbreviated = all(len(use.column.header) <= 3 and use.column.header.isupper() for use in machines)
    first, last = table.uses.index(machines[0]), table.uses.index(machines[-1])
    for at, use in enumerate(table.uses):
        header = use.column.header
        if use.told or use.role in ("machine", "order") or use.part_of or not use.column.is_numeric or not at:
            continue
        is_setup = "setup" in use.parts.marks
        within = first < at < last or (at == last + 1 and use.role != "family" and not is_setup)
        repeated = is_setup and sum("setup" in other.parts.marks for other in table.uses) > 1
        is_work = header_meaning.is_among(header, vocabulary.ALSO_WORK) and within and not (scheduled or repeated)
        is_short = len(header) <= 2 and header.isalpha() and header.isupper()
        if is_work or (is_short and (abbreviated or (within and len(header) == 2 and use.role not in FIELDS))):
            other = use.role if use.role in ROLES else "ignore"
            text = message("is_machine", "Is {name:quoted} a machine?", name=header)
            table.ask_role(use, text, "machine", other, "ignore")
