"""One of the clean form's tables, cut out of a sheet that may have titles above it and notes below."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from itertools import islice

from pfsoas.draft.cell_parsers import quoted
from pfsoas.draft.loose_text import fold
from pfsoas.draft.tables import COLUMNS, SERIES_COLUMNS, Table
from pfsoas.errors import Fault, InputError, name_some
from pfsoas.readers.sheets import Sheet
from pfsoas.readers.values import is_number

Line = tuple[int, list[str]]  # a row's number in the file, and its cells
MOST_TITLES = 30
COMMENTS = (
    "note",
    "notes",
    "remark",
    "remarks",
    "comment",
    "comments",
    "description",
    "bemerkung",
    "uwagi",
    "备注",
    "備註",
)


def field_name(header: str) -> str:
    """'Running kW' gives 'running_kw'."""
    return fold(header).replace(" ", "_")


def fields_of(kind: str) -> tuple[str, ...]:
    return (*COLUMNS[kind], *(SERIES_COLUMNS if kind == "tariff" else ()))


def header_of(sheet: Sheet, kind: str, machines: Collection[str] = ()) -> tuple[int, list[str]]:
    """The row near the top with most of the table's names, spelled as the table spells them. Row 0 if it is empty."""
    fields = fields_of(kind)
    loose = {fold(name): name for name in machines}
    loose = loose if len(loose) == len(machines) else {}

    def named(cell: str) -> str:
        if cell in machines or not cell:
            return cell
        return field_name(cell) if field_name(cell) in fields else loose.get(fold(cell), cell)

    top = islice(((number, row) for number, row in enumerate(sheet.rows, 1) if any(row)), MOST_TITLES)
    headers = [(number, [named(cell) for cell in row]) for number, row in top]
    return max(headers, key=lambda line: len({*fields, *machines}.intersection(line[1])), default=(0, []))


def table_of(sheet: Sheet, kind: str, machines: Collection[str] = (), notes: list[str] | None = None) -> Table:
    """The table `kind` of COLUMNS, with its cells as typed. What is left out around it is added to `notes`."""
    header_number, header = header_of(sheet, kind, machines)
    notes = [] if notes is None else notes
    if not header_number:
        notes += [f"{sheet.source} is empty."] * bool(sheet.separator)
        return Table(COLUMNS[kind], source=sheet.source)
    # In shifts and downtime an empty cell means every machine, so a merged one must not pass for empty.
    lines = [line for line in enumerate((sheet.unmerged() if sheet.merged else sheet).rows, 1) if any(line[1])]
    titles = [line for line in lines if line[0] < header_number]
    body = [line for line in lines if line[0] > header_number and line[1] != sheet.rows[header_number - 1]]
    names = {index: name for index, name in enumerate(header) if name}
    remarks = [*_remarks(body)] if len(names) > 1 else []
    for index, name in [*names.items()]:
        if fold(name) in COMMENTS and name not in machines and not any(is_number(row[index]) for _, row in body):
            notes.append(f"{sheet.source}: the column {quoted(names.pop(index))} is not used.")
    body = body[: len(body) - len(remarks)]
    if titles or remarks:
        listed = (f"row {number} ({quoted(next(filter(None, row)))})" for number, row in titles + remarks)
        notes.append(f"{sheet.source}: not read, as they lie outside the table: {name_some(listed)}.")
    columns = tuple(names.values())
    faults = [
        Fault("Two columns have this name.", "Rename or remove one.", sheet.source, header_number, name)
        for name, count in Counter(columns).items()
        if count > 1
    ]
    if unnamed := [index for index, name in enumerate(header) if not name]:
        remedy = "Give the column a header, or look for a stray comma in this row."
        strays = ((number, next((row[index] for index in unnamed if row[index]), "")) for number, row in body)
        faults += [Fault(f"{quoted(c)} stands under no header.", remedy, sheet.source, n) for n, c in strays if c]
    if faults:
        raise InputError(faults)
    rows = tuple(tuple(row[index] for index in names) for _, row in body)
    return Table(columns, rows, sheet.source, tuple(number for number, _ in body))


def _remarks(body: Sequence[Line]) -> Sequence[Line]:
    """The last rows, if each holds one text only and an empty row parts them from rows that hold more."""
    first = len(body)
    while first and len(set(filter(None, body[first - 1][1]))) == 1:
        first -= 1
    parted = (at for at in range(first, len(body)) if at and first and body[at][0] > body[at - 1][0] + 1)
    return body[next(parted, len(body)) :]
