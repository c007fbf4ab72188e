"""How full each machine and stage is, from the plan's start to its last completion."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from pfsoas.language import Text, _, counted, sentences
from pfsoas.model.case import Case
from pfsoas.model.clock import HOUR
from pfsoas.model.result import Result
from pfsoas.report import words
from pfsoas.report.plan.machine_spans import changeovers


class Load(NamedTuple):
    machine: str  # or the stage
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
            sum(step.seconds for step in changeovers(case, plan, index)) / HOUR,
            int(calendar.open_seconds(np.array([plan.makespan]))[0]) / HOUR,
        )
        for index, (machine, calendar) in enumerate(zip(case.machines, case.calendars, strict=True))
    ]


def stage_loads(result: Result) -> list[Load]:
    hours = np.array([load[1:] for load in loads(result)])
    return [Load(name, *hours[machines].sum(axis=0).tolist()) for name, machines in result.case.stages]


def meaning(case: Case) -> Text:
    return sentences(
        _("Load is work and changeovers over the machine's open time, from the plan's start to its last completion."),
        _("A stage's hours are those of its machines together.") if case.has_parallel_machines else "",
    )


def unused_warning(result: Result) -> str:
    """Empty unless the plan had a choice of machines, and gives one of them no work."""
    case, used = result.case, set(result.plan.machines.tolist())
    is_begun = any(order.begun for order in case.orders)  # Then a stage may simply have done all its work.
    in_use = np.isin(case.stage_of, case.stage_of[result.plan.machines]) | (not is_begun)
    names = [machine.name for index, machine in enumerate(case.machines) if index not in used and in_use[index]]
    if not (case.has_parallel_machines and used and names):
        return ""
    said = counted(
        "This plan leaves {names} unused. If you expected work there, check its speed, power and open hours, "
        "and which orders may use it.",
        "This plan leaves {names} unused. If you expected work there, check their speed, power and open hours, "
        "and which orders may use them.",
        len(names),
        names=words.some(names),
    )
    return str(said)


def bottleneck(every: list[Load]) -> str:
    """Give it the stages' loads: a full machine holds nothing up while another in its stage has room."""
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
