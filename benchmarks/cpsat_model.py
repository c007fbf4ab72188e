"""The same problem for OR-Tools CP-SAT, for lines with no changeover, pausing, warm-up or negative price.

Times count in the longest step that divides all of the case's, which loses no optimum. Each operation has one start,
and an optional interval on each machine that it can use. A stage with several machines also has a cumulative
constraint, which is redundant but prunes before a machine is chosen. Without overtaking, one literal for each pair of
orders that can meet keeps the sequence the same on all machines.
Energy is a piecewise linear function of each start, with a literal a piece. A machine pays idle power over its whole
span, so an operation pays only what it draws above that. Closed time is a fixed interval on its machine.
A demand charge is one more cumulative constraint, so starts stay on the meter's intervals. On a running line, only
plans without overdue hours are allowed.
"""

import itertools
import time

import numpy as np
from ortools.sat.python import cp_model

from pfsoas.model.clock import HOUR
from pfsoas.solver.ehts.shift_and_slide import with_best_slide
from pfsoas.solver.kernels.running_tables import NEVER_A_MOVE, NOT_FIXED
from pfsoas.solver.kernels.shop import NO_WARMUP, build_shop, grid_of
from pfsoas.solver.kernels.timetable import SKIPPED, Timetable

PRICE_UNIT = 1e-4


def _is_covered(case, shop):
    """Only an order that has begun may skip stages, and only where orders may overtake."""
    is_plain = not (shop.has_changeovers or shop.can_pause.any() or case.solar or case.load or any(case.extra_pay))
    is_plain &= (shop.warmup == NO_WARMUP).all() and case.prices.prices.min() >= 0
    one_charge = shop.site.covers.shape[0] == 1 and shop.site.covers.all() and not shop.site.has_limits
    meters = not case.demand or (one_charge and not shop.has_closures and grid_of(shop) == shop.site.interval)
    runs = shop.overtaking and not (shop.has_max_waits or shop.min_wait.any())
    return is_plain and meters and (runs if shop.is_running else shop.shortest.all())


