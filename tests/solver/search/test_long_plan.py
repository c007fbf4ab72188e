from dataclasses import replace

import numpy as np
import pytest

import pfsoas
from pfsoas.model.rejection import DISPLACED
from pfsoas.report.plan.reason_sentences import explanation
from pfsoas.solver.kernels.shop import build_shop
from pfsoas.solver.placing import tnr_at
from pfsoas.solver.proofs.bound.upper_bound import UpperBound
from pfsoas.solver.run.budget import Budget
from pfsoas.solver.search import long_plan
from pfsoas.solver.search.beam_guide import STYLES, guide_of
from pfsoas.solver.search.priced_beam import beam_plan
from pfsoas.solver.search.rent_charges import rent_charges
from pfsoas.solver.search.selective_start import selective_plan
from tests.cases import make_case, random_case, random_line
from tests.solver.search.long_cases import overloaded


def counted(work):
    return Budget(work, False, lambda: False)


def rents_of(case, work):
    bound = UpperBound(case, build_shop(case), -1e9)
    bound.lower(counted(work))
    return bound.rents


def beam(case, work, style=STYLES[0]):
    shop = build_shop(case)
    return shop, beam_plan(shop, guide_of(shop, rents_of(case, work), style), counted(work))


@pytest.mark.parametrize("make", [random_case, random_line])
@pytest.mark.parametrize("seed", range(25))
def test_the_beams_plan_obeys_the_rules(make, seed):
    case = make(seed, orders=25, machines=4, plant_rules=seed % 2, span=80)
    case = replace(case, orders=tuple(replace(order, required=False) for order in case.orders))
    shop, plan = beam(case, 1e7, STYLES[seed % len(STYLES)])
    assert plan.checked("refine", case).money.tnr == pytest.approx(tnr_at(shop, plan, plan.slide))


def test_the_beam_beats_the_best_simple_rule_and_takes_required_orders():
    case = overloaded()
    shop, plan = beam(case, 5e7)
    assert tnr_at(shop, plan, 0) > 1.03 * tnr_at(shop, selective_plan(shop), 0)
    wanted = np.setdiff1d(range(400), plan.sequence)[:10]
    orders = tuple(replace(order, required=index in wanted) for index, order in enumerate(case.orders))
    assert set(wanted) <= set(beam(replace(case, orders=orders), 5e7)[1].sequence)


def test_the_beam_waits_for_a_fall_in_price():
    tariff = "from,to,price\n00:00,04:00,5\n04:00,24:00,1"
    _shop, plan = beam(make_case("order,revenue,due,deadline,A\nX,100,9,9,2", "machine,running_kw\nA,5", tariff), 1e7)
    assert plan.starts.tolist() == [[4 * 3600]]


def test_a_halted_beam_gives_no_plan():
    shop = build_shop(case := overloaded())
    assert beam_plan(shop, guide_of(shop, rents_of(case, 1e7), STYLES[0]), Budget(1e9, False, lambda: True)) is None


def test_rents_make_the_sought_after_hours_dearer_until_they_are_taken_off_again():
    orders = "order,revenue,due,deadline,A\nX,100,1,1,1\nY,60,1,1,1\nZ,100,9,9,1"
    shop = build_shop(case := make_case(orders))
    charges, early = rent_charges(shop, rents_of(case, 2e7)), selective_plan(shop).with_rows(np.array([0]))
    late = replace(early, starts=early.starts + 5 * 3600, ends=early.ends + 5 * 3600)
    early, late = (replace(plan, sequence=np.array([2])) for plan in (early, late))
    charged = charges.added_to(shop, 0.0)._replace(needs_queues=True)
    assert tnr_at(charged, late, 0) > tnr_at(charged, early, 0) + 40
    assert charges.added_to(shop, 0.9) is shop


@pytest.mark.parametrize("settings", [{}, {"overtaking": "true"}, {"max_slide_hours": 4, "slide_cost_per_hour": 50}])
def test_a_long_plan_is_near_its_bound_and_the_same_in_every_run(settings, monkeypatch):
    calls, improve = [], long_plan.improve
    monkeypatch.setattr(long_plan, "improve", lambda *arguments: calls.append(improve(*arguments)))
    first, second = (pfsoas.solve(overloaded(**settings), iterations=30) for _ in range(2))
    assert len(calls) == 2 and (first.tnr, first.upper_bound) == (second.tnr, second.upper_bound)
    assert 0.92 * first.upper_bound < first.tnr < first.upper_bound
    assert not any("breaks a rule" in note for note in first.notes)


def test_at_their_likely_prices_a_new_plan_takes_most_of_the_rejected_orders():
    result = pfsoas.solve(case := overloaded(), iterations=30)
    priced = [each for each in result.rejections if each.reason == DISPLACED and each.likely_price][:12]
    assert all(case.orders[each.order].revenue < each.likely_price < (each.trade.price or np.inf) for each in priced)
    assert "A new plan would probably take it at about" in explanation(result, priced[0])
    prices = {each.order: each.likely_price for each in priced}
    orders = (replace(order, revenue=prices.get(index, order.revenue)) for index, order in enumerate(case.orders))
    taken = prices.keys() & pfsoas.solve(replace(case, orders=tuple(orders)), iterations=30).plan.sequence.tolist()
    assert len(priced) == 12 and len(taken) >= 9
