import pytest

import pfsoas
from pfsoas.solver.options import METHODS
from tests.cases import DEAR_MORNING, bridge_case, make_case
from tests.slow_evaluator import SlowEvaluator

HEADER = "order,revenue,release,due,deadline,required,A,B\n"
TWO_MACHINES = "machine,running_kw\nA,1\nB,1"


def refusal(orders, method="ehts", **more):
    with pytest.raises(pfsoas.NoPlanError) as caught:
        pfsoas.solve(make_case(HEADER + orders, TWO_MACHINES, **more), method)
    assert all(name in str(caught.value) for name in caught.value.orders)
    assert ("certain" in str(caught.value)) == caught.value.certain
    return caught.value


def test_a_required_order_that_cannot_fit_alone_is_named_for_certain():
    error = refusal("X,1,0,3,3,yes,2,2\nY,1,0,9,9,yes,1,1")
    assert (error.orders, error.certain) == (("X",), True)


def test_required_orders_that_overload_a_machine_are_named_for_certain():
    error = refusal("\n".join(f"O{index},1,0,20,20,yes,,1" for index in range(21)))
    assert (len(error.orders), error.certain) == (21, True)
    assert "B has 20.00 hours" in str(error)


@pytest.mark.parametrize("method", ["ehts", "its-oar", "ts"])
def test_a_few_required_orders_are_proven_not_to_fit_by_trying_every_sequence(method):
    assert refusal("X,1,0,5,5,yes,2,2\nY,1,0,5,5,yes,2,2", method).certain


def test_without_a_proof_the_message_says_only_that_no_plan_was_found():
    error = refusal("\n".join(f"O{index},1,0,15,15,yes,1,1" for index in range(15)))
    assert (len(error.orders), error.certain) == (1, False)


@pytest.mark.parametrize("method", ["ehts", "its-oar", "ts"])
def test_required_orders_are_fitted_even_if_the_search_is_too_short_to_do_it(method):
    orders = "\n".join(f"O{index},{index},0,{index},{index},yes,1," for index in range(1, 13))
    result = pfsoas.solve(make_case(HEADER + orders, TWO_MACHINES), method, iterations=0)
    assert result.rejected == []


def test_accepting_nothing_is_a_plan_and_says_why():
    case = make_case(HEADER + "X,100,0,1,1,no,2,\nY,1,0,2,2,no,1,", TWO_MACHINES, DEAR_MORNING, max_slide_hours=1)
    result = pfsoas.solve(case, "ehts")
    assert (result.accepted, result.tnr) == ([], 0)
    assert "1 of 2 cannot meet the deadline" in result.notes[-1]
    assert "1 of 2 would cost at least as much" in result.notes[-1]


@pytest.mark.parametrize("method", METHODS)
def test_an_order_that_loses_money_is_taken_if_it_spares_required_orders_a_long_changeover(method):
    orders = "order,revenue,due,deadline,family,required,A\nX,50,3,3,red,yes,1\nY,50,3,3,white,yes,1"
    orders += "\nRinse,1,3,3,clear,no,1"
    changeovers = "machine,from_family,to_family,hours\nA,red,white,8\nA,white,red,8"
    result = pfsoas.solve(make_case(orders, tariff=DEAR_MORNING, changeovers=changeovers), method, iterations=5)
    assert (result.accepted[1], result.tnr) == ("Rinse", pytest.approx(101 - 9))


@pytest.mark.parametrize("seed", range(20))
def test_every_method_finds_the_orders_that_bridge_changeovers(seed):
    case = bridge_case(seed)
    for method in METHODS:
        result = pfsoas.solve(case, method, iterations=20)
        assert result.tnr == pytest.approx(SlowEvaluator(case).tnr(result.plan))
        assert not any("breaks a rule" in note for note in result.notes)
