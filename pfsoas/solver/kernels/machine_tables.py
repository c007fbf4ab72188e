"""The shop's tables of prices, open time and changeovers. `Shop` describes their shapes."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from pfsoas.model.calendar import Calendar
from pfsoas.model.case import Case
from pfsoas.model.clock import Floats, Ints
from pfsoas.solver.kernels.running_tables import FOREVER


def meter_lines_of(slopes: list[Floats], tick: int) -> Floats:
    lines = np.empty((len(slopes), len(slopes[0]), 2))
    for row, slope in zip(lines, slopes, strict=True):
        row[:, 1] = slope
        row[:, 0] = np.append(0, np.cumsum(slope[:-1] * tick)) - slope * np.arange(len(slope)) * tick
    return lines


def stretch_tables(calendars: list[Calendar], times: Ints, horizon: int) -> tuple[Ints, NDArray[np.int32]]:
    """Machines count as open after the horizon, so that every operation gets an end, even one past all deadlines."""
    tables = [np.column_stack([np.append(c.opens, horizon), np.append(c.closes, FOREVER)]) for c in calendars]
    firsts = np.cumsum([0, *map(len, tables[:-1])])
    at = np.empty((len(calendars), len(times)), np.int32)
    for row, first, calendar in zip(at, firsts, calendars, strict=True):
        row[:] = first + np.searchsorted(calendar.closes, times, side="right")
    return np.concatenate(tables).astype(np.int64), at


def changeover_tables(case: Case) -> tuple[Ints, NDArray[np.int32], set[int]]:
    """Each order's family, the changeover table, and its distinct times, which would be slow to find by scanning it."""
    named = {family for _, *pair in case.changeovers for family in pair} & {order.family for order in case.orders}
    families = {family: index for index, family in enumerate(sorted(named), 2)}
    machines = {machine.name: index for index, machine in enumerate(case.machines)}
    table = np.zeros((len(machines), len(families) + 2, len(families) + 2), np.int32)
    times = set()
    for (machine, before, after), seconds in case.changeovers.items():
        if before in families and after in families:
            table[machines[machine], families[before], families[after]] = min(seconds, case.horizon)
            times.add(min(seconds, case.horizon))
    for index, each in enumerate(case.machines):
        for family, column in families.items() if each.family and index not in case.running_on else ():
            if seconds := min(case.changeovers.get((each.name, each.family, family), 0), case.horizon):
                table[index, 0, column] = (case.calendars[index].span(0, seconds, True) or (0, case.horizon))[1]
                times.add(seconds)
    return np.array([families.get(order.family, 1) for order in case.orders], np.int64), table, times
