"""The case's tables as the planner sees them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

import streamlit as st

from pfsoas.draft.changes import edits
from pfsoas.draft.tables import Draft, Table
from pfsoas.errors import Fault
from pfsoas.readers.clean_form.cell_spelling import in_hours
from pfsoas.ui.session.workspace import Workspace
from pfsoas.ui.widgets import editable_table
from pfsoas.ui.widgets.editable_table import Column, View

TITLES = {
    "orders": "Orders",
    "machines": "Machines",
    "tariff": "Tariff",
    "shifts": "Shifts",
    "downtime": "Holidays and maintenance",
    "changeovers": "Changeovers",
}
SETTING_LABELS = {
    "start": "Plan starts",
    "timezone": "Time zone of the plant",
    "currency": "Currency",
    "max_slide_hours": "Due-date window (hours)",
    "slide_cost_per_hour": "Cost per hour later",
    "surcharge_per_kwh": "Surcharge per kWh",
    "price_currency": "Currency of the prices",
}
TIME = "Hours from the start, or a date and time such as 2026-03-02 14:30."
NO_FAMILY = "(no family)"
DAYS = "Such as Mon-Fri or Sat Sun. Empty means every day."
ORDER = Column("order", "Order", help="Its name or number.")
ORDER_TERMS = (
    Column("revenue", "Revenue", "number", "What the order earns if it is on time."),
    Column("due", "Due", "hours", f"After this the order pays a penalty. {TIME}"),
    Column("deadline", "Deadline", "hours", f"An order that cannot be complete by then is rejected. {TIME}"),
)
ORDER_EXTRAS = (
    Column("required", "Required", "flag", "The order must be accepted, even at a loss."),
    Column("penalty_per_hour", "Penalty/h", "number", "Empty: the revenue is lost evenly from due time to deadline."),
    Column("family", "Family", help="Changeovers are set between families, on the Plant page."),
    Column("release", "Release", "hours", f"The order cannot start earlier. {TIME}"),
    Column("energy_factor", "Energy factor", "number", "Multiplies the machines' running power. Empty means 1."),
)
MACHINES = (
    Column("machine", "Machine", help="Orders visit the machines from top to bottom.", width=180),
    Column("running_kw", "Running (kW)", "number", "Power while it works.", width=120),
    Column("idle_kw", "Idle (kW)", "number", "Power while it is open and waits between two orders.", width=90),
    Column("can_pause", "Can pause", "flag", "Work may stop at closing time and resume at opening.", width=100),
)
PRICE = Column("price", "Price/kWh", "number", "It may be zero or negative.")
PERIODS = (
    Column("from", "From", help="A time of day, such as 22:00."),
    Column("to", "To", help="It may be 24:00, or lie past midnight."),
    PRICE,
    Column("period", "Name", help="Such as peak or night."),
    Column("days", "Days", help=DAYS),
    Column("months", "Months", help="Such as 12-1 7-8. Empty means all year."),
)
SERIES = (Column("start", "From", "moment", f"The price holds until the next row. {TIME}"), PRICE)


def table(work: Workspace, name: str) -> None:
    """The editor of one of the draft's tables."""

    def read() -> View:
        strays = [Column(stray, f"{stray} (not known)") for stray in _strays(work.draft, name)]
        return View(work.draft.table(name), [*COLUMNS_OF[name](work.draft), *strays])

    def store(edited: Table) -> None:
        draft = work.draft
        if name == "orders":
            edited = in_hours(edited, draft)
        work.change(edits.with_machines(draft, edited) if name == "machines" else draft.with_table(name, edited))

    editable_table.edit(TITLES[name], read, store)
    if strays := _strays(work.draft, name):
        st.button(
            "Remove the columns that are not known",
            key=f"strays of {name}",
            on_click=lambda: work.change(edits.without_columns(work.draft, name, strays)),
        )


