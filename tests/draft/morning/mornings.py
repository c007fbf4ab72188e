"""A small confirmed plan, with times that can be checked by eye. Hours count from Monday 00:00."""

from dataclasses import dataclass, field, replace

import numpy as np

from pfsoas.draft.morning.entries import Breakdown, Correction, Entries
from pfsoas.draft.morning.rows import rows_in
from pfsoas.draft.morning.today import today
from pfsoas.draft.tables import Draft
from pfsoas.draft.to_case import build_case
from pfsoas.model.clock import HOUR
from pfsoas.model.plan import Plan
from pfsoas.model.result import Phase, Result
from pfsoas.readers.clean_form import draft_of
from pfsoas.scenarios.scenario import Planned
from pfsoas.solver.options import Options
from pfsoas.ui.session.confirmed import Confirmed
from tests.cases import case_files

ORDERS = """
    order,revenue,due,deadline,family,Saw,Oven
    A,1000,10,40,red,2,3
    B,1000,10,40,blue,2,3
    C,1000,10,40,green,2,3
    Spare,1,30,40,red,2,3"""
MACHINES = "machine,stage,running_kw,warmup_hours\nSaw,,1,\nOven 1,Oven,1,1\nOven 2,Oven,1,1"
# Order, machine, start and end. Oven 1 warms up once, and Oven 2 stays cold.
PLAN = [(0, 0, 0, 2), (0, 1, 2, 5), (1, 0, 2, 4), (1, 1, 5, 8), (2, 0, 4, 6), (2, 1, 8, 11)]


def planned(orders=ORDERS, **more):
    draft = draft_of(case_files(orders, MACHINES, **more).items())
    indices, machines, starts, ends = np.array(PLAN).T
    plan = Plan(indices, machines, starts * HOUR, ends * HOUR, warm_ups=np.arange(len(PLAN)) == 1)
    return planned_as(draft, plan)


def planned_as(draft, plan):
    case = build_case(draft)
    phase = Phase.checked("search", case, plan)
    return Planned(draft, Options(), Result(case, (phase,), "best", 0, 0.0, (), phase, phase))


@dataclass
class Morning:
    confirmed: Confirmed
    draft: Draft
    entries: Entries = field(default_factory=Entries)

    @classmethod
    def after(cls, plan=None):
        plan = plan or planned()
        confirmed = Confirmed(plan, plan.case.clock.origin)
        return cls(confirmed, confirmed.draft)

    def says(self, order, stage, status="", **cells):
        self.entries = self.entries.correcting(Correction(order, stage, status, **cells))
        return self

    def stops(self, machine, until):
        stop = Breakdown(machine, self.confirmed.result.case.clock.local(until * HOUR))
        self.entries = replace(self.entries, breakdowns=(*self.entries.breakdowns, stop))
        return self

    def at(self, hour):
        return today(self.draft, self.confirmed.draft, self.confirmed.result, self.entries, round(hour * HOUR))

    def applies(self, hour):
        found = self.at(hour)
        self.draft, self.entries = found.draft, replace(self.entries, applied=found.applied)
        return self


def cells(draft, table, *columns):
    """Each row's filled cells as one text, without Monday's date."""
    rows = ([row[column] for column in columns or row if column in row] for row in rows_in(draft.table(table)))
    return [" ".join(row).replace("2026-01-05 ", "") for row in rows]
