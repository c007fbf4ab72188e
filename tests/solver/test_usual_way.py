import pytest

import pfsoas
from tests.cases import DEAR_MORNING, hours, make_case

HEAD = "order,revenue,due,deadline,required,A\n"


def test_the_usual_way_goes_by_due_date_and_takes_whatever_fits_even_at_a_loss():
    case = make_case(HEAD + "Last,50,9,9,no,2\nLoss,1,2,2,no,2\nRich,99,3,3,no,3", tariff=DEAR_MORNING)
    result = pfsoas.solve(case, iterations=10)
    usual = result.usual
    assert (usual.plan.sequence.tolist(), hours(usual.plan.starts)) == ([1, 0], [0, 2])
    assert (usual.money.tnr, result.accepted) == (pytest.approx(51 - 12), ["Rich", "Last"])
    assert result.at_once.money.tec - result.tec == pytest.approx(2)


def test_the_usual_way_keeps_room_for_required_orders():
    case = make_case(HEAD + "Long,9,2,2,no,2\nShort,9,3,3,no,1\nMust,9,4,4,yes,3\nAfter,9,8,8,no,1")
    assert pfsoas.solve(case, "ehts").usual.plan.sequence.tolist() == [1, 2, 3]


def test_required_orders_that_do_not_fit_by_due_date_keep_the_plans_sequence():
    case = make_case(HEAD + "Early,9,1,9,yes,2\nTight,9,2,2,yes,2")
    assert pfsoas.solve(case, "ehts").usual.plan.sequence.tolist() == [1, 0]
