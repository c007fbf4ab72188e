"""A morning on a saw and an oven, with plans written out by hand. Times are hours from each case's own start."""

from dataclasses import replace

from pfsoas.model.rejection import DISPLACED, Rejection
from tests.cases import make_case
from tests.report.plans import result_on_machines

MACHINES = "machine,running_kw\nSaw,1\nOven,10"
ONE_A_KWH = "from,to,price\n00:00,24:00,1"
HEADER = "order,revenue,due,deadline,promised,penalty_per_hour,Saw,Oven"


def planned(case, *operations):
    """The orders that it leaves out are displaced."""
    result = result_on_machines(case, search=operations)
    left_out = set(range(len(case.orders))) - set(result.plan.sequence.tolist())
    return replace(result, rejections=tuple(Rejection(order, DISPLACED) for order in sorted(left_out)))


def monday():
    """W, X, Y and Z follow each other, and each is complete when it is due."""
    orders = f"{HEADER}\nW,100,2,9,,10,1,1\nX,100,4,9,,10,1,2\nY,100,5,7,,10,1,1\nZ,100,6,9,,10,1,1"
    return planned(
        make_case(orders, MACHINES, ONE_A_KWH, currency="EUR"),
        *("W Saw 0 1", "W Oven 1 2", "X Saw 1 2", "X Oven 2 4", "Y Saw 3 4", "Y Oven 4 5", "Z Saw 4 5", "Z Oven 5 6"),
    )


def at_three(orders="", **more):
    """Three hours later. W is finished, X has an hour left in the oven, Y is pinned to the saw, and Z is cancelled."""
    tables = {
        "progress": "order,machine,end,hours_left\nW,Oven,-1,\nX,Oven,,1",
        "planned": "order,machine,start,pinned\nY,Saw,0,yes\nY,Oven,1,",
    }
    orders = f"{HEADER}\nW,100,-1,6,-1,10,1,1\nX,100,1,6,1,10,1,2\nY,100,2,4,2,10,1,1\n{orders}"
    settings = {"start": "2026-01-05 03:00", "currency": "EUR"}
    return replace(make_case(orders, MACHINES, ONE_A_KWH, **settings | tables | more), cost_per_move=5)


def after_the_breakdown():
    """The oven is down for three hours, which makes Y an hour overdue. Rush is taken, and Huge is not."""
    case = at_three("Rush,500,9,9,,10,1,1\nHuge,1,9,9,,10,1,5", downtime="machine,from,to\nOven,0,3")
    return planned(case, "X Oven 3 4", "Y Saw 0 1", "Y Oven 4 5", "Rush Saw 1 2", "Rush Oven 5 6")


def undisturbed():
    return planned(at_three(), "X Oven 0 1", "Y Saw 0 1", "Y Oven 1 2")
