"""The rules and the money once more, minute by minute with `datetime`, and none of the product's arithmetic."""

from datetime import timedelta
from functools import cache
from itertools import pairwise


class SlowEvaluator:
    def __init__(self, case):
        self.case = case
        self.price = cache(self._price)
        self.is_open = cache(self._is_open)
        self.open_time_and_cost = cache(self._open_time_and_cost)

    def _holds(self, hours, minute):
        now = (self.case.clock.origin + timedelta(minutes=minute)).astimezone(self.case.clock.zone)
        length = (hours.last_minute - hours.first_minute) % 1440 or 1440
        for days_ago in (0, 1):
            day = now.date() - timedelta(days=days_ago)
            into = days_ago * 1440 + now.hour * 60 + now.minute - hours.first_minute
            in_season = day.month in (hours.months or [day.month])
            if 0 <= into < length and day.weekday() in (hours.days or range(7)) and in_season:
                return True
        return False

    def _price(self, minute):
        periods = [period for period in self.case.tariff.periods if self._holds(period.hours, minute)]
        return max(periods, key=lambda period: bool(period.hours.days) + bool(period.hours.months)).price

    def _is_open(self, machine, minute):
        name = self.case.machines[machine].name
        if any(stop.machine in ("", name) and stop.start <= minute * 60 < stop.end for stop in self.case.downtime):
            return False
        shifts = [s for s in self.case.shifts if s.machine == name] or [s for s in self.case.shifts if not s.machine]
        return not shifts or any(self._holds(shift.hours, minute) for shift in shifts)

    def _open_time_and_cost(self, machine, start, end):
        """Open seconds between two times, and what 1 kW costs in them."""
        seconds = cost = 0
        for minute in range(start // 60, (end + 59) // 60):
            if self.is_open(machine, minute):
                part = min(end, minute * 60 + 60) - max(start, minute * 60)
                seconds, cost = seconds + part, cost + part * self.price(minute) / 3600
        return seconds, cost

    def tnr(self, plan):
        """Asserts every rule on the way."""
        case, sequence = self.case, plan.sequence.tolist()
        assert len(set(sequence)) == len(sequence)
        assert all(index in sequence for index, order in enumerate(case.orders) if order.required)
        assert 0 <= plan.slide <= case.max_slide
        total = -case.slide_cost_per_hour * plan.slide / 3600
        stages = [machine.stage or machine.name for machine in case.machines]
        queues = [[] for _ in case.machines]
        operations = list(
            zip(*(each.tolist() for each in (plan.orders, plan.machines, plan.starts, plan.ends)), strict=True)
        )
        for index in sequence:
            order, own = case.orders[index], [each[1:] for each in operations if each[0] == index]
            route = dict.fromkeys(stage for stage, duration in zip(stages, order.durations, strict=True) if duration)
            assert [stages[each[0]] for each in own] == list(route)
            ready = order.release
            for step, (machine, start, end) in enumerate(own):
                longest = case.machines[machine].max_wait
                assert not step or case.machines[machine].min_wait <= start - ready <= (
                    start if longest is None else longest
                )
                seconds, cost = self.open_time_and_cost(machine, start, end)
                assert start >= ready and seconds == order.durations[machine]
                assert self.is_open(machine, start // 60) and self.is_open(machine, (end - 1) // 60)
                assert end - start == seconds or case.machines[machine].can_pause
                total -= cost * case.machines[machine].running_kw * order.energy_factor
                queues[machine].append((order.family, start, end))
                ready = end
            assert ready <= order.deadline
            total += order.revenue - self.penalty(order, ready, plan.slide)
        for machine, queue in enumerate(queues):
            if case.overtaking or len(set(stages)) < len(stages):
                queue.sort(key=lambda operation: operation[1])
            for (family, _, free), (next_family, start, _) in pairwise(queue):
                seconds, cost = self.open_time_and_cost(machine, free, start)
                assert start >= free
                assert seconds >= case.changeovers.get((case.machines[machine].name, family, next_family), 0)
                total -= cost * case.machines[machine].idle_kw
        return total

    @staticmethod
    def penalty(order, completion, slide):
        late = max(0, completion - min(order.due + slide, order.deadline))
        if late and order.penalty_per_hour is None:
            return order.revenue * late / (order.deadline - order.due)
        return (order.penalty_per_hour or 0) * late / 3600
