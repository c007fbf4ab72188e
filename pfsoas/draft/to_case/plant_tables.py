"""From the plant's tables to machines, shifts, downtime and changeovers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import cache

from pfsoas.draft import cell_parsers
from pfsoas.draft.columns import CHANGEOVERS, DOWNTIME, MACHINES, SHIFTS
from pfsoas.draft.route import is_usable
from pfsoas.draft.tables import ORDER_FIELDS, Table
from pfsoas.draft.text_matching import fold, narrow
from pfsoas.draft.to_case.checked_rows import DAILY_HOURS, EMPTY, Findings, Row, rows_of, unique_name
from pfsoas.draft.weekly_hours import shifts_of, week_of
from pfsoas.errors import Fault
from pfsoas.language import Message, message, name_some, phrase
from pfsoas.model.calendar import Downtime, Shift
from pfsoas.model.case import Case, Machine, Order
from pfsoas.model.clock import MINUTE, Clock


def build_machines(table: Table, clock: Clock, findings: Findings) -> tuple[Machine, ...]:
    """In the order of the route: a stage stands where its first machine does."""
    stages: dict[str, list[Machine]] = {}
    seen: dict[str, int | None] = {}
    rows = list(rows_of(table, MACHINES, findings))
    stage_names = {row.text("stage") or row.text("machine") for row in rows}
    for row in rows:
        name = unique_name(row, "machine", seen, phrase("Give each machine its own name."))
        machine = _checked(row, Machine(name, **row.fields_for(Machine, clock, skip=["machine"])), stage_names)
        stages.setdefault(machine.stage_name, []).append(machine)
    if table.is_empty:
        problem = message("no_machines", "There are no machines.")
        findings.faults.append(Fault(problem, phrase("List them in the order of the route."), table.source))
    idle = zip(table.column("machine"), table.column("idle_kw"), strict=True)
    if names := [name for name, kw in idle if name and not kw]:
        findings.notes.append(
            message("no_idle_power", "No idle power is given for {names}: 0 kW is assumed.", names=name_some(names))
        )
    return tuple(machine for machines in stages.values() for machine in machines)


def _checked(row: Row, machine: Machine, stage_names: Collection[str]) -> Machine:
    """Records what contradicts itself in a machine's row, and gives a machine with which the other checks can go on."""
    for column, remedy in (("machine", phrase("Rename the machine.")), ("stage", phrase("Rename the stage."))):
        if (name := row.text(column)).lower() in ORDER_FIELDS:
            problem = message("reserved_name", "{cell:quoted} is the name of another column of the orders.", cell=name)
            row.fault(column, problem, remedy)
    if machine.name != machine.stage_name and machine.name in stage_names:
        problem = message(
            "named_as_other_stage",
            "{cell:quoted} is also the name of a stage that this machine is not in.",
            cell=machine.name,
        )
        row.fault("machine", problem, phrase("Rename the machine, or put it into that stage."))
    if machine.max_wait is not None and machine.max_wait < machine.min_wait:
        problem = message("waits_contradict", "The longest wait is below the shortest.")
        row.fault("max_wait_hours", problem, phrase("Raise it, or leave it empty for no limit."))
    if row.text("warmup_kw") and not row.text("warmup_hours"):
        problem = message("warmup_without_hours", "A warm-up power is given, but not how long the warm-up takes.")
        row.fault("warmup_hours", problem, phrase("Give its hours, or empty the warm-up power."))
    if not machine.speed:
        problem = message("no_speed", "At a speed of 0 no work would ever end.")
        row.fault("speed", problem, phrase("Use 1 for the usual pace. To stop the machine, give it downtime."))
    return replace(machine, speed=machine.speed or 1.0, stage=machine.stage if is_usable(machine.stage) else "")


def with_families_spelled(machines: Sequence[Machine], orders: Sequence[Order]) -> tuple[Machine, ...]:
    spelled = _spellings({order.family for order in orders})
    return tuple(replace(machine, family=spelled(machine.family)) for machine in machines)


def build_shifts(table: Table, machines: Sequence[Machine], findings: Findings) -> tuple[Shift, ...]:
    return tuple(
        Shift(_machine(row, machines), row.daily_hours(), **row.fields_for(Shift, skip=["machine", *DAILY_HOURS]))
        for row in rows_of(table, SHIFTS, findings)
    )


def build_downtime(table: Table, machines: Sequence[Machine], clock: Clock, findings: Findings) -> tuple[Downtime, ...]:
    stops, notes = [], findings.notes
    for row in rows_of(table, DOWNTIME, findings):
        stop = Downtime(_machine(row, machines), **row.fields_for(Downtime, clock, skip=["machine"]))
        if row.sound and stop.end <= stop.start:
            problem = message("stop_ends_first", "The stop does not end after it starts.")
            row.fault("to", problem, phrase("Make 'to' later than 'from'."))
        if cell_parsers.is_bare_date(day := row.text("to")):
            notes.append(
                message(
                    "stop_all_day",
                    "{place}: the stop is taken to last through the whole of {day}.",
                    place=row.place,
                    day=day,
                )
            )
        if stop.start % MINUTE or stop.end % MINUTE:
            notes.append(
                message("stop_rounded", "{place}: the stop's times are rounded up to whole minutes.", place=row.place)
            )
        stops.append(stop)
    return tuple(stops)


