"""What has really happened: the checklist with the planner's corrections, and what follows from them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from itertools import groupby, pairwise
from typing import NamedTuple

from pfsoas.draft import cell_parsers
from pfsoas.draft.morning.checklist import Key, Operation, Status
from pfsoas.draft.morning.entries import Correction
from pfsoas.errors import Fault
from pfsoas.language import Message, message, name_some, phrase
from pfsoas.model.clock import Clock

LABELS = {
    "status": phrase("In fact"),
    "machine": phrase("Other machine"),
    "end": phrase("Ended at"),
    "hours_left": phrase("Hours left"),
}


class Fact(NamedTuple):
    """`end` counts only if it is done, and `seconds_left` only if it is running. `is_said` if it was corrected."""

    planned: Operation
    status: Status
    machine: str
    end: int
    seconds_left: int
    is_said: bool = False

    @classmethod
    def as_planned(cls, planned: Operation) -> Fact:
        return cls(planned, planned.status, planned.machine, planned.end, planned.seconds_left)

    @property
    def has_begun(self) -> bool:
        return self.status is not Status.NOT_STARTED

    @property
    def differs(self) -> bool:
        return self._replace(is_said=False) != Fact.as_planned(self.planned)


class CellFault(NamedTuple):
    planned: Operation
    column: str
    problem: Message
    remedy: Message

    def shown(self) -> Fault:
        """For showing at once, with the place as the table on the page has it."""
        return Fault(self.problem, self.remedy, str(name_of(self.planned)), None, str(LABELS[self.column]))


@dataclass
class Happened:
    """`facts` are in the order of the checklist. `notes` say what was concluded from the corrections."""

    facts: dict[Key, Fact] = field(default_factory=dict)
    faults: list[CellFault] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)

    @property
    def off_plan(self) -> set[str]:
        """The machines that have done other work than planned."""
        facts = (f for f in self.facts.values() if (f.status, f.machine) != (f.planned.status, f.planned.machine))
        return {name for fact in facts for name in (fact.machine, fact.planned.machine)}

    def refuse(self, fact: Fact, column: str, problem: Message, remedy: Message) -> None:
        self.faults.append(CellFault(fact.planned, column, problem, remedy))


def name_of(operation: Operation) -> Message:
    return phrase("{order} on {machine}", order=operation.order, machine=operation.machine)


def what_happened(every: Sequence[Operation], said: Mapping[Key, Correction], clock: Clock, at: int) -> Happened:
    found = Happened({each.key: Fact.as_planned(each) for each in every})
    for each in every:
        if each.key in said:
            found.facts[each.key] = _corrected(found, found.facts[each.key], said[each.key], clock, at)
    ticked = dict(found.facts)
    _hold_up_machines(found)
    for _order, route in groupby(ticked, lambda key: key[0]):
        _along_route(found, list(route), clock, at)
    _refuse_two_at_once(found)
    concluded = [fact for key, fact in found.facts.items() if fact.status is not ticked[key].status]
    if names := [name_of(fact.planned) for fact in concluded if not fact.has_begun]:
        some = name_some(names)
        found.notes.append(
            message("held_up", "Taken as not started, as earlier work is not done: {names}.", names=some)
        )
    if names := [name_of(fact.planned) for fact in concluded if fact.has_begun]:
        some = name_some(names)
        found.notes.append(message("done_before", "Taken as done, as the order has gone on: {names}.", names=some))
    return found


def _corrected(found: Happened, fact: Fact, said: Correction, clock: Clock, at: int) -> Fact:
    planned = fact.planned
    implied = Status.RUNNING if said.hours_left else Status.DONE if said.end else planned.status
    status = Status.__members__.get(said.status, implied)
    fact = fact._replace(status=status, machine=said.machine or fact.machine, is_said=True)
    if status is Status.DONE and planned.status is not Status.DONE:
        fact = fact._replace(end=at)
    wrong_here = {"end": status is not Status.DONE, "hours_left": status is not Status.RUNNING}
    wrong_here["machine"] = status is Status.NOT_STARTED
    problems = {
        "end": message("end_of_unfinished", "Only work that is done has an end."),
        "hours_left": message("left_of_idle", "Only work that is running has hours left."),
        "machine": message("machine_of_unstarted", "Only work that has begun can be on another machine."),
    }
    for column, problem in problems.items():
        if wrong_here[column] and getattr(said, column):
            remedy = phrase("Empty this cell, or choose otherwise under {column}.", column=LABELS["status"])
            found.refuse(fact, column, problem, remedy)
    if said.machine and said.machine not in planned.choices:
        problem = message("cannot_do_this", "{machine} cannot do this operation.", machine=said.machine)
        found.refuse(fact, "machine", problem, phrase("Use one of: {names}.", names=planned.choices))
    if status is Status.NOT_STARTED and planned.was_running:
        problem = message("was_running", "It was already running when the plan was confirmed.")
        found.refuse(fact, "status", problem, phrase("Give the hours that are left."))
    try:
        if status is Status.DONE and said.end:
            fact = fact._replace(end=_end(said.end, clock, fact.end, at))
        if status is Status.RUNNING:
            fact = fact._replace(seconds_left=_seconds_left(said.hours_left, planned))
    except cell_parsers.BadCell as error:
        found.refuse(fact, "end" if status is Status.DONE else "hours_left", error.problem, error.remedy)
    return fact


def _end(text: str, clock: Clock, expected: int, at: int) -> int:
    """A time of day alone is on the day that brings it nearest to the `expected` end."""
    if cell_parsers.CLOCK_TIME.fullmatch(text):
        day, minute = datetime.combine(clock.local(expected).date(), time()), cell_parsers.minute_of_day(text)
        ends = [clock.seconds(day + timedelta(days, minutes=minute)) for days in (-1, 0, 1)]
        end = min(ends, key=lambda each: abs(each - expected))
    elif cell_parsers.DATE.match(text) and not cell_parsers.is_bare_date(text):
        end = cell_parsers.time(text, clock)
    else:
        problem = message("not_an_end", "{cell:quoted} is not a time.", cell=text)
        raise cell_parsers.BadCell(problem, phrase("Write it like 08:30, or 2026-03-02 08:30."))
    if end > at:
        problem = message("ends_later", "{end} lies after the time that you re-plan from.", end=clock.local(end))
        raise cell_parsers.BadCell(problem, phrase("Correct it, or give the hours left instead."))
    return end


def _seconds_left(text: str, planned: Operation) -> int:
    if not text and planned.status is Status.RUNNING:
        return planned.seconds_left
    if cell_parsers.CLOCK_TIME.fullmatch(text):
        hours, minutes, *_ = map(int, text.split(":"))
        text = str(hours + minutes / 60)
    if not text or not (seconds := cell_parsers.duration(text)):
        problem = message("left_needed", "Work that is running must have some hours left.")
        raise cell_parsers.BadCell(problem, phrase("Give them, or mark it as done."))
    return seconds


def _hold_up_machines(found: Happened) -> None:
    """While an operation runs late, those that were planned after it on its machine cannot have begun."""
    late = {
        fact.machine: fact.planned.end
        for fact in found.facts.values()
        if fact.status is Status.RUNNING and fact.planned.status is Status.DONE and fact.machine == fact.planned.machine
    }
    for key, fact in found.facts.items():
        if not fact.is_said and fact.planned.end > late.get(fact.machine, fact.planned.end):
            found.facts[key] = fact._replace(status=Status.NOT_STARTED)


def _along_route(found: Happened, route: list[Key], clock: Clock, at: int) -> None:
    """All that comes before work that has begun is done, and nothing after unfinished work has begun."""
    facts, later = found.facts, None
    for key in reversed(route):
        fact = facts[key]
        if later and fact.is_said and fact.status is not Status.DONE:
            problem = message("later_begun", "The order has already begun on {machine}.", machine=later.machine)
            found.refuse(fact, "status", problem, phrase("Correct one of the two."))
        elif later and not fact.is_said:
            end = fact.end if fact.planned.status is Status.DONE else at
            facts[key] = fact._replace(status=Status.DONE, end=min(end, later.end if _is_done(later) else at))
        if facts[key].has_begun and (later or fact.is_said):
            later = facts[key]
    for before, key in pairwise(route):
        fact = facts[key]
        if not _is_done(facts[before]) and not fact.is_said:
            facts[key] = fact._replace(status=Status.NOT_STARTED)
        elif _is_done(facts[before]) and _is_done(fact) and facts[before].end > fact.end:
            problem = message(
                "ends_after_next",
                "The order's next operation, on {machine}, ended before this: {end}.",
                machine=fact.machine,
                end=clock.local(fact.end),
            )
            found.refuse(facts[before], "end", problem, phrase("Correct one of the two."))


def _is_done(fact: Fact) -> bool:
    return fact.status is Status.DONE


def _refuse_two_at_once(found: Happened) -> None:
    running: dict[str, Fact] = {}
    for fact in sorted(found.facts.values(), key=lambda fact: fact.differs):
        if fact.status is Status.RUNNING and (other := running.setdefault(fact.machine, fact)) is not fact:
            problem = message(
                "two_at_once", "{order} is running on {machine} too.", order=other.planned.order, machine=fact.machine
            )
            column = "status" if fact.machine == fact.planned.machine else "machine"
            found.refuse(fact, column, problem, phrase("Mark one of the two as done or not started."))
