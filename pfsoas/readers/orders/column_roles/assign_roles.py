"""Gives each column a role: the one that the user chose, else from its header, else from its cells."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from pfsoas.draft.tables import ORDER_FIELDS
from pfsoas.draft.text_matching import fold
from pfsoas.errors import Fault, InputError
from pfsoas.language import message, phrase
from pfsoas.readers.orders.column_roles.other_figures import set_aside
from pfsoas.readers.orders.column_roles.quantity_columns import names_quantity, settle_quantity
from pfsoas.readers.orders.column_roles.role_names import FIELDS, HIDDEN, LAYOUTS, MACHINE_FACTS, ROLES, Understood, Use
from pfsoas.readers.orders.column_roles.row_per_operation import settle_operations
from pfsoas.readers.orders.column_roles.row_per_order import settle_machines, settle_name
from pfsoas.readers.orders.column_roles.setup_times import find_preparations
from pfsoas.readers.orders.column_roles.unit_columns import holds_time_units, settle_units
from pfsoas.readers.orders.headers import header_meaning, machine_words, status_words, vocabulary
from pfsoas.readers.orders.headers.header_parts import parts_of
from pfsoas.readers.orders.layout.machine_rows import take_machine_rows, turn
from pfsoas.readers.orders.layout.order_grid import Column, Grid, whole_numbers
from pfsoas.readers.orders.layout.rows_or_columns import label_columns, orientation
from pfsoas.readers.orders.layout.totals import drop_totals
from pfsoas.readers.orders.measures import units
from pfsoas.readers.questions import Hints, Question, use_one_of

NOT_USED = {
    "total": phrase("a total"),
    "statistic": phrase("a total"),
    "counter": phrase("a running number or code"),
}
SINGLE_ROLES = ("order", "product", "quantity", "base_quantity", "machine_name", "step", "stage", "machine_count")
TIME_OF_DAY = re.compile(r"(?i)\d\d?:\d\d(:\d\d)?( ?[ap]m)?")


def understand(grid: Grid, hints: Hints, layout: str, prefix: str) -> Understood:
    """`layout` is empty unless the planner has said it. `prefix` makes column names unique among several tables."""
    plain, layout = drop_totals(take_machine_rows(grid)), grid.layout if grid.layout == "operations" else layout
    table = _by_headers(plain, "rows", hints, prefix)
    if layout == "operations" or (not layout and not table.is_clean):
        trial = _by_headers(plain, "operations", hints, prefix)
        if settle_operations(trial, hints, forced=bool(layout)):
            return _finish(trial)
    found = layout or ("rows" if table.is_clean else grid.layout or orientation(plain, grid))
    if found == "columns":
        turned = drop_totals(turn(grid, 0 if grid.layout else label_columns(plain)))
        table = _by_headers(turned, "columns", hints, prefix)
    elif found == "unsure":
        choices = {name: LAYOUTS[name] for name in ("rows", "columns")}
        text = message(
            "which_layout", "Are the orders this table's {rows} rows, or its columns?", rows=len(plain.lines)
        )
        table.questions.append(Question(text, "layout", choices, grid.sheet.source))
    elif not found:
        note = message("rows_assumed", "each row is taken as an order, and each column of times as a machine.")
        table.grid = plain.noting(note)
    settle_name(table)
    settle_machines(table)
    return _finish(table)


def told_use(grid: Grid, column: Column, hints: Hints, prefix: str) -> Use | None:
    """The column with the role that the planner gave it, if any. To hide a column is to say that it is not used."""
    told, own = {name.casefold(): role for name, role in hints.column.items()}, grid.name_of(column)
    name = prefix + own
    if not (role := hints.column.get(name) or told.get(name.casefold()) or told.get(own.casefold())):
        return Use(column, name, "ignore", True, HIDDEN) if grid.hides(column) else None
    if role not in ROLES:
        problem = message("unknown_role", "{role:quoted} is not a role.", role=role)
        raise InputError(Fault(problem, use_one_of(ROLES), grid.sheet.source, None, own))
    return Use(column, name, role, True, phrase("as you said"))


def _by_headers(grid: Grid, layout: str, hints: Hints, prefix: str) -> Understood:
    """The table with the roles that its headers give. Columns that may be times or names are left open."""
    table = Understood(grid, layout, _uses(grid, hints, prefix))
    if not header_meaning.is_clean(column.header for column in grid.columns):
        settle_units(table)
        find_preparations(table)
        set_aside(table, hints.select if layout == "operations" else ())
    return table


def _uses(grid: Grid, hints: Hints, prefix: str) -> list[Use]:
    clean = header_meaning.is_clean(column.header for column in grid.columns)
    letters = header_meaning.lettered(column.header for column in grid.columns)
    uses = []
    for column in grid.columns:
        name = prefix + grid.name_of(column)
        if told := told_use(grid, column, hints, prefix):
            uses.append(told)
        elif status_words.is_status(column.header, column.cells):
            uses.append(Use(column, name, "status"))
        elif (meaning := machine_words.meaning(column.header)) in ("machine_count", "alternative"):
            uses.append(Use(column, name, meaning))
        elif column.header in letters and not _is_other_figure(column.header):
            uses.append(Use(column, name, ""))
        elif field := _field_of_table(grid, column):
            uses.append(Use(column, name, field))
        elif holds_time_units(column):
            uses.append(Use(column, name, "time_unit"))
        else:
            uses.append(Use(column, name, _clean_meaning(column) if clean else _meaning(column)))
    return uses


def _field_of_table(grid: Grid, column: Column) -> str:
    """A table called 'Due dates' may call its one column of values just 'Date'."""
    if len(grid.columns) != 2 or column is grid.columns[0] or fold(column.header) not in ("", "date", "time", "value"):
        return ""
    meaning = header_meaning.meaning(grid.title) or header_meaning.meaning(grid.sheet.name)
    return meaning if meaning in FIELDS else ""


def _is_other_figure(header: str) -> bool:
    """Whether it is a header such as 'Setup A' or 'Power A', which describes machine A but is not its time."""
    return "setup" in parts_of(header).marks or bool(header_meaning.WITHIN["ignore"].search(fold(header)))


def _clean_meaning(column: Column) -> str:
    """Beside the clean form's own columns, a machine may have nearly any name."""
    if column.header.lower() in ORDER_FIELDS:
        return column.header.lower()
    meaning = header_meaning.exact_meaning(column.header)
    is_work = meaning in ("setup", "time", "step", "machine_name") or header_meaning.is_among(
        column.header, vocabulary.ALSO_WORK
    )
    return "" if (is_work or len(column.header) == 1) and column.is_numeric else meaning


