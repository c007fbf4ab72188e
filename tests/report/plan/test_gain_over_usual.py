from dataclasses import replace

import pytest

import pfsoas
from pfsoas.model.result import Phase
from pfsoas.report.plan import breakdowns, gain_over_usual, overview, records
from tests.cases import DEAR_MORNING, make_case, random_case
from tests.report.plans import result_of

ORDERS = "order,revenue,due,deadline,penalty_per_hour,A\nX,100,3,9,1,2\nY,50,9,9,0,1"


def waiting(slide_hours=0):
    """The usual way makes X alone and at once. The plan lets it wait for the cheap hours, and takes Y too."""
    case = make_case(ORDERS, tariff=DEAR_MORNING, max_slide_hours=2, slide_cost_per_hour=0.25, currency="EUR")

    def phase(times, hours):
        plan = result_of(case, search=times).plan
        return Phase.checked("slide", case, replace(plan, slide=hours * 3600))

    usual, at_once = phase([[(0, 2)]], 0), phase([[(0, 2)], [(2, 3)]], slide_hours)
    phases = (usual, phase([[(4, 6)], [(6, 7)]], slide_hours))
    return replace(result_of(case, search=[]), phases=phases, usual=usual, at_once=at_once)


def test_the_later_promise_is_kept_apart_from_penalties_and_energy():
    result = waiting(slide_hours=2)
    unused = {"material": 0, "demand": 0, "shift_pay": 0, "moves": 0}
    assert gain_over_usual.parts(result) == {"orders": 50, "penalties": -3, "later_promise": 1.5, "energy": 3} | unused
    gains = {name: amount for name, amount in breakdowns.gain(result.case, *result.phases).items() if amount}
    assert gains == {"tec": 3, "penalty": -3, "revenue": 50, "slide_cost": 1.5}
    assert gain_over_usual.summary(result) == (
        "The usual way earns 94.00 EUR. This plan earns 51.50 EUR more: "
        "revenue of orders taken +50.00, penalties saved -3.00, "
        "gain from later promises +1.50, energy cost saved +3.00."
    )


def test_parts_that_make_no_difference_are_not_named():
    result = waiting()
    assert gain_over_usual.parts(result)["later_promise"] == 0
    assert gain_over_usual.summary(result).endswith(
        "revenue of orders taken +50.00, penalties saved -3.00, energy cost saved +3.00."
    )


def test_a_plan_below_the_usual_way_says_so():
    result = waiting()
    assert "50.00 EUR less: " in gain_over_usual.summary(
        replace(result, phases=(result.usual,), usual=result.phases[1])
    )


def test_timing_owns_up_to_its_penalties_and_to_the_promise_that_it_needs():
    assert gain_over_usual.timing(waiting()) == (
        "Waiting for cheaper hours, by itself, "
        "saves 6.00 EUR of energy cost: the same sequence without waiting would pay 9.00 EUR. "
        "The waits cost 3.00 EUR in penalties, which leaves a gain of 3.00 EUR."
    )
    assert gain_over_usual.timing(waiting(slide_hours=2)).endswith("slide, which spares them 2.00 EUR in penalties.")
    assert "every operation starts as early as it can" in gain_over_usual.timing(
        pfsoas.solve(waiting().case, "its-oar")
    )


@pytest.mark.parametrize("seed", range(12))
def test_the_parts_add_up_as_they_are_shown(seed):
    result = pfsoas.solve(random_case(seed, plant_rules=seed % 2), ["best", "ehts", "ts"][seed % 3], iterations=5)
    summary = records.summary(result)
    assert sum(summary["worth"]["parts"].values()) == pytest.approx(
        summary["tnr"] - summary["worth"]["usual_tnr"], abs=1e-7
    )
    parts = gain_over_usual.parts(result)
    assert sum(parts.values()) == pytest.approx(round(result.tnr, 2) - round(result.usual.money.tnr, 2), abs=1e-7)
    assert parts["orders"] == result.money.revenue - result.usual.money.revenue
    assert parts["energy"] == pytest.approx(result.usual.money.tec - result.tec, abs=0.03)


def test_a_plan_of_one_phase_is_warned_of_a_peak_that_its_waits_raise():
    orders = "order,revenue,release,due,deadline,Saw,Oven\nX,500,0,5,5,1,\nY,500,4,5,5,,1"
    result = pfsoas.solve(make_case(orders, "machine,running_kw\nSaw,10\nOven,20", DEAR_MORNING), "ehts")
    assert "from 20.0 kW to 30.0 kW" in overview.peak_warning(replace(result, phases=result.phases[-1:]))