def build_changeovers(
    table: Table, machines: Sequence[Machine], orders: Sequence[Order], findings: Findings
) -> dict[tuple[str, str, str], int]:
    changeovers: dict[tuple[str, str, str], int] = {}
    families = {order.family for order in orders} | {machine.family for machine in machines if machine.family}
    spelled = _spellings(families)
    for row in rows_of(table, CHANGEOVERS, findings, needed=("machine", "from_family", "to_family", "hours")):
        if not row.text("machine"):
            row.fault("machine", EMPTY, phrase("Name the machine; repeat the row for each one that it applies to."))
        key = _machine(row, machines), spelled(row.text("from_family")), spelled(row.text("to_family"))
        seconds = row.value("hours")
        if row.sound and changeovers.setdefault(key, seconds) != seconds:
            problem = message("two_changeovers", "An earlier row gives this changeover another time.")
            row.fault("hours", problem, phrase("Keep one of the two rows."))
    named = {family for _, *pair in changeovers for family in pair}
    if orders and (unused := sorted(named - families)):
        findings.notes.append(
            message(
                "unused_families",
                "The changeovers name families that no order has: {names}. Check the spelling.",
                names=name_some(map(cell_parsers.in_quotes, unused)),
            )
        )
    loose = {fold(family): family for family in named}
    for family in sorted(families - named):
        if fold(family) in loose:
            findings.notes.append(
                message(
                    "similar_family",
                    "The family '{family}' has no changeovers, but '{other}' has. Check the spelling.",
                    family=family,
                    other=loose[fold(family)],
                )
            )
    return changeovers


def plant_notes(case: Case, pausing_unsaid: Collection[str]) -> list[Message]:
    """What is assumed where shifts, pausing and changeovers are not given."""
    notes = []
    with_shifts = {shift.machine for shift in case.shifts}
    if always_open := [machine.name for machine in case.machines if with_shifts.isdisjoint(("", machine.name))]:
        stopped = any(stop.machine in ("", *always_open) for stop in case.downtime)
        hours = phrase("open day and night, weekends included")
        if stopped:
            hours = phrase("open day and night, weekends included, except for the stops that are listed")
        names = name_some(always_open)
        notes.append(
            message("no_shifts", "No shifts are given for {names}: taken to be {hours}.", names=names, hours=hours)
            if case.shifts
            else message("no_shifts", "No shifts are given, so the plant is taken to be {hours}.", hours=hours)
        )
    unsaid = [machine.name for machine in case.machines if machine.name in pausing_unsaid and not machine.can_pause]
    if unbroken := _closing(case, unsaid):
        notes.append(
            message(
                "no_pausing",
                "Nothing is said about pausing for {names}, so an operation there must end before the machine closes. "
                "If it may resume at opening, set can_pause to yes.",
                names=name_some(unbroken),
            )
        )
    without_family = [order.name for order in case.orders if not order.family]
    if not case.changeovers and len({order.family for order in case.orders} - {""}) > 1:
        notes.append(
            message("no_changeovers", "No changeovers are given, so changing from one family to another takes no time.")
        )
    elif case.changeovers and without_family and all(all(pair) for _, *pair in case.changeovers):
        notes.append(
            message(
                "no_family",
                "No family is given for {names}, so no changeover comes before or after.",
                names=name_some(without_family),
            )
        )
    return notes


def stage_notes(case: Case) -> list[Message]:
    """What follows from parallel machines, and what they or the limits on waiting leave without effect."""
    notes = []
    parallel = [stage for stage in case.stages if len(stage.machines) > 1]
    if parallel and not case.overtaking:
        notes.append(
            message(
                "overtaking_assumed",
                "There are several machines for {names}, so orders may overtake each other anywhere on the line.",
                names=name_some(stage.name for stage in parallel),
            )
        )
    used = case.durations.max(axis=0)
    if unused := [case.machines[index].name for stage in parallel for index in stage.machines if not used[index]]:
        notes.append(
            message("machine_unused", "No order can use {names}. Check the orders' hours.", names=name_some(unused))
        )
    first = (case.machines[index] for index in case.stages[0].machines)
    if waiting := [machine.name for machine in first if machine.min_wait or machine.max_wait is not None]:
        notes.append(
            message(
                "wait_on_first_stage",
                "The limits on waiting do nothing for {names}, as no operation comes before. "
                "Give them to the machine that the order waits for.",
                names=name_some(waiting),
            )
        )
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
        problem = message("not_a_machine", "{cell:quoted} is not a machine.", cell=name)
        row.fault("machine", problem, phrase("Use one of: {names}.", names=name_some(names)))
    return name
