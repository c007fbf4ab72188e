"""The editors of the case's tables, with the columns that `draft/columns.py` declares."""

from __future__ import annotations

from collections.abc import Collection

import streamlit as st

from pfsoas.draft.changes import edits, machine_edits, order_edits
from pfsoas.draft.column_kinds import Column, Kind
from pfsoas.draft.columns import ORDER_TEXTS, RUNNING_TABLES, SERIES, TABLES
from pfsoas.draft.fault_places import NO_FAMILY, as_on_screen
from pfsoas.draft.route import hour_columns
from pfsoas.draft.tables import Draft, Table
from pfsoas.language import _, name_some
from pfsoas.readers.clean_form.cell_spelling import in_hours
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import editable_table
from pfsoas.ui.widgets.editable_table import GridColumn, View

__all__ = ["TITLES", "as_on_screen", "changeover_matrix", "more_columns", "shown_columns", "table"]

TITLES = {name: form.title for name, form in TABLES.items()}
# The orders' columns that stand before the hours on the machines, and the ones that come first after those.
ORDER_TERMS = ("order", *(name for name in ORDER_TEXTS if name != "remarks"), "revenue", "due", "deadline")
ORDER_EXTRAS = ("required", "penalty_per_hour", "family")
GRID_KINDS = {
    Kind.MACHINE: "choice",
    Kind.FLAG: "flag",
    **dict.fromkeys((Kind.AMOUNT, Kind.MONEY, Kind.PRICE), "number"),
    **dict.fromkeys((Kind.HOURS, Kind.TIME, Kind.END), "hours"),
}
WIDTHS = {Kind.MACHINE: 260, Kind.FLAG: 100, Kind.AMOUNT: 165, Kind.HOURS: 130, Kind.TIME_OF_DAY: 130}


def table(work: Workspace, name: str, offers_more: bool = True, most_rows: int | None = None) -> None:
    """The editor of one of the draft's tables. Below it, `offers_more` lists the columns that are not common."""

    def read() -> View:
        columns = shown_columns(work.draft, name, st.session_state.get(f"more columns of {name}", ()))
        strays = [GridColumn(stray, _("{name} (not known)", name=stray)) for stray in _strays(work.draft, name)]
        return View(work.draft.table(name), [*columns, *strays])

    def store(edited: Table) -> None:
        draft = work.draft
        if name == "orders":
            work.change(order_edits.with_orders(draft, in_hours(edited, draft)))
        elif name == "machines":
            work.change(machine_edits.with_machines(draft, edited))
        else:
            work.change(draft.with_table(name, edited))

    editable_table.edit(name, str(TITLES[name]), read, store, most_rows=most_rows)
    if offers_more:
        more_columns(work, name)
    if strays := _strays(work.draft, name):
        st.button(
            _("Remove the columns that are not known"),
            key=f"strays of {name}",
            on_click=lambda: work.change(edits.without_columns(work.draft, name, strays)),
        )


def more_columns(work: Workspace, name: str) -> None:
    """Offers the table's columns that are not common."""
    if rare := {column.name: column for column in _declared(work.draft, name) if not column.common}:
        st.multiselect(
            _("More columns"),
            rare,
            format_func={each: str(column.header) for each, column in rare.items()}.__getitem__,
            key=f"more columns of {name}",
            help=_("Columns that hold values are always shown."),
            placeholder=_("Choose from: {names}", names=name_some((column.label for column in rare.values()), 5)),
            width=560,
        )


def shown_columns(draft: Draft, name: str, asked_for: Collection[str] = ()) -> list[GridColumn]:
    """The common columns, and those that the case uses or the user asked for."""
    cells, machines = draft.table(name), tuple(edits.machine_names(draft))
    is_series, fills_page = name in SERIES and cells.is_series, name in ("orders", *SERIES, *RUNNING_TABLES)
    return [
        GridColumn(
            column.name,
            str(column.header),
            "moment" if is_series and column.kind is Kind.TIME else GRID_KINDS.get(column.kind, "text"),
            str(column.full_help) or None,
            machines if column.kind is Kind.MACHINE else (),
            None if fills_page else WIDTHS.get(column.kind, 180),
        )
        for column in _declared(draft, name)
        if column.common or column.name in asked_for or cells.has(column.name)
    ]


def changeover_matrix(work: Workspace, machine: str) -> None:
    # Removing a family's last changeover can drop it from the draft, but an open editor must keep its row and column.
    families = edits.families(work.draft)

    def read() -> View:
        labels = [family or str(NO_FAMILY) for family in edits.families(work.draft)]
        columns = [
            GridColumn("from", _("From ↓ to →"), "fixed", width=180),
            *(GridColumn(str(i), text, "number", width=130) for i, text in enumerate(labels)),
        ]
        rows = [(label, *row) for label, row in zip(labels, edits.changeover_matrix(work.draft, machine), strict=True)]
        return View(Table.of([column.name for column in columns], rows), columns)

    def store(edited: Table) -> None:
        work.change(edits.with_changeover_matrix(work.draft, [machine], [row[1:] for row in edited.rows], families))

    title = _("Changeovers of {machine}", machine=machine)
    editable_table.edit(f"changeovers of {machine}", title, read, store, fixed=True)


def _declared(draft: Draft, name: str) -> list[Column]:
    """All the columns that a table may have, from left to right."""
    columns = draft.form(name).columns
    if name != "orders":
        return list(columns.values())
    rest = [columns[each] for each in dict.fromkeys([*ORDER_EXTRAS, *columns]) if each not in ORDER_TERMS]
    return [*(columns[each] for each in ORDER_TERMS), *hour_columns(draft).values(), *rest]


def _strays(draft: Draft, name: str) -> list[str]:
    """Filled columns that are not declared."""
    cells, known = draft.table(name), {column.name for column in _declared(draft, name)}
    return [column for column in cells.columns if column not in known and any(cells.column(column))]
