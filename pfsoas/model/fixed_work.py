"""The operations whose times no plan can choose: the running ones, and those that are pinned to a start."""

from __future__ import annotations

from typing import NamedTuple

from pfsoas.model.case import Case


class Fixed(NamedTuple):
    """`end` is None if the machine is not open for long enough. A pinned one may also break other rules."""

    order: int
    machine: int
    start: int
    end: int | None
    is_running: bool


def fixed_operations(case: Case) -> list[Fixed]:
    """By start. A running operation resumes as soon as its machine is open."""
    found = []
    for index, order in enumerate(case.orders):
        if (machine := int(case.running_on[index])) >= 0:
            start, end = case.calendars[machine].span(0, order.durations[machine], True) or (case.horizon, None)
            found.append(Fixed(index, machine, start, end, True))
        for pin in order.planned:
            if pin.pinned and pin.start is not None and (seconds := order.durations[pin.machine]):
                span = case.calendars[pin.machine].span(pin.start, seconds, case.machines[pin.machine].can_pause)
                end = span[1] if span and span[0] == pin.start else None
                found.append(Fixed(index, pin.machine, pin.start, end, False))
    return sorted(found, key=lambda fixed: (fixed.start, not fixed.is_running, fixed.machine))
