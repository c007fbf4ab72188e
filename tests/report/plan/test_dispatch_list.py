from datetime import timedelta
from itertools import pairwise

import pytest

import pfsoas
from pfsoas.report.plan.dispatch_list import machine_steps
from tests.cases import make_case, random_case
from tests.report.plans import result_of, shift_work


def steps(result, machine=0):
    return [
        (step, order, f"{start:%a %H:%M}", f"{end:%a %H:%M}", goes_to, note)
        for step, order, _, start, end, _, goes_to, note in machine_steps(result, machine).listing.rows
    ]


def test_pauses_and_changeovers_are_steps_of_their_own():
    assert steps(shift_work()) == [
        ("Run", "X", "Mon 12:00", "Mon 14:00", "", ""),
        ("Pause", "X", "Mon 14:00", "Tue 06:00", "", "Machine closed."),
        ("Resume", "X", "Tue 06:00", "Tue 07:00", "Oven", ""),
        ("Change over", "Y", "Tue 07:00", "Tue 07:30", "", "From oak."),
        ("Run", "Y", "Tue 08:00", "Tue 09:00", "(complete)", ""),
    ]
    assert steps(shift_work(), 1) == [("Run", "X", "Tue 07:00", "Tue 09:00", "(complete)", "")]


def test_a_changeover_after_closing_begins_at_opening():
    case = make_case(
        "order,revenue,due,deadline,family,A\nX,9,99,99,x,1\nY,9,99,99,y,1",
        shifts="machine,from,to\n,06:00,14:00",
        changeovers="machine,from_family,to_family,hours\nA,x,y,1",
    )
    step = steps(result_of(case, search=[[(13, 14)], [(31, 32)]]))[1]
    assert step[:4] == ("Change over", "Y", "Tue 06:00", "Tue 07:00")


def test_steps_in_the_repeated_hour_say_which_is_meant():
    orders = "order,revenue,due,deadline,A\nX,9,9,9,0.5\nY,9,9,9,0.75\nZ,9,9,9,0.5"
    case = make_case(orders, start="2026-10-25 02:00+02:00", timezone="Europe/Berlin")
    result = result_of(case, search=[[(0, 0.5)], [(0.5, 1.25)], [(1.25, 1.75)]])
    assert [(start, end, note) for _, _, start, end, _, note in steps(result)] == [
        ("Sun 02:00", "Sun 02:30", "Before the clocks go back."),
        ("Sun 02:30", "Sun 02:15", "The clocks go back during this step."),
        ("Sun 02:15", "Sun 02:45", "After the clocks go back."),
    ]


@pytest.mark.parametrize("seed", range(25))
def test_steps_never_overlap_and_add_up_to_the_work_and_the_changeovers(seed):
    case = random_case(seed, plant_rules=True)
    result = pfsoas.solve(case, "ehts", iterations=5)
    for machine in range(len(case.machines)):
        rows, queue = machine_steps(result, machine).listing.rows, result.plan.orders[result.plan.queue(machine)]
        assert all(before[4].timestamp() <= after[3].timestamp() for before, after in pairwise(rows))
        expected = {
            ("Run", "Resume"): case.durations[queue, machine].sum(),
            ("Change over",): sum(case.changeover(machine, *pair) for pair in pairwise(queue)),
        }
        for kinds, seconds in expected.items():
            assert sum((row[5] for row in rows if row[0] in kinds), timedelta()).total_seconds() == seconds
