"""The best plan of a small case with whole-hour times, from a CP-SAT model that shares no code with the solver.

Each operation has a literal for each machine and start that it could have. A machine's queue is a circuit through its
orders, so changeovers hold between neighbours only. A machine pays idle power from its first start to its last end,
and an operation pays what it draws above that. Prices must be whole thousandths.

With warm-ups, shift pay, solar power or demand rows, `exact_site.py` prices the plan hour by hour instead.
On a running line it is solved twice: for the fewest overdue seconds, and then for the best TNR with those.
"""

from itertools import groupby, pairwise, permutations
from typing import NamedTuple

import numpy as np
import pytest

from pfsoas.model.plan import Plan
from tests.exact_site import ExactSite, needs_site
from tests.slow_evaluator import SlowEvaluator, is_committed, is_needed, runs_on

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
    outcome = best_outcome(case, queues, single_seconds)
    return outcome.tnr if outcome else NO_PLAN


def best_outcome(case, queues=None, single_seconds=False):
    """Like `optimum`, but the best plan's whole `Outcome`, or None. Plans end within the case's horizon."""
    return _Model(case, queues, (-1, 0, 1) if single_seconds else (0,)).solve()


def has_plan(case):
    """Whether there is one on whole hours."""
    return _Model(case, None, (0,)).run() is not None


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
        self.last, self.overdue = case.horizon, []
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

    def _one_of(self, values):
        return self.model.new_int_var_from_domain(cp_model.Domain.from_values(sorted(set(values))), "")

    def _operation(self, index, at):
        """Returns its cost."""
        order, machine, duration = (
            self.case.orders[index],
            self.case.machines[at],
            self.case.orders[index].durations[at],
        )
        spans = [span for time in self.times if (span := self.hours[at].span(time, duration))]
        spans = [span for span in spans if span.end <= order.deadline or is_committed(order)]
        if runs_on(order, at):
            spans = [span for span in spans if span.open_before == 0]
        else:
            spans = [span for span in spans if span.start >= order.release]
            spans = [span for span in spans if machine.can_pause or span.end - span.start == duration]
        known = next(
            (row for row in order.planned if self.evaluator.stages[row.machine] == self.evaluator.stages[at]), None
        )
        kept = [span for span in spans if not known or (known.machine == at and known.start in (None, span.start))]
        spans = kept if known and known.pinned else spans
        picks, used = [self.model.new_bool_var("") for _ in spans], self.model.new_bool_var("")
        self.model.add_exactly_one([~used, *picks])
        sums = (cp_model.LinearExpr.weighted_sum(picks, [span[field] for span in spans]) for field in range(5))
        self.used[index, at], self.spans[index, at] = used, (chosen := Span(*sums))
        moved = self.case.cost_per_move * sum(pick for span, pick in zip(spans, picks, strict=True) if span not in kept)
        if self.site:
            return moved + self.site.add_operation(order, at, spans, picks)
        kw = machine.running_kw * order.energy_factor - machine.idle_kw
        return moved + kw * METER_UNIT * (chosen.meter_at_end - chosen.meter_at_start)

    def _order(self, index):
        """Returns what it earns."""
        order, taken = self.case.orders[index], self.model.new_bool_var("")
        self.model.add(taken >= is_needed(order))
        gain = (order.revenue - order.cost) * taken
        has_begun = order.begun is not None  # This and `end` are of the operation before.
        end = order.begun.end if has_begun and not order.begun.is_running else None
        for usable in filter(None, ([at for at in stage if order.durations[at]] for stage in self.stages)):
            gain -= sum(self._operation(index, at) for at in usable)
            self.model.add(sum(self.used[index, at] for at in usable) == taken)
            for at in usable if end is not None else ():
                machine, wait = self.case.machines[at], self.spans[index, at].start - end
                self.model.add(wait >= machine.min_wait).only_enforce_if(self.used[index, at])
                if machine.max_wait is not None:
                    excess = self._overdue() if has_begun else 0
                    self.model.add(wait <= machine.max_wait + excess).only_enforce_if(self.used[index, at])
            end, has_begun = sum(self.spans[index, at].end for at in usable), runs_on(order, usable[0])
        promise = self.evaluator.promise(order, 0)
        if is_committed(order):
            self.model.add(end <= order.deadline + self._overdue())
            late = self._one_of(max(0, time - promise) for time in self.times)
            self.model.add(late >= end - promise)
            return gain - self.evaluator.penalty(order, promise + 1, 0) * late
        late = self._one_of(time for time in self.times if time <= order.deadline - order.due)
        self.model.add(late >= end - order.due * (taken if order.due < 0 else 1) - self.slide)
        return gain - self.evaluator.penalty(order, min(order.due + 1, order.deadline), 0) * late

    def _overdue(self):
        self.overdue.append(self.model.new_int_var(0, self.last + 100 * HOUR, ""))
        return self.overdue[-1]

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
            if changeover := self.evaluator.first_changeover(at, orders[index]):
                model.add(self.spans[index, at].open_before >= changeover).only_enforce_if(arcs[depot, index])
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

    def run(self):
        """The solver with its solution, or None if there is none."""
        solver = cp_model.CpSolver()
        solver.parameters.num_workers, solver.parameters.linearization_level = 1, 2
        solver.parameters.max_deterministic_time = 10
        solver.parameters.cp_model_probing_level = solver.parameters.symmetry_level = 0
        status = solver.solve(self.model)
        assert status in (cp_model.OPTIMAL, cp_model.INFEASIBLE), "The case is too large."
        return solver if status == cp_model.OPTIMAL else None

    def solve(self):
        fewest = 0
        if self.overdue:
            self.model.minimize(sum(self.overdue))
            if (solver := self.run()) is None:
                return None
            fewest = round(solver.objective_value)
            self.model.add(sum(self.overdue) <= fewest)
        self.model.maximize(self.tnr)
        if (solver := self.run()) is None:
            return None
        rows = [
            (*key, solver.value(span.start), solver.value(span.end))
            for key, span in self.spans.items()
            if solver.value(self.used[key])
        ]
        rows.sort(key=lambda row: (solver.value(self.ranks[row[0]]), row))
        warm_ups = [bool(self.site and solver.value(self.site.warms_up[at][start // HOUR])) for _, at, start, _ in rows]
        plan = Plan(*np.array(rows, np.int64).reshape(-1, 4).T, solver.value(self.slide), np.array(warm_ups, bool))
        outcome = self.evaluator.outcome(plan)
        assert outcome[:2] == pytest.approx((fewest, solver.objective_value), abs=1e-3)
        return outcome
