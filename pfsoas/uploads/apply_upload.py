"""Applies uploaded files to a case: new files, files joined to earlier ones, or the same files with other answers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from pfsoas.draft.changes.demand_charges import with_demand_charges
from pfsoas.draft.changes.merge import has_settings, with_upload
from pfsoas.draft.changes.site_edits import power_table, without_power
from pfsoas.draft.changes.stated_machines import shares_machines, with_stated_machines, without_stages
from pfsoas.draft.columns import POWER_TABLES
from pfsoas.draft.morning.order_list import Match, goes_on_with, is_running, with_line_kept
from pfsoas.draft.tables import COLUMNS, Draft, Table
from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, Text, message, name_some, phrase
from pfsoas.readers.any_files import Upload, read_upload
from pfsoas.readers.clean_form.case_parts import twice
from pfsoas.readers.questions import Ambiguous, Question, Reading
from pfsoas.readers.sheets import is_workbook, read_sheets
from pfsoas.uploads.kept_edits import carry
from pfsoas.uploads.stored_upload import Inputs, Source, StoredUpload

PART_NAMES = {
    "orders": phrase("orders"),
    "machines": phrase("machines"),
    "tariff": phrase("tariff"),
    "shifts": phrase("shifts"),
    "downtime": phrase("downtime"),
    "changeovers": phrase("changeovers"),
    "site": phrase("site load"),
    "solar": phrase("solar power"),
    "demand": phrase("demand charges and limits"),
    "progress": phrase("progress"),
    "planned": phrase("the known plan"),
}


@dataclass(frozen=True)
class Request:
    """Files to apply. With `blank`, new orders start a new case from that draft, unless they join earlier ones."""

    sources: tuple[Source, ...]
    blank: Draft | None = None

    @property
    def is_correction(self) -> bool:
        """Whether it only reads earlier files again."""
        return all(source.part for source in self.sources)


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
    """The new `inputs`, what the files gave (`upload`), and what became of the user's edits to a table read again.

    There is a `match` if new orders came for a running line.
    """

    inputs: Inputs
    upload: Draft = field(default_factory=Draft)
    kept_edits: int = 0
    dropped_edits: list[Message] = field(default_factory=list)
    match: Match | None = None


def take(inputs: Inputs, request: Request) -> AppliedUpload | PendingUpload:
    applied, kept = AppliedUpload(inputs), dict[str, StoredUpload]()
    for at, source in enumerate(request.sources):
        zone = applied.upload.settings.get("timezone") or _base(applied, request).draft.settings.get("timezone", "")
        source = replace(source, hints=replace(source.hints, timezone=zone))
        try:
            upload = read_upload(source.files, source.hints)
            if (joint := _joint(inputs, request, source, upload)) and not any(s.part for s in request.sources):
                joined = take(inputs, Request((*request.sources, joint), request.blank))
                if joined.question if isinstance(joined, PendingUpload) else _is_joined(joined):
                    return joined
            kept = _add(applied, kept, source, upload, request)
        except Ambiguous as error:
            return PendingUpload(request, at, error.question)
        except InputError as error:
            if joint := _with_earlier_orders(inputs, request, source, error.faults):
                return take(inputs, Request((*request.sources[:at], joint, *request.sources[at + 1 :])))
            return PendingUpload(request, at, faults=error.faults)
    inputs = _base(applied, request)
    is_again = any(source.part == "orders" for source in request.sources)
    earlier = inputs.kept["orders"].reading.machines if is_again and "orders" in inputs.kept else None
    for part in applied.upload.tables:
        inputs = inputs.forgetting(part)
    lasting = [note for each in inputs.kept.values() for note in each.reading.notes]
    stated = kept["orders"].reading.machines if "orders" in kept and "machines" not in applied.upload.tables else None
    draft = without_stages(inputs.draft, earlier, stated) if earlier else inputs.draft
    merged = _merged(draft, applied.upload, lasting, None if stated == earlier else stated)
    if not request.is_correction and _goes_on(applied, request):
        merged, applied.match = with_line_kept(merged, applied.inputs.draft, applied.upload.tables)
    if "tariff" in kept:
        merged = _with_charges(applied, merged, kept["tariff"], request)
    applied.inputs = Inputs(merged, {**inputs.kept, **kept})
    return applied


def _with_charges(applied: AppliedUpload, draft: Draft, tariff: StoredUpload, request: Request) -> Draft:
    """Adds the tariff's demand charges. If it was read again and they are the same, the user's edits to them stay."""
    is_again = any(source.part == "tariff" for source in request.sources) and "tariff" in applied.inputs.kept
    new = tariff.reading
    if new.demand == (applied.inputs.kept["tariff"].reading.demand if is_again else None):
        return draft
    draft = with_demand_charges(draft, new.demand or Table((), source=new.table.source), new.demand_minutes)
    applied.upload = applied.upload.with_table("demand", draft.table("demand"))
    return draft


def _merged(draft: Draft, upload: Draft, lasting: Sequence[Text], stated: Table | None) -> Draft:
    """`stated` are the machines as the order files give them. If all are new, the merge first clears the old ones."""
    timed = upload.table("orders").columns
    if not stated:
        return with_upload(draft, upload, lasting)
    if not shares_machines(draft, stated):
        return with_stated_machines(with_upload(draft, upload, lasting), stated, timed)
    fitted = with_stated_machines(draft, stated, timed)
    return with_upload(fitted, upload, [*lasting, *fitted.notes[len(draft.notes) :]])


def _with_earlier_orders(inputs: Inputs, request: Request, source: Source, faults: Sequence[Fault]) -> Source | None:
    """A list of machines that comes alone is read together with the files of the orders."""
    earlier = inputs.kept.get("orders")
    is_list = any(isinstance(fault.problem, Message) and fault.problem.code == "only_machines" for fault in faults)
    return earlier.source.adding(source) if is_list and earlier and not source.part and not request.blank else None


def has_times(reading: Reading) -> bool:
    return any(use.role in ("machine", "time") for use in reading.columns)


def _base(applied: AppliedUpload, request: Request) -> Inputs:
    """The inputs that the upload is merged into. Prices or machines that were entered before any orders are kept."""
    replaces_orders = "orders" in applied.upload.tables and not applied.inputs.draft.table("orders").is_empty
    is_new = replaces_orders and not any(source.part for source in request.sources)
    return Inputs(request.blank) if request.blank and is_new and not _goes_on(applied, request) else applied.inputs


def _goes_on(applied: AppliedUpload, request: Request) -> bool:
    must_share_orders = bool(request.blank) or "machines" in applied.upload.tables
    return goes_on_with(applied.inputs.draft, applied.upload, must_share_orders)


def _joint(inputs: Inputs, request: Request, source: Source, upload: Upload) -> Source | None:
    """The new and earlier files together, if only one side has processing times or a file replaces one of several."""
    if not upload.orders or not (earlier := inputs.kept.get("orders")):
        return None
    completes = has_times(upload.orders) and not has_times(earlier.reading)
    adds = has_times(earlier.reading) and not has_times(upload.orders)
    renews = set(source.names) < set(earlier.source.names)
    return earlier.source.adding(source) if completes or ((adds or renews) and not request.blank) else None


def _is_joined(applied: AppliedUpload) -> bool:
    return "orders" in applied.inputs.kept and applied.inputs.kept["orders"].reading.layout == "joined"


def _add(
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
