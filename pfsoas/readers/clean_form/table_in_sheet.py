"""One of the clean form's tables, cut out of a sheet that may have titles above it and notes below."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from itertools import islice

from pfsoas.draft.columns import columns_of
from pfsoas.draft.tables import COLUMNS, Table
from pfsoas.draft.text_matching import fold
from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, message, name_some, phrase
from pfsoas.readers.sheets import Sheet
from pfsoas.readers.values import is_number

Line = tuple[int, list[str]]  # a row's number in the file, and its cells
MOST_TITLES = 30
COMMENTS = "note notes remark remarks comment comments description bemerkung uwagi 备注 備註"


def field_name(header: str) -> str:
    """'Running kW' gives 'running_kw'."""
    return fold(header).replace(" ", "_")


def fields_of(kind: str) -> tuple[str, ...]:
    return tuple(columns_of(kind))


def _is_old_field(kind: str, name: str) -> bool:
    return name in columns_of(kind) and columns_of(kind)[name].since == 1


def header_of(sheet: Sheet, kind: str, machines: Collection[str] = ()) -> tuple[int, list[str]]:
    """The row near the top with most of the table's names, spelled as the table spells them. Row 0 if it is empty."""
    fields = fields_of(kind)
    # Orders under other headers are not in the clean form: the reader for the planner's own orders takes them.
    declared = columns_of(kind).values() if kind != "orders" else ()
    synonyms = {fold(term): column.name for column in declared for term in column.synonyms.split()}
    loose = {fold(name): name for name in machines}
    loose = synonyms | (loose if len(loose) == len(machines) else {})
    # A field's name wins, unless the machine was there first: it may be older than the field.
    loose = {key: name for key, name in loose.items() if not _is_old_field(kind, field_name(key))}

    def named(cell: str) -> str:
        if cell in machines or not cell:
            return cell
        return loose.get(fold(cell), field_name(cell) if field_name(cell) in fields else cell)

    top = islice(((number, row) for number, row in enumerate(sheet.rows, 1) if any(row)), MOST_TITLES)
    headers = [(number, [named(cell) for cell in row]) for number, row in top]
    return max(headers, key=lambda line: len({*fields, *machines}.intersection(line[1])), default=(0, []))


def table_of(sheet: Sheet, kind: str, machines: Collection[str] = (), notes: list[Message] | None = None) -> Table:
    """The table `kind` of COLUMNS, with its cells as typed. What is left out around it is added to `notes`."""
    header_number, header = header_of(sheet, kind, machines)
    notes = [] if notes is None else notes
    if not header_number:
        notes += [message("empty_file", "{source} is empty.", source=sheet.source)] * bool(sheet.separator)
        return Table(COLUMNS[kind], source=sheet.source)
    # In shifts and downtime an empty cell means every machine, so a merged one must not pass for empty.
    lines = [line for line in enumerate((sheet.unmerged() if sheet.merged else sheet).rows, 1) if any(line[1])]
    titles = [line for line in lines if line[0] < header_number]
    body = [line for line in lines if line[0] > header_number and line[1] != sheet.rows[header_number - 1]]
    names = {index: name for index, name in enumerate(header) if name}
    remarks = [*_remarks(body)] if len(names) > 1 else []
    for index, name in [*names.items()]:
        is_remark = fold(name) in COMMENTS.split() and name not in (*machines, *fields_of(kind))
        if is_remark and not any(is_number(row[index]) for _, row in body):
            del names[index]
            notes.append(
                message(
                    "remarks_unused",
                    "{source}: the column {name:quoted} is not used.",
                    source=sheet.source,
                    name=str(name),
                )
            )
    body = body[: len(body) - len(remarks)]
    if titles or remarks:
        firsts = ((number, str(next(filter(None, row)))) for number, row in titles + remarks)
        listed = name_some(phrase("row {row} ({text:quoted})", row=number, text=text) for number, text in firsts)
        notes.append(
            message(
                "outside_table",
                "{source}: not read, as they lie outside the table: {rows}.",
                source=sheet.source,
                rows=listed,
            )
        )
    unseen = [phrase("row {row}", row=number) for number, _ in body if number - 1 in sheet.hidden_rows]
    unseen += [phrase("column {name:quoted}", name=str(names[at])) for at in names if at in sheet.hidden_columns]
    if unseen:
        notes.append(
            sheet.note(message("hidden_cells", "hidden in the sheet, but read: {names}.", names=name_some(unseen)))
        )
    columns = tuple(names.values())
    twice = message("column_twice", "Two columns have this name.")
    faults = [
        Fault(twice, phrase("Rename or remove one."), sheet.source, header_number, name)
        for name, count in Counter(columns).items()
        if count > 1
    ]
    if unnamed := [index for index, name in enumerate(header) if not name]:
        remedy = phrase("Give the column a header, or look for a stray comma in this row.")
        strays = ((number, next((row[index] for index in unnamed if row[index]), "")) for number, row in body)
        faults += [
            Fault(message("no_header", "{cell:quoted} stands under no header.", cell=str(c)), remedy, sheet.source, n)
            for n, c in strays
            if c
        ]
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
