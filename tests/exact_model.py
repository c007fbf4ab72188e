"""The best plan of a small case with whole-hour times, from a CP-SAT model that shares no code with the solver.

Each operation has a literal for each machine and start that it could have. A machine's queue is a circuit through its
orders, so changeovers hold between neighbours only. A machine pays idle power from its first start to its last end,
and an operation pays what it draws above that. Prices must be whole thousandths.

With warm-ups, shift pay, solar power or demand rows, `exact_site.py` prices the plan hour by hour instead.
"""

from itertools import groupby, pairwise, permutations
from typing import NamedTuple

import numpy as np
import pytest

from pfsoas.model.plan import Plan
from tests.exact_site import ExactSite, needs_site
from tests.slow_evaluator import SlowEvaluator

cp_model = pytest.importorskip("ortools.sat.python.cp_model", reason="OR-Tools is in the dev extra")

HOUR = 3600
METER_UNIT = 1 / (1000 * HOUR)
NO_PLAN = float("-inf")


class Span(NamedTuple):
    """An operation's times, as numbers or as the model's expressions."""

    start: object
    end: object
    open_before: object  # seconds for which its machine has been open
    meter_at_start: object  # what 1 kW has cost in those
    meter_at_end: object


def optimum(case, queues=None, single_seconds=False):
    """The highest TNR, or NO_PLAN. `queues` fixes each machine's orders and their sequence.

    Work starts on whole hours. With `single_seconds` it may also start a second before or after one.
    """
    return _Model(case, queues, (-1, 0, 1) if single_seconds else (0,)).solve()


def may_need_single_seconds(case):
    """Work that pauses can meet a longest wait by doing one second on the other side of closed time."""
    pauses = any(machine.can_pause for machine in case.machines) and bool(case.shifts or case.downtime)
    return pauses and any(machine.max_wait is not None for machine in case.machines)


class _Hours:
    """One machine's open time and meter."""

    def __init__(self, evaluator, machine, hours):
        self.open = [evaluator.is_open(machine, 60 * hour) for hour in range(hours + 1)]
        self.prices = [round(1000 * evaluator.price(60 * hour)) * is_open for hour, is_open in enumerate(self.open)]
        self.open_hours = [hour for hour, is_open in enumerate(self.open) if is_open]

    def meter(self, time):
        hour, seconds = divmod(time, HOUR)
        return HOUR * sum(self.prices[:hour]) + seconds * self.prices[hour]

    def span(self, start, duration):
        """None if the machine is closed at the start, or does not stay open for long enough."""
        hour, seconds = divmod(start, HOUR)
        before = HOUR * sum(self.open[:hour]) + seconds
        last_hour, last_second = divmod(before + duration - 1, HOUR)
        if not self.open[hour] or last_hour >= len(self.open_hours) - 1 + (not self.open[-1]):
            return None
        end = HOUR * self.open_hours[last_hour] + last_second + 1
        return Span(start, end, before, self.meter(start), self.meter(end))