def changeover_matrix(work: Workspace, machine: str) -> None:
    # A family that no order has leaves the draft with its last changeover, but keeps its place in an open editor.
    families = edits.families(work.draft)

    def read() -> View:
        labels = [family or NO_FAMILY for family in edits.families(work.draft)]
        columns = [
            Column("from", "From ↓ to →", "fixed", width=180),
            *(Column(str(i), text, "number", width=130) for i, text in enumerate(labels)),
        ]
        rows = [(label, *row) for label, row in zip(labels, edits.changeover_matrix(work.draft, machine), strict=True)]
        return View(Table.of([column.name for column in columns], rows), columns)

    def store(edited: Table) -> None:
        work.change(edits.with_changeover_matrix(work.draft, [machine], [row[1:] for row in edited.rows], families))

    editable_table.edit(f"Changeovers of {machine}", read, store, fixed=True)


def as_on_screen(faults: Sequence[Fault], draft: Draft) -> list[Fault]:
    """The faults with the titles and headers that the pages show. Those of an uploaded file keep the file's own."""
    labels = {name: {column.name: column.label for column in COLUMNS_OF[name](draft)} for name in TITLES}
    pairs = _changeover_pairs(draft.table("changeovers")) if faults else {}

    def renamed(fault: Fault) -> Fault:
        if fault.file == "settings" and fault.column in SETTING_LABELS:
            return replace(fault, file=SETTING_LABELS[fault.column], column="")
        if fault.file not in TITLES:
            return fault
        title = TITLES[fault.file] + (pairs.get(fault.row, "") if fault.file == "changeovers" else "")
        return replace(fault, file=title, column=labels[fault.file].get(fault.column, fault.column))

    return [renamed(fault) for fault in faults]


def _changeover_pairs(changeovers: Table) -> dict[int | None, str]:
    """What each row is about, since the matrix shows no row numbers."""
    rows = zip(*map(changeovers.column, ("machine", "from_family", "to_family")), strict=True)
    return {
        changeovers.row_number(index): f" of {machine} from {before or NO_FAMILY} to {after or NO_FAMILY}"
        for index, (machine, before, after) in enumerate(rows)
        if machine
    }


def _strays(draft: Draft, name: str) -> list[str]:
    cells, known = draft.table(name), {column.name for column in COLUMNS_OF[name](draft)}
    return [column for column in cells.columns if column not in known and any(cells.column(column))]


def _order_columns(draft: Draft) -> Sequence[Column]:
    hint = "Hours on this machine, or a time such as 1:30 or 90 min. Empty or 0 skips it."
    hours = [Column(name, f"{name} (h)", "hours", hint) for name in edits.machine_names(draft)]
    return ORDER, *ORDER_TERMS, *hours, *ORDER_EXTRAS


def _shift_columns(draft: Draft) -> Sequence[Column]:
    machine = _machine(draft, "Empty: every machine that has no rows of its own.")
    hours = (column._replace(width=130) for column in PERIODS[:2])
    return machine, *hours, Column("days", "Days", help=DAYS, width=180)


def _downtime_columns(draft: Draft) -> Sequence[Column]:
    times = Column("from", "From", help=TIME, width=180), Column("to", "To", help=TIME, width=180)
    return _machine(draft, "Empty: the whole plant."), *times


def _changeover_columns(draft: Draft) -> Sequence[Column]:
    pair = Column("from_family", "From family", width=180), Column("to_family", "To family", width=180)
    return _machine(draft, None), *pair, Column("hours", "Hours", "number", width=130)


def _machine(draft: Draft, hint: str | None) -> Column:
    return Column("machine", "Machine", "choice", hint, tuple(edits.machine_names(draft)), width=260)


COLUMNS_OF: dict[str, Callable[[Draft], Sequence[Column]]] = {
    "orders": _order_columns,
    "machines": lambda _: MACHINES,
    "tariff": lambda draft: SERIES if draft.table("tariff").is_series else PERIODS,
    "shifts": _shift_columns,
    "downtime": _downtime_columns,
    "changeovers": _changeover_columns,
}
