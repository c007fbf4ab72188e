"""Changing the rents: up where the orders use more than a machine offers, and down where they use less.

All orders flock to a slot that is only a little cheaper than its neighbours, so single slots may change only a little.
How many orders are accepted depends on the rents of long stretches, which must change a lot. So the direction is the
sum of three parts: the overuse itself, its mean over about one operation, and its mean over a long stretch.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pfsoas.model.clock import Floats
from pfsoas.solver.kernels.jit import helper, kernel
from pfsoas.solver.kernels.relaxation.tables import Relaxation

SHARPNESS = 0.2  # the weight of the overuse itself, beside its mean over one operation
PRICE_LEVELS = 4


class Steering(NamedTuple):
    """Arrays by slot are (m, b + 3)."""

    rents: Floats  # by slot
    overuse: Floats  # by slot: the mean over the last steps
    direction: Floats  # by slot
    levels: NDArray[np.uint8]  # by slot: of the price; dear hours need other rents, and so a long mean of their own
    long_means: Floats  # (PRICE_LEVELS,) working space
    short: float  # slots
    long: float  # slots


@helper
def _pull(steering: Steering, machine: int, slot: np.uint64) -> float:
    """A rent of 0 cannot fall."""
    overuse = steering.overuse[machine, slot]
    return overuse if (overuse > 0) | (steering.rents[machine, slot] > 0) else 0.0


@kernel
def aim_rents(relaxation: Relaxation, steering: Steering, weight: float) -> float:
    """Add the newest overuse to its mean, and set the direction. Returns how fast the bound falls along it.

    The means along the slots are moving averages, taken forwards and then backwards.
    """
    quick, slow, slope, means = 1 / (1 + steering.short), 1 / (1 + steering.long), 0.0, steering.long_means
    small = steering.short / steering.long
    for machine in range(len(relaxation.machines)):
        count, levels, short = relaxation.machines[machine]["slots"], steering.levels[machine], 0.0
        overuse, direction, longs = (
            steering.overuse[machine],
            steering.direction[machine],
            relaxation.from_start[machine],
        )
        for level in range(PRICE_LEVELS):
            means[level] = 0.0
        for slot in range(count):
            at = np.uint64(slot)
            overuse[at] += weight * (relaxation.overuse[machine, at] - overuse[at])
            pull = _pull(steering, machine, at)
            direction[at] = short = (1 - quick) * short + quick * pull
            longs[at] = means[levels[at]] = (1 - slow) * means[levels[at]] + slow * pull
        for slot in range(count - 1, -1, -1):
            at = np.uint64(slot)
            pull, short = _pull(steering, machine, at), (1 - quick) * short + quick * direction[at]
            means[levels[at]] = long = (1 - slow) * means[levels[at]] + slow * longs[at]
            direction[at] = long + small * (short + SHARPNESS * pull)
            slope += direction[at] * pull
    return slope


@kernel
def move_rents(relaxation: Relaxation, steering: Steering, step: float) -> None:
    for machine in range(len(relaxation.machines)):
        rents, direction, total = steering.rents[machine], steering.direction[machine], 0.0
        for slot in range(len(rents)):
            relaxation.rent[machine, slot] = total + relaxation.pay[machine, slot]
            rent = rents[slot] + step * direction[slot]
            rents[slot] = rent if rent > 0 else 0.0
            total += rents[slot]
