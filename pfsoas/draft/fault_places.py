"""Names the place of a fault as the pages do: by a table's title and a column's label."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from pfsoas.draft.columns import CASE_SETTINGS, TABLES, columns_of
from pfsoas.draft.route import hour_columns
from pfsoas.draft.tables import Draft, Table
from pfsoas.errors import Fault
from pfsoas.language import _, phrase

NO_FAMILY = phrase("(no family)")


def as_on_screen(faults: Sequence[Fault], draft: Draft) -> list[Fault]:
    """For showing at once. The faults of an uploaded file keep the file's own name and headers."""
    pairs = _changeover_titles(draft.table("changeovers")) if faults else {}
    hours = hour_columns(draft)

    def renamed(fault: Fault) -> Fault:
        if fault.file == "settings" and fault.column in CASE_SETTINGS.columns:
            return replace(fault, file=str(CASE_SETTINGS.columns[fault.column].header), column="")
        if fault.file not in TABLES:
            return fault
        title = (pairs.get(fault.row) if fault.file == "changeovers" else "") or TABLES[fault.file].title
        column = (columns_of(fault.file) | (hours if fault.file == "orders" else {})).get(fault.column)
        return replace(fault, file=str(title), column=str(column.header) if column else fault.column)

    return [renamed(fault) for fault in faults]


def _changeover_titles(changeovers: Table) -> dict[int | None, str]:
    """What each row is about, since the matrix shows no row numbers."""
    rows = zip(*map(changeovers.column, ("machine", "from_family", "to_family")), strict=True)
    return {
        changeovers.row_number(index): _(
            "Changeovers of {machine} from {before} to {after}",
            machine=machine,
            before=before or NO_FAMILY,
            after=after or NO_FAMILY,
        )
        for index, (machine, before, after) in enumerate(rows)
        if machine
    }
