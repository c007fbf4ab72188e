from dataclasses import replace

import numpy as np
import pytest

from pfsoas.model.money import price
from pfsoas.solver.kernels.queues.queue_annealing import anneal_queues
from pfsoas.solver.kernels.queues.queue_plan import timetable_of
from pfsoas.solver.kernels.rng import new_dice
from pfsoas.solver.kernels.shop import build_shop
from pfsoas.solver.placing import queues_of
from pfsoas.solver.rejected.queue_trades import QueueInserter
from pfsoas.solver.rejected.trades import candidates
from pfsoas.solver.search.queue_annealer import rent_of
from pfsoas.solver.search.selective_start import selective_plan
from tests.cases import random_line, random_site
from tests.slow_evaluator import SlowEvaluator

DRAWN = pytest.mark.parametrize("draw", [random_line, random_site])


def crowded(seed, draw):
    case = draw(seed, orders=40, machines=4, span=60, plant_rules=seed % 2, odd_seconds=seed % 3 == 0)
    case = replace(
        case,
        overtaking=case.overtaking or draw is random_line,
        orders=tuple(replace(order, required=False) for order in case.orders),
    )
    shop = build_shop(case)
    return case, shop, selective_plan(shop)


@DRAWN
def test_every_plan_on_the_way_obeys_the_rules_and_the_running_score_is_its_price(draw):
    scores = set()
    for seed in range(40):
        case, shop, plan = crowded(seed, draw)
        queues = queues_of(shop, plan, new_dice(seed))
        state = queues.state[0]
        for temperature in (100.0, 30.0, 10.0, 3.0, 1.0):
            anneal_queues(shop, queues, 30_000, temperature, rent_of(shop))
            money = timetable_of(shop, queues.operations, state["slide"]).checked("search", case).money
            assert money.tnr + money.slide_cost == pytest.approx(state["score"], abs=1e-3), seed
            scores.add((seed, round(state["score"], 3)))
    assert len(scores) > 150


@DRAWN
def test_a_trade_costs_what_its_plan_loses_and_names_who_goes(draw):
    weighed = 0
    for seed in range(16):
        case, shop, plan = crowded(seed, draw)
        for order in candidates(shop, plan)[:4].tolist():
            inserter = QueueInserter(case, shop, plan)
            before = inserter.plan
            trade = inserter.weigh(order, 1e5)
            assert np.array_equal(inserter.plan.starts, before.starts)
            assert inserter.weigh(order, 1e5, np.inf) == trade
            if trade:
                after, weighed = inserter.plan, weighed + 1
                assert {*after.sequence} == {*plan.sequence, order} - {*trade.dropped}
                assert price(case, before.as_plan()).tnr - SlowEvaluator(case).tnr(after.as_plan()) == pytest.approx(
                    trade.cost, abs=1e-3
                )
    assert weighed > 40
