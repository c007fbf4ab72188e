"""A plan as the solver holds it: a row for each accepted order, and a column for each machine."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from pfsoas.model.case import Case
from pfsoas.model.clock import Flags, Ints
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
    warm_ups: Flags | None = None  # (positions, machines); None if they are not decided, or the line has none

    @classmethod
    def of(cls, case: Case, plan: Plan) -> Timetable:
        starts, ends = np.full((2, len(plan.sequence), len(case.machines)), SKIPPED, np.int64)
        starts[plan.positions, plan.machines], ends[plan.positions, plan.machines] = plan.starts, plan.ends
        warm_ups = np.zeros(starts.shape, bool)
        warm_ups[plan.positions, plan.machines] = plan.warm_ups
        return cls(plan.sequence, starts, ends, plan.slide, warm_ups)

    def checked(self, name: str, case: Case) -> Phase:
        """Raises BrokenPlanError."""
        return Phase.checked(name, case, (self.by_first_start() if case.allows_overtaking else self).as_plan())

    def as_plan(self) -> Plan:
        used = positions, machines = np.nonzero(self.starts != SKIPPED)
        warm_ups = np.zeros(len(machines), bool) if self.warm_ups is None else self.warm_ups[used]
        return Plan(self.sequence[positions], machines, self.starts[used], self.ends[used], self.slide, warm_ups)

    def by_first_start(self) -> Timetable:
        """With overtaking there is no one sequence, and the orders are listed by when they begin."""
        firsts = self.starts[np.arange(len(self.starts)), (self.starts != SKIPPED).argmax(axis=1)]
        return self.with_rows(np.argsort(firsts, kind="stable"))

    def with_rows(self, rows: Ints | Flags) -> Timetable:
        warm_ups = None if self.warm_ups is None else self.warm_ups[rows]
        return Timetable(self.sequence[rows], self.starts[rows], self.ends[rows], self.slide, warm_ups)

    @property
    def completions(self) -> Ints:
        return self.ends.max(axis=1)

    @property
    def makespan(self) -> int:
        return int(self.ends.max(initial=0))
