"""Planning under warm-ups, shift pay, material, solar power, demand charges and limits."""

import pytest

import pfsoas
from pfsoas.solver.options import METHODS
from tests.cases import make_case, random_site
from tests.exact_model import optimum
from tests.slow_evaluator import SlowEvaluator

CENT = 0.01


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(16))
def test_every_method_obeys_the_rules_and_states_what_its_plan_earns(seed, method):
    case = random_site(seed, orders=6, odd_seconds=seed % 2, span=24)
    result = pfsoas.solve(case, method, iterations=2)
    assert result.tnr == pytest.approx(SlowEvaluator(case).tnr(result.plan), abs=1e-6)
    assert not any("breaks a rule" in note for note in result.notes)


@pytest.mark.parametrize("seed", range(100, 130))
def test_best_earns_at_least_as_much_as_any_plan_on_whole_hours(seed):
    case = random_site(seed, orders=4, machines=2, odd_seconds=False, span=16)
    result = pfsoas.solve(case, iterations=30)
    assert result.tnr == pytest.approx(SlowEvaluator(case).tnr(result.plan), abs=1e-6)
    assert result.tnr >= optimum(case) - CENT


@pytest.mark.parametrize("seed", range(20))
def test_the_shift_and_the_slide_never_lower_the_full_tnr(seed):
    search, shift, slide = pfsoas.solve(random_site(seed, orders=6, span=30), "ehts", iterations=2).phases
    assert search.money.tnr - 1e-6 <= shift.money.tnr <= slide.money.tnr + 1e-6


@pytest.mark.parametrize("method", METHODS)
def test_required_orders_take_turns_under_a_limit(method):
    case = make_case(
        "order,revenue,due,deadline,required,A,B\nX,100,30,30,yes,2,2\nY,100,30,30,yes,2,2\nZ,100,30,30,yes,1,3",
        "machine,running_kw,idle_kw,warmup_hours\nA,10,1,1\nB,10,1,1",
        demand="limit_kw\n15",
    )
    result = pfsoas.solve(case, method, iterations=2)
    assert len(result.accepted) == 3 and result.money.peaks_kw[0] <= 15 and result.usual.money.peaks_kw[0] <= 15


@pytest.mark.parametrize("method", METHODS)
def test_a_limit_that_no_plan_keeps_names_the_order_the_machine_and_the_power(method):
    orders = "order,revenue,due,deadline,required,energy_factor,Oven\nBig,100,9,9,yes,2,2\nSmall,100,9,9,no,1,2"
    with pytest.raises(pfsoas.NoPlanError, match=r"With Big on Oven the site would draw 120\.0 kW.* 100\.0 kW"):
        pfsoas.solve(make_case(orders, "machine,running_kw\nOven,60", demand="limit_kw\n100"), method, iterations=2)


def test_an_optional_order_above_the_limit_is_rejected_for_that_reason():
    orders = "order,revenue,due,deadline,energy_factor,Oven\nBig,100,9,9,2,2\nSmall,100,9,9,1,2"
    result = pfsoas.solve(make_case(orders, "machine,running_kw\nOven,60", demand="limit_kw\n100"), iterations=2)
    (rejection,) = result.rejections
    assert rejection.reason == "cannot_fit" and rejection.over_limit.kw == 120


@pytest.mark.parametrize(("method", "least"), [("best", 12), ("ehts", 11)])
def test_a_machine_stays_unused_before_an_hour_in_which_not_both_may_idle(method, least):
    rows = [f"O{hour}{twin},100,{hour},{hour + 2},{hour + 2},2" for hour in (0, 6, 8, 10, 12, 14) for twin in "ab"]
    case = make_case(
        "\n".join(["order,revenue,release,due,deadline,Oven", *rows, "O2,100,2,4,4,2"]),
        "machine,stage,running_kw,idle_kw\nA,Oven,20,6\nB,Oven,20,6",
        demand="limit_kw,from,to\n10,04:00,05:00",
    )
    assert len(pfsoas.solve(case, method, iterations=20).accepted) >= least


@pytest.mark.parametrize(("gap", "warm_ups"), [(2, 1), (9, 2)])
def test_the_usual_way_switches_off_only_in_a_gap_where_that_pays(gap, warm_ups):
    case = make_case(
        f"order,revenue,release,due,deadline,A\nX,100,0,20,20,1\nY,100,{2 + gap},21,21,1",
        "machine,running_kw,idle_kw,warmup_hours,warmup_kw\nA,10,2,1,8",
        "from,to,price\n00:00,24:00,1",
    )
    assert pfsoas.solve(case, iterations=2).usual.plan.warm_ups.sum() == warm_ups


@pytest.mark.parametrize(("per_kw", "accepted"), [(1, 2), (5, 1)])
def test_a_higher_peak_is_bought_only_if_an_order_pays_for_it(per_kw, accepted):
    case = make_case(
        "order,revenue,due,deadline,Oven\nX,900,2,2,2\nY,200,2,2,2",
        "machine,stage,running_kw\nA,Oven,50\nB,Oven,50",
        demand=f"per_kw,paid_kw\n{per_kw},50",
    )
    result = pfsoas.solve(case, iterations=5)
    assert len(result.accepted) == accepted and result.tnr == pytest.approx(1050 if accepted == 2 else 900)
    assert [each.trade.demand_cost for each in result.rejections] == [250] * (2 - accepted)


def test_a_quoted_price_covers_the_material_and_the_new_peak():
    case = make_case(
        "order,revenue,due,deadline,A\nX,900,8,8,2",
        "machine,running_kw\nA,50",
        demand="per_kw,paid_kw\n2,50",
    )
    quote = pfsoas.quote(pfsoas.solve(case, iterations=2), {"A": 1}, energy_factor=2, cost=30)
    assert quote.earliest.price == pytest.approx(30 + 2 * 50, abs=0.02)
