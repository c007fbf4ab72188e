"""The days on which a plan has work, by the plant's wall clock."""

from __future__ import annotations

from datetime import datetime, time, timedelta
from itertools import pairwise

from pfsoas.model.clock import MINUTE
from pfsoas.model.result import Result
from pfsoas.report.plan.machine_spans import Span, changeovers, on_times


def whole(result: Result) -> Span:
    """It ends after the last work, so that switching off is within it."""
    return 0, int(result.plan.makespan) + MINUTE


def of(result: Result) -> list[Span]:
    """Each day's first and last second. Changeovers, and switching on and off, count as work."""
    case, plan, clock = result.case, result.plan, result.case.clock
    busy = list(zip(plan.starts.tolist(), plan.ends.tolist(), strict=True))
    for machine in range(len(case.machines)):
        busy += [(each.start, each.end) for each in changeovers(case, plan, machine)]
        busy += [(each.start, each.end + 1) for each in on_times(case, plan, machine)]
    first, last = clock.local(0).date(), clock.local(whole(result)[1]).date()
    dates = (first + timedelta(days) for days in range((last - first).days + 2))
    midnights = [max(0, clock.seconds(datetime.combine(date, time(), clock.zone))) for date in dates]
    return [day for day in pairwise(midnights) if any(start < day[1] and end > day[0] for start, end in busy)]