class LineModel:
    def __init__(self, case):
        self.case, self.shop, self.model = case, build_shop(case), cp_model.CpModel()
        shop = self.shop
        if not _is_covered(case, shop):
            raise ValueError("The CP-SAT model does not cover this case.")
        self.grid = grid = grid_of(shop)
        self.lengths, self.shortest = shop.durations // grid, shop.shortest // grid
        self.routes = [np.flatnonzero(row).tolist() for row in shop.shortest]
        self.least_waits = np.minimum.reduceat(shop.min_wait, shop.stage_first[:-1]) // grid
        self.deadlines = np.minimum(shop.deadline, shop.order_states["overdue_from"]) // grid
        self.lows, self.highs = np.array([self._windows(order) for order in range(len(case.orders))]).transpose(1, 0, 2)
        self.fits = (self.lows <= self.highs).all(axis=1)
        self.highs = np.maximum(self.lows, self.highs)
        times = np.arange(0, shop.horizon, grid)
        prices = np.round(case.prices.at(times) / PRICE_UNIT)
        self.meters = [
            np.append(0, np.cumsum(prices * each.is_open(times))).astype(np.int64) for each in case.calendars
        ]
        self.unit = PRICE_UNIT * grid / HOUR
        self.loads = []  # intervals with the tenths of a kW that they add
        self.taken = [self.model.new_bool_var("") for _ in case.orders]
        self.starts = [list(map(self._integer, *limits)) for limits in zip(self.lows, self.highs, strict=True)]
        self.slide = self._integer(0, shop.max_slide // grid)
        self.uses = [{} for _ in case.machines]  # for each machine, the literal of each order that can use it
        self.drawn = [[] for _ in case.machines]  # and what 1 kW costs in each of its operations
        self.intervals = [[] for _ in case.stages]
        gains = [self._order(order) for order in range(len(case.orders))]
        idling = [self._machine(machine) for machine in range(len(case.machines))]
        for stage, intervals in zip(case.stages, self.intervals, strict=True):
            if intervals:
                self.model.add_cumulative(intervals, [1] * len(intervals), len(stage.machines))
        if not shop.overtaking:
            self._one_sequence()
        self.model.maximize(sum(gains) - sum(idling) - shop.slide_rate * grid * self.slide - self._demand_cost())

    def _windows(self, order):
        """The earliest and the latest start in each stage, or 0 where it skips one."""
        shop, route, shortest = self.shop, self.routes[order], self.shortest[order]
        lows, highs = np.zeros((2, len(shortest)), np.int64)
        fixed = {stage: start for stage in route if (start := self._fixed_start(order, stage)) >= 0}
        ready, limit = shop.release[order] // self.grid - self.least_waits[route[0]], self.deadlines[order]
        for stage in route:
            lows[stage] = fixed.get(stage, ready + self.least_waits[stage])
            ready = lows[stage] + shortest[stage]
        for stage in reversed(route):
            highs[stage] = min(fixed.get(stage, limit), limit - shortest[stage])
            limit = highs[stage] - self.least_waits[stage]
        return lows, highs

    def _fixed_start(self, order, stage):
        if not self.shop.is_running:
            return NOT_FIXED
        return self.shop.operation_states["fixed_start"][order, self.case.stages[stage].machines].max() // self.grid

    def _demand_cost(self):
        if not self.case.demand:
            return 0
        intervals, tenths = zip(*self.loads, strict=True)
        added = self._integer(0, sum(tenths))
        self.model.add_cumulative(intervals, tenths, added + round(10 * self.shop.site.paid_kw[0]))
        return self.case.demand[0].per_kw / 10 * added

    def _integer(self, low, high):
        return self.model.new_int_var(int(low), int(high), "")

    def _energy(self, at, first, readings, used):
        """The cost of 1 kW in `unit`s: `readings[at - first]` on the meter if `used`, and else nothing."""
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
        return value

    def _order(self, order):
        shop, taken, starts = self.shop, self.taken[order], self.starts[order]
        if shop.required[order]:
            self.model.add(taken == 1)
        if not self.fits[order]:
            self.model.add(taken == 0)
            return 0
        route = self.routes[order]
        ends, costs = zip(*(self._operation(order, stage) for stage in route), strict=True)
        for stage, end in zip(route[1:], ends, strict=False):
            self._wait(order, stage, starts[stage] - end)
        late, slide = self._integer(0, self.deadlines[order]), int(shop.order_states["slides"][order]) * self.slide
        self.model.add(late >= ends[-1] - int(shop.due[order] // self.grid) - slide).only_enforce_if(taken)
        return shop.revenue[order] * taken - shop.penalty_rate[order] * self.grid * late - sum(costs)

    def _operation(self, order, stage):
        """Its end and its energy cost. An order that is not taken has its shortest times."""
        shop, taken, start = self.shop, self.taken[order], self.starts[order][stage]
        shortest, machines = int(self.shortest[order, stage]), self.case.stages[stage].machines
        low, last_end = self.lows[order, stage], self.highs[order, stage] + shortest
        lengths = {machine: int(self.lengths[order, machine]) for machine in machines}
        lengths = {machine: length for machine, length in lengths.items() if 0 < length <= last_end - low}
        cost, length = 0, shortest
        for machine, own in lengths.items():
            used = self.uses[machine][order] = taken if len(lengths) == 1 else self.model.new_bool_var("")
            times = np.arange(low, last_end - own + 1)
            kw = shop.running_kw[machine] * shop.energy_factor[order] - shop.idle_kw[machine]
            meter = self.meters[machine]
            self.drawn[machine].append(self._energy(start, low, meter[times + own] - meter[times], used))
            cost += float(kw) * self.unit * self.drawn[machine][-1] + self._move_cost(order, machine, used)
            length += (own - shortest) * used
        if len(machines) == 1:
            return start + shortest, cost
        self.model.add_exactly_one([~taken, *(self.uses[machine][order] for machine in lengths)])
        size, end = self._integer(shortest, max(lengths.values())), self._integer(low + shortest, last_end)
        self.model.add(size == length)
        self.model.add(end == start + size)
        self.intervals[stage].append(self.model.new_optional_interval_var(start, size, end, taken, ""))
        return end, cost

    def _move_cost(self, order, machine, used):
        known = self.shop.operation_states["known_start"][order, machine] if self.shop.is_running else NEVER_A_MOVE
        if known < 0:
            return self.shop.cost_per_move * used * int(known != NEVER_A_MOVE)
        stays = self.model.new_bool_var("")
        self.model.add(self.starts[order][self.shop.stage_of[machine]] == known // self.grid).only_enforce_if(stays)
        self.model.add_implication(stays, used)
        return self.shop.cost_per_move * (used - stays)

    def _wait(self, order, stage, wait):
        self.model.add(wait >= int(self.least_waits[stage]))
        for index in self.case.stages[stage].machines:
            machine, used = self.case.machines[index], self.uses[index].get(order)
            if used is not None and machine.min_wait // self.grid > self.least_waits[stage]:
                self.model.add(wait >= machine.min_wait // self.grid).only_enforce_if(used)
            if used is not None and machine.max_wait is not None:
                self.model.add(wait <= machine.max_wait // self.grid).only_enforce_if(used)

    def _machine(self, machine):
        shop, meter = self.shop, self.meters[machine]
        on, off, span = (self._integer(0, len(meter) - 1) for _ in range(3))
        intervals, work = [], 0
        for order, used in self.uses[machine].items():
            start, length = self.starts[order][self.shop.stage_of[machine]], int(self.lengths[order, machine])
            intervals.append(self.model.new_optional_fixed_size_interval_var(start, length, used, ""))
            kw = shop.running_kw[machine] * shop.energy_factor[order] - shop.idle_kw[machine]
            self.loads.append((intervals[-1], round(10 * kw)))
            self.model.add(on <= start).only_enforce_if(used)
            self.model.add(off >= start + length).only_enforce_if(used)
            work += length * used
        calendar = self.case.calendars[machine]
        for closes, opens in zip(calendar.closes[:-1] // self.grid, calendar.opens[1:] // self.grid, strict=True):
            intervals.append(self.model.new_fixed_size_interval_var(int(closes), int(opens - closes), ""))
        self.model.add_no_overlap(intervals)
        self.loads.append((self.model.new_interval_var(on, span, off, ""), round(10 * shop.idle_kw[machine])))
        self.model.add(span >= work)
        always = self.model.new_constant(1)
        first, last = (self._energy(moment, 0, meter, always) for moment in (on, off))
        # Redundant, but without it CP-SAT is slow to see that idling never earns anything.
        self.model.add(last - first >= sum(self.drawn[machine]))
        return float(self.shop.idle_kw[machine]) * self.unit * (last - first)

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
        rows = dict(zip(plan.sequence.tolist(), plan.starts, strict=True))
        by_stage = np.maximum.reduceat(plan.starts, self.shop.stage_first[:-1], axis=1).clip(0) // self.grid
        starts = dict(zip(plan.sequence.tolist(), by_stage, strict=True))
        for machine, uses in enumerate(self.uses):
            for order, used in uses.items():
                if used is not self.taken[order]:
                    self.model.add_hint(used, bool(order in rows and rows[order][machine] != SKIPPED))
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
        checked = [(at, plan.checked("cp-sat", self.case).money.tnr) for at, plan in found]
        return checked, status == cp_model.OPTIMAL

    def _plan(self, values):
        taken = np.flatnonzero([values.value(taken) for taken in self.taken])
        starts = np.full(self.lengths.shape, SKIPPED)
        for machine, uses in enumerate(self.uses):
            for order, used in uses.items():
                if values.value(used):
                    starts[order, machine] = self.grid * values.value(self.starts[order][self.shop.stage_of[machine]])
        ends = np.where(starts == SKIPPED, SKIPPED, starts + self.shop.durations)
        plan = Timetable(taken, starts[taken], ends[taken]).by_first_start()
        return with_best_slide(self.shop, plan)[1]
