"""How full each machine is, from the plan's start to its last completion."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from pfsoas.language import _, counted, phrase
from pfsoas.model.clock import HOUR
from pfsoas.model.result import Result
from pfsoas.report import words
from pfsoas.report.plan.machine_spans import changeovers

MEANING = phrase(
    "Load is work and changeovers over the machine's open time, from the plan's start to its last completion."
)


class Load(NamedTuple):
    machine: str
    work_hours: float
    changeover_hours: float
    open_hours: float

    def percent_of(self, hours: float) -> float:
        return 100 * hours / self.open_hours if self.open_hours else 0.0

    @property
    def percent(self) -> float:
        return self.percent_of(self.work_hours + self.changeover_hours)


def loads(result: Result) -> list[Load]:
    case, plan = result.case, result.plan
    work = np.bincount(plan.machines, case.durations[plan.orders, plan.machines], len(case.machines)).tolist()
    return [
        Load(
            machine.name,
            work[index] / HOUR,
            sum(case.changeover(index, step.before, step.after) for step in changeovers(case, plan, index)) / HOUR,
            int(calendar.open_seconds(np.array([plan.makespan]))[0]) / HOUR,
        )
        for index, (machine, calendar) in enumerate(zip(case.machines, case.calendars, strict=True))
    ]


def bottleneck(every: list[Load]) -> str:
    most = max(load.percent for load in every)
    if not most:
        return _("No machine has any work.")
    names = [load.machine for load in every if round(load.percent, 1) == round(most, 1)]
    said = counted(
        "The bottleneck is {names}, with a load of {load:.1f}%.",
        "The bottlenecks are {names}, with a load of {load:.1f}%.",
        len(names),
        names=words.some(names),
        load=most,
    )
    return str(said)
