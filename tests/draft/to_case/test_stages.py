import random
from dataclasses import replace

import numpy as np
import pytest

import pfsoas
from pfsoas.draft.changes.order_decisions import with_order
from pfsoas.draft.to_case import build_case
from pfsoas.errors import InputError
from pfsoas.export.case_workbook import case_workbook
from pfsoas.locations import SAMPLE_FOLDER
from pfsoas.model.case import LONGEST_HORIZON, Order
from pfsoas.readers.clean_form import draft_of
from pfsoas.readers.clean_form.case_parts import sheets_of
from pfsoas.solver.kernels.place_order import MISSED, tnr_of
from pfsoas.solver.kernels.shop import build_shop
from tests.cases import case_files, hours, make_case

MACHINES = """machine,stage,speed,running_kw,min_wait_hours,max_wait_hours
Mixer,,,1,,
New,Baking,2,9,,0
Packer,,,1,0.5,
Old,Baking,0.7,7,,"""
ORDERS = """order,revenue,due,deadline,Mixer,Baking,Packer,Old
X,9,50,50,1,1.4,1,
Y,9,50,50,1,3,,no
Z,9,50,50,1,3,1,5"""


def bakery(orders=ORDERS, machines=MACHINES, **more):
    return draft_of(case_files(orders, machines, **more).items())


def codes(case):
    return {note.code for note in case.assumptions}


def test_hours_follow_the_stage_the_speed_and_a_machines_own_column():
    case = build_case(bakery())
    assert [machine.name for machine in case.machines] == ["Mixer", "New", "Old", "Packer"]
    assert hours(case.durations) == [[1, 0.7, 2, 1], [1, 1.5, 0, 0], [1, 1.5, 5, 1]]
    assert [(m.min_wait, m.max_wait) for m in case.machines] == [(0, None), (0, 0), (0, None), (1800, None)]


def test_a_time_is_rounded_once_after_the_speed():
    case = make_case("order,revenue,due,deadline,A\nX,1,9,9,0.001", "machine,speed,running_kw\nA,0.1,1")
    assert case.orders[0].durations == (36,)


def test_a_stage_needs_no_column_if_all_its_machines_have_one():
    case = build_case(bakery("order,revenue,due,deadline,Mixer,New,Old,Packer\nX,9,50,50,1,,2,1"))
    assert hours(case.durations) == [[1, 0, 2, 1]]


@pytest.mark.parametrize(
    ("right", "wrong", "place", "code"),
    [
        ("1,0.5,", "1,0.5,0.25", ("machines.csv", 4, "max_wait_hours"), "waits_contradict"),
        ("Baking,2", "Baking,0", ("machines.csv", 3, "speed"), "no_speed"),
        ("Old,Baking", "Old,Due", ("machines.csv", 5, "stage"), "reserved_name"),
        ("Packer,,", "Packer,Old,", ("machines.csv", 5, "machine"), "named_as_other_stage"),
        ("Packer,Old\n", "Packer,Frying\n", ("orders.csv", 1, "Frying"), "unknown_column"),
        ("1,1.4,1", "1,no,1", ("orders.csv", 2, "Baking"), "no_for_stage"),
        ("1,1.4,1", "1,0.0002,1", ("orders.csv", 2, "Baking"), "too_short_at_speed"),
        ("1,1.4,1", "1,900000,1", ("orders.csv", 2, "Baking"), "too_long_at_speed"),
        (",no", ",never", ("orders.csv", 3, "Old"), "not_hours_or_no"),
    ],
)
def test_a_contradiction_is_refused_by_its_cell(right, wrong, place, code):
    with pytest.raises(InputError) as caught:
        build_case(bakery(ORDERS.replace(right, wrong), MACHINES.replace(right, wrong)))
    first = caught.value.faults[0]
    assert ((first.file, first.row, first.column), first.problem.code) == (place, code)


@pytest.mark.parametrize(
    ("orders", "machines", "code"),
    [
        (ORDERS.replace("1.4,1,", "1.4,1,nein").replace(",1,5", ",1,0"), MACHINES, "machine_unused"),
        (ORDERS, MACHINES.replace("Mixer,,,1,,", "Mixer,,,1,,0"), "wait_on_first_stage"),
        (ORDERS, MACHINES.replace("New,Baking", "New,Packer"), "no_machine_allowed"),
    ],
)
def test_what_has_no_effect_is_noted(orders, machines, code):
    assert codes(build_case(bakery(orders, machines))) - codes(build_case(bakery())) == {code}


