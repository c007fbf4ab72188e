"""Sets deadlines for orders that have none: the time by which they are done if simply worked through in sequence.

A plan therefore always exists, and the solver can fall back on that sequence.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import accumulate

from pfsoas.draft.to_case.short_sequence import short_sequence
from pfsoas.language import Message, message, name_some, phrase, sentences
from pfsoas.model.calendar import Calendar
from pfsoas.model.case import LONGEST_HORIZON, Case
from pfsoas.model.clock import DAY, HOUR

NEVER = 2 * LONGEST_HORIZON
# Two weeks of any weekly shift pattern contain its longest open stretch.
FORTNIGHT = 14 * DAY
# The case is built again after every edit, and sequencing more orders would slow the page down.
MOST_TO_SEQUENCE = 500
AS_LISTED = phrase("That is enough to work through all the orders as listed.")
BY_DUE_TIME = phrase("That is enough to work through all the orders in the sequence of their due times.")
WELL_SEQUENCED = phrase("That is enough to work through all the orders in a good sequence.")


class _Hours:
    """One machine's open time."""

    def __init__(self, calendar: Calendar) -> None:
        self.opens: list[int] = calendar.opens.tolist()
        self.closes: list[int] = calendar.closes.tolist()
        self.sums: list[int] = list(accumulate((calendar.closes - calendar.opens).tolist()))

    def after(self, time: int, work: int) -> int:
        """When `work` seconds of open time have passed since `time`."""
        at = bisect_right(self.closes, time)
        if not work or at == len(self.closes):
            return NEVER if work else time
        target = self.sums[at] - (self.closes[at] - max(time, self.opens[at])) + work
        at = bisect_left(self.sums, target)
        return self.closes[at] - (self.sums[at] - target) if at < len(self.sums) else NEVER

    def unbroken(self, time: int, work: int) -> int:
        """When work that cannot pause is done."""
        for at in range(bisect_right(self.closes, time), len(self.closes)):
            if (end := max(time, self.opens[at]) + work) <= self.closes[at]:
                return end
        return NEVER


def with_deadlines(case: Case, gaps: Collection[str], may_pause: Collection[str]) -> tuple[Case, dict[str, Message]]:
    """The case, and notes on what was assumed. `may_pause` are the machines whose can_pause is empty."""
    stuck, has_due = _never_open_long_enough(case), "due" not in gaps
    machines = tuple(replace(m, can_pause=True) if m.name in stuck else m for m in case.machines)
    end, how, sequence = _earliest(replace(case, machines=machines), _sequences(case, gaps))
    orders = tuple(
        replace(order, deadline=max(order.due, end)) if has_due else replace(order, due=end, deadline=end)
        for order in case.orders
    )
    machines = tuple(new if new.name in may_pause else old for old, new in zip(case.machines, machines, strict=True))
    notes: dict[str, Message] = {"dates": _note(case, end, how, has_due)}
    if paused := [name for name in stuck if name in may_pause]:
        notes["pausing"] = message(
            "default_pausing",
            "{names}: taken to pause at closing time and resume, since some operations are longer than any shift. "
            "If that is wrong, set can_pause to no.",
            names=name_some(paused),
        )
    return replace(case, orders=orders, machines=machines, known_sequence=tuple(sequence)), notes


def _note(case: Case, end: int, how: Message, has_due: bool) -> Message:
    when = phrase("{end:end}, {hours:,} h after the start", end=case.clock.local(end), hours=end // HOUR)
    too_long = phrase("No plan reaches further, and the work takes longer: check the unit of the times.")
    why = too_long if end == LONGEST_HORIZON else how
    count, early = len(case.orders), [order.name for order in case.orders if order.due < end]
    if not has_due:
        note = message(
            "default_dates",
            "No due times or deadlines are given, so all orders are to be complete by {when}.",
            when=when,
        )
    elif len(early) == count:
        note = message(
            "default_deadlines",
            "No deadlines are given, so an order may be late, at a penalty, until {when}.",
            when=when,
        )
    elif early:
        note = message(
            "default_deadlines",
            "No deadlines are given. For {strict:,} of the {count:,} orders the due time is taken as the deadline. "
            "The rest ({names}), due sooner, may be late, at a penalty, until {when}.",
            strict=count - len(early),
            count=count,
            names=name_some(early),
            when=when,
        )
    else:
        note = message(
            "default_deadlines",
            "No deadlines are given, so each order's due time is its deadline, and none may be late.",
        )
        if end < LONGEST_HORIZON:
            return note
    return sentences(note, why)


def _reaching(case: Case, horizon: int) -> Case:
    """A case whose calendars reach to `horizon`."""
    return replace(case, orders=(replace(case.orders[0], deadline=horizon),))


def _never_open_long_enough(case: Case) -> list[str]:
    calendars = _reaching(replace(case, downtime=()), FORTNIGHT).calendars
    longest = [(calendar.closes - calendar.opens).max(initial=0) for calendar in calendars]
    return [
        machine.name
        for machine, room, work in zip(case.machines, longest, case.durations.max(axis=0), strict=True)
        if not machine.can_pause and room < min(work, FORTNIGHT)
    ]


def _sequences(case: Case, gaps: Collection[str]) -> dict[Message, list[int]]:
    """The sequences to try, each under the sentence that describes it in the note."""
    listed = list(range(len(case.orders)))
    if "due" not in gaps:
        return {BY_DUE_TIME: sorted(listed, key=lambda order: case.orders[order].due)}
    # Without prices or revenues the solver has no reason to finish early, so only a tight deadline keeps a plan short.
    if "tariff" in gaps and "revenue" in gaps and len(listed) <= MOST_TO_SEQUENCE:
        return {AS_LISTED: listed, WELL_SEQUENCED: short_sequence(case.durations)}
    return {AS_LISTED: listed}


def _earliest(case: Case, sequences: dict[Message, list[int]]) -> tuple[int, Message, list[int]]:
    """The whole hour by which the quickest of the sequences is done, its description, and the sequence."""
    horizon = FORTNIGHT + int(case.durations.sum(axis=0).max())
    while True:
        trial = _reaching(case, horizon)
        hours = [_Hours(calendar) for calendar in trial.calendars]
        ends = {how: _completion(case, sequence, hours) for how, sequence in sequences.items()}
        how, done = min(ends.items(), key=lambda pair: pair[1])
        if done <= trial.horizon or trial.horizon == LONGEST_HORIZON:
            return min(-(-done // HOUR) * HOUR, LONGEST_HORIZON), how, sequences[how]
        horizon *= 5


def _completion(case: Case, sequence: Sequence[int], hours: Sequence[_Hours]) -> int:
    """When the last order is done, if each operation starts as early as it can."""
    arrivals = [order.release for order in case.orders]
    for index, (machine, open_time) in enumerate(zip(case.machines, hours, strict=True)):
        finish = open_time.after if machine.can_pause else open_time.unbroken
        free, before = 0, None
        for order in sequence:
            if work := case.orders[order].durations[index]:
                if before is not None and case.changeovers:
                    free = open_time.after(free, case.changeover(index, before, order))
                free = arrivals[order] = finish(max(free, arrivals[order]), work)
                before = order
    return max(arrivals)