class _Model:
    def __init__(self, case, queues, offsets):
        self.case, self.model, self.evaluator = case, cp_model.CpModel(), SlowEvaluator(case)
        self.last = max(order.deadline for order in case.orders)
        self.times = [
            hour + offset for hour in range(0, self.last + 1, HOUR) for offset in offsets if hour + offset >= 0
        ]
        self.hours = [_Hours(self.evaluator, index, self.last // HOUR) for index in range(len(case.machines))]
        names = [machine.stage or machine.name for machine in case.machines]
        self.stages = [list(members) for _, members in groupby(range(len(names)), names.__getitem__)]
        self.overtaking = case.overtaking or len(self.stages) < len(names)
        self.used, self.spans = {}, {}  # by (order, machine); a span is all 0 if it is not used
        self.site = ExactSite(self.model, self.evaluator, self.last // HOUR) if needs_site(case) else None
        assert not self.site or offsets == (0,)
        self.ranks = [self.model.new_int_var(0, len(case.orders), "") for _ in case.orders]
        self.slide = self._one_of(time for time in self.times if time <= case.max_slide)
        self.tnr = sum(map(self._order, range(len(case.orders)))) - case.slide_cost_per_hour / HOUR * self.slide
        for machine in range(len(names)):
            self.tnr -= self._machine(machine, queues and queues[machine])
        self.tnr -= self.site.cost() if self.site else 0
        self.model.maximize(self.tnr)

    def _one_of(self, values):
        return self.model.new_int_var_from_domain(cp_model.Domain.from_values(sorted(set(values))), "")

    def _operation(self, index, at):
        """Returns its cost."""
        order, machine, duration = (
            self.case.orders[index],
            self.case.machines[at],
            self.case.orders[index].durations[at],
        )
        spans = [self.hours[at].span(time, duration) for time in self.times if order.release <= time < order.deadline]
        spans = [span for span in spans if span and span.end <= order.deadline]
        spans = [span for span in spans if machine.can_pause or span.end - span.start == duration]
        picks, used = [self.model.new_bool_var("") for _ in spans], self.model.new_bool_var("")
        self.model.add_exactly_one([~used, *picks])
        sums = (cp_model.LinearExpr.weighted_sum(picks, [span[field] for span in spans]) for field in range(5))
        self.used[index, at], self.spans[index, at] = used, (chosen := Span(*sums))
        if self.site:
            return self.site.add_operation(order, at, spans, picks)
        kw = machine.running_kw * order.energy_factor - machine.idle_kw
        return kw * METER_UNIT * (chosen.meter_at_end - chosen.meter_at_start)

    def _order(self, index):
        """Returns what it earns."""
        order, taken, end = self.case.orders[index], self.model.new_bool_var(""), None
        self.model.add(taken >= order.required)
        gain = (order.revenue - order.cost) * taken
        for usable in filter(None, ([at for at in stage if order.durations[at]] for stage in self.stages)):
            gain -= sum(self._operation(index, at) for at in usable)
            self.model.add(sum(self.used[index, at] for at in usable) == taken)
            for at in usable if end is not None else ():
                machine, wait = self.case.machines[at], self.spans[index, at].start - end
                longest = self.last if machine.max_wait is None else machine.max_wait
                self.model.add(wait >= machine.min_wait).only_enforce_if(self.used[index, at])
                self.model.add(wait <= longest).only_enforce_if(self.used[index, at])
            end = sum(self.spans[index, at].end for at in usable)
        late = self._one_of(time for time in self.times if time <= order.deadline - order.due)
        self.model.add(late >= end - order.due - self.slide)
        return gain - self.evaluator.penalty(order, min(order.due + 1, order.deadline), 0) * late

    def _machine(self, at, queue):
        """Returns the cost of its idle power."""
        model, machine, orders = self.model, self.case.machines[at], self.case.orders
        visitors, depot = [index for index, each in self.used if each == at], len(orders)
        on, off = (self._one_of(map(self.hours[at].meter, self.times)) for _ in range(2))
        arcs = {pair: model.new_bool_var("") for pair in [(depot, depot), *permutations([depot, *visitors], 2)]}
        model.add(on == off).only_enforce_if(arcs[depot, depot])
        for index in visitors:
            arcs[index, index] = ~self.used[index, at]
            model.add_implication(arcs[depot, depot], arcs[index, index])
            model.add(on == self.spans[index, at].meter_at_start).only_enforce_if(arcs[depot, index])
            model.add(off == self.spans[index, at].meter_at_end).only_enforce_if(arcs[index, depot])
        for one, other in permutations(visitors, 2):
            changeover = self.case.changeovers.get((machine.name, orders[one].family, orders[other].family), 0)
            apart = self.spans[other, at].open_before - self.spans[one, at].open_before
            model.add(apart >= orders[one].durations[at] + changeover).only_enforce_if(arcs[one, other])
            if not self.overtaking:
                model.add(self.ranks[one] < self.ranks[other]).only_enforce_if(arcs[one, other])
        model.add_circuit([(*pair, literal) for pair, literal in arcs.items()])
        if queue is not None:
            model.add_bool_and([arcs[pair] for pair in pairwise([depot, *queue, depot])])
        return 0 if self.site else machine.idle_kw * METER_UNIT * (off - on)

    def solve(self):
        solver = cp_model.CpSolver()
        solver.parameters.num_workers, solver.parameters.linearization_level = 1, 2
        solver.parameters.max_deterministic_time = 10
        solver.parameters.cp_model_probing_level = solver.parameters.symmetry_level = 0
        status = solver.solve(self.model)
        if status == cp_model.INFEASIBLE:
            return NO_PLAN
        assert status == cp_model.OPTIMAL
        rows = [
            (*key, solver.value(span.start), solver.value(span.end))
            for key, span in self.spans.items()
            if solver.value(self.used[key])
        ]
        rows.sort(key=lambda row: (solver.value(self.ranks[row[0]]), row))
        warm_ups = [bool(self.site and solver.value(self.site.warms_up[at][start // HOUR])) for _, at, start, _ in rows]
        plan = Plan(*np.array(rows, np.int64).reshape(-1, 4).T, solver.value(self.slide), np.array(warm_ups, bool))
        tnr = self.evaluator.tnr(plan)
        assert tnr == pytest.approx(solver.objective_value, abs=1e-3)
        return tnr
