"""Best plans by trying every start on every whole hour. Only for a handful of operations, with whole-hour times."""

from functools import cache
from itertools import permutations

from tests.slow_evaluator import SlowEvaluator

HOUR = 3600
NO_PLAN = float("-inf")


def best_timing(case, sequence, evaluator=None):
    """The best TNR of one sequence over all starts and slides."""
    evaluator = evaluator or SlowEvaluator(case)
    between = evaluator.open_time_and_cost
    operations = [(case.orders[i], m) for i in sequence for m, time in enumerate(case.orders[i].durations) if time]

    @cache
    def best_from(index, ready, machines, slide):
        """`machines` holds, for each, its last end and family, or None."""
        if index == len(operations):
            return -case.slide_cost_per_hour * slide / HOUR
        order, at = operations[index]
        machine, duration = case.machines[at], order.durations[at]
        completes = not any(order.durations[at + 1 :])
        best = NO_PLAN
        for start in range(max(ready, order.release, machines[at][0] if machines[at] else 0), order.deadline, HOUR):
            ends = (
                end
                for end in range(start + duration, order.deadline + 1, HOUR)
                if between(at, start, end)[0] == duration
            )
            end = next(ends, None)
            if (
                end is None
                or not evaluator.is_open(at, start // 60)
                or (end - start > duration and not machine.can_pause)
            ):
                continue
            value = -machine.running_kw * order.energy_factor * between(at, start, end)[1]
            if machines[at]:
                gap, cost = between(at, machines[at][0], start)
                if gap < case.changeovers.get((machine.name, machines[at][1], order.family), 0):
                    continue
                value -= machine.idle_kw * cost
            if completes:
                value += order.revenue - evaluator.penalty(order, end, slide)
            after = (*machines[:at], (end, order.family), *machines[at + 1 :])
            best = max(best, value + best_from(index + 1, 0 if completes else end, after, slide))
        return best

    return max(best_from(0, 0, (None,) * len(case.machines), slide) for slide in range(0, case.max_slide + 1, HOUR))


def optimum(case):
    evaluator, everything = SlowEvaluator(case), range(len(case.orders))
    required = {index for index in everything if case.orders[index].required}
    sequences = (sequence for size in range(len(case.orders) + 1) for sequence in permutations(everything, size))
    return max(best_timing(case, sequence, evaluator) for sequence in sequences if required <= set(sequence))