def _meaning(column: Column) -> str:
    meaning, above = header_meaning.meaning(column.header), header_meaning.meaning(column.group)
    parts = parts_of(column.group, column.header)
    if meaning == "required" and column.is_dates:
        return "due"
    if "inclusive" in parts.marks and meaning in ("", "setup"):
        return header_meaning.meaning(parts.subject) if parts.key else "time"
    if meaning in ("", "time") and parts.marks & {"setup", "teardown"} and above not in ("ignore", "total"):
        return "setup"
    if above in ("ignore", "total") and not meaning:
        return above
    if not meaning and above in (*FIELDS, "quantity") and not parts_of(column.header).key:  # 'Planned' under 'Due'
        return above
    if meaning in ("", "counter", "product") and names_quantity(column):
        return "quantity"
    is_run = "run" in parts.marks or (meaning == "machine_name" and units.unit_of(column.header))
    if meaning in ("", "machine_name") and is_run and column.is_numeric:
        return "time" if meaning or not parts.key else ""
    if meaning == "time" and header_meaning.is_machine(column.group):
        return ""
    is_work = header_meaning.exact_meaning(column.header) == "quantity" and header_meaning.mentions_time(column.header)
    return "" if is_work else meaning


def _finish(table: Understood) -> Understood:
    """Replaces provisional roles by those in ROLES, and keeps one column for each of an order's fields."""
    read = ("operation", "alternative", "stage", "machine_count") if table.layout == "operations" else ()
    for use in table.having("operation", "alternative", *MACHINE_FACTS):
        if use.role not in (*read, *FIELDS):
            use.take("ignore", phrase("each row is an order, and not a machine"))
            if use.told:
                note = message("role_unused", "{name:quoted} is not used, as its rows are no machines.", name=use.name)
                table.grid = table.grid.noting(note)
    settle_quantity(table)
    for use in table.having("penalty_per_hour"):
        if "%" in use.column.header:
            use.take("ignore", phrase("a percentage, where money per hour is needed"))
    for role in ("release", "due", "deadline"):
        _merge_date_and_time(table.having(role))
    for role in (*FIELDS, *SINGLE_ROLES):
        rivals = table.having(role)
        told = [use for use in rivals if use.told]
        if len(told) > 1:
            both = {"first": told[0].name, "second": told[1].name, "role": role}
            problem = message("role_twice", "Both {first:quoted} and {second:quoted} are set to '{role}'.", **both)
            raise InputError(Fault(problem, phrase("Set one of them to 'ignore'."), table.grid.sheet.source))
        rivals.sort(key=lambda use: (not use.told, not use.column.filled, header_meaning.rank(use.column.header, role)))
        for use in rivals[1:]:
            use.take("ignore", phrase("{name:quoted} is used instead", name=rivals[0].name))
    for use in table.uses:
        if use.role not in ROLES and use.role != "stray":
            use.take("ignore", NOT_USED.get(use.role, ""))
    for use in table.having("ignore") if not table.one("due", "deadline") else ():
        if use.column.is_dates:
            use.take("ignore", phrase("dates, but not named as due dates"))
    if (money := table.one("revenue")) and not money.told:
        _ask_about_revenue(table, money)
    return table


def _ask_about_revenue(table: Understood, money: Use) -> None:
    header, machines = money.column.header, table.having("machine", "time")
    if table.one("quantity", "pieces"):
        if header_meaning.is_among(header, vocabulary.PRICES):
            text = message("order_or_piece", "Is {name:quoted} for the whole order or for one piece?", name=header)
            table.ask_role(money, text, "revenue", "unit_price")
    elif fold(header) == "amount" and whole_numbers(money.column.sample):
        per_piece = any(units.basis(use.column.title) == "piece" for use in machines)
        if per_piece or (table.one("product") and not machines):
            text = message("money_or_pieces", "Is {name:quoted} money or a number of pieces?", name=header)
            table.ask_role(money, text, "revenue", "quantity")


def _merge_date_and_time(rivals: Sequence[Use]) -> None:
    """Merges a 'Due time' column into 'Due date', and ignores a 'Due week' column."""
    dates = next((use for use in rivals if use.column.is_dates and ":" not in "".join(use.column.sample)), None)
    for use in rivals:
        column = use.column
        if column.is_numeric and set(fold(column.header).split()) & set(vocabulary.WEEKS.split()):
            use.take("ignore", phrase("weeks, where dates are needed"))
        elif dates and not use.told and column.filled and all(map(TIME_OF_DAY.fullmatch, column.sample)):
            pairs = zip(dates.column.cells, column.cells, strict=True)
            dates.column = replace(dates.column, cells=[f"{day} {time}".strip() if day else "" for day, time in pairs])
            use.take("ignore", phrase("added to the dates in {name:quoted}", name=dates.name))
