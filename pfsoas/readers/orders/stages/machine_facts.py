"""Collects what the tables say about each machine, and refuses by cell what cannot be or contradicts itself."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from pfsoas.draft.column_kinds import Kind
from pfsoas.draft.columns import MACHINES
from pfsoas.draft.tables import Table
from pfsoas.draft.text_matching import fold
from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, message, name_some, phrase
from pfsoas.limits import MOST_MACHINES
from pfsoas.readers.orders.column_roles.role_names import MACHINE_FACTS, ROLES, Understood, Use
from pfsoas.readers.orders.column_values import Parser, Value, as_text
from pfsoas.readers.orders.headers import machine_words
from pfsoas.readers.orders.layout.order_grid import MachineRow, Spot, counts_up, filled_down, whole_numbers
from pfsoas.readers.orders.layout.research_instances import MOST_LIKELY_COUNT
from pfsoas.readers.orders.layout.totals import rough_amount
from pfsoas.readers.orders.measures import header_units, units
from pfsoas.readers.orders.order_entries import Entry, machine_columns
from pfsoas.readers.questions import Ambiguous, Question
from pfsoas.readers.values import is_blank


class MachineFacts:
    """`said[role][name]` is a value in the clean form's spelling, at the cell that gave it. A name may be a stage's.

    Machines in `certain` were given a stage under that very word, and not a work centre, which may be a department.
    """

    def __init__(self, parser: Parser, names: Sequence[str]) -> None:
        self.parser = parser
        self.said: dict[str, dict[str, Spot]] = defaultdict(dict)
        self.listed: dict[str, Spot] = {}
        self.certain: set[str] = set()
        self.faults: list[Fault] = []
        self.is_complete = False  # whether a table in the clean form has all machines and stages
        self._spellings = {fold(name): name for name in names} | {name: name for name in names}

    @classmethod
    def of(
        cls,
        times: Understood,
        entries: Sequence[Entry],
        names: Sequence[str],
        lists: Sequence[Understood],
        clean: Table | None,
        parser: Parser,
    ) -> MachineFacts:
        """From the table of times with its `entries` and its machines' `names`, the lists, and the clean form."""
        facts = cls(parser, names)
        if clean:
            facts._add_clean_table(clean)
        for table in lists:
            facts._add_list(table)
        if times.layout == "operations":
            facts._add_operations(times, entries)
        else:
            facts._add_columns(times, machine_columns(times))
        if facts.faults:
            raise InputError(facts.faults)
        return facts

    def value(self, name: str, role: str) -> str:
        return spot.text if (spot := self.said[role].get(name)) else ""

    def spelled(self, name: str) -> str:
        """As in the table of times, or else as it was first spelled."""
        return self._spellings.get(name) or self._spellings.setdefault(fold(name) or name, name)

    def add(self, name: str, role: str, spot: Spot) -> None:
        if is_blank(spot.text) or not (text := self._checked(role, spot)):
            return
        first = self.said[role].setdefault(name, spot._replace(text=text))
        if first.text != text:
            problem = message(
                "machine_described_twice",
                "{machine:quoted} has {cell:quoted} here as its {what:quoted}, but {other:quoted} in {place}.",
                machine=name,
                cell=text,
                what=ROLES[role],
                other=first.text,
                place=phrase("{file}, row {row}", file=first.file, row=first.row),
            )
            self.faults.append(spot.fault(problem, phrase("Give it one, or name the machines apart.")))

    def _checked(self, role: str, spot: Spot) -> str:
        text = str(spot.text)
        if role == "stage":
            return self.spelled(machine_words.usable(self._stage_named(text)))
        if role == "machine_count":
            count = rough_amount(header_units.bare_number(text))
            if count.is_integer() and 1 <= count <= MOST_MACHINES:
                return str(int(count))
            problem = message("not_a_machine_count", "{cell:quoted} is not a number of machines.", cell=text)
            remedy = phrase("Give a whole number from 1 to {limit}.", limit=MOST_MACHINES)
        elif role == "speed" and text == "0":
            problem = message("no_speed", "At a speed of 0 no work would ever end.")
            remedy = phrase("Use 1 for the usual pace. To stop the machine, give it downtime.")
        else:
            return text
        self.faults.append(spot.fault(problem, remedy))
        return ""

    def _stage_named(self, text: str) -> str:
        """The times of work centre 300 stand under M300. M1 beside work centre 1 is more likely a machine."""
        return f"Stage {text}" if text.isdigit() and (len(text) < 3 or f"M{text}" not in self._spellings) else text

    def _add_clean_table(self, table: Table) -> None:
        """Only its stages count. The table itself stays the case's."""
        self.is_complete = table.has("stage")
        rows = zip(table.column("machine"), table.column("stage"), strict=True) if self.is_complete else ()
        for index, (machine, stage) in enumerate(rows):
            if machine:
                name = self.spelled(machine)
                spot = Spot(self.spelled(stage or machine), table.source, table.row_number(index), "stage")
                self.said["stage"][name] = self.listed[name] = spot
                self.certain.add(name)

    def _add_list(self, table: Understood) -> None:
        if not (key := table.one("machine_name")):
            return
        columns = {use: self._cells(table, use) for use in table.having(*MACHINE_FACTS)}
        cells_with_index = enumerate(key.column.cells)
        for index, cell in (
            (i, part) for i, text in cells_with_index for part in machine_words.machines_in(text, set())
        ):
            spot = table.grid.spot(index, key.column)
            if is_blank(cell):
                self.faults.append(spot.fault(message("no_machine", "The machine is missing."), phrase("Fill it in.")))
                continue
            bare, count = machine_words.without_count(str(cell))
            name = self.spelled(machine_words.usable(bare))
            self.listed.setdefault(name, spot)
            self.add(name, "machine_count", spot._replace(text=count))
            for use, cells in columns.items():
                self.add(name, use.role, table.grid.spot(index, use.column, cells[index]))
                if use.role == "stage" and fold(use.column.header) == "stage" and cells[index]:
                    self.certain.add(name)

    def _cells(self, table: Understood, use: Use) -> Sequence[str]:
        cells, parser = use.column.cells, self.parser
        if use.role == "stage":
            return self._stages(table, use)
        if use.role == "machine_count":
            return cells
        before = len(parser.findings.faults)
        values: list[Value]
        if MACHINES.columns[use.role].kind is Kind.HOURS:
            unit = units.unit_of(re.sub(r"(?i)^min", "least", use.column.header))
            values = parser.hours(table, use, unit, cells)
        elif use.role == "speed":
            bare = replace(use.column, cells=[cell[:-1].strip() if cell.endswith("%") else cell for cell in cells])
            values = [
                value / 100 if isinstance(value, float) and "%" in use.column.header + cell else value
                for value, cell in zip(parser.column(table, replace(use, column=bare)), cells, strict=True)
            ]
        else:
            values = parser.column(table, use)
        self.faults += parser.findings.faults[before:]
        return list(map(as_text, values))

    def _stages(self, table: Understood, use: Use) -> Sequence[str]:
        """A list that begins with the work centres may name each one only once."""
        cells = use.column.cells
        if use is not table.uses[0] or all(cells) or not any(cells):
            return cells
        note = message("filled_down", "an empty cell in {name:quoted} is taken to repeat the one above.", name=use.name)
        self.parser.note(table, note)
        return filled_down(cells)

    def _add_columns(self, table: Understood, machines: dict[Use, str]) -> None:
        """From the headers of a table with a column for each machine, and from its rows about them."""
        grid = table.grid
        header = replace(grid, lines=[grid.header_line or 0])
        for use, name in machines.items():
            count = machine_words.without_count(use.column.header)[1]
            self.add(name, "machine_count", header.spot(0, use.column, count))
        for row in grid.machine_rows:
            cells = {name: row.cells[use.column.at] for use, name in machines.items() if use.column.at in row.cells}
            if row.turned == grid.turned and cells:
                self._add_row(table, row, cells)

    def _add_operations(self, table: Understood, entries: Sequence[Entry]) -> None:
        """From the columns of a table with a row for each operation. A count beside a work centre is the centre's."""
        place, centre, count = (table.one(role) for role in ("machine_name", "stage", "machine_count"))
        seen = set()
        for index, name in sorted((index, name) for entry in entries for name, index in entry.rows.items()):
            cells = [use.column.cells[index] if use else "" for use in (place, centre, count)]
            if not place or (name, *cells) in seen:
                continue
            seen.add((name, *cells))
            in_name = machine_words.without_count(str(cells[0]))[1]
            self.add(name, "machine_count", table.grid.spot(index, place.column, in_name))
            if centre and not is_blank(cells[0]):
                self.add(name, "stage", table.grid.spot(index, centre.column))
            if count:
                counted = self.value(name, "stage") if centre else ""
                self.add(counted or name, "machine_count", table.grid.spot(index, count.column))

    def _add_row(self, table: Understood, row: MachineRow, cells: dict[str, Spot]) -> None:
        texts, answer = [spot.text for spot in cells.values()], self.parser.hints.machines
        may_be_names = (len(texts) > 2 and counts_up(texts)) or max(whole_numbers(texts), default=0) > MOST_LIKELY_COUNT
        if row.role == "machine_count" and may_be_names and machine_words.meaning(row.label) in ("machines", "count"):
            about = {"label": str(row.label), "numbers": name_some(map(str, texts))}
            if not answer:
                text = message("are_counts", "Does {label:quoted} ({numbers}) count each step's machines?", **about)
                choices = {"alternatives": phrase("Yes"), "successive": phrase("No, each step has one machine")}
                raise Ambiguous(Question(text, "machines", choices, table.grid.sheet.source))
            if answer == "successive":
                self.parser.note(table, message("not_counts", "{label:quoted} ({numbers}) is not used.", **about))
                return
        self.parser.note(table, _read_as(str(row.label), row.role))
        for name, spot in cells.items():
            self.add(name, row.role, spot)


def _read_as(label: str, role: str) -> Message:
    if role == "stage":
        return message("row_of_stages", "{label:quoted} is read as each machine's work centre.", label=label)
    return message("row_of_counts", "{label:quoted} is read as the number of machines at each step.", label=label)
