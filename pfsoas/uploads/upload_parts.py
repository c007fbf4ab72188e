"""Collects the tables that each source gives. A table that is read again keeps the user's edits."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from pfsoas.draft.changes.merge import has_settings
from pfsoas.draft.changes.site_edits import power_table, without_power
from pfsoas.draft.columns import POWER_TABLES
from pfsoas.draft.morning.order_list import is_running
from pfsoas.draft.tables import COLUMNS, Draft, Table
from pfsoas.errors import Fault, InputError
from pfsoas.language import message, name_some, phrase
from pfsoas.readers.any_files import Upload
from pfsoas.readers.clean_form.case_parts import twice
from pfsoas.readers.questions import Reading
from pfsoas.readers.sheets import is_workbook, read_sheets
from pfsoas.uploads.kept_edits import carry
from pfsoas.uploads.requests import PART_NAMES, AppliedUpload, Request
from pfsoas.uploads.stored_upload import Source, StoredUpload


def add_parts(
    applied: AppliedUpload, kept: Mapping[str, StoredUpload], source: Source, upload: Upload, request: Request
) -> dict[str, StoredUpload]:
    """Adds one source's parts to `applied.upload`, and returns the uploads to store so far."""
    readings, before, draft = upload.readings, applied.upload, upload.draft
    for part, reading in upload.powers.items():
        if not (old := power_table(before, column := reading.table.columns[1])).is_empty:
            if part in kept:
                raise twice(PART_NAMES[part], reading.table.source, old.source)
            draft = draft.noting(
                message("power_unused_table", "{file} gives way to the readings that came with it.", file=old.source)
            )
        before = without_power(before, column)
    if source.part in POWER_TABLES:
        draft = _powers_again(applied, source, upload)
    elif source.part:
        # Edits may be carried by row number. On a running line that could give one order's promise to another.
        is_new_list = not request.is_correction and is_running(applied.inputs.draft)
        draft = _read_again(applied, source, draft, readings, keeps_edits=not is_new_list)
    elif "tariff" in before.tables and "tariff" in draft.tables:
        file = before.table("tariff").source
        draft = draft.noting(
            message("tariff_unused", "{file} is not used, since a price file came with it.", file=file)
        )
    outdated = {note for part in draft.tables if part in kept for note in kept[part].reading.notes}
    notes = (*(note for note in before.notes if note not in outdated), *draft.notes)
    settings_source = (before if has_settings(before) else draft).settings_source
    applied.upload = Draft(
        {**before.tables, **draft.tables}, {**before.settings, **draft.settings}, notes, settings_source
    )
    books = [file for file in source.files if is_workbook(file[1])] if readings else []
    sheets = tuple(sheet.name for book in books for sheet in read_sheets(*book) if any(map(any, sheet.rows)))
    new = {
        part: StoredUpload(replace(source, part=part), readings[part], sheets)
        for part in draft.tables
        if part in readings
    }
    return {part: each for part, each in kept.items() if part not in draft.tables} | new


def _powers_again(applied: AppliedUpload, source: Source, upload: Upload) -> Draft:
    """Other roles may turn the load into solar power, so a table that the file no longer gives is emptied.

    A table that another file has replaced since is left alone.
    """
    kept = applied.inputs.kept
    own = [part for part in POWER_TABLES if part in kept and kept[part].source.files == source.files]
    roles = {use.role for part in own for use in kept[part].reading.columns}
    parts = [part for part in upload.powers if part in own or {"site": "load"}.get(part, part) not in roles]
    draft = Draft({part: Table(COLUMNS[part]) for part in own})
    if not parts:
        raise _not_given(source)
    for part in parts:
        table = upload.powers[part].table
        if part in own:
            table, count, dropped = carry(kept[part].reading.table, applied.inputs.draft.table(part), table)
            applied.kept_edits += count
            applied.dropped_edits += dropped
        draft = draft.with_table(part, table).noting(*upload.powers[part].notes)
    return draft


def _not_given(source: Source) -> InputError:
    problem = message("part_not_given", "This gives no {part}.", part=PART_NAMES.get(source.part, source.part))
    return InputError(Fault(problem, phrase("Choose otherwise, or upload anew."), str(name_some(source.names))))


def _read_again(
    applied: AppliedUpload, source: Source, draft: Draft, readings: Mapping[str, Reading], keeps_edits: bool
) -> Draft:
    """A draft with only the table that this source gave before, and the user's edits carried over to it."""
    part, inputs = source.part, applied.inputs
    if part not in draft.tables:
        raise _not_given(source)
    table = draft.tables[part]
    if part in inputs.kept and keeps_edits:
        table, applied.kept_edits, applied.dropped_edits = carry(
            inputs.kept[part].reading.table, inputs.draft.table(part), table
        )
    others = {note for name, reading in readings.items() if name != part for note in reading.notes}
    reading, earlier = readings.get(part), inputs.kept.get(part)
    currency = reading.currency if reading else ""
    if part == "tariff":
        settings = {"price_currency": currency} if currency else {}
    else:
        settings = {"currency": currency} if currency and not (earlier and earlier.reading.currency == currency) else {}
    return Draft({part: table}, settings, tuple(note for note in draft.notes if note not in others))
