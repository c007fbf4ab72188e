"""The time to re-plan from, until the planner chooses one."""

from __future__ import annotations

from datetime import datetime, timedelta

from pfsoas.language import Message, phrase
from pfsoas.model.clock import DAY, HOUR, MINUTE, Clock

# Further from the plan than this, today's date has nothing to do with it, as with a sample.
DAYS_BEFORE, DAYS_AFTER = 3, 7


def usual_time(clock: Clock, makespan: int, now: datetime) -> tuple[int, Message | None]:
    """Seconds from the plan's start, and why if that is not now."""
    seconds = clock.seconds(now) // MINUTE * MINUTE
    if 0 <= seconds <= makespan + DAYS_AFTER * DAY:
        return seconds, None
    if -DAYS_BEFORE * DAY <= seconds < 0:
        return 0, phrase("The confirmed plan has not begun yet, so this is its start.")
    next_day = clock.seconds(clock.local(0).replace(tzinfo=None) + timedelta(1))
    if next_day < makespan:
        return next_day, phrase("The confirmed plan does not cover today, so its second day is suggested.")
    return makespan // 2 // HOUR * HOUR, phrase("The confirmed plan does not cover today, so its middle is suggested.")
