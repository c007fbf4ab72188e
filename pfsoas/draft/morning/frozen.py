"""Freezes the next hours of the known plan, and tells frozen operations from the planner's own pins.

Both are pinned rows of the table `planned`. The draft's note on the frozen hours lists which rows were frozen, so
the difference is kept wherever the draft is.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from pfsoas.draft import cell_parsers
from pfsoas.draft.morning.rows import Cells, rows_in, with_rows
from pfsoas.draft.tables import Draft
from pfsoas.language import Message, Text, code_of, counted_message, message
from pfsoas.model.case import Case
from pfsoas.model.clock import HOUR
from pfsoas.model.pins.freeing import pins_to_free

FROZEN, FREED = "frozen_hours", "set_free"


def own_pins(draft: Draft) -> list[Cells]:
    """A frozen operation that the planner has given another time or machine is one of these."""
    frozen = {row for note in draft.notes if code_of(note) == FROZEN for row in _listed(note)}
    rows = rows_in(draft.table("planned"))
    return [row for row in rows if cell_parsers.FLAGS.get(row.get("pinned", "").lower()) and _row(row) not in frozen]


def last_hours(draft: Draft) -> float | None:
    """How many hours were frozen when the draft was made."""
    hours = (note.get("hours") for note in draft.notes if isinstance(note, Message) and note.code == FROZEN)
    return next((each for each in hours if isinstance(each, float)), None)


def notes_in(draft: Draft) -> list[Text]:
    return [note for note in draft.notes if code_of(note) in (FROZEN, FREED)]


def without_notes(draft: Draft) -> Draft:
    return replace(draft, notes=tuple(note for note in draft.notes if code_of(note) not in (FROZEN, FREED)))


def with_frozen(draft: Draft, case: Case, hours: float) -> Draft:
    """Pins all that starts within `hours` and can still do so. `case` is the draft's, whose pins are the planner's."""
    own = {(index, each.machine) for index, order in enumerate(case.orders) for each in order.planned if each.pinned}
    soon = {
        (index, each.machine)
        for index, order in enumerate(case.orders)
        for each in order.planned
        if each.start is not None and 0 <= each.start < hours * HOUR and order.durations[each.machine]
    } - own
    names = {at: (case.orders[at[0]].name, case.machines[at[1]].name) for at in soon}
    notes = []
    for each in pins_to_free(_pinned(case, soon), keep=own) if soon else ():
        order, machine = names.pop((each.order, each.machine))
        said = {"order": order, "machine": machine, "why": each.why}
        notes.append(message("set_free", "{order} on {machine} is no longer frozen. {why}", **said))
    frozen = set(names.values())
    rows = [row | {"pinned": "yes"} if _row(row)[:2] in frozen else row for row in rows_in(draft.table("planned"))]
    listed = [_row(row) for row in rows if _row(row)[:2] in frozen]
    return with_rows(draft, "planned", rows).noting(_frozen_note(case, hours, listed), *notes)


def unpinned(draft: Draft, pins: Collection[tuple[str, str]]) -> Draft:
    """`pins` are pairs of an order's and a machine's name."""
    rows = rows_in(draft.table("planned"))
    return with_rows(draft, "planned", (row | {"pinned": ""} if _row(row)[:2] in pins else row for row in rows))


def recounted(draft: Draft) -> Draft:
    """An operation that the planner has freed or moved is no longer listed as frozen, so a later pin is their own."""
    rows = rows_in(draft.table("planned"))
    pinned = {_row(row) for row in rows if cell_parsers.FLAGS.get(row.get("pinned", "").lower())}

    def updated(note: Text) -> Text:
        if not isinstance(note, Message) or note.code != FROZEN:
            return note
        kept = tuple(row for row in _listed(note) if row in pinned)
        return replace(note, arguments=tuple((dict(note.arguments) | {"count": len(kept), "rows": kept}).items()))

    return replace(draft, notes=tuple(map(updated, draft.notes)))


def _frozen_note(case: Case, hours: float, rows: Sequence[tuple[str, str, str]]) -> Message:
    note = counted_message(
        "frozen_hours",
        "{count} operation starts in the {hours:g} frozen hours before {until}, and keeps its machine and start.",
        "{count:,} operations start in the {hours:g} frozen hours before {until}, and keep their machine and start.",
        len(rows),
        hours=float(hours),
        until=case.clock.local(round(hours * HOUR)),
    )
    return _listing(note, rows)


def _listing(note: Message, rows: Iterable[object]) -> Message:
    """The rows are an argument that the sentence does not show."""
    return replace(note, arguments=tuple((dict(note.arguments) | {"rows": tuple(rows)}).items()))


def _pinned(case: Case, which: set[tuple[int, int]]) -> Case:
    orders = (
        replace(order, planned=tuple(replace(p, pinned=p.pinned or (at, p.machine) in which) for p in order.planned))
        for at, order in enumerate(case.orders)
    )
    return replace(case, orders=tuple(orders))


def _row(row: Cells) -> tuple[str, str, str]:
    return row.get("order", ""), row.get("machine", ""), row.get("start", "")


def _listed(note: Text) -> tuple[object, ...]:
    rows = note.get("rows") if isinstance(note, Message) else None
    return rows if isinstance(rows, tuple) else ()
