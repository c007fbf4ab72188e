import numpy as np
import pytest

from pfsoas.model.money import price
from pfsoas.solver.kernels.sequence.decoder import decode, new_walk, plan_of
from pfsoas.solver.kernels.shop import build_shop
from tests.cases import DEAR_MORNING, hours, make_case, random_case

TWO_MACHINES = "machine,running_kw\nA,1\nB,1"
SIX_ORDERS = "order,revenue,due,deadline,A,B\n" + "\n".join(
    f"{name},100,10,10,{a},{b}" for name, (a, b) in enumerate([(3, 2), (2, 2), (6, 4), (1, 2), (2, 1), (2, 3)], 1)
)


def decoded(case, names, oar=True):
    shop = build_shop(case)
    walk = new_walk(shop, oar)
    index = {order.name: at for at, order in enumerate(case.orders)}
    score = decode(shop, walk, np.array([index[name] for name in names]))
    return "".join(case.orders[at].name for at in walk.orders), plan_of(shop, walk), score


def test_the_papers_example_accepts_6_5_2_4_and_rejects_3_1():
    permutation, plan, score = decoded(make_case(SIX_ORDERS, TWO_MACHINES), "652431")
    assert (permutation, (plan.sequence + 1).tolist(), score) == ("652431", [6, 5, 2, 4], 400)
    assert hours(plan.completions) == [5, 6, 8, 10]


def test_a_rejected_order_takes_no_time_and_moves_to_the_end():
    permutation, plan, _ = decoded(make_case(SIX_ORDERS, TWO_MACHINES), "635241")
    assert (permutation, hours(plan.completions)) == ("652431", [5, 6, 8, 10])


def test_without_oar_a_dropped_order_leaves_a_gap():
    case = make_case("order,revenue,due,deadline,A\nX,1,1,1,2\nY,1,9,9,1")
    assert hours(decoded(case, "XY", oar=False)[1].starts) == [[2]]
    assert hours(decoded(case, "XY")[1].starts) == [[0]]


@pytest.mark.parametrize(("required", "accepted"), [("no", 0), ("yes", 1)])
def test_an_order_that_loses_money_is_rejected_unless_required(required, accepted):
    case = make_case(f"order,revenue,due,deadline,required,A\nX,2,9,9,{required},1", tariff=DEAR_MORNING)
    assert len(decoded(case, "X")[1].sequence) == accepted


def test_an_order_does_not_queue_for_a_machine_that_it_skips():
    case = make_case("order,revenue,due,deadline,A,B\nX,1,9,9,5,\nY,1,9,9,0,1", TWO_MACHINES)
    assert hours(decoded(case, "XY")[1].completions) == [5, 1]


@pytest.mark.parametrize("oar", [True, False])
@pytest.mark.parametrize("seed", range(40))
def test_the_searchs_figure_equals_the_reports(seed, oar):
    case = random_case(seed, plant_rules=seed % 2)
    shop = build_shop(case)
    walk = new_walk(shop, oar)
    decode(shop, walk, np.random.default_rng(seed).permutation(len(case.orders)))
    assert walk.tnr[-1] == pytest.approx(price(case, plan_of(shop, walk).as_plan()).tnr, abs=1e-6)
