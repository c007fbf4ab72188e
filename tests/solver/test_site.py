"""Planning under warm-ups, shift pay, material, solar power, demand charges and limits."""

import pytest

import pfsoas
from pfsoas.solver.options import METHODS
from tests.cases import random_site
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
