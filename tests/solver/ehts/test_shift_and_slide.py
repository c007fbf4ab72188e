import pytest

import pfsoas
from tests.cases import DEAR_MORNING, hours, make_case

FURNACE = "machine,running_kw,idle_kw\nA,10,0"
HEADER = "order,revenue,release,due,deadline,penalty_per_hour,A\n"


def phases(*tables, **more):
    return pfsoas.solve(make_case(*tables, **more), "ehts").phases


def test_the_shift_moves_work_into_cheap_hours_and_no_further():
    search, shift, _ = phases(f"{HEADER}X,500,0,9,9,0,2\nY,500,9,20,20,0,1", FURNACE, DEAR_MORNING)
    assert (hours(search.plan.starts), hours(shift.plan.starts)) == ([0, 9], [4, 9])
    assert (search.money.tec, shift.money.tec) == pytest.approx((70, 30))


def test_the_shift_stops_where_the_penalty_outweighs_the_saving():
    _, shift, _ = phases(f"{HEADER}X,500,0,5,9,25,2\nY,500,9,20,20,0,1", FURNACE, DEAR_MORNING)
    assert hours(shift.plan.starts) == [3, 9]


def test_the_shift_closes_an_idle_gap():
    machine = "machine,running_kw,idle_kw\nA,10,5"
    _, shift, _ = phases(f"{HEADER}X,500,0,9,9,0,2\nY,500,9,20,20,0,1", machine, DEAR_MORNING)
    assert hours(shift.plan.starts) == [7, 9]


def test_the_slide_moves_the_plan_and_takes_the_smallest_promise_that_covers_it():
    _, shift, slide = phases(f"{HEADER}X,500,0,3,20,50,2", FURNACE, DEAR_MORNING, max_slide_hours=8)
    assert (hours(shift.plan.starts), hours(slide.plan.starts), slide.plan.slide) == ([0], [4], 3 * 3600)


def test_the_slide_leaves_work_before_the_fall_in_price_alone():
    tariff = "from,to,price\n00:00,01:00,1\n01:00,02:00,4\n02:00,04:00,3\n04:00,24:00,1"
    orders = f"{HEADER}X,500,0,1,1,0,1\nY,500,2,20,20,0,2"
    assert hours(phases(orders, FURNACE, tariff, max_slide_hours=2)[-1].plan.starts) == [0, 4]


def test_the_slide_keeps_deadlines():
    plan = phases(f"{HEADER}X,500,0,3,5,50,2", FURNACE, DEAR_MORNING, max_slide_hours=8)[-1].plan
    assert hours(plan.ends) == [5]


@pytest.mark.parametrize(("cost", "slide"), [(9, 2), (10, 0), (11, 0)])
def test_a_later_promise_is_made_only_if_it_saves_more_than_it_costs(cost, slide):
    plan = phases(f"{HEADER}X,500,0,1,9,10,3", max_slide_hours=5, slide_cost_per_hour=cost)[-1].plan
    assert plan.slide == slide * 3600