def test_overtaking_is_noted_unless_it_was_asked_for():
    assert "overtaking_assumed" in codes(build_case(bakery()))
    assert "overtaking_assumed" not in codes(build_case(bakery().with_settings(overtaking="yes")))


@pytest.mark.parametrize("durations", [(60, 1801, 0, 0), (0, 0, 777, 5), (1, 1260, 3600, 0), (1, 100, 7001, 1)])
def test_an_added_order_keeps_its_time_on_every_machine(durations):
    order = Order("New order", 5.0, 7200, 7200, durations, required=True)
    assert build_case(with_order(bakery(), build_case(bakery()), order)).orders[-1] == order


def test_a_workbook_states_the_oldest_format_that_holds_its_case():
    plain = bakery("order,revenue,due,deadline,A\nX,1,9,9,1", "machine,running_kw,stage\nA,1,")
    for draft, stated in ((bakery(), "2"), (plain, "1"), (plain.with_settings(overtaking="yes"), "2")):
        content = case_workbook(draft)
        assert ["format", stated] in map(list, sheets_of("case.xlsx", content)[-1].rows)
        assert draft_of([("case.xlsx", content)]) == draft


def undated_line(seed):
    rng = random.Random(seed)
    stages = {f"S{s}": [f"S{s}{m}" for m in "abc"[: rng.randint(1, 3)]] for s in range(rng.randint(2, 4))}
    names = [name for members in stages.values() for name in members]
    machines = ["machine,stage,speed,running_kw,can_pause,min_wait_hours,max_wait_hours"]
    for name in names:
        least, speed, pauses = rng.choice([0, 0, 0.4]), rng.choice([0.3, 1, 1.7]), rng.choice(["", "yes"])
        machines.append(f"{name},{name[:2]},{speed},1,{pauses},{least},{rng.choice(['', least, least + 1])}")
    orders, has_due = [",".join(["order,revenue,release,due,deadline,family", *stages, *names])], rng.random() < 0.4
    for index in range(8):
        work = [round(rng.uniform(0.2, 3), 3) if not at or rng.random() < 0.85 else "" for at in range(len(stages))]
        own = ["" if name.endswith("a") else rng.choice(["", "", "no", 2.5, 9]) for name in names]
        due = rng.choice([5, 30, 900]) if has_due else ""
        orders.append(",".join(map(str, [index, 9, rng.randint(0, 5), due, "", rng.choice("xy"), *work, *own])))
    shifts = [f"{name},0{rng.randint(4, 8)}:00,{rng.randint(19, 23)}:00" for name in names if rng.random() < 0.4]
    return make_case(
        "\n".join(orders),
        "\n".join(machines),
        shifts="\n".join(["machine,from,to", *shifts]),
        downtime=f"machine,from,to\n{rng.choice(names)},10,{rng.randint(11, 40)}",
        changeovers="\n".join(["machine,from_family,to_family,hours", *(f"{m},x,y,0.7" for m in names[::2])]),
    )


def test_the_solver_meets_default_deadlines_in_their_sequence_and_mostly_needs_the_last_hour():
    cases = [case for case in map(undated_line, range(150)) if case.horizon < LONGEST_HORIZON]
    assert len(cases) > 140

    def fits(case):
        return tnr_of(build_shop(case), np.array(case.known_sequence)) != MISSED

    def an_hour_sooner(case):
        end = case.horizon - 3600
        return replace(case, orders=tuple(replace(order, due=end, deadline=end) for order in case.orders))

    assert all(map(fits, cases))
    shared = [case for case in cases if len({order.deadline for order in case.orders}) == 1]
    assert sum(fits(an_hour_sooner(case)) for case in shared) < len(shared) / 4


def test_a_machine_is_not_taken_to_pause_if_its_twin_is_open_long_enough():
    plant = "machine,stage,running_kw\nA1,A,1\nA2,A,1"
    case = make_case("order,A\nX,10\nY,10", plant, shifts="machine,from,to\nA1,08:00,16:00")
    assert (case.machines[0].can_pause, case.horizon) == (False, 20 * 3600)


def test_the_forge_uses_all_its_machines():
    case = pfsoas.read_case(SAMPLE_FOLDER / "forge")
    assert set(pfsoas.solve(case, method="ehts", iterations=0).plan.machines) == set(range(len(case.machines)))
