"""The migration from format 1. It runs in memory whenever such a document is opened, and rewrites nothing.

Format 1 ignored unknown fields, gave each order a time or null for every machine, and stored finished English
sentences. The few that the program must recognise get a code here. Nothing else looks into a message's text.
"""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from msgspec import field
from msgspec.structs import asdict, replace

from pfsoas.errors import Fault
from pfsoas.language import Message, phrase, sentences
from pfsoas.model.result import Ending
from pfsoas.scenarios.formats.checked_json import Json, Number, Stored, Whole, decode, form_of, invalid, stored
from pfsoas.scenarios.formats.input_format import (
    Method,
    StoredDraft,
    StoredOptions,
    StoredTable,
    Tables,
    by_table,
    present,
)
from pfsoas.scenarios.formats.message_format import StoredText
from pfsoas.scenarios.formats.plan_format import FIGURES, Operations, Seconds, StoredPhase
from pfsoas.scenarios.formats.result_format import StoredRejection, StoredResult, StoredTrade
from pfsoas.scenarios.formats.upload_format import KeptUploads, StoredPending, StoredQuestion, StoredSource
from pfsoas.uploads.requests import Request

ORDER_COLUMNS = (
    "order", "revenue", "release", "due", "deadline", "penalty_per_hour", "energy_factor", "family", "required",
)  # fmt: skip
ASSUMED = {
    "No start was given, so the plan starts at 06:00 on the day after the case was opened.": "start_assumed",
    "No time zone was given, so the browser's is used, or UTC if that is not known.": "zone_assumed",
}
FLAG = re.compile(r" \((--[a-z-]+)[^)]*\)")
QUOTED = re.compile(r"(?<!\w)'.*?'(?!\w)")
StoredFault = form_of(Fault)


class Old(Stored, forbid_unknown_fields=False):
    pass


class OldOptions(StoredOptions, forbid_unknown_fields=False):
    def migrated(self) -> StoredOptions:
        return self


class OldTable(StoredTable, forbid_unknown_fields=False):
    pass


class OldTrade(StoredTrade, forbid_unknown_fields=False):
    pass


class OldRejection(StoredRejection, forbid_unknown_fields=False):
    trade: OldTrade | None = None


OldTables = by_table(OldTable)


class OldDraft(Old):
    settings: dict[str, str]
    settings_source: str
    notes: list[str]
    tables: OldTables  # type: ignore[valid-type]

    def migrated(self) -> StoredDraft:
        notes, tables = tuple(map(_coded_note, self.notes)), Tables(**present(self.tables))
        return StoredDraft(self.settings, self.settings_source, notes, tables, {"orders": ORDER_COLUMNS})


class OldRow(Old):
    order: str
    starts: list[Seconds | None]
    ends: list[Seconds | None]


class OldPhase(Old):
    name: str
    figures: dict[str, Number]
    slide_seconds: Seconds
    sequence: list[OldRow]

    def migrated(self, order_at: dict[str, int], machines: int) -> StoredPhase:
        rows = self.sequence
        if any(not len(row.starts) == len(row.ends) == machines for row in rows):
            raise invalid(phrase("An order does not have a time, or null, for each machine."))
        times = np.array([(row.starts, row.ends) for row in rows], float).reshape(len(rows), 2, machines)
        starts, ends = times[:, 0], times[:, 1]
        if not np.array_equal(visited := ~np.isnan(starts), ~np.isnan(ends)):
            raise invalid(phrase("An operation has only one of its start and its end."))
        positions, visited_machines = np.nonzero(visited)
        orders = np.array([order_at[row.order] for row in rows])[positions]
        columns = (
            each.astype(np.int64).tolist() for each in (orders, visited_machines, starts[visited], ends[visited])
        )
        figures = {name: figure for name, figure in self.figures.items() if name in FIGURES}
        return StoredPhase(self.name, figures, self.slide_seconds, Operations(*columns))


class OldResult(Old, kw_only=True):
    options: OldOptions
    inputs: OldDraft | None = None
    method: Method
    seed: Whole
    solve_seconds: Number
    ending: Ending | None = None
    upper_bound: Number | None = None
    notes: tuple[str, ...]
    assumptions: tuple[str, ...] = ()
    start_utc: str
    machines: list[str]
    phases: list[OldPhase] = field(name="stages")
    usual: OldPhase
    at_once: OldPhase
    rejections: list[OldRejection]

    def migrated(self) -> StoredResult:
        old = [*self.phases, self.usual, self.at_once]
        orders = list(dict.fromkeys(row.order for phase in old for row in phase.sequence))
        order_at = {name: index for index, name in enumerate(orders)}
        *phases, usual, at_once = (phase.migrated(order_at, len(self.machines)) for phase in old)
        changes: dict[str, Any] = {"orders": orders, "phases": phases, "usual": usual, "at_once": at_once}
        changes |= {"inputs": self.inputs and self.inputs.migrated(), "ending": self.ending or Ending.FINISHED}
        return StoredResult(**asdict(self) | changes)


class OldUploads(KeptUploads):
    def migrated(self) -> Stored:
        return KeptUploads(**{part: _with_cells(upload) for part, upload in present(self).items()})


class OldPending(Old):
    sources: tuple[StoredSource, ...]
    blank: OldDraft | None
    at: Whole
    question: StoredQuestion | None
    faults: tuple[StoredFault, ...]  # type: ignore[valid-type]

    def migrated(self) -> Stored:
        request = form_of(Request)(self.sources, self.blank.migrated() if self.blank else None)
        return StoredPending(request, self.at, self.question, tuple(map(_with_flag, self.faults)))


OLD_FORMS: dict[type, type] = {
    StoredOptions: OldOptions,
    StoredDraft: OldDraft,
    StoredResult: OldResult,
    KeptUploads: OldUploads,
    StoredPending: OldPending,
}


def decode_part(content: Json, form: Any, version: int, source: str, place: str) -> Any:
    """A part of a scenario or an autosave of either format, as the struct `form` of format 2."""
    if version > 1:
        return decode(content, form, source, place)
    old: Any = decode(content, OLD_FORMS[form], source, place, may_be_newer=False)
    return old.migrated()


def _coded_note(note: str) -> StoredText:
    if note.startswith("The tariff began as '"):
        return stored(Message("preset_source", "{text}", (("text", note),)))
    return stored(Message(ASSUMED[note], note)) if note in ASSUMED else note


def _with_flag(fault: Any) -> Any:
    """A flag in brackets in the remedy becomes a `use_flag` part."""
    if isinstance(fault.remedy, str) and (at := FLAG.search(fault.remedy)):
        flag = Message("use_flag", "It is set with {flag}.", (("flag", at[1]),))
        return replace(fault, remedy=stored(sentences(FLAG.sub("", fault.remedy), flag)))
    return fault


def _with_cells(upload: Any) -> Any:
    """A problem gets the argument `cell` if the first thing that it quotes is a cell of the table."""
    rows = upload.reading.table.rows if upload.reading.faults else ()
    cells = {f"'{cell}'" if len(cell) <= 60 else f"'{cell[:57]}...'": cell for row in rows for cell in row}

    def with_cell(fault: Any) -> Any:
        if isinstance(fault.problem, str) and (at := QUOTED.search(fault.problem)) and (cell := cells.get(at[0])):
            return replace(fault, problem=stored(Message("", "{text}", (("text", fault.problem), ("cell", cell)))))
        return fault

    return replace(upload, reading=replace(upload.reading, faults=tuple(map(with_cell, upload.reading.faults))))
