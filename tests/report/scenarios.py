"""Scenarios to compare, with plans written out by hand."""

from dataclasses import replace

from pfsoas.report.comparison.compared_scenario import Compared
from pfsoas.solver.options import Options
from tests.cases import make_case
from tests.report.plans import result_of

ORDERS = "order,revenue,due,deadline,penalty_per_hour,Saw\nX,1000,4,10,10,2\nY,500,4,10,10,2\nZ,300,4,10,10,2"
SAW = "machine,running_kw,idle_kw\nSaw,1,0"
X_AND_Y = {0: [(0, 2)], 1: [(2, 4)]}


def flat(price):
    return f"from,to,price\n00:00,24:00,{price}"


def scenario(plan=X_AND_Y, orders=ORDERS, machines=SAW, tariff=None, name="S", method="best", gap=None, **more):
    """`gap` is how far the upper bound lies above the plan."""
    options = Options(method, iterations=more.pop("iterations", None))
    result = result_of(make_case(orders, machines, tariff or flat(1), **{"currency": "EUR"} | more), search=plan)
    bound = None if gap is None else result.tnr + gap
    return Compared(name, replace(result, method=method, upper_bound=bound), options)
