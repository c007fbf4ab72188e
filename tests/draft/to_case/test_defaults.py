import random
from dataclasses import replace

import pytest

import pfsoas
from pfsoas import InputError, NoPlanError
from pfsoas.draft.to_case import build_with_defaults
from pfsoas.draft.to_case.default_deadlines import with_deadlines
from pfsoas.model.clock import DAY, HOUR
from pfsoas.readers.clean_form import draft_of
from tests.cases import case_files, make_case, random_case

BARE = "order,A,B\nX,3,1\nY,1,2.5"
PLANT = "machine,running_kw,idle_kw\nA,100,0\nB,100,0"
DAY_SHIFT = "from,to,days\n08:00,16:00,Mon-Fri"


def built(orders, machines="", tariff="", **more):
    return build_with_defaults(draft_of(case_files(orders, machines, tariff, **more).items()))


def bare(orders):
    """Without a table of machines, the orders must say themselves that they are in the clean form."""
    header, *rows = orders.splitlines()
    return "\n".join([f"{header},revenue,due,deadline", *rows])


def test_a_bare_table_gives_a_plan_and_names_each_default():
    case, defaults = built(bare(BARE))
    assert set(defaults) == {"required", "dates", "power", "tariff"}
    assert case.notes[:4] == tuple(map(str, defaults.values()))
    assert [note.code for note in defaults.values()] == [f"default_{name}" for name in defaults]
    assert "complete by Mon 5 Jan 2026 05:00" in str(defaults["dates"])
    result = pfsoas.solve(case, iterations=2)
    assert (sorted(result.accepted), result.tnr) == (["X", "Y"], pytest.approx(-7.5 * 10 * 0.2))
    assert result.plan.starts.min() == 0


@pytest.mark.parametrize(
    ("filled", "gone"),
    [
        ({"machines": PLANT}, "power"),
        ({"tariff": "from,to,price\n00:00,24:00,1"}, "tariff"),
        ({"orders": "order,revenue,due,deadline,A\nX,5,,,1"}, "required"),
        ({"orders": "order,revenue,due,deadline,A\nX,,4,4,1"}, "dates"),
    ],
)
def test_a_default_goes_when_its_gap_is_filled(filled, gone):
    assert set(built(**{"orders": bare(BARE), **filled})[1]) == {"required", "dates", "power", "tariff"} - {gone}


@pytest.mark.parametrize(
    ("orders", "machines", "column"),
    [
        ("order,revenue,A,B\nX,5,1,1\nY,,1,1", PLANT, "revenue"),
        ("order,due,A,B\nX,5,1,1\nY,,1,1", PLANT, "due"),
        (BARE, "machine,running_kw\nA,5\nB,", "running_kw"),
    ],
)
def test_a_cell_missing_from_a_filled_column_gets_no_default(orders, machines, column):
    with pytest.raises(InputError) as caught:
        built(orders, machines)
    assert [(fault.row, fault.column) for fault in caught.value.faults] == [(3, column)]


def test_given_idle_power_is_kept():
    case, defaults = built(BARE, "machine,idle_kw\nA,7\nB,0")
    assert [(machine.running_kw, machine.idle_kw) for machine in case.machines] == [(10, 7), (10, 0)]
    assert "idle" not in str(defaults["power"])


def test_a_deadline_alone_is_the_due_time_too():
    case, defaults = built("order,deadline,A,B\nX,9,1,1", PLANT)
    assert (case.orders[0].due, case.orders[0].deadline) == (9 * HOUR, 9 * HOUR)
    assert "due at its deadline" in str(defaults["dates"])


def test_due_times_that_cannot_all_be_met_still_give_a_plan():
    case, _ = built("order,due,A,B\nX,1,3,1\nY,2,1,2.5\nZ,100,1,1", PLANT)
    assert [order.deadline / HOUR for order in case.orders] == [8, 8, 100]
    assert not pfsoas.solve(case, iterations=2).rejected


def test_without_revenues_due_times_come_before_cheap_hours():
    dear_at_first = "from,to,price\n00:00,02:00,3\n02:00,24:00,0"
    case, defaults = built("order,due,A,B\nLong,30,20,\nUrgent,2,1,1", PLANT, dear_at_first)
    assert "counted as 1,000" in str(defaults["penalty"])
    result = pfsoas.solve(case, iterations=2)
    assert (result.accepted[0], result.money.penalty) == ("Urgent", 0)


def test_the_plan_does_not_wait_for_a_cheap_weekend():
    case, _ = built(BARE, PLANT, "from,to,price,days\n00:00,24:00,1,\n00:00,24:00,0,Sun")
    assert pfsoas.solve(case, iterations=2).plan.starts.max() < 7 * HOUR


def test_with_nothing_to_wait_for_the_plan_is_as_short_as_a_good_sequence():
    # Johnson's rule gives the optimum on two machines: 1 h on A, then B works without a break.
    times = [(9 - number % 9, 9) for number in range(27)]
    orders = "order,A,B\n" + "\n".join(f"J{number},{a},{b}" for number, (a, b) in enumerate(times))
    assert built(orders, PLANT)[0].horizon == (1 + 27 * 9) * HOUR
    assert built(orders, PLANT, "from,to,price\n00:00,24:00,1")[0].horizon == (9 + 27 * 9) * HOUR


@pytest.mark.parametrize("method", ["ts", "its-oar", "ehts", "best"])
def test_a_hasty_search_still_meets_a_tight_default_deadline(method):
    rng = random.Random(1)
    rows = [",".join([f"J{number}", *(str(rng.randint(1, 99)) for _ in range(8))]) for number in range(30)]
    case, defaults = built(bare("\n".join(["order,A,B,C,D,E,F,G,H", *rows])))
    assert "good sequence" in str(defaults["dates"])
    assert not pfsoas.solve(case, method, iterations=1).rejected


def test_closed_hours_and_weekends_move_the_deadline():
    case, defaults = built("order,A,B\n" + "\n".join(f"J{n},5,1" for n in range(11)), PLANT, shifts=DAY_SHIFT)
    assert case.orders[0].deadline == 14 * DAY + 14 * HOUR
    assert "pausing" not in defaults


def test_work_longer_than_a_shift_pauses_unless_that_is_ruled_out():
    case, defaults = built("order,A,B\nX,12,1", PLANT, shifts=DAY_SHIFT)
    assert ([machine.can_pause for machine in case.machines], case.horizon) == ([True, False], DAY + 13 * HOUR)
    assert str(defaults["pausing"]).startswith("A: ")
    case, _ = built("order,A\nX,12", "machine,running_kw,can_pause\nA,1,no", shifts=DAY_SHIFT)
    with pytest.raises(NoPlanError, match="A cannot pause"):
        pfsoas.solve(case, "ehts")


def test_work_of_years_points_to_the_unit():
    assert "check the unit" in make_case("order,A\nX,6000\nY,6000").notes[2]


@pytest.mark.parametrize("gaps", [(), ("due",), ("due", "revenue", "tariff")])
@pytest.mark.parametrize("seed", range(28))
def test_default_deadlines_fit_all_orders_under_any_plant_rules(seed, gaps):
    case = random_case(seed, orders=14, machines=4, plant_rules=True)
    case = replace(case, orders=tuple(replace(order, revenue=0, required=True) for order in case.orders))
    case, _ = with_deadlines(case, gaps, [machine.name for machine in case.machines])
    assert not pfsoas.solve(case, ("best", "ehts", "its-oar", "ts")[seed % 4], iterations=1).rejected
