"""Reads a plan back from the schedule.csv and summary.json that were written for it, and checks it against its case."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from pfsoas.draft import cell_parsers
from pfsoas.draft.column_kinds import Column, Kind, TableForm
from pfsoas.draft.tables import Table
from pfsoas.draft.to_case.checked_rows import Findings, Row, rows_of
from pfsoas.errors import Fault, InputError
from pfsoas.language import message, name_some, phrase
from pfsoas.limits import LONGEST_HOURS
from pfsoas.model.case import Case
from pfsoas.model.clock import to_seconds
from pfsoas.model.plan import Plan
from pfsoas.model.rules import broken_rules
from pfsoas.readers.files_on_disk import open_file
from pfsoas.readers.sheets import read_sheets
from pfsoas.readers.values.date_cells import ISO

SCHEDULE = TableForm(
    "schedule.csv",
    Column("position", Kind.AMOUNT, "position", needed=True),
    *(Column(name, Kind.TEXT, name, needed=True) for name in ("order", "machine")),
    *(Column(name, Kind.HOURS, name, needed=True) for name in ("start_hour", "end_hour")),
    Column("warm_up", Kind.FLAG, "warm_up"),
)
SAME_CASE = phrase("Give the case for which this plan was made, or plan this case again.")
MOST_RULES_NAMED = 5


class _Operation(NamedTuple):
    position: float
    order: int
    machine: int
    start: int
    end: int
    warm_up: bool


def read_plan(folder: Path, case: Case) -> Plan:
    """Raises InputError if the files cannot be read, or the plan is not a valid one of this case."""
    path, findings = folder / "schedule.csv", Findings()
    table = _schedule(path)
    orders = {order.name: at for at, order in enumerate(case.orders)}
    machines = {machine.name: at for at, machine in enumerate(case.machines)}
    rows = list(rows_of(table, SCHEDULE, findings, optional=table.columns))
    operations = sorted(_operation(row, orders, machines) for row in rows)
    if not findings.faults:
        _check_start(rows, case)
    findings.raise_faults()
    *columns, warm_ups = np.array([each[1:] for each in operations], np.int64).reshape(-1, 5).T
    plan = Plan(columns[0], columns[1], columns[2], columns[3], _slide(folder / "summary.json"), warm_ups.astype(bool))
    if broken := list(broken_rules(case, plan)):
        rules = name_some(broken, MOST_RULES_NAMED)
        problem = message("plan_misfit", "This plan does not fit the case: {rules}.", rules=rules)
        raise InputError(Fault(problem, SAME_CASE, str(path)))
    return plan


def _schedule(path: Path) -> Table:
    sheet = read_sheets(*open_file(path))[0]
    if not sheet.rows or not any(sheet.rows[0]):
        problem = message("empty_file", "This file is empty.")
        raise InputError(Fault(problem, phrase("Give the folder that pfsoas solve wrote."), str(path)))
    table = Table.of(sheet.rows[0], sheet.rows[1:], str(path))
    for name in {"start_hour", "end_hour"}.intersection(table.columns):
        table = table.with_column(name, [cell.replace(",", ".") for cell in table.column(name)])
    return table


def _operation(row: Row, orders: Mapping[str, int], machines: Mapping[str, int]) -> _Operation:
    return _Operation(
        row.value("position"),
        _index(row, "order", orders),
        _index(row, "machine", machines),
        row.value("start_hour"),
        row.value("end_hour"),
        row.value("warm_up"),
    )


def _index(row: Row, column: str, indices: Mapping[str, int]) -> int:
    """A name that looks like a formula was written with an apostrophe in front."""
    name = row.value(column)
    index = indices.get(name, indices.get(name.removeprefix("'"), -1))
    if name and index < 0:
        row.fault(column, message("not_in_case", "The case has no work for {cell:quoted}.", cell=name), SAME_CASE)
    return index


def _check_start(rows: list[Row], case: Case) -> None:
    """The hours alone would also fit a case that starts at another time."""
    for row in rows:
        written, meant = row.text("start").replace("T", " "), case.clock.local(row.value("start_hour"))
        if ISO.fullmatch(written) and not cell_parsers.is_bare_date(written) and written[:16] != f"{meant:%F %H:%M}":
            problem = message(
                "other_start",
                "The case starts on {start}, so the start_hour of this row is {meant}, and not {cell:quoted}.",
                start=case.clock.local(0),
                meant=meant,
                cell=written,
            )
            row.fault("start", problem, SAME_CASE)
            return


def _slide(path: Path) -> int:
    content = open_file(path)[1]
    try:
        hours = float(json.loads(content)["slide_hours"])
    except (ValueError, KeyError, TypeError, OverflowError, RecursionError):
        hours = math.nan
    if not 0 <= hours <= LONGEST_HOURS:
        problem = message("no_slide_in_summary", "This is not a plan's summary: it gives no slide_hours.")
        raise InputError(Fault(problem, phrase("Give the folder that pfsoas solve wrote."), str(path)))
    return to_seconds(hours)
