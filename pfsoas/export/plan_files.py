"""Writes schedule.csv, decisions.csv and summary.json, and for a case with a known plan changes.csv."""

from __future__ import annotations

import csv
import io
import json
import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from uuid import uuid4

from pfsoas.draft.columns import ORDER_TEXTS
from pfsoas.errors import Fault, InputError
from pfsoas.language import message, phrase
from pfsoas.model.case import Case
from pfsoas.model.result import Result
from pfsoas.report.changes import Changes, changes_of, tables
from pfsoas.report.plan import order_texts, records

FORMULA_SIGNS = ("=", "+", "-", "@", "\t", "\r")
CHANGES = "changes.csv"


def schedule_csv(result: Result, semicolons: bool = False) -> bytes:
    return _csv(result.case, records.Operation._fields, records.operations(result), semicolons)


def decisions_csv(result: Result, semicolons: bool = False) -> bytes:
    return _csv(result.case, records.Decision._fields, records.decisions(result), semicolons)


def changes_csv(changes: Changes, semicolons: bool = False) -> bytes:
    return _csv(changes.result.case, tables.Record._fields, tables.records(changes), semicolons)


def plan_files(result: Result, semicolons: bool = False) -> dict[str, bytes]:
    """With `semicolons`, the CSV files use semicolons between cells, and decimal commas."""
    summary = json.dumps(records.summary(result), indent=2, ensure_ascii=False) + "\n"
    return {
        "schedule.csv": schedule_csv(result, semicolons),
        "decisions.csv": decisions_csv(result, semicolons),
        "summary.json": summary.encode(),
        **({CHANGES: changes_csv(changes, semicolons)} if (changes := changes_of(result)) else {}),
    }


def write_files(files: Mapping[str, bytes], folder: Path) -> None:
    """Write under temporary names and then rename, so that an interruption leaves no file half written."""
    # Not in a temporary folder: on Windows its private permissions would move in with the files.
    aside = {name: folder / f".{uuid4().hex}.part" for name in files}
    path = folder
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            path = folder / name
            if path.exists():  # A file held open by Excel must fail before any other is replaced.
                path.open("ab").close()
            with aside[name].open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
        for name in files:
            aside[name].replace(path := folder / name)
    except OSError as error:
        raise cannot_write(path, error) from None
    finally:
        for part in aside.values():
            with suppress(OSError):
                part.unlink()


def cannot_write(path: Path, error: OSError) -> InputError:
    problem = message("cannot_write", "This cannot be written ({why}).", why=str(error.strerror))
    remedy = phrase(
        "Choose a folder that you may write to and that has room, and close any of its files that are open."
    )
    return InputError(Fault(problem, remedy, str(path)))


def _csv(case: Case, header: Sequence[str], rows: Sequence[Sequence[object]], semicolons: bool) -> bytes:
    if order_texts.used(case):  # All four then, so that each keeps its place from week to week.
        texts = order_texts.cells(case, [row[header.index("order")] for row in rows], ORDER_TEXTS)
        header, rows = [*header, *ORDER_TEXTS], [[*row, *own] for row, own in zip(rows, texts, strict=True)]
    text, mark = io.StringIO(), "," if semicolons else "."
    writer = csv.writer(text, delimiter=";" if semicolons else ",")
    writer.writerow(header)
    writer.writerows([_cell(column, value, mark) for column, value in zip(header, row, strict=True)] for row in rows)
    # Without the byte-order mark Excel reads the file in the computer's own code page.
    return text.getvalue().encode("utf-8-sig")


def _cell(column: str, value: object, decimal_mark: str) -> str:
    if isinstance(value, str):
        return f"'{value}" if value.startswith(FORMULA_SIGNS) else value
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M:%S}"
    if isinstance(value, float):
        return f"{value:z.{6 if column.endswith('_hour') else 4}f}".replace(".", decimal_mark)
    return "" if value is None else str(value)
