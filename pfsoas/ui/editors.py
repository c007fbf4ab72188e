"""The case's tables as the planner sees them."""

from __future__ import annotations

from collections.abc import Sequence

import streamlit as st

from pfsoas.files import edits
from pfsoas.files.draft import Table
from pfsoas.ui import grid
from pfsoas.ui.grid import Column
from pfsoas.ui.state import Workspace

TIME = "Hours from the start, or a date and time such as 2026-03-02 14:30."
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
    Column("machine", "Machine", help="Orders visit the machines from top to bottom.", width=260),
    Column("running_kw", "Running (kW)", "number", "Power while it works.", width=130),
    Column("idle_kw", "Idle (kW)", "number", "Power while it is open and waits between two orders.", width=130),
    Column("can_pause", "Can pause", "flag", "Work may stop at closing time and resume at opening.", width=130),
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


def orders(work: Workspace) -> None:
    hint = "Hours on this machine, or a time such as 1:30 or 90 min. Empty or 0 skips it."
    hours = [Column(name, f"{name} (h)", "hours", hint) for name in edits.machine_names(work.draft)]
    _edit(work, "orders", (ORDER, *ORDER_TERMS, *hours, *ORDER_EXTRAS), most_rows=11)


def machines(work: Workspace) -> None:
    _edit(work, "machines", MACHINES)


def tariff(work: Workspace) -> None:
    _edit(work, "tariff", SERIES if work.draft.table("tariff").is_series else PERIODS, most_rows=12)


def shifts(work: Workspace) -> None:
    machine = _machine(work, "Empty: every machine that has no rows of its own.")
    hours = (column._replace(width=130) for column in PERIODS[:2])
    _edit(work, "shifts", (machine, *hours, Column("days", "Days", help=DAYS, width=180)))


def downtime(work: Workspace) -> None:
    times = Column("from", "From", help=TIME, width=180), Column("to", "To", help=TIME, width=180)
    _edit(work, "downtime", (_machine(work, "Empty: the whole plant."), *times))


def changeover_list(work: Workspace) -> None:
    pair = Column("from_family", "From family", width=180), Column("to_family", "To family", width=180)
    _edit(work, "changeovers", (_machine(work, None), *pair, Column("hours", "Hours", "number", width=130)))


def changeover_matrix(work: Workspace, machine: str) -> None:
    labels = [family or "(no family)" for family in edits.families(work.draft)]
    columns = [
        Column("from", "From ↓ to →", "fixed", width=180),
        *(Column(str(i), text, "number", width=130) for i, text in enumerate(labels)),
    ]
    rows = [(label, *row) for label, row in zip(labels, edits.changeover_matrix(work.draft, machine), strict=True)]

    def store(table: Table) -> None:
        work.change(edits.with_changeover_matrix(work.draft, [machine], [row[1:] for row in table.rows]))

    table = Table.of([column.name for column in columns], rows)
    grid.edit(f"changeovers of {machine}", table, columns, store, fixed=True)


def _machine(work: Workspace, hint: str | None) -> Column:
    return Column("machine", "Machine", "choice", hint, tuple(edits.machine_names(work.draft)), width=260)


def _edit(work: Workspace, name: str, columns: Sequence[Column], most_rows: int = 10) -> None:
    table, known = work.draft.table(name), {column.name for column in columns}
    strays = [c for c in table.columns if c not in known and any(table.column(c))]

    def store(edited: Table) -> None:
        draft = work.draft
        if name == "orders":
            edited = edits.in_hours(edited, draft)
        work.change(edits.with_machines(draft, edited) if name == "machines" else draft.with_table(name, edited))

    grid.edit(name, table, [*columns, *(Column(stray, f"{stray} (not known)") for stray in strays)], store, most_rows)
    if strays:
        st.button(
            "Remove the columns that are not known",
            key=f"strays of {name}",
            on_click=lambda: work.change(edits.without_columns(work.draft, name, strays)),
        )
