"""A plan as the solver holds it: a row for each accepted order, and a column for each machine."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.clock import Ints
from pfsoas.model.plan import Plan
from pfsoas.model.result import Phase

SKIPPED = -1


@dataclass(frozen=True, eq=False)
class Timetable:
    """`starts` and `ends` are (positions, machines), and SKIPPED where an order does not use a machine."""

    sequence: Ints
    starts: Ints
    ends: Ints
    slide: int = 0

    @classmethod
    def of(cls, case: Case, plan: Plan) -> Timetable:
        starts, ends = np.full((2, len(plan.sequence), len(case.machines)), SKIPPED, np.int64)
        starts[plan.positions, plan.machines], ends[plan.positions, plan.machines] = plan.starts, plan.ends
        return cls(plan.sequence, starts, ends, plan.slide)

    def checked(self, name: str, case: Case) -> Phase:
        """Raises BrokenPlanError."""
        return Phase.checked(name, case, (self.by_first_start() if case.allows_overtaking else self).as_plan())

    def as_plan(self) -> Plan:
        used = positions, machines = np.nonzero(self.starts != SKIPPED)
        return Plan(self.sequence[positions], machines, self.starts[used], self.ends[used], self.slide)

    def by_first_start(self) -> Timetable:
        """With overtaking there is no one sequence, and the orders are listed by when they begin."""
        firsts = self.starts[np.arange(len(self.starts)), (self.starts != SKIPPED).argmax(axis=1)]
        rows = np.argsort(firsts, kind="stable")
        return Timetable(self.sequence[rows], self.starts[rows], self.ends[rows], self.slide)

    @property
    def completions(self) -> Ints:
        return self.ends.max(axis=1)

    @property
    def makespan(self) -> int:
        return int(self.ends.max(initial=0))
