"""Trying one more order at many places in a plan."""

from __future__ import annotations

import numpy as np

from pfsoas.model.clock import Floats, Ints
from pfsoas.solver.kernels.fronts import Fronts
from pfsoas.solver.kernels.jit import helper, kernel
from pfsoas.solver.kernels.place_order import place
from pfsoas.solver.kernels.sequence.moves import insert, pass_holds_on, set_holds
from pfsoas.solver.kernels.sequence.trial_plan import Chain, accept_trial, reject_trial, walk_trial
from pfsoas.solver.kernels.shop import Shop

TARGET, LEAVER, MORE, GIVER = 0, 1, 2, 3
NOBODY = -1


@kernel
def place_after_each(shop: Shop, fronts: Fronts, order: int, gains: Floats) -> None:
    """Place the order behind each of the first k rows. The next k rows get the results, and `gains` what each earns."""
    for row in range(len(gains)):
        gains[row] = place(shop, fronts, row, len(gains) + row, order, 0, None)


@helper
def _fits(shop: Shop, chain: Chain, order: int, trial: Ints, floor: float) -> bool:
    """Whether the trial takes the order, keeps all required ones, and changes the score by `floor` or more."""
    state = chain.state[0]
    state["saved"], state["trial_slide"] = 0, state["slide"]
    insert(chain, order, trial[TARGET], trial[LEAVER])
    state["resume"] += trial[MORE]
    set_holds(chain, order, chain.orders[trial[GIVER]] if trial[GIVER] != NOBODY else NOBODY)
    if trial[LEAVER] != NOBODY and trial[GIVER] != NOBODY:
        pass_holds_on(chain, trial[LEAVER], trial[LEAVER] + trial[MORE] + 1)
    if not walk_trial(shop, chain, floor):
        return False
    taken, required = False, 0
    for index in range(state["kept"]):
        taken |= chain.kept[index] == order
        required += shop.required[chain.kept[index]]
    for position in range(state["first"], state["reached"]):
        required -= shop.required[chain.orders[position]]
    return taken and required >= 0


@helper
def _rise_needed(shop: Shop, chain: Chain, order: int, loss_rate: float) -> float:
    """What the order's price must rise by to pay for the trial, if each second late loses `loss_rate` of the price."""
    cost, completion = -chain.state[0]["change"], 0
    for machine in range(len(shop.running_kw)):
        if shop.durations[order, machine]:
            completion = chain.fronts.free[chain.row[order] ^ 1, machine]
    kept = 1 - loss_rate * max(0, completion - shop.due[order] - chain.state[0]["slide"])
    return cost if cost <= 0 else cost / max(kept, 1e-9)


@kernel
def try_insertions(
    shop: Shop, chain: Chain, order: int, loss_rate: float, trials: Ints, most: float, work: int
) -> bool:
    """Find the trial that pays at the lowest price, and leave it set up for `settle_trial`. False if there is none.

    Each row of `trials` (any, 4) holds: TARGET, the position to insert before; LEAVER, the position of an order to
    remove; MORE, how many orders behind that one are removed too; and GIVER, the position whose holds are copied.
    A trial is abandoned once it costs `most`. The search ends after `work` orders have been placed.
    """
    until, best, least = chain.state[0]["work"] + work, NOBODY, np.inf
    for index in range(len(trials) + 1):
        # The last pass walks the best trial again. Calling `_fits` in one place only halves the compile time.
        is_last = index == len(trials) or chain.state[0]["work"] > until
        if is_last and best == NOBODY:
            break
        floor = -np.inf if is_last else -min(least, most)
        fits = _fits(shop, chain, order, trials[best if is_last else index], floor)
        if is_last:
            break
        rise = _rise_needed(shop, chain, order, loss_rate) if fits else np.inf
        if rise < least - 1e-9:
            best, least = index, rise
        reject_trial(chain)
    return best != NOBODY


@kernel
def settle_trial(chain: Chain, accept: bool) -> None:
    if accept:
        accept_trial(chain)
    else:
        reject_trial(chain)
