"""Random numbers (Marsaglia's xorshift) from a state that is passed in, so that a seed means the same in any thread."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from pfsoas.solver.kernels.jit import helper

Dice = NDArray[np.uint64]


def new_dice(*seed: int) -> Dice:
    return np.random.SeedSequence(seed).generate_state(1, np.uint64) | np.uint64(1)


@helper
def uniform(dice: Dice) -> float:
    """In [0, 1)."""
    bits = dice[0]
    bits ^= bits << np.uint64(13)
    bits ^= bits >> np.uint64(7)
    bits ^= bits << np.uint64(17)
    dice[0] = bits
    return int(bits >> np.uint64(11)) * 2.0**-53


@helper
def below(dice: Dice, count: int) -> int:
    return int(uniform(dice) * count)
