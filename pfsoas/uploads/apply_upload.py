"""Applies uploaded files to a case: new files, files joined to earlier ones, or the same files with other answers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from pfsoas.draft.changes.demand_charges import with_demand_charges
from pfsoas.draft.changes.merge import with_upload
from pfsoas.draft.changes.stated_machines import shares_machines, with_stated_machines, without_stages
from pfsoas.draft.morning.order_list import goes_on_with, is_running, with_line_kept
from pfsoas.draft.tables import Draft, Table
from pfsoas.errors import InputError
from pfsoas.language import Text
from pfsoas.readers.questions import Ambiguous
from pfsoas.uploads.joined_files import is_joined, joint_source, with_earlier_orders
from pfsoas.uploads.memory.recall import NO_MEMORY, Memory, recalling
from pfsoas.uploads.requests import AppliedUpload, PendingUpload, Request
from pfsoas.uploads.source_reader import SourceReader
from pfsoas.uploads.stored_upload import Inputs, StoredUpload
from pfsoas.uploads.upload_parts import add_parts


def take(inputs: Inputs, request: Request, memory: Memory = NO_MEMORY) -> AppliedUpload | PendingUpload:
    applied, kept = AppliedUpload(inputs), dict[str, StoredUpload]()
    start = (request.blank if request.blank and not is_running(inputs.draft) else inputs.draft).settings.get(
        "start", ""
    )
    for at, source in enumerate(request.sources):
        zone = applied.upload.settings.get("timezone") or _base(applied, request).draft.settings.get("timezone", "")
        source = replace(source, hints=replace(source.hints, timezone=zone))
        try:
            read = SourceReader(source.files, start)
            source = recalling(source, memory, read.readings)
            upload = read(source.hints)
            if (joint := joint_source(inputs, request, source, upload)) and not any(s.part for s in request.sources):
                joined = take(inputs, Request((*request.sources, joint), request.blank), memory)
                if joined.question if isinstance(joined, PendingUpload) else is_joined(joined):
                    return joined
            kept = add_parts(applied, kept, source, upload, request)
            applied.closed |= upload.orders.closed if upload.orders else {}
        except Ambiguous as error:
            return PendingUpload(request, at, error.question)
        except InputError as error:
            if joint := with_earlier_orders(inputs, request, source, error.faults):
                return take(inputs, Request((*request.sources[:at], joint, *request.sources[at + 1 :])), memory)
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
        merged, applied.match = with_line_kept(merged, applied.inputs.draft, applied.upload.tables, applied.closed)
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


def _base(applied: AppliedUpload, request: Request) -> Inputs:
    """The inputs that the upload is merged into. Prices or machines that were entered before any orders are kept."""
    replaces_orders = "orders" in applied.upload.tables and not applied.inputs.draft.table("orders").is_empty
    is_new = replaces_orders and not any(source.part for source in request.sources)
    return Inputs(request.blank) if request.blank and is_new and not _goes_on(applied, request) else applied.inputs


def _goes_on(applied: AppliedUpload, request: Request) -> bool:
    must_share_orders = bool(request.blank) or "machines" in applied.upload.tables
    return goes_on_with(applied.inputs.draft, applied.upload, must_share_orders, applied.closed)
