from dataclasses import replace

import pytest

from pfsoas.draft.advance import advanced
from pfsoas.draft.to_case import build_case
from pfsoas.model.result import Phase, Result
from pfsoas.model.tariff import FREE
from pfsoas.report.changes import changes_of, sentences, tables
from pfsoas.report.changes.disturbance import disturbance
from pfsoas.report.money_terms import NET, signed_amounts
from tests.draft.advance import test_any_minute as by_chance
from tests.report.running import after_the_breakdown, at_three, monday, planned, undisturbed
from tests.rest_of_plan import rest_of


def result_with(case, plan):
    phase = Phase.checked("search", case, plan)
    return Result(case, (phase,), "best", 1, 0.0, (), phase, phase)


def test_a_rush_order_does_not_hide_what_a_breakdown_costs():
    changes = changes_of(after_the_breakdown(), monday())
    listing = tables.cost(changes)
    titles = ["Rest of the earlier plan", "The disturbance", "Newly taken", "Dropped or cancelled", "New plan"]
    assert listing.header[1:] == titles
    assert listing.rows == [
        ("Revenue", 300, 0, 500, -100, 700),
        ("Penalties", 0, -60, 0, 0, -60),
        ("Energy cost (TEC)", -32, 0, -11, 11, -32),
        ("Cost of moves", 0, -5, 0, 0, -5),
        ("Net revenue (TNR)", 268, -65, 489, -89, 603),
    ]
    assert sentences.cost(changes) == [
        "The disturbance costs 65.00 EUR: penalties 60.00, cost of moves 5.00. "
        "The plan is 1 h more overdue than before.",
        "Newly taken orders: +489.00 EUR. Dropped or cancelled orders: -89.00 EUR. "
        "In all: +335.00 EUR against the rest of the earlier plan.",
    ]


def test_an_order_that_should_be_finished_and_is_not_brings_no_gain():
    case = at_three(progress="order,machine,end,hours_left\nW,Oven,,1\nX,Saw,-1,", planned="order,machine\nY,Saw")
    cost = disturbance(monday(), planned(case, "W Oven 0 1", "X Oven 1 3", "Y Saw 0 1", "Y Oven 3 4"))
    assert {term: amount for term, amount in cost.kept.items() if amount} == {"penalty": -60, NET: -60}
    assert cost.taken[NET] == 0


def test_an_order_that_is_finished_early_is_no_loss():
    case = at_three(progress="order,machine,end\nW,Oven,-1\nX,Oven,0")
    cost = disturbance(monday(), planned(case, "Y Saw 0 1", "Y Oven 1 2"))
    assert (cost.kept[NET], cost.dropped[NET]) == (0, -89)


def test_new_prices_are_no_disturbance():
    cost = disturbance(monday(), planned(replace(at_three(), tariff=FREE), "X Oven 0 1", "Y Saw 0 1", "Y Oven 1 2"))
    assert (cost.rest["tec"], cost.kept[NET]) == (0, 0)


def test_money_in_two_currencies_is_not_subtracted():
    later = undisturbed()
    assert disturbance(monday(), replace(later, case=replace(later.case, currency="USD"))) is None


@pytest.mark.parametrize("seed", range(30))
def test_a_plan_that_runs_undisturbed_has_no_cost_no_call_and_no_move(seed):
    draft, case, plan, rng = by_chance.planned(seed)
    for to in [0, *by_chance.minutes(case, plan, rng, 5)]:
        later = build_case(advanced(draft, case, plan, to, rng.choice([0, 7200])))
        result = result_with(later, rest_of(case, plan, later))
        changes = changes_of(result, result_with(case, plan))
        assert changes.cost.rest == pytest.approx(signed_amounts(result.money), abs=1e-6), to
        assert changes.cost.overdue_before == result.money.overdue, to
        assert (changes.calls, changes.moves, {each.kind for each in changes.orders} - {"finished"}) == ([], [], set())
