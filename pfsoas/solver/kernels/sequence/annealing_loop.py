"""The inner loop of simulated annealing, which changes acceptance, sequence, waits and slide together."""

from __future__ import annotations

import math

from pfsoas.solver.kernels.jit import helper, kernel
from pfsoas.solver.kernels.rng import uniform
from pfsoas.solver.kernels.sequence.moves import Habits, propose
from pfsoas.solver.kernels.sequence.trial_plan import (
    LONG_PLAN,
    Chain,
    accept_trial,
    keep_if_best,
    reject_trial,
    row_before,
    walk_trial,
)
from pfsoas.solver.kernels.shop import Shop


@helper
def _drop_idle_holds(shop: Shop, chain: Chain) -> None:
    """Clear the holds that delay nothing, since they would keep later changes from moving work earlier."""
    state = chain.state[0]
    for index in range(state["kept"]):
        order = chain.kept[index]
        row, ahead, ready = chain.row[order], row_before(chain, state["first"] + index), shop.release[order]
        for machine in range(chain.holds.shape[1]):
            if chain.holds[order, machine] <= max(ready, chain.fronts.free[ahead, machine]):
                chain.holds[order, machine] = 0
            if shop.is_simple and shop.durations[order, machine]:
                ready = chain.fronts.free[row, machine]


@kernel
def anneal(shop: Shop, habits: Habits, chain: Chain, work: int, temperature: float) -> None:
    """Try changes until about `work` orders have been placed. On a new chain, first accept the trial set up."""
    state = chain.state[0]
    until = state["work"] + work
    while state["work"] < until:
        is_new = state["work"] == 0
        state["work"] += 1
        if not (is_new or propose(shop, habits, chain)):
            continue
        if walk_trial(shop, chain, -math.inf if is_new else temperature * math.log(1 - uniform(chain.dice))):
            accept_trial(chain)
            if shop.priced:
                _drop_idle_holds(shop, chain)
            if state["count"] <= LONG_PLAN:
                keep_if_best(chain)
        else:
            reject_trial(chain)
    keep_if_best(chain)
