from dataclasses import replace

import numpy as np
import pytest

import pfsoas
from pfsoas.model.rejection import CANNOT_FIT, DISPLACED, UNPROFITABLE
from pfsoas.model.result import Phase
from pfsoas.solver.ehts.shift_and_slide import with_best_slide
from pfsoas.solver.kernels.fronts import MISSED
from pfsoas.solver.kernels.place_order import timed
from pfsoas.solver.kernels.shop import build_shop
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.options import Options
from pfsoas.solver.rejected import second_look, trades
from pfsoas.solver.run.monitor import Monitor
from pfsoas.solver.solve import run
from tests.brute_force import best_timing
from tests.cases import DEAR_MORNING, make_case, random_case

HOUR = 3600
HEAD = "order,revenue,due,deadline,penalty_per_hour,required,A\n"


def solve(case, start=None):
    return run(case, Options(iterations=20), Monitor(), start)


def changed(case, index, **fields):
    orders = list(case.orders)
    orders[index] = replace(orders[index], **fields)
    return replace(case, orders=tuple(orders))


def alone(case, index, **fields):
    return replace(case, orders=(replace(case.orders[index], **fields),))


def test_an_order_that_cannot_fit_is_given_its_completion_beyond_the_last_deadline():
    case = make_case(HEAD + "X,10,5,5,,no,3", shifts="machine,from,to,days\n,08:00,12:00,Wed")
    (rejection,) = solve(case).rejections
    assert (rejection.reason, rejection.earliest_completion) == (CANNOT_FIT, (48 + 11) * HOUR)


def test_an_operation_longer_than_any_shift_has_no_completion():
    case = make_case(HEAD + "X,10,50,50,,no,5", shifts="machine,from,to\n,08:00,12:00")
    assert solve(case).rejections[0].earliest_completion is None


def test_the_break_even_price_counts_the_cheapest_hours_and_a_penalty_that_grows_with_the_price():
    # At once the energy costs 6. Waiting until 04:00 it costs 2, and is late by a fifth of the time allowed.
    (rejection,) = solve(make_case(HEAD + "X,1,5,10,,no,2", tariff=DEAR_MORNING)).rejections
    assert (rejection.reason, rejection.loss_alone, rejection.break_even) == (UNPROFITABLE, pytest.approx(1.2), 2.51)


def test_an_order_that_pays_only_by_waiting_is_not_called_unprofitable():
    (rejection,) = pfsoas.solve(make_case(HEAD + "X,4,9,9,,no,2", tariff=DEAR_MORNING), "ehts").rejections
    assert rejection.reason == DISPLACED


@pytest.mark.parametrize("method", ["best", "ehts"])
def test_a_trade_names_who_goes_and_who_is_late(method):
    case = make_case(HEAD + "Big,100,2,2,0,no,2\nNext,100,4,9,5,no,2\nX,30,3,3,0,no,3")
    (rejection,) = pfsoas.solve(case, method, iterations=20).rejections
    trade = rejection.trade
    assert (trade.cost, trade.dropped, trade.delayed) == (pytest.approx(100 + 5 - 30), (0,), (1,))
    assert trade.price == pytest.approx(105, abs=0.02)


def test_there_is_no_trade_against_a_required_order():
    (rejection,) = solve(make_case(HEAD + "Must,1,2,2,0,yes,2\nX,900,3,3,0,no,3")).rejections
    assert (rejection.reason, rejection.trade) == (DISPLACED, None)


