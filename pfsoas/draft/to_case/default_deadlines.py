"""Sets deadlines for orders that have none: the time by which they are done if simply worked through in sequence.

A plan therefore always exists, and the solver can fall back on that sequence. Where a power limit may bind, the
deadlines leave time to run one order after another.
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from pfsoas.draft.to_case.quickest_sequence import quickest_sequence
from pfsoas.draft.to_case.sequence_walk import room_under_limits, time_needed, time_needed_alone
from pfsoas.language import Message, message, name_some, phrase, sentences
from pfsoas.model.case import LONGEST_HORIZON, Case, Order
from pfsoas.model.clock import DAY, HOUR

# Two weeks of any weekly shift pattern contain its longest open stretch.
FORTNIGHT = 14 * DAY
# The case is built again after every edit, and sequencing more orders would slow the page down.
MOST_TO_SEQUENCE = 500
AS_LISTED = phrase("That is enough to work through all the orders as listed.")
BY_DUE_TIME = phrase("That is enough to work through all the orders in the sequence of their due times.")
WELL_SEQUENCED = phrase("That is enough to work through all the orders in a good sequence.")
ONE_BY_ONE = phrase("Because of the power limit, that leaves time to run the orders one after another.")
COMMITTED = phrase(
    "An order that is promised or has begun may still run overdue, and gets no deadline before its promise."
)


def with_deadlines(case: Case, gaps: Collection[str], may_pause: Collection[str]) -> tuple[Case, dict[str, Message]]:
    """The case, and notes on what was assumed. `may_pause` are the machines whose can_pause is empty."""
    stuck, has_due = _never_open_long_enough(case), "due" not in gaps
    machines = tuple(replace(m, can_pause=True) if m.name in stuck else m for m in case.machines)
    plant = replace(case, machines=machines)
    end, how, sequence = _earliest(plant, _sequences(case, gaps))
    if end < LONGEST_HORIZON and _limit_may_bind(plant, end):
        end, how = max(end, _earliest(plant, {how: sequence}, alone=True)[0]), ONE_BY_ONE
    orders = tuple(_with_deadline(order, max(end, order.promised or 0), has_due) for order in case.orders)
    machines = tuple(new if new.name in may_pause else old for old, new in zip(case.machines, machines, strict=True))
    notes: dict[str, Message] = {"dates": _note(case, end, how, has_due)}
    if any(order.is_committed for order in case.orders):
        notes["dates"] = sentences(notes["dates"], COMMITTED)
    if paused := [name for name in stuck if name in may_pause]:
        notes["pausing"] = message(
            "default_pausing",
            "{names}: taken to pause at closing time and resume, since some operations are longer than any shift. "
            "If that is wrong, set can_pause to no.",
            names=name_some(paused),
        )
    return replace(case, orders=orders, machines=machines, known_sequence=tuple(sequence)), notes


def _with_deadline(order: Order, end: int, has_due: bool) -> Order:
    return replace(order, deadline=max(order.due, end)) if has_due else replace(order, due=end, deadline=end)


def _note(case: Case, end: int, how: Message, has_due: bool) -> Message:
    when = phrase("{end:end}, {hours:,} h after the start", end=case.clock.local(end), hours=end // HOUR)
    too_long = phrase("No plan reaches further, and the work takes longer: check the unit of the times.")
    if any(machine.max_wait is not None for machine in case.machines):
        too_long = sentences(too_long, phrase("Check too that the shifts let each order keep the longest waits."))
    if how == ONE_BY_ONE:
        too_long = phrase("No plan reaches further. Under the power limit, one order after another would take longer.")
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


def time_for(case: Case, sequence: list[int]) -> int:
    """A whole hour by which these orders can be done in turn, whatever their deadlines."""
    sequences = {AS_LISTED: sequence}
    end = _earliest(case, sequences)[0]
    return _earliest(case, sequences, alone=True)[0] if _limit_may_bind(case, end) else end


def _reaching(case: Case, horizon: int) -> Case:
    """A case whose calendars reach to `horizon`."""
    return replace(case, orders=(replace(case.orders[0], deadline=horizon),))


def _limit_may_bind(case: Case, end: int) -> bool:
    """Whether all machines at once would pass a limit at some time before `end`."""
    if all(row.limit_kw is None for row in case.demand):
        return False
    factor = max(order.energy_factor for order in case.orders)
    kw = sum(max(m.running_kw * factor, m.idle_kw, m.warming_kw if m.warmup else 0) for m in case.machines)
    return bool((room_under_limits(_reaching(case, end).meter) < kw).any())


def _never_open_long_enough(case: Case) -> list[str]:
    """The machines of operations that fit into no open stretch of any machine of their stage."""
    calendars = _reaching(replace(case, downtime=()), FORTNIGHT).calendars
    longest = [(calendar.closes - calendar.opens).max(initial=0) for calendar in calendars]
    room = np.where([machine.can_pause for machine in case.machines], FORTNIGHT, longest)
    usable, firsts = case.durations > 0, [stage.machines[0] for stage in case.stages]
    fits = np.logical_or.reduceat(usable & (np.minimum(case.durations, FORTNIGHT) <= room), firsts, axis=1)
    stuck = (usable & ~fits[:, case.stage_of]).any(axis=0)
    return [case.machines[index].name for index in np.flatnonzero(stuck)]


def _sequences(case: Case, gaps: Collection[str]) -> dict[Message, list[int]]:
    """The sequences to try, each under the sentence that describes it in the note."""
    listed = list(range(len(case.orders)))
    if "due" not in gaps:
        return {BY_DUE_TIME: _begun_first(case, sorted(listed, key=lambda order: case.orders[order].due))}
    if any(order.begun for order in case.orders):
        return {AS_LISTED: _begun_first(case, listed)}
    # Without prices or revenues the solver has no reason to finish early, so only a tight deadline keeps a plan short.
    if "tariff" in gaps and "revenue" in gaps and len(listed) <= MOST_TO_SEQUENCE:
        return {AS_LISTED: listed, WELL_SEQUENCED: quickest_sequence(case.shortest_durations)}
    return {AS_LISTED: listed}


def _begun_first(case: Case, sequence: list[int]) -> list[int]:
    """The further an order has come, the earlier. In one stage, a finished operation is ahead of a running one."""

    def ahead(index: int) -> tuple[int, bool]:
        begun = case.orders[index].begun
        return (-int(case.stage_of[begun.machine]), begun.is_running) if begun else (1, False)

    return sorted(sequence, key=ahead)


def _earliest(case: Case, sequences: dict[Message, list[int]], alone: bool = False) -> tuple[int, Message, list[int]]:
    """The whole hour by which the quickest of the sequences is done, its description, and the sequence."""
    horizon = FORTNIGHT + int(case.durations.sum(axis=0).max())
    if case.has_parallel_machines:  # The solver chooses among the machines that end by the order's deadline.
        horizon = -(-max(horizon, *(order.due for order in case.orders)) // HOUR) * HOUR
    while True:
        trial = _reaching(case, horizon)
        ends = {
            how: time_needed_alone(case, trial, sequence) if alone else time_needed(case, trial.calendars, sequence)
            for how, sequence in sequences.items()
        }
        how, done = min(ends.items(), key=lambda pair: pair[1])
        if done <= trial.horizon or trial.horizon == LONGEST_HORIZON:
            return min(-(-done // HOUR) * HOUR, LONGEST_HORIZON), how, sequences[how]
        horizon *= 5
