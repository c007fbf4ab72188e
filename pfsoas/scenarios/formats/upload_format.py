"""The stored form of uploads, with the answers given about them. Only autosaves hold them, never a scenario."""

from __future__ import annotations

from base64 import b64decode, b64encode
from collections.abc import Mapping

from pfsoas.errors import Fault
from pfsoas.readers.questions import ColumnUse, Hints, Question, Reading
from pfsoas.scenarios.formats.checked_json import Json, Node
from pfsoas.scenarios.formats.input_format import read_draft, read_table, write_draft, write_table
from pfsoas.uploads.apply_upload import PendingUpload, Request
from pfsoas.uploads.stored_upload import Source, StoredUpload

TEXT_HINTS = ("time_unit", "unit", "dates", "decimal", "timezone", "file_timezone", "encoding", "layout")


def write_uploads(kept: Mapping[str, StoredUpload]) -> Json:
    return {
        part: {"source": _write_source(each.source), "reading": _write_reading(each.reading), "sheets": each.sheets}
        for part, each in kept.items()
    }


def read_uploads(node: Node) -> dict[str, StoredUpload]:
    return {
        part: StoredUpload(_read_source(each["source"]), _read_reading(each["reading"]), each["sheets"].texts())
        for part, each in node.fields().items()
    }


def write_pending(stuck: PendingUpload) -> Json:
    return {
        "sources": [_write_source(source) for source in stuck.request.sources],
        "blank": stuck.request.blank and write_draft(stuck.request.blank),
        "at": stuck.at,
        "question": stuck.question and _write_question(stuck.question),
        "faults": [_write_fault(fault) for fault in stuck.faults],
    }


def read_pending(node: Node) -> PendingUpload:
    request = Request(tuple(map(_read_source, node["sources"].items())), node["blank"].maybe(read_draft))
    faults = tuple(map(_read_fault, node["faults"].items()))
    return PendingUpload(
        request, node["at"].whole(len(request.sources) - 1), node["question"].maybe(_read_question), faults
    )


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
    text, hint, file, subject = (node[field].text() for field in ("text", "hint", "file", "subject"))
    return Question(text, hint, node["choices"].text_fields(), file, subject)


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
        ColumnUse(use["name"].text(), use["role"].text(), use["detail"].text(), use["examples"].texts())
        for use in node["columns"].items()
    )
    table, faults = read_table(node["table"]), tuple(map(_read_fault, node["faults"].items()))
    return Reading(table, node["layout"].text(), columns, node["notes"].texts(), faults, node["currency"].text())


def _write_fault(fault: Fault) -> Json:
    place = {"file": fault.file, "row": fault.row, "column": fault.column}
    return {"problem": fault.problem, "remedy": fault.remedy, **place}


def _read_fault(node: Node) -> Fault:
    problem, remedy, file, column = (node[field].text() for field in ("problem", "remedy", "file", "column"))
    return Fault(problem, remedy, file, node["row"].maybe(Node.whole), column)
