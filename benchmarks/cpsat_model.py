"""The same problem for OR-Tools CP-SAT, for lines that are always open, with no changeovers and no negative price.

Times count in the longest step that divides all of the case's, which loses no optimum. Each operation is an optional
interval on its machine. One literal for each pair of orders that can meet keeps the sequence the same on all machines.
Energy is a piecewise linear function of each start, with a literal a piece. A machine pays idle power over its whole
span, so an operation pays only what it draws above that.
"""

import itertools
import time

import numpy as np
from ortools.sat.python import cp_model

from pfsoas.model.clock import HOUR
from pfsoas.model.result import Phase
from pfsoas.solver.ehts.shift_and_slide import with_best_slide
from pfsoas.solver.exact_timing import grid_of
from pfsoas.solver.kernels.shop import build_shop
from pfsoas.solver.kernels.timetable import Timetable

PRICE_UNIT = 1e-4


class LineModel:
    def __init__(self, case):
        self.case, self.shop, self.model = case, build_shop(case), cp_model.CpModel()
        shop = self.shop
        if shop.has_closures or shop.has_changeovers or not shop.durations.all() or case.prices.prices.min() < 0:
            raise ValueError("The CP-SAT model does not cover this case.")
        self.grid = grid = grid_of(shop)
        self.lengths = shop.durations // grid
        ahead = np.cumsum(self.lengths, axis=1) - self.lengths
        self.lows = (shop.release // grid)[:, None] + ahead
        room = (shop.deadline - shop.release) // grid - self.lengths.sum(axis=1)
        self.highs = self.lows + np.maximum(0, room)[:, None]
        prices = case.prices.at(np.arange(0, shop.horizon, grid))
        self.meter = np.append(0, np.cumsum(np.round(prices / PRICE_UNIT))).astype(np.int64)
        self.taken = [self.model.new_bool_var("") for _ in case.orders]
        self.starts = [list(map(self._integer, *limits)) for limits in zip(self.lows, self.highs, strict=True)]
        self.slide = self._integer(0, shop.max_slide // grid)
        gains = [self._order(order) for order in range(len(case.orders))]
        idling = [self._machine(machine) for machine in range(len(case.machines))]
        self._one_sequence()
        self.model.maximize(sum(gains) - sum(idling) - shop.slide_rate * grid * self.slide)

    def _integer(self, low, high):
        return self.model.new_int_var(int(low), int(high), "")

    def _energy(self, at, first, readings, used):
        """The cost of 1 kW: `readings[at - first]` on the meter if `used`, and else nothing."""
        value = self._integer(0, readings.max())
        self.model.add(value == 0).only_enforce_if(~used)
        self.model.add(value >= int(readings.min()) * used)
        slopes = np.append(np.diff(readings), 0)
        bends = [0, *(np.flatnonzero(np.diff(slopes)) + 1).tolist(), len(readings)]
        pieces = [self.model.new_bool_var("") for _ in bends[1:]]
        self.model.add_exactly_one([~used, *pieces])
        for piece, (low, end) in zip(pieces, itertools.pairwise(bends), strict=True):
            self.model.add_linear_constraint(at, int(first + low), int(first + end - 1)).only_enforce_if(piece)
            line = int(readings[low]) + int(slopes[low]) * (at - int(first + low))
            self.model.add(value == line).only_enforce_if(piece)
        return PRICE_UNIT * self.grid / HOUR * value

    def _order(self, order):
        shop, taken, starts, lengths = self.shop, self.taken[order], self.starts[order], self.lengths[order].tolist()
        if shop.required[order]:
            self.model.add(taken == 1)
        if self.lows[order, -1] + lengths[-1] > shop.deadline[order] // self.grid:
            self.model.add(taken == 0)
            return 0
        for before, after, length in zip(starts, starts[1:], lengths, strict=False):
            self.model.add(after >= before + length)
        late = self._integer(0, len(self.meter))
        self.model.add(
            late >= starts[-1] + lengths[-1] - int(shop.due[order] // self.grid) - self.slide
        ).only_enforce_if(taken)
        gain = shop.revenue[order] * taken - shop.penalty_rate[order] * self.grid * late
        for machine, (start, length) in enumerate(zip(starts, lengths, strict=True)):
            times = np.arange(self.lows[order, machine], self.highs[order, machine] + 1)
            kw = shop.running_kw[machine] * shop.energy_factor[order] - shop.idle_kw[machine]
            gain -= float(kw) * self._energy(start, times[0], self.meter[times + length] - self.meter[times], taken)
        return gain

    def _machine(self, machine):
        on, off = (self._integer(0, len(self.meter) - 1) for _ in range(2))
        self.model.add(on <= off)
        intervals = []
        for taken, starts, length in zip(self.taken, self.starts, self.lengths[:, machine].tolist(), strict=True):
            intervals.append(self.model.new_optional_fixed_size_interval_var(starts[machine], length, taken, ""))
            self.model.add(on <= starts[machine]).only_enforce_if(taken)
            self.model.add(off >= starts[machine] + length).only_enforce_if(taken)
        self.model.add_no_overlap(intervals)
        self.model.add(off - on >= cp_model.LinearExpr.weighted_sum(self.taken, self.lengths[:, machine].tolist()))
        always = self.model.new_constant(1)
        first, last = (self._energy(moment, 0, self.meter, always) for moment in (on, off))
        return float(self.shop.idle_kw[machine]) * (last - first)

    def _one_sequence(self):
        shop, lengths = self.shop, self.lengths.tolist()
        for one, other in itertools.combinations(range(len(self.taken)), 2):
            if shop.deadline[one] <= shop.release[other] or shop.deadline[other] <= shop.release[one]:
                continue
            leads = self.model.new_bool_var("")
            for first, second, literal in ((one, other, leads), (other, one, ~leads)):
                when = literal, self.taken[one], self.taken[other]
                for early, late, length in zip(self.starts[first], self.starts[second], lengths[first], strict=True):
                    self.model.add(late >= early + length).only_enforce_if(when)

    def hint(self, plan):
        """Hint every variable: a solve with the plan fixed finds the values of the auxiliary ones."""
        self.model.add_hint(self.slide, plan.slide // self.grid)
        starts = dict(zip(plan.sequence.tolist(), plan.starts // self.grid, strict=True))
        for order, taken in enumerate(self.taken):
            self.model.add_hint(taken, order in starts)
            for start, value in zip(self.starts[order], starts.get(order, self.lows[order]), strict=True):
                self.model.add_hint(start, int(value))
        solver = cp_model.CpSolver()
        solver.parameters.fix_variables_to_their_hinted_value = True
        if solver.solve(self.model) != cp_model.OPTIMAL:
            raise RuntimeError("The CP-SAT model refuses a valid plan.")
        self.model.clear_hints()
        self.model.proto.solution_hint.vars.extend(range(len(self.model.proto.variables)))
        self.model.proto.solution_hint.values.extend(solver.response_proto.solution)

    def solve(self, seconds, workers):
        """Seconds and TNR of each plan found, checked and priced as ours are; and whether the last is optimal."""
        solver, found, began = cp_model.CpSolver(), [], time.perf_counter()
        solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, workers

        class Recorder(cp_model.CpSolverSolutionCallback):
            def on_solution_callback(recorder):
                found.append((time.perf_counter() - began, self._plan(recorder)))

        status = solver.solve(self.model, Recorder())
        checked = [(at, Phase.checked("cp-sat", self.case, plan.as_plan()).money.tnr) for at, plan in found]
        return checked, status == cp_model.OPTIMAL

    def _plan(self, values):
        taken = np.flatnonzero([values.value(taken) for taken in self.taken])
        starts = self.grid * np.array([[values.value(start) for start in starts] for starts in self.starts])
        sequence = taken[np.argsort(starts[taken, 0])]
        plan = Timetable(sequence, starts[sequence], starts[sequence] + self.shop.durations[sequence])
        return with_best_slide(self.shop, plan)[1]
