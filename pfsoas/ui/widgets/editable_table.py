"""An editable table that loses no edit.

Streamlit's editor reports all changes since it was first drawn. It forgets them, and loses the keyboard, if any of its
arguments changes, even its height. So the arguments are worked out once and handed over unchanged for as long as the
editor alone changes the table. When anything else does, or the page is opened anew, a new editor takes its place.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar
from uuid import uuid4

import pandas as pd
import streamlit as st

from pfsoas.draft.cell_parsers import FLAGS
from pfsoas.draft.tables import Table
from pfsoas.language import _
from pfsoas.readers.sheets import cell_text
from pfsoas.ui.widgets.mirror import entered

T = TypeVar("T")

TYPED = "a table was typed in"
ROW_HEIGHT = 30
COLUMNS_IN_VIEW = 6
# Hours that were converted from minutes. They are shown with four decimals, which is enough to tell seconds apart.
LONG_DECIMAL = re.compile(r"[0-9]{1,9}\.[0-9]{7,}")
# As the price reader writes it. It is shown without the T and the seconds.
ISO_MINUTE = re.compile(r"(\d{4}-\d\d-\d\d)T(\d\d:\d\d):00([+-]\d\d:\d\d)")


class GridColumn(NamedTuple):
    """`kind` is text, number, hours, moment, flag, choice or fixed. Numbers are text, so a faulty one is kept."""

    name: str
    label: str
    kind: str = "text"
    help: str | None = None
    choices: tuple[str, ...] = ()
    width: int | None = None


class View(NamedTuple):
    """A table and the columns of it that are shown."""

    table: Table
    columns: Sequence[GridColumn]


@dataclass
class _Editor:
    """`stored` is the view after this editor's last change. Storing may have respelled what was typed."""

    arguments: dict[str, Any]
    stored: View


def edit(
    name: str,
    title: str,
    read: Callable[[], View],
    store: Callable[[Table], None],
    fixed: bool = False,
    most_rows: int | None = None,
) -> None:
    """Show what `read` gives, and hand each new state of the table to `store`. A `fixed` table keeps its rows.

    `name` is the editor's key, and `title` is read out by screen readers. It scrolls beyond `most_rows`.
    """
    editor: _Editor | None = st.session_state.get(f"editor of {name}")
    view = read()
    if not (editor and editor.arguments["key"] in st.session_state and editor.stored == view):
        editor = st.session_state[f"editor of {name}"] = _new_editor(title, view, read, store, fixed)
        if most_rows and len(view.table.rows) > most_rows:  # Half a row more shows that there is more.
            editor.arguments["height"] = round((most_rows + 1.7) * ROW_HEIGHT)
    st.data_editor(**editor.arguments)
    st.session_state[TYPED] = False


def held(key: str, value: T) -> T:
    """`value`, or its previous value just after an edit, so that what stands above a table does not move it."""
    if not st.session_state.get(TYPED) or f"held {key}" not in st.session_state:
        st.session_state[f"held {key}"] = value
    return st.session_state[f"held {key}"]


def _new_editor(
    title: str, first: View, read: Callable[[], View], store: Callable[[Table], None], fixed: bool
) -> _Editor:
    key = f"grid-{uuid4().hex}"

    def take_changes() -> None:
        store(with_changes(first.table, [column.name for column in first.columns], entered(key)))
        editor.stored = read()
        st.session_state[TYPED] = True

    wiring = {"key": key, "on_change": take_changes, "alt": _("Editable table: {title}", title=title)}
    editor = _Editor(_looks(*first, fixed) | wiring, first)
    return editor


def _looks(base: Table, columns: Sequence[GridColumn], fixed: bool) -> dict[str, Any]:
    """No height is given, so the browser lets the table grow with its rows, up to a dozen."""
    # Columns are keyed by position, as a machine may have any name, even one that Streamlit reserves.
    data = {"row": pd.Series([base.row_number(index) for index in range(len(base.rows))], dtype="Int64")}
    hint = _("The row that messages refer to. As in a spreadsheet, the header is row 1.")
    width = 45 if len(base.rows) < 1000 else 60
    config: dict[str, Any] = {"row": st.column_config.NumberColumn(_("Row"), width=width, pinned=True, help=hint)}
    for place, column in enumerate(columns):
        data[f"c{place}"], config[f"c{place}"] = _column(
            column, base.column(column.name), pinned=place == 0 and len(columns) > COLUMNS_IN_VIEW
        )
    return {
        "data": pd.DataFrame(data),
        "column_config": config | ({"row": None} if fixed else {}),
        "disabled": ["row", *(f"c{place}" for place, column in enumerate(columns) if column.kind == "fixed")],
        "num_rows": "fixed" if fixed else "dynamic",
        "width": "content" if all(column.width for column in columns) else "stretch",
        "hide_index": True,
        "placeholder": "",
        "row_height": ROW_HEIGHT,
    }


def with_changes(base: Table, names: Sequence[str], changes: Mapping[str, Any]) -> Table:
    """Apply what the editor reports. `names` are the columns shown; rows keep their numbers."""
    for name in names:
        if name not in base.columns:
            base = base.with_column(name, base.column(name))
    places = {f"c{place}": base.columns.index(name) for place, name in enumerate(names)}

    def changed(row: tuple[str, ...], cells: Mapping[str, object]) -> tuple[str, ...]:
        new = {places[key]: cell_text(value) for key, value in cells.items() if key in places}
        return tuple(new.get(index, cell) for index, cell in enumerate(row))

    # Rows are keyed by position, as those of joined files may share a number.
    rows = {index: (base.row_number(index), row) for index, row in enumerate(base.rows)}
    last = max((number for number, _ in rows.values()), default=1)
    for index, cells in changes["edited_rows"].items():
        rows[int(index)] = base.row_number(int(index)), changed(base.rows[int(index)], cells)
    for index in changes["deleted_rows"]:
        del rows[index]
    added = [changed(("",) * len(base.columns), cells) for cells in changes["added_rows"]]
    numbered = [*rows.values(), *enumerate(added, last + 1)]
    return Table(base.columns, tuple(row for _, row in numbered), base.source, tuple(number for number, _ in numbered))


def _column(column: GridColumn, cells: list[str], pinned: bool) -> tuple[pd.Series, Any]:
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
