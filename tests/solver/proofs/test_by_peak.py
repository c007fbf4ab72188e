from dataclasses import replace

import pytest

import pfsoas
from pfsoas.model.clock import DailyHours
from pfsoas.model.site import DemandRow
from pfsoas.solver.kernels.shop import build_shop
from pfsoas.solver.proofs.bound.by_peak import bound_by_peak
from pfsoas.solver.run.budget import Budget
from tests.cases import make_case, random_site
from tests.exact_model import optimum
from tests.solver.proofs.bounding import bounds

ALL_DAY = DailyHours(0, 1440)


def bound(case, known):
    return bound_by_peak(case, build_shop(case), known - 30, 1e9, Budget(2e7, False, lambda: False))


def test_a_heavy_order_must_pay_for_its_whole_peak():
    orders = "order,revenue,due,deadline,energy_factor,A\nLight,100,9,9,1,1\nHeavy,50,9,9,3,1"
    case = replace(make_case(orders, "machine,running_kw\nA,10"), demand=(DemandRow(ALL_DAY, 4),))
    assert optimum(case) == pytest.approx(100 - 4 * 10)
    assert bounds(case, 60)[-1] > 120
    assert pfsoas.solve(case, iterations=5_000, neighbours=1).upper_bound == pytest.approx(60, abs=0.5)


def test_a_short_operation_may_be_split_between_two_intervals():
    case = make_case("order,revenue,due,deadline,A\nX,100,2,2,1", "machine,running_kw\nA,10")
    assert bound(replace(case, demand=(DemandRow(ALL_DAY, 4),), demand_minutes=60), 80) >= 80 - 1e-6


@pytest.mark.parametrize("seed", range(40))
def test_no_plan_found_beats_it(seed):
    case = random_site(seed, orders=4, machines=2, odd_seconds=seed % 2, span=14)
    orders = tuple(replace(order, required=False) for order in case.orders)
    case = replace(case, orders=orders, demand=(*case.demand, DemandRow(ALL_DAY, 1 + seed % 5, seed % 7)))
    tnr = pfsoas.solve(case, "best", iterations=10).tnr
    assert bound(case, tnr) >= tnr - 1e-6
