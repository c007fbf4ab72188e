"""Results whose plans are written out by hand, in hours."""

from dataclasses import replace

import numpy as np

from pfsoas.model.case import Machine
from pfsoas.model.plan import Plan
from pfsoas.model.rejection import CANNOT_FIT, Rejection
from pfsoas.model.result import Phase, Result
from tests.cases import DEAR_MORNING, make_case, plan_of


def result_of(case, **phases):
    """Each phase is a list with, for each of the case's first orders, a (start, end) for each machine.

    For another sequence, give a dict from each order's index to the same.
    """
    made = []
    for name, given in phases.items():
        sequence, rows = (list(given), list(given.values())) if isinstance(given, dict) else (range(len(given)), given)
        times = np.rint(np.array(rows) * 3600).astype(np.int64).reshape(len(rows), len(case.machines), 2)
        made.append(Phase.checked(name, case, plan_of(sequence, times[..., 0], times[..., 1])))
    return Result(case, tuple(made), "ehts", 1, 0.0, (), made[-1], made[-1])


def shift_work():
    """X pauses overnight on the saw and is an hour late, Y follows a changeover, and Z is rejected."""
    case = make_case(
        "order,revenue,due,deadline,penalty_per_hour,family,Saw,Oven\n"
        "X,100,32,40,10,oak,3,2\nY,200,40,40,0,ash,1,\nZ,5,1,2,,,9,",
        "machine,running_kw,idle_kw,can_pause\nSaw,10,2,yes\nOven,20,0,no",
        "from,to,price\n00:00,24:00,0.5",
        shifts="machine,from,to\nSaw,06:00,14:00",
        changeovers="machine,from_family,to_family,hours\nSaw,oak,ash,0.5",
        currency="EUR",
        timezone="Asia/Shanghai",
    )
    skipped = (-1 / 3600, -1 / 3600)
    result = result_of(case, search=[[(12, 31), (31, 33)], [(32, 33), skipped]])
    return replace(result, rejections=(Rejection(2, CANNOT_FIT, 31 * 3600),))


def two_ovens(*, spare=False):
    """A saw, two ovens and a press. Work must cool for half an hour before the press, and start there within two."""
    machines = [
        Machine("Saw", 1),
        *([Machine("Spare", 99, stage="Oven")] if spare else []),
        Machine("Big", 1, stage="Oven", max_wait=3600),
        Machine("Small", 1, stage="Oven"),
        Machine("Press", 1, min_wait=1800, max_wait=7200),
    ]
    case = make_case("order,revenue,due,deadline,A\nX,100,20,20,1\nY,100,20,20,1", tariff=DEAR_MORNING)
    hours = [1, *[4] * spare, 4, 4, 1], [1, *[1] * spare, 1, 1, 1]
    orders = (replace(o, durations=tuple(3600 * h for h in own)) for o, own in zip(case.orders, hours, strict=True))
    return replace(case, machines=tuple(machines), orders=tuple(orders))


def result_on_machines(case, **phases):
    """Each phase lists its operations, order by order, as "order machine start end"."""
    orders, machines = ([each.name for each in named] for named in (case.orders, case.machines))
    made = []
    for name, operations in phases.items():
        rows = [
            (orders.index(order), machines.index(machine), 3600 * float(start), 3600 * float(end))
            for order, machine, start, end in map(str.split, operations)
        ]
        made.append(Phase.checked(name, case, Plan(*np.array(rows, np.int64).T)))
    return Result(case, tuple(made), "best", 1, 0.0, (), made[-1], made[0])


X_IN_THE_BIG_OVEN = ["X Saw 0 1", "X Big 1 5", "X Press 6 7"]
Y_OVERTAKES = [*X_IN_THE_BIG_OVEN, "Y Saw 1 2", "Y Small 2 3", "Y Press 3.5 4.5"]
