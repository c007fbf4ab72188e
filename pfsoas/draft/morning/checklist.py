"""Every operation that was still to do when a plan was confirmed, and how far it is by now if all went as planned."""

from __future__ import annotations

from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.plan import Plan

Key = tuple[str, str]  # an order and a stage, by name


class Status(Enum):
    RUNNING = auto()
    DONE = auto()
    NOT_STARTED = auto()


class Operation(NamedTuple):
    """Times are seconds from the confirmed plan's start. One that the plan does not have has no `start`."""

    order: str
    stage: str
    machine: str
    choices: tuple[str, ...]  # the machines that can do it
    start: int | None = None
    end: int = 0
    status: Status = Status.NOT_STARTED
    seconds_left: int = 0  # of one that is running
    warm_up: bool = False
    was_running: bool = False  # already at the confirmed plan's start

    @property
    def key(self) -> Key:
        return self.order, self.stage


def operations(then: Case, plan: Plan, case: Case, names: dict[str, str], at: int) -> list[Operation]:
    """Order by order, along the route. `plan` is for `then`, and `case` is that case with the edits made since.

    `names` say what the machines of `then` are called in `case`.
    """
    stages = {machine.name: machine.stage_name for machine in case.machines}
    planned: dict[Key, int] = {}
    for index, (order, machine) in enumerate(zip(plan.orders.tolist(), plan.machines.tolist(), strict=True)):
        was = then.machines[machine]
        planned[then.orders[order].name, stages.get(names[was.name], was.stage_name)] = index
    found = []
    for order, running_on in zip(case.orders, case.running_on.tolist(), strict=True):
        for stage in case.stages:
            if not (choices := tuple(case.machines[m].name for m in stage.machines if order.durations[m])):
                continue
            each = Operation(order.name, stage.name, choices[0], choices)
            if each.key in planned:
                each = _as_planned(each, then, plan, planned[each.key], at, names)
            if running_on in stage.machines:
                each = each._replace(was_running=True)
                if each.status is Status.NOT_STARTED:  # It waits for its machine to open.
                    each = each._replace(status=Status.RUNNING, seconds_left=order.durations[running_on])
            found.append(each)
    return found


def _as_planned(each: Operation, then: Case, plan: Plan, index: int, at: int, names: dict[str, str]) -> Operation:
    machine, start, end = int(plan.machines[index]), int(plan.starts[index]), int(plan.ends[index])
    status = Status.DONE if end <= at else Status.RUNNING if start < at else Status.NOT_STARTED
    left = np.diff(then.calendars[machine].open_seconds(np.array([at, end])))[0] if status is Status.RUNNING else 0
    name = names[then.machines[machine].name]
    return each._replace(
        machine=name if name in each.choices else each.machine,
        start=start,
        end=end,
        status=status,
        seconds_left=int(left),
        warm_up=bool(plan.warm_ups[index]),
    )


def to_check(every: list[Operation], corrected: set[Key], show_all: bool) -> list[Operation]:
    """What is running, then what is done, the latest first; and then each machine's next operation, or all."""
    coming = sorted(
        (each for each in every if each.status is Status.NOT_STARTED),
        key=lambda each: (each.start is None, each.start or 0),
    )
    next_up = {each.machine: each.key for each in reversed(coming) if each.start is not None}
    return [
        *sorted((each for each in every if each.status is Status.RUNNING), key=lambda each: each.end),
        *sorted((each for each in every if each.status is Status.DONE), key=lambda each: -each.end),
        *(each for each in coming if show_all or each.key in corrected or next_up.get(each.machine) == each.key),
    ]
