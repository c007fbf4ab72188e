"""A Lagrangian relaxation, whose value is an upper bound on every plan's TNR.

Let machines do any number of operations at once, but charge a rent for each second on each machine. Orders no longer
meet, so each picks its own best machines and starts, by dynamic programming along its route, or stays out. Each machine
picks one stretch in which to be on, and collects the rent less its idle cost. In a real plan the rent paid never
exceeds the rent collected, so for any rents >= 0 the sum of these best choices bounds the TNR from above. The sequence,
changeovers and the slide's cost are left out, which only raises the bound. Shift pay is added to what an order pays.
A machine with a warm-up picks any number of stretches, and pays for a warm-up before each and for closed time in it.

Time is cut into b buckets, which divide the shop's tick. If the case's times are all whole buckets, so are some best
starts. If not, an operation pays the least that it could for any start in its bucket, and is taken to end as early as
it could. The next one may then start in any bucket that some real wait could lead to.

Demand and solar power enter only through the price of each bucket: see `proofs/power_prices.py`. They can make a best
plan start between two buckets, but not a best choice here. Every rate is constant in a bucket, so a choice's cost is
linear while each of its times stays in its bucket, and its times are tied only by differences of whole buckets. Such
a linear program has a best solution in whole buckets.
"""

from __future__ import annotations

import numpy as np

from pfsoas.solver.kernels.jit import kernel
from pfsoas.solver.kernels.relaxation.machine_stretches import best_stretch, best_stretches
from pfsoas.solver.kernels.relaxation.order_routes import book_route, price_route
from pfsoas.solver.kernels.relaxation.tables import NONE, Relaxation
from pfsoas.solver.kernels.shop import Shop


@kernel
def relaxed_value(shop: Shop, relaxation: Relaxation) -> float:
    """The sum of the best choices. Adds them to `line_kw` and `overuse`, which must be 0 before."""
    value = 0.0
    for machine in range(len(shop.running_kw)):
        if relaxation.warm_ups.buckets[machine] == NONE:
            value += best_stretch(shop, relaxation, machine)
        else:
            value += best_stretches(shop, relaxation, machine)
    for order in range(len(shop.revenue)):
        gain = shop.revenue[order] - price_route(shop, relaxation, order)
        if gain > 0 or (shop.required[order] and gain > -np.inf):
            value += gain
            book_route(shop, relaxation, order)
    return value
