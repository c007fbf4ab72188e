"""Taking uploads into a case: for the first time, joined to earlier ones, or again with other answers."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from pfsoas.draft.changes.merge import has_settings, with_upload
from pfsoas.draft.tables import Draft
from pfsoas.errors import Fault, InputError, name_some
from pfsoas.readers.any_files import Upload, read_upload
from pfsoas.readers.questions import Ambiguous, Question, Reading
from pfsoas.readers.sheets import is_workbook, read_sheets
from pfsoas.uploads.kept_edits import carry
from pfsoas.uploads.stored_upload import Inputs, Source, StoredUpload


@dataclass(frozen=True)
class Request:
    """If it has `blank`, orders that are not joined to earlier ones begin a new case from that draft."""

    sources: tuple[Source, ...]
    blank: Draft | None = None


@dataclass(frozen=True)
class PendingUpload:
    """A request that waits for an answer about one of its sources, or was refused with `faults`."""

    request: Request
    at: int
    question: Question | None = None
    faults: tuple[Fault, ...] = ()

    @property
    def source(self) -> Source:
        return self.request.sources[self.at]

    def with_source(self, source: Source) -> Request:
        sources = self.request.sources
        return replace(self.request, sources=(*sources[: self.at], source, *sources[self.at + 1 :]))

    def answered(self, answer: str) -> Request:
        assert self.question
        source = replace(self.source, asked=(*self.source.asked, self.question))
        return self.with_source(source.answering(self.question, answer))


@dataclass
class AppliedUpload:
    """`upload` is what the files gave. The edits are those made to a table since its last reading."""

    inputs: Inputs
    upload: Draft = field(default_factory=Draft)
    kept_edits: int = 0
    dropped_edits: list[str] = field(default_factory=list)


def take(inputs: Inputs, request: Request) -> AppliedUpload | PendingUpload:
    taken, kept = AppliedUpload(inputs), dict[str, StoredUpload]()
    for at, source in enumerate(request.sources):
        zone = taken.upload.settings.get("timezone") or _base(taken, request).draft.settings.get("timezone", "")
        source = replace(source, hints=replace(source.hints, timezone=zone))
        try:
            upload = read_upload(source.files, source.hints)
            if (joint := _joint(inputs, request, source, upload)) and not any(s.part for s in request.sources):
                joined = take(inputs, Request((*request.sources, joint), request.blank))
                if joined.question if isinstance(joined, PendingUpload) else _is_joined(joined):
                    return joined
            kept = _add(taken, kept, source, upload)
        except Ambiguous as error:
            return PendingUpload(request, at, error.question)
        except InputError as error:
            return PendingUpload(request, at, faults=error.faults)
    inputs = _base(taken, request)
    for part in taken.upload.tables:
        inputs = inputs.forgetting(part)
    lasting = [note for each in inputs.kept.values() for note in each.reading.notes]
    taken.inputs = Inputs(with_upload(inputs.draft, taken.upload, lasting), {**inputs.kept, **kept})
    return taken


def has_times(reading: Reading) -> bool:
    return any(use.role in ("machine", "time") for use in reading.columns)


def _base(taken: AppliedUpload, request: Request) -> Inputs:
    """What the upload is laid over. Prices or a plant that were entered before any orders stay."""
    replaces_orders = "orders" in taken.upload.tables and not taken.inputs.draft.table("orders").is_empty
    is_new = replaces_orders and not any(source.part for source in request.sources)
    return Inputs(request.blank) if request.blank and is_new else taken.inputs


def _joint(inputs: Inputs, request: Request, source: Source, upload: Upload) -> Source | None:
    """The new files with the earlier ones, if one side has the times that the other lacks or one file is renewed."""
    if not upload.orders or not (earlier := inputs.kept.get("orders")):
        return None
    completes = has_times(upload.orders) and not has_times(earlier.reading)
    adds = has_times(earlier.reading) and not has_times(upload.orders)
    renews = set(source.names) < set(earlier.source.names)
    return earlier.source.adding(source) if completes or ((adds or renews) and not request.blank) else None


def _is_joined(taken: AppliedUpload) -> bool:
    return "orders" in taken.inputs.kept and taken.inputs.kept["orders"].reading.layout == "joined"


def _add(
    taken: AppliedUpload, kept: Mapping[str, StoredUpload], source: Source, upload: Upload
) -> dict[str, StoredUpload]:
    """Adds one source's parts to `taken.upload`, and gives what is kept of all sources so far."""
    readings = {part: each for part, each in (("orders", upload.orders), ("tariff", upload.prices)) if each}
    before, draft = taken.upload, upload.draft
    if source.part:
        draft = _read_again(taken, source, draft, readings)
    elif "tariff" in before.tables and "tariff" in draft.tables:
        draft = draft.noting(f"{before.table('tariff').source} is not used, since a price file came with it.")
    void = {note for part in draft.tables if part in kept for note in kept[part].reading.notes}
    notes = (*(note for note in before.notes if note not in void), *draft.notes)
    settings_source = (before if has_settings(before) else draft).settings_source
    taken.upload = Draft(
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


def _read_again(taken: AppliedUpload, source: Source, draft: Draft, readings: Mapping[str, Reading]) -> Draft:
    """Only the source's own part, with the planner's edits."""
    part, inputs = source.part, taken.inputs
    if part not in draft.tables:
        raise InputError(Fault(f"This gives no {part}.", "Choose otherwise, or upload anew.", name_some(source.names)))
    table = draft.tables[part]
    if part in inputs.kept:
        table, taken.kept_edits, taken.dropped_edits = carry(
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
