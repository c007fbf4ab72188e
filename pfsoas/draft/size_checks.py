"""Refusals of input that is past the limits, made before the time and memory for it are taken."""

from __future__ import annotations

from pfsoas import limits
from pfsoas.draft.tables import ORDER_FIELDS, Draft, Table
from pfsoas.errors import Fault, InputError

REMEDY = "Copy the rows and columns that the plan needs into a new file."


def check_file(file_name: str, size: int) -> None:
    _check_bytes(file_name, size, limits.LARGEST_FILE_BYTES, "This file")


def check_unpacked(file_name: str, size: int) -> None:
    _check_bytes(file_name, size, limits.LARGEST_UNPACKED_BYTES, "Unpacked, this workbook")


def _check_bytes(file_name: str, size: int, limit: int, subject: str) -> None:
    if size > limit:
        problem = f"{subject} has {size / limits.MEGABYTE:,.1f} MB. The limit is {limit // limits.MEGABYTE} MB."
        raise InputError(Fault(problem, REMEDY, file_name))


def check_range(source: str, rows: int, columns: int, cells_elsewhere: int = 0) -> None:
    if rows * columns + cells_elsewhere > limits.MOST_CELLS:
        problem = (
            f"The used range reaches row {rows:,} and column {columns:,}, "
            f"which takes the file past the limit of {limits.MOST_CELLS:,} cells."
        )
        raise InputError(Fault(problem, f"Look for a stray cell far from the table. {REMEDY}", source))
    if rows > limits.MOST_SHEET_ROWS:
        raise InputError(Fault(f"This has more rows than the limit of {limits.MOST_SHEET_ROWS:,}.", REMEDY, source))
    if columns > limits.MOST_COLUMNS:
        problem = f"This has {columns:,} columns. The limit is {limits.MOST_COLUMNS:,}."
        raise InputError(Fault(problem, f"Check the separator and the line ends. {REMEDY}", source))


def check_order_rows(source: str, rows: int) -> None:
    _check_count(source, rows, limits.MOST_ORDER_ROWS, "rows of orders or operations", REMEDY)


def check_tables(source: str, tables: int) -> None:
    _check_count(source, tables, limits.MOST_TABLES, "separate tables", REMEDY)


def check_shop(source: str, orders: int = 0, machines: int = 0) -> None:
    remedy = "Plan the orders of a shorter period, or group small ones into batches."
    _check_count(source, orders, limits.MOST_ORDERS, "orders", remedy)
    fewer = "Leave out the columns that are no machines, or the stages that never hold up work."
    _check_count(source, machines, limits.MOST_MACHINES, "machines", fewer)
    operations = f"operations ({orders:,} orders on {machines} machines)"
    _check_count(source, orders * machines, limits.MOST_OPERATIONS, operations, remedy)


def check_table(kind: str, table: Table) -> None:
    """`kind` is one of the clean form's tables."""
    rows = sum(map(any, table.rows))
    if kind == "orders":
        check_shop(table.source, rows, sum(name not in ORDER_FIELDS for name in table.columns))
    elif kind == "machines":
        check_shop(table.source, machines=rows)
    elif not (kind == "tariff" and table.is_series):
        remedy = "Merge rows that say the same, and delete those that the plan does not need."
        _check_count(table.source, rows, limits.MOST_ROWS[kind], "rows", remedy)
    if kind == "changeovers":
        families = {*table.column("from_family"), *table.column("to_family")} - {""}
        _check_count(
            table.source, len(families), limits.MOST_FAMILIES, "families", "Merge those that change over alike."
        )


def check_draft(draft: Draft) -> None:
    for kind in draft.tables:
        check_table(kind, draft.table(kind))


def _check_count(source: str, count: int, limit: int, what: str, remedy: str) -> None:
    if count > limit:
        raise InputError(Fault(f"This has {count:,} {what}. The limit is {limit:,}.", remedy, source))
