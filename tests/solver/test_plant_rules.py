"""Shifts, downtime and changeovers, from the tables to the plan."""

from dataclasses import replace

import numpy as np
import pytest

import pfsoas
from pfsoas.model.calendar import Shift
from pfsoas.model.clock import DailyHours
from pfsoas.solver.kernels.fronts import MISSED
from pfsoas.solver.kernels.place_order import timed
from pfsoas.solver.kernels.shop import build_shop
from pfsoas.solver.options import METHODS
from pfsoas.solver.precheck import obstacles
from tests.cases import hours, make_case, random_case
from tests.slow_evaluator import SlowEvaluator

HEADER = "order,revenue,release,due,deadline,family,A\n"
DAY_SHIFT = "machine,from,to\n,06:00,14:00"
ONE_A_KWH = "from,to,price\n00:00,24:00,1"
every_method = pytest.mark.parametrize("method", METHODS)


def machine(can_pause):
    return f"machine,running_kw,idle_kw,can_pause\nA,10,1,{can_pause}"


def solved(case, method="ehts"):
    return pfsoas.solve(case, method, iterations=10)


def spans(result):
    return list(zip(hours(result.plan.starts.ravel()), hours(result.plan.ends.ravel()), strict=True))


@every_method
@pytest.mark.parametrize("seed", range(8))
def test_an_always_open_calendar_gives_the_same_plan_as_none(seed, method):
    case = random_case(seed)
    three_shifts = tuple(Shift("", DailyHours(first * 60, (first + 8) % 24 * 60)) for first in (6, 14, 22))
    plain, with_shifts = solved(case, method), solved(replace(case, shifts=three_shifts), method)
    assert (with_shifts.accepted, spans(with_shifts)) == (plain.accepted, spans(plain))


@every_method
def test_work_waits_in_the_buffer_between_shifts_that_never_overlap(method):
    shifts = "machine,from,to\nA,06:00,10:00\nB,18:00,22:00"
    case = make_case("order,revenue,due,deadline,A,B\nX,9,22,22,4,4", "machine,running_kw\nA,1\nB,1", shifts=shifts)
    assert spans(solved(case, method)) == [(6, 10), (18, 22)]


@every_method
@pytest.mark.parametrize(("can_pause", "span"), [("no", (30, 34)), ("yes", (12, 32))])
def test_an_operation_never_runs_through_closed_hours_and_a_closed_machine_draws_nothing(method, can_pause, span):
    result = solved(make_case(f"{HEADER}X,99,12,40,40,,4", machine(can_pause), ONE_A_KWH, shifts=DAY_SHIFT), method)
    assert (spans(result), result.tec) == ([span], pytest.approx(40))


def test_idle_power_is_drawn_in_open_time_only():
    orders = f"{HEADER}X,99,6,7,7,,1\nY,99,31,32,32,,1"
    result = solved(make_case(orders, machine("no"), ONE_A_KWH, shifts=DAY_SHIFT))
    assert result.money.idle_cost.sum() == pytest.approx(7 + 1)


def test_an_operation_that_cannot_pause_does_not_straddle_a_short_stop():
    case = make_case(f"{HEADER}X,99,0,9,9,,4", machine("no"), downtime="machine,from,to\nA,2,2.25")
    assert spans(solved(case)) == [(2.25, 6.25)]


@every_method
def test_changeovers_take_time_and_decide_the_sequence(method):
    changeovers = "machine,from_family,to_family,hours\nA,dark,light,3\nA,light,dark,1"
    case = make_case(f"{HEADER}X,99,0,3,3,dark,1\nY,99,0,3,3,light,1", changeovers=changeovers)
    result = solved(case, method)
    assert (result.accepted, spans(result)) == (["Y", "X"], [(0, 1), (2, 3)])


@pytest.mark.parametrize(("release", "start"), [(0, 32), (33, 33)])
def test_a_changeover_needs_open_time_and_can_happen_before_the_order_arrives(release, start):
    orders = f"{HEADER}X,99,0,13,13,x,7\nY,99,{release},40,40,y,1"
    case = make_case(orders, shifts=DAY_SHIFT, changeovers="machine,from_family,to_family,hours\nA,x,y,3")
    assert spans(solved(case))[1] == (start, start + 1)


@pytest.mark.parametrize(("start", "night"), [("2026-03-28 22:00", 7), ("2026-10-24 22:00", 9)])
def test_a_night_shift_has_its_real_length_across_a_clock_change(start, night):
    more = {"shifts": "machine,from,to,days\n,22:00,06:00,Sat Sun", "start": start, "timezone": "Europe/Berlin"}
    result = solved(make_case(f"{HEADER}X,99,0,60,60,,10", machine("yes"), **more))
    assert spans(result) == [(0, 16 + 10)]
    assert (result.case.calendars[0].closes[0], result.case.calendars[0].opens[1]) == (
        night * 3600,
        (night + 16) * 3600,
    )


def test_an_operation_longer_than_any_stretch_is_explained_with_remedies():
    case = make_case(f"{HEADER}Long,99,0,99,99,,9\nShort,99,0,99,99,,8", machine("no"), shifts=DAY_SHIFT)
    (sentence,) = map(str, obstacles(case))
    assert all(words in sentence for words in ("A cannot pause", "8 hours", "Long (9 h)", "Let the machine pause"))
    assert "Short" not in sentence
    assert (solved(case).accepted, sentence in solved(case).notes) == (["Short"], True)
    assert obstacles(make_case(f"{HEADER}Long,99,0,99,99,,9", machine("yes"), shifts=DAY_SHIFT)) == []


def test_a_machine_that_never_opens_leaves_an_empty_plan():
    result = solved(make_case(f"{HEADER}X,99,0,5,5,,1", shifts=DAY_SHIFT))
    assert result.accepted == []
    assert any("open for 0 hours" in note for note in result.notes)


@pytest.mark.parametrize("seed", range(40))
def test_no_earlier_start_would_have_been_allowed(seed):
    case = random_case(seed, plant_rules=True, odd_seconds=False, span=60)
    case = replace(case, orders=tuple(replace(order, required=False, deadline=300 * 3600) for order in case.orders))
    evaluator, shop, sequence = SlowEvaluator(case), build_shop(case), []
    for order in range(len(case.orders)):
        if timed(shop, np.array([*sequence, order]))[0] != MISSED:
            sequence.append(order)
    tnr, plan = timed(shop, np.array(sequence, np.int64))
    assert tnr == pytest.approx(evaluator.tnr(plan.as_plan()), abs=1e-6)
    for position, at in np.argwhere(plan.starts > 0)[-2:]:
        duration = case.orders[sequence[position]].durations[at]
        for start in range(0, plan.starts[position, at], 3600):
            open_hours = [hour for hour in range(start // 3600, 300) if evaluator.is_open(at, hour * 60)]
            earlier = replace(plan, starts=plan.starts.copy(), ends=plan.ends.copy())
            earlier.starts[position, at] = start
            earlier.ends[position, at] = (open_hours[duration // 3600 - 1] + 1) * 3600
            with pytest.raises(AssertionError):
                evaluator.tnr(earlier.as_plan())
