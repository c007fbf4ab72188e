"""The highest demand of a month in a meter's readings, to suggest the peak that is paid for anyway."""

from __future__ import annotations

from datetime import date, datetime, time
from typing import NamedTuple

import numpy as np

from pfsoas.model.clock import MINUTE, Clock, Floats, Ints, minutes_up
from pfsoas.model.site import SitePower
from pfsoas.model.tariff import Series


class Peak(NamedTuple):
    """The highest demand in the readings from `first` to `last`, which lie in one month."""

    kw: float
    at: datetime
    first: datetime
    last: datetime
    is_so_far: bool  # of the month in which the plan starts, before that start
    step_minutes: int  # of the readings


def highest_demand(load: SitePower | None, solar: SitePower | None, clock: Clock, minutes: int) -> Peak | None:
    """So far in the month of the plan's start, or else in the latest month of the readings. None without any."""
    if not isinstance(load, Series) or len(load.starts) < 2:
        return None
    end = load.end(clock)
    for last, is_so_far in ((min(0, end), True), (end, False)):
        month = clock.local(0 if is_so_far else end - 1).date().replace(day=1)
        first = minutes_up(max(load.starts[0], _midnight(month, clock)))
        first += -(clock.local(0).minute + first) % minutes
        if (count := (last // MINUTE - first) // minutes) > 0:
            times = (first + np.arange(count * minutes)) * MINUTE
            net = np.maximum(0, _known(load, clock, times) - _known(solar, clock, times))
            demand = net.reshape(count, minutes).mean(axis=1)
            moments = map(clock.local, (times[demand.argmax() * minutes], times[0], times[-1] + MINUTE))
            at, since, until = moments
            step = int(np.median(np.diff(load.starts))) // MINUTE
            return Peak(float(demand.max()), at, since, until, is_so_far, step)
    return None


def _midnight(day: date, clock: Clock) -> int:
    return clock.seconds(datetime.combine(day, time()))


def _known(power: SitePower | None, clock: Clock, times: Ints) -> Floats:
    """0 where there is no dated reading."""
    if not isinstance(power, Series) or not power.starts:
        return np.zeros(len(times))
    return np.array([0, *power.prices, 0])[np.searchsorted([*power.starts, power.end(clock)], times, side="right")]
