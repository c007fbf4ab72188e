"""From an order's hours for each stage, and its machines' own columns, to its seconds on each machine, and back."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from pfsoas.draft import cell_parsers
from pfsoas.draft.to_case.checked_rows import Row
from pfsoas.language import message, name_some, phrase
from pfsoas.limits import LONGEST_HOURS
from pfsoas.model.case import Case, Machine
from pfsoas.model.clock import HOUR


def needed_columns(machines: Sequence[Machine], header: Collection[str]) -> list[str]:
    """The stages' columns, except where every machine of the stage has its own."""
    lacking = (m for m in machines if m.name == m.stage_name or m.name not in header)
    return list(dict.fromkeys(machine.stage_name for machine in lacking))


def durations_in(row: Row, machines: Sequence[Machine]) -> tuple[int, ...]:
    """0 where the order cannot use the machine, or skips its stage."""
    hours = {stage: row.get(stage, _stage_hours, 0.0) for stage in dict.fromkeys(m.stage_name for m in machines)}
    durations = tuple(
        row.get(machine.name, _own_seconds, 0)
        if machine.name not in hours and row.text(machine.name)
        else _at_speed(row, machine, hours[machine.stage_name])
        for machine in machines
    )
    visited = {machine.stage_name for machine, seconds in zip(machines, durations, strict=True) if seconds}
    if row.sound and (barred := [stage for stage in hours if hours[stage] and stage not in visited]):
        note = message(
            "no_machine_allowed",
            "{order} has hours for {names} but can use no machine there, so it skips that.",
            order=row.text("order"),
            names=name_some(barred),
        )
        row.findings.notes.append(note)
    return durations


def hours_by_column(case: Case, durations: Sequence[int]) -> dict[str, float]:
    """Hours for each stage, and for the fewest machines of their own, that give `durations`. A machine's 0 is `no`."""
    hours = {}
    for stage in case.stages:
        times = {case.machines[index]: durations[index] for index in stage.machines}
        leads = [m for m in times if m.name == stage.name] or [m for m in times if times[m]]
        offered = [_shortest_spelling(machine, times[machine]) for machine in leads]
        shared = min(offered, key=lambda each: sum(m.seconds_for(each) != times[m] for m in times), default=0.0)
        hours[stage.name] = shared
        hours |= {m.name: round(times[m] / HOUR, 4) for m in times if m.seconds_for(shared) != times[m]}
    return hours


def _shortest_spelling(machine: Machine, seconds: int) -> float:
    exact = seconds * machine.speed / HOUR
    return next((hours for digits in (2, 4) if machine.seconds_for(hours := round(exact, digits)) == seconds), exact)


def _stage_hours(text: str) -> float:
    if cell_parsers.says_no(text):
        raise cell_parsers.BadCell(
            message("no_for_stage", "{cell:quoted} cannot stand in the column of a whole stage.", cell=text),
            phrase("Leave it empty to skip the stage. To rule out one machine, write it in that machine's own column."),
        )
    cell_parsers.duration(text)
    return float(text)


def _own_seconds(text: str) -> int:
    if cell_parsers.says_no(text):
        return 0
    if not cell_parsers.NUMBER.fullmatch(text):
        raise cell_parsers.BadCell(
            message("not_hours_or_no", "{cell:quoted} is neither a number nor no.", cell=text),
            phrase("Write the hours on this machine, or no. Leave it empty to use the hours of the stage."),
        )
    return cell_parsers.duration(text)


def _at_speed(row: Row, machine: Machine, hours: float) -> int:
    if hours / machine.speed > LONGEST_HOURS:
        problem = message(
            "too_long_at_speed",
            "At the speed of {machine} this takes more than {limit:,.0f} hours.",
            machine=machine.name,
            limit=LONGEST_HOURS,
        )
    elif (seconds := machine.seconds_for(hours)) or not hours:
        return seconds
    else:
        problem = message(
            "too_short_at_speed", "At the speed of {machine} this takes less than a second.", machine=machine.name
        )
    row.fault(machine.stage_name, problem, phrase("Check the hours, and the machine's speed: 1 is the usual pace."))
    return 0
