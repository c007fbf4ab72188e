"""Keeps track of each column's role while a sheet is read, and picks the rows of the plant's price area."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from pfsoas.draft.tables import Table
from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, Text, message, name_some, phrase
from pfsoas.readers.prices.layout.price_grid import Column, Grid
from pfsoas.readers.prices.price_file_words import AREA, words
from pfsoas.readers.prices.price_units import is_price_label, is_quantity
from pfsoas.readers.prices.publishers import Publisher
from pfsoas.readers.prices.sheet_and_area_choice import EMPTY, Chooser, shown
from pfsoas.readers.questions import ColumnUse, Hints, Reading
from pfsoas.readers.values import is_number

ROLES = {
    "ignore": phrase("Not used"),
    "start": phrase("Start time"),
    "end": phrase("End time"),
    "date": phrase("Date"),
    "price": phrase("Price"),
    "area": phrase("Price area"),
    "period": phrase("Name of the period"),
    "days": phrase("Days of the week"),
    "months": phrase("Months"),
}


class Subject(NamedTuple):
    """What messages call one and several of a file's numbers, and the roles that its columns may have."""

    one: Message
    many: Message
    roles: Mapping[str, Text]
    long_gap: Message  # what becomes of one


PRICES = Subject(
    phrase("price"),
    phrase("prices"),
    ROLES,
    message("long_price_gap", "That gap is too long to bridge, so a plan that reaches into it is refused."),
)


@dataclass
class Reader:
    """What is known so far about one sheet. `uses` maps a column's name to its role and a detail for the user."""

    grid: Grid
    publisher: Publisher
    hints: Hints
    chooser: Chooser
    subject: Subject
    notes: list[Message] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    uses: dict[str, tuple[str, Text]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.notes += self.grid.sheet.notes
        for column in self.grid.columns:
            if (role := self.hints.column.get(column.name, "ignore")) not in self.subject.roles:
                problem = message("no_price_role", "'{role}' is no role for {many}.", role=role, many=self.subject.many)
                remedy = phrase("Use one of: {choices}.", choices=tuple(self.subject.roles))
                raise InputError(Fault(problem, remedy, self.source, column=column.name))

    @property
    def source(self) -> str:
        return self.grid.sheet.source

    def add_fault(self, problem: Message, remedy: Message, index: int, column: str) -> None:
        self.faults.append(Fault(problem, remedy, self.source, self.grid.numbers[index], column))

    def told(self, role: str) -> list[Column]:
        """The columns to which the user gave this role."""
        return [column for column in self.grid.columns if self.hints.column.get(column.name) == role]

    def free(self) -> list[Column]:
        """The columns that have no role yet."""
        return [c for c in self.grid.columns if c.name not in self.uses and c.name not in self.hints.column]

    def reading(self, table: Table, layout: str, currency: str = "") -> Reading:
        """The result, with all notes and faults so far."""
        grid, notes = self.grid, list(self.notes)
        if grid.skipped:
            rows = name_some(map(str, grid.skipped))
            notes.append(message("rows_without_time", "Rows without a time are left out: {rows}.", rows=rows))
        labels = [grid.sheet.name, *grid.titles, *(text for c in grid.columns for text in (c.header, c.cells[0]))]
        notes += self.chooser.notes(labels, self.subject.many)
        uses = tuple(ColumnUse(c.name, *self.uses.get(c.name, ("ignore", "")), c.cells[:3]) for c in grid.columns)
        return Reading(table, layout, uses, tuple(dict.fromkeys(notes)), tuple(self.faults), currency)


def choose_rows(reader: Reader, time_names: Sequence[str]) -> None:
    """If the same times appear for several price areas, nodes or auctions, keeps the rows of one of them."""
    name, pattern = reader.publisher.skip_rows
    for column in [column for column in reader.free() if name and column.words == name]:
        keep = [not re.fullmatch(pattern, cell.lower()) for cell in column.cells]
        if any(keep) and not all(keep):
            reader.notes.append(
                message(
                    "rows_not_in_force",
                    "Rows that '{name}' marks as not in force are left out: {count:,}.",
                    name=column.name,
                    count=keep.count(False),
                )
            )
            reader.grid = reader.grid.keeping(keep)
    while divider := _divider(reader, time_names):
        name, cells = divider.name, [cell or EMPTY for cell in divider.cells]
        question = message(
            "which_area",
            "There are {many} for several of '{name}'. Which is yours?",
            many=reader.subject.many,
            name=name,
        )
        chosen = reader.chooser.one_of(_likely(reader, divider, sorted(set(cells))), question)
        reader.uses.setdefault(name, ("area", phrase("only {area}", area=shown(chosen))))
        note = message("one_area", "Only the rows with {area} under '{name}' are read.", area=shown(chosen), name=name)
        reader.notes.append(note)
        reader.grid = reader.grid.keeping([cell == chosen for cell in cells])


def _likely(reader: Reader, divider: Column, names: list[str]) -> list[str]:
    """Those that the user selected. Otherwise the main auction, the usual kind of price, or all that are no volumes."""
    left = reader.chooser.narrowed(names)
    if len(left) == 1 or reader.subject is not PRICES or divider in reader.told("area"):
        return left
    if divider.words == "sequence" and (main := [name for name in left if words(name).endswith("sequence 1")]):
        note = message(
            "second_auction",
            "The main auction is read, not the second auction, {names}. To choose, give '{name}' the role 'area'.",
            names=name_some(f"'{name}'" for name in left if name not in main),
            name=divider.name,
        )
        reader.notes.append(note)
        reader.uses[divider.name] = "ignore", phrase("only the main auction")
        return main
    priced = [name for name in left if not is_quantity(name)] if any(map(is_price_label, left)) else left
    return list(filter(reader.publisher.is_usual, left)) or priced


def _divider(reader: Reader, time_names: Sequence[str]) -> Column | None:
    if told := [column for column in reader.told("area") if column.name not in reader.uses]:
        return told[0]
    times = list(zip(*(column.cells for column in reader.grid.columns if column.name in time_names), strict=True))
    distinct = len(set(times))
    varied = [c for c in reader.free() if len(c.sample) > 1 and not c.mostly(is_number)]
    areas = [column for column in varied if AREA.search(column.words) and not column.mostly(_is_zone_label)]
    # The hour that repeats when the clocks go back is no reason to divide the rows.
    if len(times) < 1.1 * distinct:
        return areas[0] if areas else None
    numbered = [c for c in reader.free() if AREA.search(c.words) or re.search(r"\b(id|meter|channel)\b", c.words)]
    candidates = [c for c in (*areas, *varied, *numbered) if 2 * len(set(c.cells)) <= len(times) or c in areas]
    splits = {column: len(set(zip(times, column.cells, strict=True))) for column in candidates}
    dividers = [column for column in candidates if splits[column] >= 1.1 * distinct]
    # Several columns may split the rows alike, such as a node's number and name. Prefer one with the user's term.
    terms = [f" {words(term)} " for term in reader.hints.select]
    selected = [c for c in dividers if any(term in f" {words(cell)} " for cell in set(c.cells) for term in terms)]
    return max(dividers, key=lambda column: (column in selected, column in areas, splits[column]), default=None)


def _is_zone_label(cell: str) -> bool:
    return bool(re.fullmatch(r"[CEW]ES?T|MES?Z|UTC|GMT|BST|A?[ECMP][SD]T", cell))
