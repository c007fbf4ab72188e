"""The orders that are to be packed and their line, with n orders, m machines and s stages."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from pfsoas.model.clock import Floats, Ints
from pfsoas.solver.kernels.shop import Shop


class Line(NamedTuple):
    durations: Ints  # (n, m) 0 where an order cannot use a machine
    work: Floats  # (n, s) the harmonic mean of an order's times in a stage; 0 skips the stage
    stage_first: Ints  # (s + 1,) each stage's first machine
    kind: Ints  # (m,) the same for machines of one stage that take the same time for every order
    unit: float  # the mean time of an operation, by which all tuning is scaled


def work_of(shop: Shop) -> Floats:
    rates = np.divide(1, shop.durations, out=np.zeros(shop.durations.shape), where=shop.durations > 0)
    total, count = (np.add.reduceat(each, shop.stage_first[:-1], axis=1) for each in (rates, 1.0 * (rates > 0)))
    return np.divide(count, total, out=np.zeros(total.shape), where=count > 0)


def line_of(shop: Shop, orders: Ints) -> Line:
    durations, work = shop.durations[orders], work_of(shop)[orders]
    kinds: dict[tuple[int, bytes], int] = {}
    keys = zip(shop.stage_of.tolist(), (times.tobytes() for times in durations.T), strict=True)
    kind = np.array([kinds.setdefault(key, len(kinds)) for key in keys], np.int64)
    return Line(durations, work, shop.stage_first, kind, float(work[work > 0].mean()))


def least_makespans(shop: Shop, orders: Ints) -> Floats:
    """A lower bound on the makespan of the first order, the first two, and so on."""
    times = shop.shortest[orders]
    through, totals = np.cumsum(times, axis=1), times.sum(axis=1)
    ahead, behind = (np.minimum.accumulate(each) for each in (through - times, totals[:, None] - through))
    loads = np.cumsum(times, axis=0) / np.diff(shop.stage_first)
    return np.maximum((ahead + loads + behind).max(axis=1), np.maximum.accumulate(totals))
