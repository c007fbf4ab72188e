"""Several machines in a stage, overtaking and limits on waiting, through everything that the solver does."""

from itertools import pairwise

import pytest

import pfsoas
from pfsoas.solver.options import METHODS
from tests.cases import random_line
from tests.slow_evaluator import SlowEvaluator


def line(seed, **more):
    return random_line(seed, parallel=seed % 3 > 0, plant_rules=seed % 2, odd_seconds=seed % 5 < 2, **more)


@pytest.mark.parametrize("seed", range(120))
def test_every_phase_of_every_method_obeys_the_rules_and_is_priced_rightly(seed):
    case = line(seed, orders=10, machines=4)
    evaluator = SlowEvaluator(case)
    for method in METHODS:
        result = pfsoas.solve(case, method, seed=seed, iterations=3)
        assert not any("breaks a rule" in note for note in result.notes)
        for phase in (*result.phases, result.usual, result.at_once):
            assert phase.money.tnr == pytest.approx(evaluator.tnr(phase.plan), abs=1e-6)
        assert all(after.money.tnr >= before.money.tnr - 1e-6 for before, after in pairwise(result.phases))
        assert method != "best" or result.tnr <= result.upper_bound + 1e-6


@pytest.mark.parametrize("seed", range(40))
def test_quotes_are_real_plans_and_the_earliest_keeps_every_promise(seed):
    case = line(seed, orders=14, machines=4)
    result = pfsoas.solve(case, iterations=1)
    try:
        quote = pfsoas.quote(result, {stage.name: 1 for stage in case.stages})
    except pfsoas.NoPlanError as error:
        assert error.certain and case.shifts
        return
    told = dict(zip(result.plan.sequence.tolist(), result.plan.completions.tolist(), strict=True))
    for offer in quote.offers:
        SlowEvaluator(quote.case).tnr(offer.plan)
        ends = dict(zip(offer.plan.sequence.tolist(), offer.plan.completions.tolist(), strict=True))
        assert ends.pop(len(case.orders)) <= case.clock.seconds(offer.delivery)
        if offer.delivery >= quote.earliest.delivery:
            assert offer.keeps_promises and ends.keys() == told.keys()
            assert all(
                end <= max(told[order], case.orders[order].promise(result.plan.slide)) for order, end in ends.items()
            )
