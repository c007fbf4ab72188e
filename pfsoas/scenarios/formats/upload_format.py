"""The stored form of uploads, with the answers given about them. Only autosaves hold them, never a scenario."""

from __future__ import annotations

from base64 import b64decode, b64encode
from collections.abc import Mapping

from pfsoas.errors import Fault
from pfsoas.readers.questions import ColumnUse, Hints, Question, Reading
from pfsoas.scenarios.formats import release_1
from pfsoas.scenarios.formats.checked_json import Json, Node
from pfsoas.scenarios.formats.input_format import read_draft, read_table, write_draft, write_table
from pfsoas.scenarios.formats.message_format import read_text, using_messages, with_messages
from pfsoas.uploads.apply_upload import PendingUpload, Request
from pfsoas.uploads.stored_upload import Source, StoredUpload

TEXT_HINTS = ("time_unit", "unit", "dates", "decimal", "timezone", "file_timezone", "encoding", "layout")


def write_uploads(uploads: Mapping[str, StoredUpload]) -> Json:
    """Each upload has its own table of messages, because release 1 reads every top-level field as an upload."""
    return {
        part: with_messages(
            {"source": _write_source(each.source), "reading": _write_reading(each.reading), "sheets": each.sheets}
        )
        for part, each in uploads.items()
    }


def read_uploads(node: Node) -> dict[str, StoredUpload]:
    return {part: _read_upload(using_messages(each)) for part, each in node.fields().items()}


def _read_upload(node: Node) -> StoredUpload:
    return StoredUpload(_read_source(node["source"]), _read_reading(node["reading"]), node["sheets"].texts())


def write_pending(pending: PendingUpload) -> Json:
    return {
        "sources": [_write_source(source) for source in pending.request.sources],
        "blank": pending.request.blank and write_draft(pending.request.blank),
        "at": pending.at,
        "question": pending.question and _write_question(pending.question),
        "faults": [_write_fault(fault) for fault in pending.faults],
    }


def read_pending(node: Node) -> PendingUpload:
    request = Request(tuple(map(_read_source, node["sources"].items())), node["blank"].maybe(read_draft))
    faults = tuple(release_1.with_flag(_read_fault(fault)) for fault in node["faults"].items())
    question = node["question"].maybe(_read_question)
    return PendingUpload(request, node["at"].whole(len(request.sources) - 1), question, faults)


def _write_source(source: Source) -> Json:
    hints = source.hints
    said = {name: getattr(hints, name) for name in TEXT_HINTS}
    return {
        "files": [{"name": name, "base64": b64encode(content).decode()} for name, content in source.files],
        "hints": {**said, "select": hints.select, "column": dict(hints.column)},
        "asked": [_write_question(question) for question in source.asked],
        "part": source.part,
    }


def _read_source(node: Node) -> Source:
    files = tuple((file["name"].text(), b64decode(file["base64"].text())) for file in node["files"].items())
    said = node["hints"]
    texts = {name: said[name].text() for name in TEXT_HINTS}
    hints = Hints(select=said["select"].texts(), column=said["column"].text_fields(), **texts)
    return Source(files, hints, tuple(map(_read_question, node["asked"].items())), node["part"].text())


def _write_question(question: Question) -> Json:
    return {
        "text": question.text,
        "hint": question.hint,
        "choices": dict(question.choices),
        "file": question.file,
        "subject": question.subject,
    }


def _read_question(node: Node) -> Question:
    hint, file, subject = (node[field].text() for field in ("hint", "file", "subject"))
    choices = {answer: read_text(label) for answer, label in node["choices"].fields().items()}
    return Question(read_text(node["text"]), hint, choices, file, subject)


def _write_reading(reading: Reading) -> Json:
    return {
        "table": write_table(reading.table),
        "layout": reading.layout,
        "columns": [
            {"name": use.name, "role": use.role, "detail": use.detail, "examples": list(use.examples)}
            for use in reading.columns
        ],
        "notes": reading.notes,
        "faults": [_write_fault(fault) for fault in reading.faults],
        "currency": reading.currency,
    }


def _read_reading(node: Node) -> Reading:
    columns = tuple(
        ColumnUse(use["name"].text(), use["role"].text(), read_text(use["detail"]), list(use["examples"].texts()))
        for use in node["columns"].items()
    )
    table, notes = read_table(node["table"]), tuple(map(read_text, node["notes"].items()))
    faults = release_1.with_cells([_read_fault(fault) for fault in node["faults"].items()], table)
    return Reading(table, node["layout"].text(), columns, notes, faults, node["currency"].text())


def _write_fault(fault: Fault) -> Json:
    place = {"file": fault.file, "row": fault.row, "column": fault.column}
    return {"problem": fault.problem, "remedy": fault.remedy, **place}


def _read_fault(node: Node) -> Fault:
    place = node["file"].text(), node["row"].maybe(Node.whole), node["column"].text()
    return Fault(read_text(node["problem"]), read_text(node["remedy"]), *place)
