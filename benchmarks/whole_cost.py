"""What it is worth to plan for the site's costs: python benchmarks/whole_cost.py [SECONDS]

Each case is solved once without these costs, and once for each row with them. All plans are then priced with the
row's costs. The plan that ignored them gets each warm-up that it needs, and switches off in every gap where that pays.
TNR is the mean over the cases. The loss is a share of the TNR if counted, so above 100% the plan loses money.
"""

import sys
from dataclasses import replace
from functools import reduce

import numpy as np
from instances import SITE_COSTS, generate

import pfsoas
from pfsoas.model.calendar import Downtime
from pfsoas.model.clock import HOUR
from pfsoas.model.money import price
from pfsoas.model.rules import broken_rules

CASES = ("plant-30x4", "slack-30x4", "line-40x4")
SECONDS = 3.0


def with_quiet_first_hour(case):
    """So that any plan leaves time for the first warm-up."""
    return replace(case, downtime=(Downtime("", 0, HOUR),))


def really_earned(case, plan):
    """The TNR of a plan that was made without the site's costs."""
    queues = [plan.queue(at) for at, machine in enumerate(case.machines) if machine.warmup is not None]
    operations = np.arange(len(plan.starts))
    plan = replace(plan, warm_ups=np.isin(operations, [queue[0] for queue in queues if len(queue)]))
    assert not any(broken_rules(case, plan))
    for operation in (operation for queue in queues for operation in queue[1:]):
        switched = replace(plan, warm_ups=plan.warm_ups | (operations == operation))
        if not any(broken_rules(case, switched)) and price(case, switched).tnr > price(case, plan).tnr:
            plan = switched
    return price(case, plan).tnr


def row(title, additions, cases, plans, seconds):
    cases = [reduce(lambda case, add: add(case), additions, case) for case in cases]
    ignored = np.array([really_earned(case, plan) for case, plan in zip(cases, plans, strict=True)])
    counted = np.array([pfsoas.solve(case, seconds=seconds).tnr for case in cases])
    lost = 1 - ignored / counted
    loss = f"{1 - ignored.sum() / counted.sum():.1%} | {lost.min():.1%} to {lost.max():.1%}"
    print(f"| {title} | {ignored.mean():,.0f} | {counted.mean():,.0f} | {loss} |", flush=True)


if __name__ == "__main__":
    seconds = float(sys.argv[1]) if sys.argv[1:] else SECONDS
    cases = [with_quiet_first_hour(generate(name)) for name in CASES]
    plans = [pfsoas.solve(case, seconds=seconds).plan for case in cases]
    print("| cost | TNR if ignored | TNR if counted | lost by ignoring | by case |\n|---|---|---|---|---|")
    for title, add in SITE_COSTS.items():
        row(title, [add], cases, plans, seconds)
    row("all", SITE_COSTS.values(), cases, plans, seconds)
