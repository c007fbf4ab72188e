from pfsoas.report.plan.machine_load import Load, bottleneck, loads
from tests.report.plans import result_of, shift_work


def test_load_counts_changeovers_and_only_open_time():
    every = loads(shift_work())
    assert every == [("Saw", 4, 0.5, 11), ("Oven", 2, 0, 33)]
    assert bottleneck(every) == "The bottleneck is Saw, with a load of 40.9%."


def test_machines_that_are_equally_full_are_all_named():
    every = [Load("A", 1, 0, 2), Load("B", 1, 1, 4), Load("C", 0, 0, 0)]
    assert bottleneck(every) == "The bottlenecks are A and B, with a load of 50.0%."


def test_an_empty_plan_has_no_bottleneck():
    assert bottleneck(loads(result_of(shift_work().case, search=[]))) == "No machine has any work."
