"""The rules and the money once more, minute by minute with `datetime`, and none of the product's arithmetic."""

from collections import defaultdict
from datetime import timedelta
from functools import cache
from itertools import pairwise
from typing import NamedTuple


class Outcome(NamedTuple):
    overdue: int  # seconds
    tnr: float
    moves: int


def is_committed(order):
    return order.begun is not None or order.promised is not None


def is_needed(order):
    return order.required or is_committed(order) or any(row.pinned for row in order.planned)


def runs_on(order, machine):
    return order.begun is not None and order.begun.is_running and order.begun.machine == machine


def minutes_of(start, end):
    """Each minute that a span touches, with the seconds that it has in it."""
    for minute in range(start // 60, (end + 59) // 60):
        yield minute, max(start, minute * 60), min(end, minute * 60 + 60)


class SlowEvaluator:
    def __init__(self, case):
        self.case = case
        self.stages = [machine.stage or machine.name for machine in case.machines]
        self.price = cache(self._price)
        self.is_open = cache(self._is_open)
        self.open_time_and_cost = cache(self._open_time_and_cost)
        self.site_kw = cache(self._site_kw)
        self.extra_pay = cache(self._extra_pay)
        self.paid_anyway = cache(self._paid_anyway)

    def _local(self, minute):
        return (self.case.clock.origin + timedelta(minutes=minute)).astimezone(self.case.clock.zone)

    def holds(self, hours, minute):
        now = self._local(minute)
        length = (hours.last_minute - hours.first_minute) % 1440 or 1440
        for days_ago in (0, 1):
            day = now.date() - timedelta(days=days_ago)
            into = days_ago * 1440 + now.hour * 60 + now.minute - hours.first_minute
            in_season = day.month in (hours.months or [day.month])
            if 0 <= into < length and day.weekday() in (hours.days or range(7)) and in_season:
                return True
        return False

    def _price(self, minute):
        periods = [period for period in self.case.tariff.periods if self.holds(period.hours, minute)]
        return max(periods, key=lambda period: bool(period.hours.days) + bool(period.hours.months)).price

    def _shifts(self, machine):
        name = self.case.machines[machine].name
        return [s for s in self.case.shifts if s.machine == name] or [s for s in self.case.shifts if not s.machine]

    def _is_open(self, machine, minute):
        name, shifts = self.case.machines[machine].name, self._shifts(machine)
        if any(stop.machine in ("", name) and stop.start <= minute * 60 < stop.end for stop in self.case.downtime):
            return False
        return not shifts or any(self.holds(shift.hours, minute) for shift in shifts)

    def _extra_pay(self, machine, minute):
        paying = (shift for shift in self._shifts(machine) if shift.extra_per_hour)
        return max((shift.extra_per_hour for shift in paying if self.holds(shift.hours, minute)), default=0)

    def _kw(self, power, minute):
        """A series must last for the whole plan."""
        if power is None:
            return 0
        if hasattr(power, "starts"):
            return power.prices[sum(start <= minute * 60 for start in power.starts[1:])]
        return next((period.price for period in power.periods if self.holds(period.hours, minute)), 0)

    def _site_kw(self, minute):
        return self._kw(self.case.load, minute) - self._kw(self.case.solar, minute)

    def bill(self, minute, kw):
        """For an hour in which the meter reads `kw`."""
        return kw * (self.price(minute) if kw > 0 else self.case.feed_in_per_kwh)

    def interval_of(self, minute):
        """Its first minute."""
        return minute - self._local(minute).minute % self.case.demand_minutes

    def own_demand(self, first):
        length = self.case.demand_minutes
        return sum(max(0, self.site_kw(minute)) for minute in range(first, first + length)) / length

    def _paid_anyway(self, row):
        last = max(order.deadline for order in self.case.orders)
        firsts = range(self.interval_of(0), (last + 59) // 60, self.case.demand_minutes)
        return max([row.paid_kw, *(self.own_demand(first) for first in firsts if self.holds(row.hours, first))])

    def _open_time_and_cost(self, machine, start, end):
        """Open seconds between two times, and what 1 kW costs in them."""
        seconds = cost = 0
        for minute, first, last in minutes_of(start, end):
            if self.is_open(machine, minute):
                seconds, cost = seconds + last - first, cost + (last - first) * self.price(minute) / 3600
        return seconds, cost

    def tnr(self, plan):
        return self.outcome(plan).tnr

    def outcome(self, plan):
        """Asserts every rule on the way."""
        case, sequence = self.case, plan.sequence.tolist()
        assert len(set(sequence)) == len(sequence)
        assert all(index in sequence for index, order in enumerate(case.orders) if is_needed(order))
        assert 0 <= plan.slide <= case.max_slide
        total, overdue, moves = -case.slide_cost_per_hour * plan.slide / 3600, 0, 0
        queues = [[] for _ in case.machines]
        columns = plan.orders, plan.machines, plan.starts, plan.ends, plan.warm_ups
        operations = list(zip(*(column.tolist() for column in columns), strict=True))
        for index in sequence:
            order, own = case.orders[index], [each[1:] for each in operations if each[0] == index]
            overdue += self._route(order, own)
            for machine, start, end, warms_up in own:
                moves += self._is_moved(order, machine, start)
                total -= self._shift_cost(machine, start, end)
                queues[machine].append((order, start, end, warms_up))
            total += order.revenue - order.cost - self.penalty(order, own[-1][2], plan.slide)
        draws = []
        for machine, queue in enumerate(queues):
            if case.overtaking or len(set(self.stages)) < len(self.stages):
                queue.sort(key=lambda operation: operation[1])
            if queue:
                assert self.open_time_and_cost(machine, 0, queue[0][1])[0] >= self.first_changeover(
                    machine, queue[0][0]
                )
            for (before, _, free, _), (after, start, _, _) in pairwise(queue):
                changeover = case.changeovers.get((case.machines[machine].name, before.family, after.family), 0)
                assert start >= free and self.open_time_and_cost(machine, free, start)[0] >= changeover
            draws += self._draws(machine, queue)
        return Outcome(overdue, total - self._electricity(draws) - moves * case.cost_per_move, moves)

    def _route(self, order, operations):
        """Returns the order's overdue seconds."""
        route = dict.fromkeys(stage for stage, duration in zip(self.stages, order.durations, strict=True) if duration)
        assert [self.stages[each[0]] for each in operations] == list(route)
        has_begun, overdue = order.begun is not None, 0  # `has_begun` and `ended` are of the operation before
        ended = order.begun.end if has_begun else None
        for at, start, end, _ in operations:
            machine, is_running = self.case.machines[at], runs_on(order, at)
            if is_running:
                assert start >= 0 and self.open_time_and_cost(at, 0, start)[0] == 0
            else:
                assert start >= max(0, order.release)
            if ended is not None and not is_running:
                excess = 0 if machine.max_wait is None else max(0, start - ended - machine.max_wait)
                assert start - ended >= machine.min_wait and (has_begun or not excess)
                overdue += excess
            seconds = self.open_time_and_cost(at, start, end)[0]
            assert seconds == order.durations[at]
            assert self.is_open(at, start // 60) and self.is_open(at, (end - 1) // 60)
            assert end - start == seconds or machine.can_pause or is_running
            ended, has_begun = end, is_running
        assert ended <= order.deadline or is_committed(order)
        return overdue + max(0, ended - order.deadline)

    def _is_moved(self, order, machine, start):
        for row in order.planned:
            if self.stages[row.machine] == self.stages[machine]:
                is_kept = row.machine == machine and row.start in (None, start)
                assert is_kept or not row.pinned
                return not is_kept
        return False

    def first_changeover(self, index, order):
        machine = self.case.machines[index]
        if not machine.family or runs_on(order, index):
            return 0
        return self.case.changeovers.get((machine.name, machine.family, order.family), 0)

    def is_warm(self, index):
        return self.case.machines[index].warm or any(runs_on(order, index) for order in self.case.orders)

    def _shift_cost(self, machine, start, end):
        if not any(shift.extra_per_hour for shift in self.case.shifts):
            return 0
        worked = (each for each in minutes_of(start, end) if self.is_open(machine, each[0]))
        return sum(self.extra_pay(machine, minute) * (last - first) / 3600 for minute, first, last in worked)

    def _draws(self, index, queue):
        """(machine, from, to, kW while it is open, kW while it is closed)"""
        machine, free = self.case.machines[index], None
        closed_kw = 0 if machine.warmup is None else machine.idle_kw
        for order, start, end, warms_up in queue:
            if warms_up:
                assert machine.warmup is not None and start - machine.warmup >= (free or 0)
                kw = machine.running_kw if machine.warmup_kw is None else machine.warmup_kw
                yield index, start - machine.warmup, start, kw, kw
            elif free is None:
                if machine.warmup is not None:
                    assert self.is_warm(index)
                    yield index, 0, start, machine.idle_kw, closed_kw
            else:
                yield index, free, start, machine.idle_kw, closed_kw
            yield index, start, end, machine.running_kw * order.energy_factor, closed_kw
            free = end

    def _electricity(self, draws):
        """The energy cost and the demand charges."""
        case = self.case
        if not (case.solar or case.load or case.demand or any(closed_kw for *_, closed_kw in draws)):
            return sum(self.open_time_and_cost(*span)[1] * kw for *span, kw, _ in draws)
        cost, demands = 0, {}
        for minute, seconds, kw in self._line_power(draws):
            site, first = self.site_kw(minute), self.interval_of(minute)
            cost += (self.bill(minute, site + kw) - self.bill(minute, site)) * seconds / 3600
            if first not in demands:
                demands[first] = self.own_demand(first)
            demands[first] += (max(0, site + kw) - max(0, site)) * seconds / 60 / case.demand_minutes
        for row in case.demand:
            peak = max((kw for first, kw in demands.items() if self.holds(row.hours, first)), default=0)
            assert row.limit_kw is None or peak <= row.limit_kw + 0.0005
            cost += row.per_kw * max(0, peak - self.paid_anyway(row))
        return cost

    def _line_power(self, draws):
        """(minute, seconds of it, kW) wherever the line draws power."""
        by_minute = defaultdict(list)
        for machine, start, end, open_kw, closed_kw in draws:
            for minute, first, last in minutes_of(start, end):
                by_minute[minute].append((first, last, open_kw if self.is_open(machine, minute) else closed_kw))
        for minute, parts in by_minute.items():
            for start, end in pairwise(sorted({time for *times, _ in parts for time in times})):
                if total := sum(kw for first, last, kw in parts if first <= start < last):
                    yield minute, end - start, total

    @staticmethod
    def promise(order, slide):
        if order.promised is not None:
            return order.promised
        return order.due if order.begun else min(order.due + slide, order.deadline)

    @classmethod
    def penalty(cls, order, completion, slide):
        late = max(0, completion - cls.promise(order, slide))
        if late and order.penalty_per_hour is None:
            return order.revenue * late / (order.deadline - order.due or 24 * 3600)
        return (order.penalty_per_hour or 0) * late / 3600
