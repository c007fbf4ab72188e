"""Finds the order names and the machine columns of a table with a row for each order."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from pfsoas.draft.cell_parsers import in_quotes
from pfsoas.draft.currencies import currency_in
from pfsoas.language import message, name_some, phrase
from pfsoas.readers.orders.column_roles import header_meaning, units, vocabulary
from pfsoas.readers.orders.column_roles.role_names import FIELDS, ROLES, Understood, Use
from pfsoas.readers.orders.layout.order_grid import Column, counts_up, is_value, whole_numbers
from pfsoas.readers.orders.layout.totals import is_far_larger, is_sum_of
from pfsoas.readers.values import is_moment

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
    if not clean:
        _ask_about_odd_machines(table, has_header)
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
        if use.told or use.role in ("machine", "order") or not use.column.is_numeric or not at:
            continue
        within = first < at < last or (at == last + 1 and use.role not in ("setup", "family"))
        repeated = sum(other.role == use.role == "setup" for other in table.uses) > 1
        is_work = header_meaning.is_among(header, vocabulary.ALSO_WORK) and within and not (scheduled or repeated)
        is_short = len(header) <= 2 and header.isalpha() and header.isupper()
        if is_work or (is_short and (abbreviated or (within and len(header) == 2 and use.role not in FIELDS))):
            other = use.role if use.role in ROLES else "ignore"
            table.ask_role(use, message("is_machine", "Is {name:quoted} a machine?", name=header), "machine", other)


def _ask_about_odd_machines(table: Understood, has_header: bool) -> None:
    machines = _without_second_series(table, table.having("machine"))
    series = [use for use in machines if header_meaning.kind_of(use.column.header) == "machine"]
    with_unit = [use for use in machines if units.unit_of(use.column.header)]
    for use in machines:
        header = use.column.header
        if use.told or header_meaning.is_machine(header):
            continue
        others = [other.column for other in machines[:200] if other is not use]
        if use in (machines[0], machines[-1]) and is_sum_of(use.column, others):
            use.take("total")
        elif not header_meaning.mentions_time(header) and is_far_larger(use.column, others):
            text = message(
                "is_large_machine",
                "Its numbers are far larger than the other times: is {name:quoted} a machine?",
                name=use.name,
            )
            table.ask_role(use, text, "machine", "ignore", "revenue", "due")
        elif not header and has_header:
            if 2 * len(use.column.filled) > len(use.column.cells):
                text = message("is_unnamed_machine", "Is {name}, which has no header, a machine?", name=use.name)
                table.ask_role(use, text, "machine", "ignore")
            else:
                use.take("stray")
        elif any(len(group) > max(1, len(machines) / 2) and use not in group for group in (series, with_unit)):
            text = message(
                "is_odd_machine", "Its header is unlike the other machines': is {name:quoted} a machine?", name=header
            )
            table.ask_role(use, text, "machine", "ignore")


def _without_second_series(table: Understood, machines: Sequence[Use]) -> list[Use]:
    """After M1, M2, M3, one answer settles whether E1, E2, E3 are machines too."""
    by_stem: dict[str, dict[int, Use]] = {}
    for use in table.uses:
        if (use.told or use.role == "machine") and (number := header_meaning.numbered(use.column.header)):
            by_stem.setdefault(number[0], {})[number[1]] = use
    series = sorted(by_stem.values(), key=lambda uses: not header_meaning.is_machine(uses[min(uses)].column.header))
    settled: set[Use] = set()
    for others in series[1:]:
        uses = list(others.values())
        if len(uses) < 2 or others.keys() != series[0].keys() or header_meaning.is_machine(uses[0].column.header):
            continue
        settled.update(uses)
        told = next((use for use in uses if use.told), None)
        if not told:
            names = name_some(in_quotes(use.column.header) for use in uses)
            text = message("are_machines", "Are {names} machines too?", names=names)
            table.ask_role(uses[0], text, "machine", "ignore")
        for use in uses if told and told.role == "ignore" else ():
            use.take("ignore")
    return [use for use in machines if use not in settled]
