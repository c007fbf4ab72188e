from dataclasses import replace

import pytest

import pfsoas
from pfsoas.locations import SAMPLE_FOLDER
from pfsoas.solver.kernels.shop import build_shop
from pfsoas.solver.options import Options
from pfsoas.solver.run.monitor import Monitor
from pfsoas.solver.search.warm_start import carried
from pfsoas.solver.solve import run
from tests.cases import DEAR_MORNING, hours, make_case, random_case


def test_a_run_that_starts_from_a_plan_never_ends_below_it_whatever_the_order_of_the_rows():
    case = pfsoas.read_case(SAMPLE_FOLDER / "heat_treatment")
    good, turned = pfsoas.solve(case, iterations=50), replace(case, orders=case.orders[::-1])
    hasty = Options(iterations=0)
    assert run(turned, hasty, Monitor()).tnr < good.tnr - 1
    assert run(turned, hasty, Monitor(), good).tnr >= good.tnr - 1e-6


@pytest.mark.parametrize(("start", "waits"), [("2026-01-05 00:00", 4), ("2026-01-05 01:00", 3)])
def test_a_carried_plan_keeps_its_clock_times_and_loses_orders_that_no_longer_fit(start, waits):
    head = "order,revenue,due,deadline,A\n"
    old = make_case(head + "X,9,6,6,2\nGone,9,7,7,1\nY,9,9,9,2", tariff=DEAR_MORNING)
    new = make_case(head + "Y,9,5,5,2\nX,9,6,6,2", tariff=DEAR_MORNING, start=start)
    plan = carried(old, pfsoas.solve(old, iterations=10).plan, new, build_shop(new))
    assert (plan.sequence.tolist(), hours(plan.starts)) == ([1], [[waits]])


@pytest.mark.parametrize("seed", range(4))
def test_requiring_an_order_costs_no_more_than_its_reason_said(seed):
    case = random_case(seed, orders=120, plant_rules=seed % 2, span=200)
    hasty = Options(iterations=0)
    result = run(case, hasty, Monitor())
    rejection = next(rejection for rejection in result.rejections if rejection.trade)
    orders = list(case.orders)
    orders[rejection.order] = replace(orders[rejection.order], required=True)
    assert (
        run(replace(case, orders=tuple(orders)), hasty, Monitor(), result).tnr
        > result.tnr - rejection.trade.cost - 0.01
    )
