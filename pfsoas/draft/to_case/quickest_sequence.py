"""Finds a sequence that ends early, by Nawaz, Enscore and Ham's insertion with Taillard's heads and tails.

It ignores every rule of the plant. The solver has its own, but a page cannot wait for that to compile.
"""

from __future__ import annotations

import numpy as np

from pfsoas.model.clock import Ints


def quickest_sequence(durations: Ints) -> list[int]:
    """`durations` is (orders, stages)."""
    sequence: list[int] = []
    for order in np.argsort(-durations.sum(axis=1), kind="stable").tolist():
        placed, own = durations[sequence], durations[order]
        heads, tails = _completions(placed), _completions(placed[::-1, ::-1])[::-1, ::-1]
        before = own.cumsum()
        inserted = before + np.maximum.accumulate(heads - (before - own), axis=1)
        sequence.insert(int((inserted + tails).max(axis=1).argmin()), order)
    return sequence


def _completions(durations: Ints) -> Ints:
    """(orders + 1, machines): when each machine is free after none, one, ... of the orders."""
    ends = np.zeros((len(durations) + 1, durations.shape[1]), np.int64)
    sums, arrivals = durations.cumsum(axis=0), np.zeros(len(durations), np.int64)
    for machine in range(durations.shape[1]):
        work = sums[:, machine]
        arrivals = ends[1:, machine] = work + np.maximum.accumulate(arrivals - work + durations[:, machine])
    return ends
