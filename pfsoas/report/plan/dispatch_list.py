"""What one machine does, step by step: the list that hangs beside it."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pfsoas.language import Text, _, message, phrase, sentences
from pfsoas.model.case import Case
from pfsoas.model.clock import Clock, End
from pfsoas.model.result import Result
from pfsoas.model.waits import running_operations
from pfsoas.report import words
from pfsoas.report.plan import line_features, order_texts
from pfsoas.report.plan.listings import Listing, Value
from pfsoas.report.plan.machine_spans import Span, changeovers, on_times, open_parts, previous_end

RUN, RESUME, CHANGE_OVER, PAUSE = "run", "resume", "change_over", "pause"
SWITCH_ON, SWITCH_OFF = "switch_on", "switch_off"
LABELS = {RUN: message("dispatch_step", "Run"), RESUME: phrase("Resume")}
LABELS |= {CHANGE_OVER: phrase("Change over"), PAUSE: phrase("Pause")}
LABELS |= {SWITCH_ON: phrase("Switch on"), SWITCH_OFF: phrase("Switch off")}


class Steps(NamedTuple):
    listing: Listing
    kinds: list[str]  # for each row, a key of LABELS
    fixed: list[bool]  # for each row, whether it is work that is already running, or pinned


def machine_steps(result: Result, machine: int) -> Steps:
    """Work that stops at closing has a row for each stretch, with a pause between.

    The column `start_by` is there only if an order goes on to a machine with a longest wait.
    """
    case, plan = result.case, result.plan
    calendar, clock = case.calendars[machine], case.clock
    changeover_before = {change.order: change for change in changeovers(case, plan, machine)}
    queue, times_on = plan.queue(machine), on_times(case, plan, machine)
    work = open_parts(calendar, list(zip(plan.starts[queue].tolist(), plan.ends[queue].tolist(), strict=True)))
    on_before = {on.operations[0]: on for on in times_on if not on.was_on}
    is_running, is_pinned = running_operations(case, plan), case.known_plan.pinned[plan.orders, case.stage_of[machine]]
    off_until = {on.operations[-1]: later.start for on, later in pairwise(times_on)}
    rows: list[tuple[Value, ...]] = []
    kinds, fixed = [], set[int]()

    def add(order: int, step: str, start: int, end: int, note: str, goes_to: str = "", by: End | None = None) -> None:
        times = clock.local(start), clock.end(end), timedelta(seconds=end - start)
        notes = str(sentences(_("Machine closed.") if step == PAUSE else note, _clock_change(clock, start, end)))
        rows.append((str(LABELS[step]), case.orders[order].name, case.orders[order].family, *times, goes_to, by, notes))
        kinds.append(step)

    def switch_off(start: int, end: int | None) -> None:
        until = (None, None) if end is None else (clock.end(end), timedelta(seconds=end - start))
        note = _("No more work is planned.") if end is None else _clock_change(clock, start, end)
        rows.append((str(LABELS[SWITCH_OFF]), "", "", clock.local(start), *until, "", None, note))
        kinds.append(SWITCH_OFF)

    if case.machines[machine].warmup is not None and case.starts_warm(machine):
        if not times_on:
            switch_off(0, None)
        elif not times_on[0].was_on and times_on[0].start:
            switch_off(0, times_on[0].start)
    for operation, parts in zip(queue.tolist(), work, strict=True):
        order = int(plan.orders[operation])
        if change := changeover_before.get(order):
            origin = _("From {family}.", family=change.from_family or _("no family"))
            for step, start, end in _steps(
                open_parts(calendar, [(change.start, change.end)])[0], CHANGE_OVER, CHANGE_OVER
            ):
                add(order, step, start, end, origin)
        if on := on_before.get(operation):
            warming = _("Warm up until the run.") if on.start < on.ready else ""
            closed = "" if calendar.is_open(np.array([on.start]))[0] else _("This is outside the open hours.")
            add(order, SWITCH_ON, on.start, on.ready, str(sentences(warming, closed)))
        is_last = operation == plan.lasts[plan.positions[operation]]
        following = _("(complete)") if is_last else case.machines[plan.machines[operation + 1]].name
        there, last = None if is_last else _latest_start(result, operation + 1), int(plan.ends[operation])
        state = _("Pinned.") if is_pinned[operation] else ""
        if is_running[operation]:
            state = (
                _("Already begun. Go on when the machine opens.") if plan.starts[operation] else _("Already running.")
            )
        note = str(sentences(state, _hurry(result, operation)))
        for step, start, end in _steps(parts, RUN, RESUME):
            is_first = step == RUN
            if state and is_first:
                fixed.add(len(rows))
            add(order, step, start, end, note if is_first else "", *((following, there) if end == last else ()))
        if operation in off_until:
            switch_off(last, off_until[operation])
    if times_on:
        switch_off(times_on[-1].end, None)
    header = (_("Step"), _("Order"), _("Family"), _("Start"), _("End"), _("Duration"), _("Goes to"))
    keys = ("step", "order", "family", "start", "end", "duration", "goes_to", "start_by", "note")
    listing = Listing((*header, _("Must start there by"), _("Note")), rows, keys)
    is_limited = any(row[keys.index("start_by")] for row in rows)
    listing = _with_texts(listing if is_limited else listing.without("start_by"), kinds, case)
    return Steps(listing, kinds, [at in fixed for at in range(len(rows))])


def steps_within(result: Result, machine: int, span: Span) -> Listing:
    """For a screen: the steps that reach into a span, with a column for each of the orders' texts."""
    case, steps = result.case, machine_steps(result, machine).listing
    start, end, note = map(steps.keys.index, ("start", "end", "note"))
    first, last = (case.clock.local(edge).timestamp() for edge in span)

    def is_within(start: Value, end: Value) -> bool:
        times = [moment.timestamp() for moment in (start, end) if isinstance(moment, datetime)]
        return times[0] < last and (times[0] >= first or times[-1] > first)

    steps = steps._replace(rows=[row for row in steps.rows if is_within(row[start], row[end])])
    unused = {"duration", "about"} | (set() if any(order.family for order in case.orders) else {"family"})
    unused |= set() if any(row[note] for row in steps.rows) else {"note"}
    return steps.without(*unused.intersection(steps.keys)).with_texts(case, after="end")


