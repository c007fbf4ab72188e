"""A first plan for an overloaded line, in milliseconds: go by due time, and take only the orders that pay well.

Taking whatever fits lets the queue grow until every order is late. So an order must earn a rent for the machine time
that it uses, and lateness may count for more than it costs. A few such rules are tried, and the best plan is kept.
"""

from __future__ import annotations

import numpy as np

from pfsoas.model.clock import Ints
from pfsoas.solver.empty_line import values_alone
from pfsoas.solver.first_sequences import by_due_time
from pfsoas.solver.kernels.place_order import tnr_of
from pfsoas.solver.kernels.sequence.decoder import decode, new_walk
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.placing import whatever_fits

# Each rent is set so that this share of the orders earns less than it for a second of work.
SHARES_TURNED_AWAY = (0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.65, 0.8)
PENALTY_WEIGHTS = (1, 8)


def selective_plan(shop: Shop) -> Timetable:
    """The best plan that the rules give. It may lack required orders."""
    load = shop.shortest.sum(axis=0) / np.diff(shop.stage_first)
    work = shop.shortest @ (load / load.max()) ** 4  # The busiest machines' time counts most.
    pay = np.maximum(0, values_alone(shop)) / work
    by_due, walk, sequences = by_due_time(shop), new_walk(shop, oar=True), []
    for rent in np.unique(np.quantile(pay, SHARES_TURNED_AWAY) * (np.array(SHARES_TURNED_AWAY) > 0)):
        for weight in PENALTY_WEIGHTS:
            # Ignore idle power, so that an order is not rejected for the cost of the gap before it.
            choosy = shop._replace(
                revenue=shop.revenue - rent * work, penalty_rate=weight * shop.penalty_rate, idle_kw=0 * shop.idle_kw
            )
            decode(choosy, walk, by_due)
            sequences.append(walk.orders[walk.accepted == 1])

    def score(sequence: Ints) -> float:
        return tnr_of(shop, sequence, slide=shop.max_slide) + shop.forfeit * shop.required[sequence].sum()

    return whatever_fits(shop, max(sequences, key=score))
