import numpy as np
import pytest

from pfsoas.model.money import price
from tests.cases import DEAR_MORNING, make_case, plan_of


def plan(starts, ends, slide=0):
    return plan_of(range(len(starts)), np.array(starts) * 3600, np.array(ends) * 3600, slide * 3600)


def test_energy_counts_running_times_the_factor_and_idle_between_first_start_and_last_end():
    orders = "order,revenue,due,deadline,energy_factor,A\nX,100,20,20,2,2\nY,100,20,20,,1"
    case = make_case(orders, "machine,running_kw,idle_kw\nA,10,1", DEAR_MORNING)
    money = price(case, plan([[1], [6]], [[3], [7]]))
    assert money.running_cost.ravel().tolist() == pytest.approx([10 * 2 * 2 * 3, 10 * 1])
    assert money.idle_cost.sum() == pytest.approx(1 * 3 + 2 * 1)
    assert money.tnr == pytest.approx(200 - 130 - 5)


@pytest.mark.parametrize(("end", "slide", "penalty"), [(4, 0, 0), (5, 0, 25), (8, 0, 100), (8, 1, 75), (8, 9, 0)])
def test_without_a_rate_an_order_loses_its_revenue_by_the_deadline(end, slide, penalty):
    case = make_case("order,revenue,due,deadline,A\nX,100,4,8,1", max_slide_hours=9, slide_cost_per_hour=2)
    money = price(case, plan([[end - 1]], [[end]], slide))
    assert (money.penalty, money.tnr) == pytest.approx((penalty, 100 - penalty - 2 * slide))