def instructions(case: Case, machine: int) -> Text:
    """What stands above a machine's list."""
    about = _("Plan from {start}, {zone}.", start=case.clock.local(0), zone=case.clock.zone.key)
    if not line_features.limits_waiting(case):
        warning = _("Do not start a run early: it may be waiting for a lower electricity price.")
    else:
        warning = _(
            "Do not start a run early: it may be timed for a lower electricity price, or for a limit on waiting."
        )
    limits = line_features.wait_limits(case.machines[machine])
    waits = _("Wait before this machine: {limits}.", limits=limits) if limits else ""
    power = _("An early or a late start may also raise the site's peak.") if case.demand else ""
    stays_on = "" if case.machines[machine].warmup is None else _("Leave it on until the list says to switch off.")
    return sentences(about, warning, power, waits, stays_on)


def _with_texts(listing: Listing, kinds: list[str], case: Case) -> Listing:
    """They share one column, so that the print stays legible. A resumed run repeats them for the next shift."""
    if not order_texts.used(case):
        return listing
    texts: dict[Value, str] = {order.name: order_texts.for_operators(order) for order in case.orders}
    at, steps = listing.keys.index("order"), zip(listing.rows, kinds, strict=True)
    rows = [[*row, texts[row[at]] if kind in (RUN, RESUME) else ""] for row, kind in steps]
    return Listing([*listing.header, _("About the order")], rows, [*listing.keys, "about"])


def _hurry(result: Result, operation: int) -> str:
    if not (latest := _latest_start(result, operation)):
        return ""
    if excess := int(result.money.excess_waits[operation]):
        return _("Overdue: it starts {time} after its longest wait ends.", time=words.span(excess))
    return _("Must start by {time:end}.", time=latest)


def _latest_start(result: Result, operation: int) -> End | None:
    """When the longest wait before an operation runs out, if the one before it ends as planned."""
    case, plan = result.case, result.plan
    longest = case.machines[plan.machines[operation]].max_wait
    previous = previous_end(case, plan, operation)
    return None if longest is None or previous is None else case.clock.end(previous[1] + longest)


def _steps(parts: list[Span], first_step: str, later_step: str) -> Iterator[tuple[str, int, int]]:
    stopped = None
    for opens, closes in parts:
        if stopped is not None:
            yield PAUSE, stopped, opens
        yield first_step if stopped is None else later_step, opens, closes
        stopped = closes


def _clock_change(clock: Clock, start: int, end: int) -> str:
    """A note for a step that spans a clock change or lies in the repeated hour, as its times would mislead."""
    first, last = clock.local(start), clock.local(end)
    if jump := _offset(last) - _offset(first):
        is_forward = jump > timedelta()
        return _("The clocks go forward during this step.") if is_forward else _("The clocks go back during this step.")
    if any(_offset(moment.replace(fold=0)) != _offset(moment.replace(fold=1)) for moment in (first, last)):
        return _("After the clocks go back.") if first.fold else _("Before the clocks go back.")
    return ""


def _offset(moment: datetime) -> timedelta:
    return moment.utcoffset() or timedelta()
