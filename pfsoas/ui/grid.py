"""An editable table that loses no edit.

Streamlit's editor reports all changes since it was given its data. So it keeps the data that it began with for as long
as it alone changes the table, and begins again under a new key when anything else does.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple
from uuid import uuid4

import pandas as pd
import streamlit as st

from pfsoas.files.cells import FLAGS
from pfsoas.files.draft import Table
from pfsoas.files.sheets import cell_text

ROW_HEIGHT = 30
COLUMNS_IN_VIEW = 6
# Minutes turned into hours. Four decimals are shown, which tell the seconds apart.
LONG_DECIMAL = re.compile(r"[0-9]{1,9}\.[0-9]{7,}")
# As the price reader writes it. It is shown without the T and the seconds.
ISO_MINUTE = re.compile(r"(\d{4}-\d\d-\d\d)T(\d\d:\d\d):00([+-]\d\d:\d\d)")


class Column(NamedTuple):
    """`kind` is text, number, hours, moment, flag, choice or fixed. Numbers are text, so a faulty one is kept."""

    name: str
    label: str
    kind: str = "text"
    help: str | None = None
    choices: tuple[str, ...] = ()
    width: int | None = None


@dataclass
class _Editing:
    key: str
    columns: Sequence[Column]
    base: Table
    latest: Table


def edit(
    name: str,
    table: Table,
    columns: Sequence[Column],
    store: Callable[[Table], None],
    most_rows: int = 10,
    fixed: bool = False,
) -> None:
    """Show `columns` of a table, and hand each new state of it to `store`. A `fixed` table keeps its rows."""
    editing: _Editing | None = st.session_state.get(f"editing {name}")
    if not (editing and editing.key in st.session_state and editing.latest == table and editing.columns == columns):
        editing = st.session_state[f"editing {name}"] = _Editing(f"grid-{name}-{uuid4().hex}", columns, table, table)
    base = editing.base

    def take_changes() -> None:
        editing.latest = with_changes(base, [column.name for column in columns], st.session_state[editing.key])
        store(editing.latest)

    # Columns go by their place, as a machine may have any name, even one that Streamlit reserves.
    data = {"row": pd.Series([base.row_number(index) for index in range(len(base.rows))], dtype="Int64")}
    hint = "The row that messages refer to. As in a spreadsheet, the header is row 1."
    width = 45 if len(base.rows) < 1000 else 60
    config: dict[str, Any] = {"row": st.column_config.NumberColumn("Row", width=width, pinned=True, help=hint)}
    for place, column in enumerate(columns):
        data[f"c{place}"], config[f"c{place}"] = _column(
            column, base.column(column.name), pinned=place == 0 and len(columns) > COLUMNS_IN_VIEW
        )
    st.data_editor(
        pd.DataFrame(data),
        key=editing.key,
        on_change=take_changes,
        column_config=config | ({"row": None} if fixed else {}),
        disabled=["row", *(f"c{place}" for place, column in enumerate(columns) if column.kind == "fixed")],
        num_rows="fixed" if fixed else "dynamic",
        width="content" if all(column.width for column in columns) else "stretch",
        hide_index=True,
        placeholder="",
        row_height=ROW_HEIGHT,
        height=36 + ROW_HEIGHT * min(most_rows, len(table.rows) + (not fixed)),
        alt=f"Editable table: {name}",
    )


def with_changes(base: Table, names: Sequence[str], changes: Mapping[str, Any]) -> Table:
    """Apply what the editor reports. `names` are the columns shown; rows keep their numbers."""
    for name in names:
        if name not in base.columns:
            base = base.with_column(name, base.column(name))
    places = {f"c{place}": base.columns.index(name) for place, name in enumerate(names)}

    def changed(row: tuple[str, ...], cells: Mapping[str, object]) -> tuple[str, ...]:
        new = {places[key]: cell_text(value) for key, value in cells.items() if key in places}
        return tuple(new.get(index, cell) for index, cell in enumerate(row))

    # Rows go by their place, as those of joined files may share a number.
    rows = {index: (base.row_number(index), row) for index, row in enumerate(base.rows)}
    last = max((number for number, _ in rows.values()), default=1)
    for index, cells in changes["edited_rows"].items():
        rows[int(index)] = base.row_number(int(index)), changed(base.rows[int(index)], cells)
    for index in changes["deleted_rows"]:
        del rows[index]
    added = [changed(("",) * len(base.columns), cells) for cells in changes["added_rows"]]
    numbered = [*rows.values(), *enumerate(added, last + 1)]
    return Table(base.columns, tuple(row for _, row in numbered), base.source, tuple(number for number, _ in numbered))


def _column(column: Column, cells: list[str], pinned: bool) -> tuple[pd.Series, Any]:
    looks: dict[str, Any] = {"help": column.help, "width": column.width, "pinned": pinned}
    if column.kind == "flag" and all(not cell or cell.lower() in FLAGS for cell in cells):
        ticks = pd.Series([FLAGS.get(cell.lower(), False) for cell in cells], dtype="bool")
        return ticks, st.column_config.CheckboxColumn(column.label, **looks)
    if column.kind == "hours":
        cells = [f"{float(cell):.4f}" if LONG_DECIMAL.fullmatch(cell) else cell for cell in cells]
    if column.kind == "moment":
        cells = ["{} {}{}".format(*iso.groups()) if (iso := ISO_MINUTE.fullmatch(cell)) else cell for cell in cells]
    texts = pd.Series([cell or None for cell in cells], dtype="string")
    if column.kind == "choice":
        choices = list(dict.fromkeys([*column.choices, *filter(None, cells)]))
        return texts, st.column_config.SelectboxColumn(column.label, options=choices, **looks)
    return texts, st.column_config.TextColumn(
        column.label, alignment="right" if column.kind in ("number", "hours") else None, **looks
    )
