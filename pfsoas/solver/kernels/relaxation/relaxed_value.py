"""A Lagrangian relaxation, whose value is an upper bound on every plan's TNR.

Let machines do any number of operations at once, but charge a rent for each second on each machine. Orders no longer
meet, so each picks its own best machines and starts, by dynamic programming along its route, or stays out. Each machine
picks one stretch in which to be on, and collects the rent less its idle cost. In a real plan the rent paid never
exceeds the rent collected, so for any rents >= 0 the sum of these best choices bounds the TNR from above. The sequence
and changeovers are left out, which only raises the bound. Shift pay and moves are added to what an order pays.
A machine with a warm-up picks any number of stretches, and pays for a warm-up before each and for closed time in it.

Each order also picks a slide of its own, and pays a share of the slide's rate. The shares add up to at most that rate,
so the orders together never pay more than a plan does for one slide that serves them all.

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

from pfsoas.model.clock import Ints
from pfsoas.solver.kernels.jit import kernel
from pfsoas.solver.kernels.relaxation.machine_stretches import best_stretch, best_stretches
from pfsoas.solver.kernels.relaxation.order_routes import book_route, note_outlook, price_route
from pfsoas.solver.kernels.relaxation.tables import NONE, Relaxation


@kernel
def value_of_machines(relaxation: Relaxation) -> float:
    """What their best choices collect. Starts `line_kw` and `overuse` afresh with those choices."""
    value = 0.0
    for bucket in range(len(relaxation.line_kw)):
        relaxation.line_kw[bucket] = 0.0
    for machine in range(len(relaxation.machines)):
        for slot in range(relaxation.overuse.shape[1]):
            relaxation.overuse[machine, slot] = 0.0
        if relaxation.machines[machine]["warmup"] == NONE:
            value += best_stretch(relaxation, machine)
        else:
            value += best_stretches(relaxation, machine)
    return value


@kernel
def value_of_orders(relaxation: Relaxation, orders: Ints, weight: float) -> float:
    """What their best choices earn. Each choice is added `weight` times to `line_kw` and `overuse`."""
    value = 0.0
    for order in orders:
        facts = relaxation.orders[order]
        facts["gain"] = facts["revenue"] - price_route(relaxation, order)
        facts["completion"] = 0
        if relaxation.outlook.size and facts["gain"] > -np.inf:
            note_outlook(relaxation, order)
        if facts["gain"] > 0 or facts["required"]:
            value += facts["gain"]
            if facts["gain"] > -np.inf:
                book_route(relaxation, order, weight)
    return value
