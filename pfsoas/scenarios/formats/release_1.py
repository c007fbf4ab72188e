"""Gives a code or an argument to the few sentences of release 1 that the program must recognise.

That release stored only finished English sentences. Nothing else in the program looks into a message's text.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from pfsoas.draft.tables import Table
from pfsoas.errors import Fault
from pfsoas.language import Message, Text, sentences

ASSUMED = {
    "No start was given, so the plan starts at 06:00 on the day after the case was opened.": "start_assumed",
    "No time zone was given, so the browser's is used, or UTC if that is not known.": "zone_assumed",
}
FLAG = re.compile(r" \((--[a-z-]+)[^)]*\)")
QUOTED = re.compile(r"(?<!\w)'.*?'(?!\w)")


def coded_note(note: Text) -> Text:
    if isinstance(note, str) and note in ASSUMED:
        return Message(ASSUMED[note], note)
    if isinstance(note, str) and note.startswith("The tariff began as '"):
        return Message("preset_source", "{text}", (("text", note),))
    return note


def with_flag(fault: Fault) -> Fault:
    """A flag in brackets in a plain-text remedy becomes a `use_flag` part."""
    if isinstance(fault.remedy, str) and (at := FLAG.search(fault.remedy)):
        flag = Message("use_flag", "It is set with {flag}.", (("flag", at[1]),))
        return replace(fault, remedy=sentences(FLAG.sub("", fault.remedy), flag))
    return fault


def with_cells(faults: Sequence[Fault], table: Table) -> tuple[Fault, ...]:
    """A plain-text problem gets the argument `cell` if the first thing that it quotes is a cell of the table."""
    if not any(isinstance(fault.problem, str) for fault in faults):
        return tuple(faults)
    cells = {f"'{cell}'" if len(cell) <= 60 else f"'{cell[:57]}...'": cell for row in table.rows for cell in row}

    def with_cell(fault: Fault) -> Fault:
        if isinstance(fault.problem, str) and (at := QUOTED.search(fault.problem)) and cells.get(at[0]):
            return replace(fault, problem=Message("", "{text}", (("text", fault.problem), ("cell", cells[at[0]]))))
        return fault

    return tuple(map(with_cell, faults))
