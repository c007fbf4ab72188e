"""Several machines in a stage, overtaking and limits on waiting, through everything that the solver does."""

from dataclasses import replace
from itertools import pairwise

import pytest

import pfsoas
from pfsoas.solver.options import METHODS, Options
from pfsoas.solver.run.monitor import Monitor
from pfsoas.solver.solve import run
from tests.cases import hours, make_case, random_line
from tests.slow_evaluator import SlowEvaluator


def line(seed, **more):
    return random_line(seed, parallel=seed % 3 > 0, plant_rules=seed % 2, odd_seconds=seed % 5 < 2, **more)


@pytest.mark.parametrize("seed", range(60))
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


@pytest.mark.parametrize("seed", range(20))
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


TWO_FURNACES = "machine,stage,speed,running_kw\nFast,Heat,1,1\nSlow,Heat,0.5,1"


def spans(result):
    plan, machines = result.plan, result.case.machines
    return list(zip([machines[at].name for at in plan.machines], hours(plan.starts), hours(plan.ends), strict=True))


def test_an_operation_takes_the_machine_on_which_it_ends_first():
    orders = "order,revenue,due,deadline,Heat\nX,9,2,2,2\nY,9,4,4,1.5\nZ,9,5,5,1"
    result = pfsoas.solve(make_case(orders, TWO_FURNACES), "ehts", iterations=0)
    assert sorted(spans(replace(result, phases=(result.usual,)))) == [("Fast", 0, 2), ("Fast", 2, 3), ("Slow", 0, 3)]


@pytest.mark.parametrize(("overtaking", "accepted"), [(False, 1), (True, 2)])
def test_an_order_overtakes_only_where_that_is_allowed(overtaking, accepted):
    # Slow must be first on A, and Quick first on C.
    orders = "order,revenue,release,due,deadline,A,B,C\nSlow,9,0,7,7,1,5,1\nQuick,9,1,3,3,1,,1"
    case = replace(make_case(orders, "machine,running_kw\nA,1\nB,1\nC,1"), overtaking=overtaking)
    assert len(pfsoas.solve(case, iterations=5).accepted) == accepted


def test_required_orders_that_fit_only_by_overtaking_are_planned_and_never_called_impossible():
    orders = "order,revenue,release,due,deadline,required,A,B,C\nSlow,9,0,7,7,yes,1,5,1\nQuick,9,1,3,3,yes,1,,1"
    case = replace(make_case(orders, "machine,running_kw\nA,1\nB,1\nC,1"), overtaking=True)
    assert pfsoas.solve(case, iterations=20).accepted == ["Slow", "Quick"]
    with pytest.raises(pfsoas.NoPlanError) as caught:
        pfsoas.solve(case, "ehts")
    assert not caught.value.certain


@pytest.mark.parametrize("method", METHODS)
def test_work_is_held_back_so_that_it_does_not_wait_too_long(method):
    machines = "machine,running_kw,min_wait_hours,max_wait_hours\nA,1,,\nB,1,0.5,1"
    case = make_case("order,revenue,due,deadline,A,B\nX,9,9,9,2,1", machines, downtime="machine,from,to\nB,0,6")
    assert spans(pfsoas.solve(case, method, iterations=2)) == [("A", 3, 5), ("B", 6, 7)]


def test_an_order_that_fits_only_by_way_of_the_slower_machine_is_not_said_to_be_too_late():
    machines = "machine,stage,speed,running_kw,max_wait_hours\nFast,Heat,1,1,\nSlow,Heat,0.5,1,\nCool,,,1,0"
    stops = "machine,from,to\nFast,1,9\nSlow,2,9\nCool,0,2"
    case = make_case("order,revenue,due,deadline,required,Heat,Cool\nX,9,3,3,yes,1,1", machines, downtime=stops)
    assert spans(pfsoas.solve(case, iterations=5)) == [("Slow", 0, 2), ("Cool", 2, 3)]


def test_required_work_is_proven_too_much_only_for_all_machines_of_its_stage_together():
    def orders(count):
        return "order,revenue,due,deadline,required,Heat\n" + "\n".join(f"O{i},9,2,2,yes,1" for i in range(count))

    assert len(pfsoas.solve(make_case(orders(3), TWO_FURNACES), "ehts").accepted) == 3
    with pytest.raises(pfsoas.NoPlanError, match=r"Heat has 4\.00 hours") as caught:
        pfsoas.solve(make_case(orders(5), TWO_FURNACES), "ehts")
    assert caught.value.certain


@pytest.mark.parametrize("seed", range(10))
def test_a_run_that_starts_from_a_plan_never_ends_below_it_when_a_machine_is_added(seed):
    case = line(seed, orders=25, machines=4, span=60)
    good, twin = pfsoas.solve(case, iterations=3), replace(case.machines[-1], name="Twin")
    orders = tuple(replace(order, durations=(*order.durations, order.durations[-1])) for order in case.orders)
    larger = replace(case, machines=(*case.machines, twin), orders=orders)
    assert run(larger, Options(iterations=0), Monitor(), good).tnr >= good.tnr - 1e-6
