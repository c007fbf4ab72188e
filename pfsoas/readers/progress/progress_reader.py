"""From a file of progress to the clean form's table, checked cell by cell against the case."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from pfsoas.draft import cell_parsers
from pfsoas.draft.cell_texts import moment_cell
from pfsoas.draft.columns import PROGRESS, RUNNING_TABLES
from pfsoas.draft.tables import COLUMNS, Draft, Table
from pfsoas.draft.to_case import build_case
from pfsoas.draft.to_case.checked_rows import Findings, Row
from pfsoas.draft.to_case.running_tables import check_progress
from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, Text, in_every_language, message, name_some, phrase
from pfsoas.model.case import Case
from pfsoas.readers.clean_form.sheet_names import named_for
from pfsoas.readers.orders.headers.header_meaning import is_total
from pfsoas.readers.progress import progress_cells
from pfsoas.readers.progress.progress_lists import ProgressList, lists_in
from pfsoas.readers.questions import Hints
from pfsoas.readers.sheets import read_filled_sheets, read_sheets

NO_HINTS = Hints()


class Progress(NamedTuple):
    """`table` is in the clean form, with the case's names, and dates for its ends.

    `not_begun` has the order and machine of each operation that the file lists with nothing filled in.
    """

    table: Table
    not_begun: tuple[tuple[str, str], ...]
    notes: tuple[Text, ...]


def holds_progress(name: str, content: bytes, encoding: str = "") -> bool:
    """Whether a file has a list that looks like progress, and no other part of a case."""
    try:
        sheets = read_sheets(name, content, encoding)
    except InputError:  # The reader of its real kind will say what is wrong.
        return False
    return bool(lists_in(sheets)) and all(named_for(sheet) in ("", "progress") for sheet in sheets)


def read_progress(name: str, content: bytes, draft: Draft, hints: Hints = NO_HINTS) -> Progress:
    """`draft` starts at the time for which the progress is reported. Its own progress plays no part.

    Raises InputError with the file's own sheets, rows and columns, or Ambiguous with a question for the hints.
    """
    sheets = read_filled_sheets(name, content, hints.encoding)
    if not (lists := lists_in(sheets)):
        remedy = phrase(
            "Give the plan's workbook with its dispatch lists filled in, "
            "or a sheet with the columns Order, Machine, Done at and Hours left."
        )
        raise InputError(Fault(message("no_progress_found", "No progress was found in this file."), remedy, name))
    case = build_case(replace(draft, tables={k: table for k, table in draft.tables.items() if k not in RUNNING_TABLES}))
    findings = Findings(notes=list(sheets[0].notes))
    reported: list[Row] = []
    blank: list[Row] = []
    running = in_every_language(phrase("Already running."))
    for found in lists:
        rows = _rows(found, case, hints, findings)
        for row in _operations(rows) if found.machine else rows:
            # In the clean form every row has begun. Other lists also have the work that is still to do.
            if _is_filled(row) or found.is_clean:
                reported.append(row)
            elif not any(words in row.text("note") for words in running):
                blank.append(row)
    check_progress(case, reported)
    if findings.faults:
        of_source = {found.sheet.source: found for found in lists}
        raise InputError(replace(each, column=of_source[each.file].title(each.column)) for each in findings.faults)
    if not reported:
        problem = message("no_progress_given", "No row says that any work is done or running.")
        raise InputError(Fault(problem, phrase("Fill in Done at or Hours left, and save the file."), name))
    if blank:
        note = message("blank_rows", "Nothing is filled in for {names}: taken as not begun.", names=_named(blank))
        findings.notes.append(note)
    table = Table.of(COLUMNS["progress"], (_clean_cells(row, case) for row in reported), name)
    not_begun = tuple((row.text("order"), row.text("machine")) for row in blank)
    return Progress(table, not_begun, tuple(dict.fromkeys(findings.notes)))


def _rows(found: ProgressList, case: Case, hints: Hints, findings: Findings) -> list[Row]:
    order_of = progress_cells.speller({order.name: order.name for order in case.orders})
    alone = {stage.name: case.machines[stage.machines[0]].name for stage in case.stages if len(stage.machines) == 1}
    machine_of = progress_cells.speller(alone | {machine.name: machine.name for machine in case.machines})
    notes: list[Message] = []
    columns = {
        "order": map(order_of, found.cells("order")),
        "machine": (machine_of(cell or found.machine) for cell in found.cells("machine")),
        "end": progress_cells.ends(found, case.clock, hints, notes),
        "hours_left": progress_cells.hours_left(found, hints, notes),
        "step": found.cells("step"),
        "note": found.cells("note"),
    }
    unused = [cell for at, cell in enumerate(found.header) if cell and at not in found.places.values()]
    if unused and not found.machine:
        names = name_some(map(cell_parsers.in_quotes, map(str, unused)), 30)
        notes.append(found.sheet.note(message("columns_unused", "not used: {names}.", names=names)))
    rows = [
        Row(dict(zip(columns, map(str, cells), strict=True)), found.sheet.source, number, findings, PROGRESS)
        for (number, _cells), *cells in zip(found.lines, *columns.values(), strict=True)
    ]
    # A total or a remark below the table names no machine, or no order.
    kept = [row for row in rows if row.text("end") or (row.text("order") and row.text("machine")) or _is_entry(row)]
    if not found.machine and (others := [str(row.number) for row in rows if row not in kept]):
        note = message("rows_unused", "not read, as they name no operation: rows {rows}.", rows=name_some(others))
        notes.append(found.sheet.note(note))
    findings.notes += notes
    for row in kept:
        if cell_parsers.NUMBER.fullmatch(end := row.text("end")) and float(end) > 0:
            problem = message("end_is_number", "{cell:quoted} is not a time before the plan's start.", cell=end)
            row.fault("end", problem, phrase("Write it like 08:30, or 2026-03-02 08:30."))
    return kept


def _is_entry(row: Row) -> bool:
    """Whether it has hours left, and is no sum of them."""
    return bool(row.text("hours_left")) and not any(is_total(row.text(column)) for column in ("order", "machine"))


def _is_filled(row: Row) -> bool:
    return bool(row.text("end") or row.text("hours_left"))


def _operations(rows: list[Row]) -> Iterator[Row]:
    """One row for each operation of a dispatch list. Work that pauses has a row for each stretch."""
    stretches = defaultdict(list)
    work = {"", *in_every_language(message("dispatch_step", "Run")), *in_every_language(phrase("Resume"))}
    for row in rows:
        if row.text("step") in work:
            stretches[row.text("order")].append(row)
        elif _is_filled(row):
            note = message("step_is_no_work", "{place} is not used: only runs count as progress.", place=row.place)
            row.findings.notes.append(note)
    for own in stretches.values():
        last = next(filter(_is_filled, reversed(own)), own[0])
        if last.text("end") and not last.text("hours_left") and own[-1].text("step") and last is not own[-1]:
            problem = message(
                "stretch_done", "This run pauses, and is resumed in row {row}, which is empty.", row=own[-1].number or 0
            )
            remedy = phrase("If all of it is done, put the time into that row. If not, give the hours left here.")
            last.fault("end", problem, remedy)
        yield last


def _clean_cells(row: Row, case: Case) -> tuple[str, ...]:
    end = moment_cell(case.clock, row.value("end", case.clock)) if row.text("end") else ""
    return row.text("order"), row.text("machine"), end, row.text("hours_left") if row.value("hours_left") else ""


def _named(rows: list[Row]) -> Message:
    return name_some(
        (phrase("{order} on {machine}", order=r.text("order"), machine=r.text("machine")) for r in rows), 5
    )
