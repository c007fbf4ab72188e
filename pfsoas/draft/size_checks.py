"""Refuses input that is over the size limits, before time and memory are spent on it."""

from __future__ import annotations

from pfsoas import limits
from pfsoas.draft.columns import SERIES
from pfsoas.draft.tables import ORDER_FIELDS, Draft, Table
from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, counted, message, phrase, sentences
from pfsoas.limits import MEGABYTE

REMEDY = phrase("Copy the rows and columns that the plan needs into a new file.")


def check_file(file_name: str, size: int) -> None:
    _check_bytes(file_name, size, limits.LARGEST_FILE_BYTES, phrase("This file has {mb:,.1f} MB.", mb=size / MEGABYTE))


def check_unpacked(file_name: str, size: int) -> None:
    found = phrase("Unpacked, this workbook has {mb:,.1f} MB.", mb=size / MEGABYTE)
    _check_bytes(file_name, size, limits.LARGEST_UNPACKED_BYTES, found)


def _check_bytes(file_name: str, size: int, limit: int, found: Message) -> None:
    if size > limit:
        problem = message("file_too_large", "{found} The limit is {limit} MB.", found=found, limit=limit // MEGABYTE)
        raise InputError(Fault(problem, REMEDY, file_name))


def check_range(source: str, rows: int, columns: int, cells_elsewhere: int = 0) -> None:
    if rows * columns + cells_elsewhere > limits.MOST_CELLS:
        problem = message(
            "too_many_cells",
            "The used range reaches row {row:,} and column {column:,}, "
            "which takes the file past the limit of {limit:,} cells.",
            row=int(rows),
            column=int(columns),
            limit=limits.MOST_CELLS,
        )
        raise InputError(Fault(problem, sentences(phrase("Look for a stray cell far from the table."), REMEDY), source))
    if rows > (limit := limits.MOST_SHEET_ROWS):
        problem = message("too_many_rows", "This has more rows than the limit of {limit:,}.", limit=limit)
        raise InputError(Fault(problem, REMEDY, source))
    if columns > limits.MOST_COLUMNS:
        remedy = sentences(phrase("Check the separator and the line ends."), REMEDY)
        _check_count(source, counted("{count} column", "{count:,} columns", int(columns)), limits.MOST_COLUMNS, remedy)


def check_order_rows(source: str, rows: int) -> None:
    found = counted("{count} row of orders or operations", "{count:,} rows of orders or operations", rows)
    _check_count(source, found, limits.MOST_ORDER_ROWS)


def check_tables(source: str, tables: int) -> None:
    _check_count(source, counted("{count} separate table", "{count:,} separate tables", tables), limits.MOST_TABLES)


def check_shop(source: str, orders: int = 0, machines: int = 0) -> None:
    remedy = phrase("Plan the orders of a shorter period, or group small ones into batches.")
    fewer = phrase("Leave out the columns that are no machines, or the stages that never hold up work.")
    of_orders = counted("{count} order", "{count:,} orders", orders)
    of_machines = counted("{count} machine", "{count:,} machines", machines)
    _check_count(source, of_orders, limits.MOST_ORDERS, remedy)
    _check_count(source, of_machines, limits.MOST_MACHINES, fewer)
    parts = {"count": orders * machines, "orders": of_orders, "machines": of_machines}
    _check_count(
        source, phrase("{count:,} operations ({orders} on {machines})", **parts), limits.MOST_OPERATIONS, remedy
    )


def check_table(kind: str, table: Table) -> None:
    """`kind` is one of the clean form's tables."""
    rows = sum(map(any, table.rows))
    if kind == "orders":
        check_shop(table.source, rows, sum(name not in ORDER_FIELDS for name in table.columns))
    elif kind == "machines":
        check_shop(table.source, machines=rows)
    elif not (kind in SERIES and table.is_series):
        remedy = phrase("Merge rows that say the same, and delete those that the plan does not need.")
        _check_count(table.source, counted("{count} row", "{count:,} rows", rows), limits.MOST_ROWS[kind], remedy)
    if kind == "changeovers":
        families = {*table.column("from_family"), *table.column("to_family")} - {""}
        found = counted("{count} family", "{count:,} families", len(families))
        _check_count(table.source, found, limits.MOST_FAMILIES, phrase("Merge those that change over alike."))


def check_draft(draft: Draft) -> None:
    for kind in draft.tables:
        check_table(kind, draft.table(kind))
    orders, machines = draft.table("orders"), draft.table("machines")
    check_shop(orders.source, sum(map(any, orders.rows)), sum(map(any, machines.rows)))


def _check_count(source: str, found: Message, limit: int, remedy: Message = REMEDY) -> None:
    if found.get("count") > limit:
        problem = message("over_limit", "This has {found}. The limit is {limit:,}.", found=found, limit=limit)
        raise InputError(Fault(problem, remedy, source))
