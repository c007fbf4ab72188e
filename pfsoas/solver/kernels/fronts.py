"""The state of a line after each order of a sequence: when each machine is free, and what it ran last."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from pfsoas.model.clock import Floats, Ints
from pfsoas.solver.kernels.jit import helper
from pfsoas.solver.kernels.shop import Shop

MISSED = -np.inf
UNUSED = 0


class Fronts(NamedTuple):
    """Each row is the state of all machines after some order. Row 0 is the empty line. All are (rows, m)."""

    start: Ints  # of that order's operation, if it has one here
    free: Ints  # when the machine's last operation ends, or its first warm-up could
    family: Ints  # of that operation, or UNUSED
    reading: Floats  # the meter when it ends


def new_fronts(shop: Shop, rows: int) -> Fronts:
    shape = rows, len(shop.running_kw)
    free = np.tile(shop.machine_states["free"], (rows, 1))
    return Fronts(np.zeros(shape, np.int64), free, np.zeros(shape, np.int64), np.zeros(shape))


@helper
def copy_cell(fronts: Fronts, source: int, target: int, machine: int) -> None:
    fronts.free[target, machine] = fronts.free[source, machine]
    fronts.family[target, machine] = fronts.family[source, machine]
    fronts.reading[target, machine] = fronts.reading[source, machine]
