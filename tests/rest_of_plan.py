"""What is left of a plan after its case has been advanced."""

import numpy as np

from pfsoas.model.plan import Plan


def rest_of(case, plan, later):
    """The operations of `plan` that have not ended when `later` starts, as a plan of that case."""
    to = case.clock.seconds(later.clock.origin)
    index = {order.name: at for at, order in enumerate(later.orders)}
    rows = []
    for at in np.flatnonzero(plan.ends > to):
        order, machine = index[case.orders[plan.orders[at]].name], plan.machines[at]
        start, warms_up = plan.starts[at] - to, plan.warm_ups[at]
        warms_up &= start >= (case.machines[machine].warmup or 0)
        if start < 0:
            start = later.calendars[machine].opens[0]
        rows.append((order, machine, start, plan.ends[at] - to, warms_up))
    if later.allows_overtaking:
        first_starts = {order: start for order, _, start, _, _ in reversed(rows)}
        rows.sort(key=lambda row: (first_starts[row[0]], row))
    *columns, warm_ups = np.array(rows, np.int64).reshape(-1, 5).T
    return Plan(*columns, 0, warm_ups.astype(bool))