def test_each_reason_is_removed_by_its_figure():
    mended = set()
    for seed in range(24):
        case = random_case(seed, orders=10, plant_rules=seed % 2, odd_seconds=seed % 3 == 0)
        result = solve(case)
        assert [case.orders[rejection.order].name for rejection in result.rejections] == result.rejected
        for rejection in result.rejections:
            index, name = rejection.order, case.orders[rejection.order].name
            if time := rejection.earliest_completion:
                assert solve(alone(case, index, due=time, deadline=time, revenue=1e4)).accepted == [name]
                assert solve(alone(case, index, due=time - 1, deadline=time - 1, revenue=1e4)).accepted == []
            if rejection.break_even:
                assert solve(alone(case, index, revenue=rejection.break_even)).accepted == [name]
            if rejection.trade and rejection.trade.price and seed < 15:
                assert name in solve(changed(case, index, revenue=rejection.trade.price), result).accepted
            mended.add(rejection.reason)
    assert mended == {CANNOT_FIT, UNPROFITABLE, DISPLACED}


def test_unprofitable_agrees_with_brute_force_and_no_lower_price_would_do():
    checked = 0
    for seed in range(25):
        case = random_case(seed, orders=5, plant_rules=seed % 2, odd_seconds=False, span=24)
        for rejection in pfsoas.solve(case, "ehts").rejections:
            if rejection.reason != CANNOT_FIT:
                assert (rejection.reason == UNPROFITABLE) == (best_timing(case, [rejection.order]) <= 0.005)
            if rejection.break_even and rejection.break_even > 1:
                assert best_timing(alone(case, rejection.order, revenue=rejection.break_even - 0.5), [0]) < 0.005
                checked += 1
    assert checked > 3


@pytest.mark.parametrize("seed", range(12))
def test_best_leaves_no_order_out_that_fits_at_a_profit_however_short_its_search(seed):
    case = random_case(seed, orders=40, plant_rules=seed % 2, span=80)
    result, shop = run(case, Options(iterations=0), Monitor()), build_shop(case)
    plan = Timetable.of(case, result.plan)
    for rejection in result.rejections:
        assert rejection.trade is None or rejection.trade.cost > -0.01
        for place in range(len(plan.sequence) + 1):
            sequence, holds = np.insert(plan.sequence, place, rejection.order), np.insert(plan.starts, place, 0, axis=0)
            tnr, longer = timed(shop, sequence, holds)
            assert tnr == MISSED or with_best_slide(shop, longer)[0] < result.tnr + 0.01


@pytest.mark.parametrize("large", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_a_trade_costs_what_its_plan_loses(seed, large, monkeypatch):
    monkeypatch.setattr(trades, "MOST_FREE_OPERATIONS", 0 if large else 10**6)
    monkeypatch.setattr(trades, "LONGEST_WALK", 3)
    case = random_case(seed, orders=200, plant_rules=seed % 2, span=300)
    result, shop = pfsoas.solve(case, "ehts", iterations=2), build_shop(case)
    weighed = [rejection for rejection in result.rejections if rejection.trade][:10]
    assert weighed
    for rejection in weighed:
        inserter = trades.Inserter(case, shop, Timetable.of(case, result.plan))
        trade = inserter.weigh(rejection.order, 1e5, np.inf)
        other = Phase.checked("trade", case, with_best_slide(shop, inserter.plan)[1].as_plan())
        assert {*other.plan.sequence} == {*result.plan.sequence, rejection.order} - {*trade.dropped}
        assert other.money.tnr >= result.tnr - trade.cost - 1e-4
        assert shop.slide_rate or other.money.tnr == pytest.approx(result.tnr - trade.cost)


def test_workers_that_share_the_rejected_orders_find_the_trades_that_one_would():
    weighed = 0
    for seed in range(12):
        case = random_case(seed, orders=25)
        shop, plan = build_shop(case), Timetable.of(case, pfsoas.solve(case, "ehts", iterations=2).plan)
        orders, inserter = trades.candidates(shop, plan).tolist(), trades.Inserter(case, shop, plan)
        one_by_one = {order: inserter.weigh(order, 1e5) for order in orders}
        assert second_look._weigh_apart(case, shop, plan, orders, 1e5, lambda: False) == one_by_one
        weighed += sum(trade is not None for trade in one_by_one.values())
    assert weighed > 20
