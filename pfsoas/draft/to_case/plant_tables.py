"""From the plant's tables to machines, shifts, downtime and changeovers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from functools import cache

from pfsoas.draft import cell_parsers
from pfsoas.draft.loose_text import fold, narrow
from pfsoas.draft.tables import COLUMNS, ORDER_FIELDS, Table
from pfsoas.draft.to_case.checked_rows import Findings, Row, rows_of, unique_name
from pfsoas.draft.weekly_hours import shifts_of, week_of
from pfsoas.errors import Fault, name_some
from pfsoas.model.calendar import Downtime, Shift
from pfsoas.model.case import Case, Machine, Order
from pfsoas.model.clock import MINUTE, Clock


def build_machines(table: Table, findings: Findings) -> tuple[Machine, ...]:
    machines = []
    seen: dict[str, int | None] = {}
    for row in rows_of(table, ("machine", "running_kw"), COLUMNS["machines"], findings):
        name = unique_name(row, "machine", seen)
        if name.lower() in ORDER_FIELDS:
            row.fault("machine", f"'{name}' is the name of another column of the orders.", "Rename the machine.")
        running_kw, idle_kw = (
            row.need("running_kw", cell_parsers.amount, 0.0),
            row.get("idle_kw", cell_parsers.amount, 0.0),
        )
        machines.append(Machine(name, running_kw, idle_kw, row.get("can_pause", cell_parsers.flag, False)))
    if table.is_empty:
        findings.faults.append(Fault("There are no machines.", "List them in the order of the route.", table.source))
    without_idle = [name for name, kw in zip(table.column("machine"), table.column("idle_kw"), strict=True) if not kw]
    if any(without_idle):
        findings.notes.append(f"No idle power is given for {name_some(filter(None, without_idle))}: 0 kW is assumed.")
    return tuple(machines)


def build_shifts(table: Table, machines: Sequence[Machine], findings: Findings) -> tuple[Shift, ...]:
    rows = rows_of(table, ("from", "to"), COLUMNS["shifts"], findings)
    return tuple(Shift(_machine(row, machines), row.daily_hours()) for row in rows)


def build_downtime(table: Table, machines: Sequence[Machine], clock: Clock, findings: Findings) -> tuple[Downtime, ...]:
    stops = []
    for row in rows_of(table, ("from", "to"), COLUMNS["downtime"], findings):
        stop = Downtime(_machine(row, machines), row.time("from", clock), row.time("to", clock, end_of_day=True))
        place = f"{row.source}, row {row.number}"
        if row.sound and stop.end <= stop.start:
            row.fault("to", "The stop does not end after it starts.", "Make 'to' later than 'from'.")
        if cell_parsers.is_bare_date(row.text("to")):
            findings.notes.append(f"{place}: the stop is taken to last through the whole of {row.text('to')}.")
        if stop.start % MINUTE or stop.end % MINUTE:
            findings.notes.append(f"{place}: the stop's times are rounded up to whole minutes.")
        stops.append(stop)
    return tuple(stops)


def build_changeovers(
    table: Table, machines: Sequence[Machine], orders: Sequence[Order], findings: Findings
) -> dict[tuple[str, str, str], int]:
    changeovers: dict[tuple[str, str, str], int] = {}
    families = {order.family for order in orders}
    spelled = _spellings(families)
    for row in rows_of(table, COLUMNS["changeovers"], COLUMNS["changeovers"], findings):
        if not row.text("machine"):
            row.fault("machine", "This is empty.", "Name the machine; repeat the row for each one that it applies to.")
        key = _machine(row, machines), spelled(row.text("from_family")), spelled(row.text("to_family"))
        seconds = row.need("hours", cell_parsers.duration, 0)
        if row.sound and changeovers.setdefault(key, seconds) != seconds:
            row.fault("hours", "An earlier row gives this changeover another time.", "Keep one of the two rows.")
    named = {family for _, *pair in changeovers for family in pair}
    if orders and (unused := sorted(named - families)):
        listed = name_some(f"'{family}'" for family in unused)
        findings.notes.append(f"The changeovers name families that no order has: {listed}. Check the spelling.")
    loose = {fold(family): family for family in named}
    for family in sorted(families - named):
        if fold(family) in loose:
            findings.notes.append(
                f"The family '{family}' has no changeovers, but '{loose[fold(family)]}' has. Check the spelling."
            )
    return changeovers


def plant_notes(case: Case, pausing_unsaid: Collection[str]) -> list[str]:
    """What is assumed where shifts, pausing and changeovers are not given."""
    notes = []
    with_shifts = {shift.machine for shift in case.shifts}
    if always_open := [machine.name for machine in case.machines if with_shifts.isdisjoint(("", machine.name))]:
        stopped = any(stop.machine in ("", *always_open) for stop in case.downtime)
        hours = f"open day and night, weekends included{', except for the stops that are listed' * stopped}"
        notes.append(
            f"No shifts are given for {name_some(always_open)}: taken to be {hours}."
            if case.shifts
            else f"No shifts are given, so the plant is taken to be {hours}."
        )
    unsaid = [machine.name for machine in case.machines if machine.name in pausing_unsaid and not machine.can_pause]
    if unbroken := _closing(case, unsaid):
        notes.append(
            f"Nothing is said about pausing for {name_some(unbroken)}, so an operation there must end before the "
            "machine closes. If it may resume at opening, set can_pause to yes."
        )
    without_family = [order.name for order in case.orders if not order.family]
    if not case.changeovers and len({order.family for order in case.orders} - {""}) > 1:
        notes.append("No changeovers are given, so changing from one family to another takes no time.")
    elif case.changeovers and without_family and all(all(pair) for _, *pair in case.changeovers):
        notes.append(f"No family is given for {name_some(without_family)}, so no changeover comes before or after.")
    return notes


def _closing(case: Case, names: Sequence[str]) -> list[str]:
    """Those of the machines that have downtime, or hours outside their shifts."""
    stopped = {stop.machine for stop in case.downtime}
    never_closed = cache(lambda shifts: week_of(shifts).all())  # Most machines share their shifts.
    return [name for name in names if stopped & {"", name} or not never_closed(tuple(shifts_of(case, name)))]


def _spellings(families: Collection[str]) -> Callable[[str], str]:
    """Gives a family as the orders spell it. Otherwise a capital letter would drop the changeover."""
    alike = defaultdict(list)
    for family in families:
        alike[narrow(family).casefold()].append(family)

    def spelled(name: str) -> str:
        found = alike.get(narrow(name).casefold(), ())
        return found[0] if len(found) == 1 else name

    return spelled


def _machine(row: Row, machines: Sequence[Machine]) -> str:
    name, names = row.text("machine"), [machine.name for machine in machines if machine.name]
    if name and names and name not in names:
        row.fault("machine", f"{cell_parsers.quoted(name)} is not a machine.", f"Use one of: {name_some(names)}.")
    return name
