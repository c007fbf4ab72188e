import math
from dataclasses import replace

import pytest

from pfsoas.model.enquiry import Enquiry
from pfsoas.model.result import Ending
from pfsoas.report.comparison import luck_margin
from pfsoas.report.comparison.compared_scenario import Compared
from pfsoas.report.comparison.verdicts import same_plan, verdict
from pfsoas.solver.options import Options
from pfsoas.solver.quotes.offers import quote, with_offer
from pfsoas.solver.run.monitor import Monitor
from pfsoas.solver.solve import run
from tests.cases import make_case, random_case
from tests.report.scenarios import X_AND_Y, flat, scenario

ALL_THREE = X_AND_Y | {2: [(4, 6)]}


def title(base, other):
    found = verdict(base, other)
    assert found.is_finding == str(found.title).endswith(("more", "less"))
    return str(found.title)


def test_a_difference_within_the_methods_margin_is_no_finding():
    # 4 kWh are bought, for a revenue of 1,500.
    assert title(scenario(), scenario(tariff=flat(0.9))) == "Too close to call"
    assert title(scenario(), scenario(tariff=flat(0))) == "Earns more"
    assert title(scenario(), scenario(tariff=flat(2))) == "Earns less"
    assert title(scenario(method="ehts"), scenario(tariff=flat(2), method="ehts")) == "Too close to call"
    assert title(scenario(iterations=10), scenario(tariff=flat(2), iterations=10)) == "Too close to call"


def test_proven_plans_are_exact_and_only_the_poorer_one_needs_the_proof():
    assert str(verdict(scenario(gap=0), scenario(tariff=flat(0.99), gap=0)).reason).startswith("Exact")
    assert title(scenario(gap=0), scenario(tariff=flat(0.99))) == "Earns more"
    assert title(scenario(), scenario(tariff=flat(0.99), gap=0)) == "Too close to call"
    assert title(scenario(gap=0.3), scenario(tariff=flat(0.9))) == "Earns more"


def test_what_a_second_search_found_is_not_put_down_to_the_variation():
    assert title(scenario(), scenario(ALL_THREE, tariff=flat(0.9))) == "Too close to call"
    closed = scenario(downtime="machine,from,to\nSaw,4,10")
    assert title(closed, scenario(ALL_THREE)) == "Earns more"
    assert title(scenario(), scenario(ALL_THREE)) == "Only the search differs"


def test_a_method_is_a_finding_only_with_the_same_inputs_or_if_the_best_one_loses():
    weak, closed = {"method": "ehts"}, {"downtime": "machine,from,to\nSaw,4,10"}
    assert title(scenario(ALL_THREE), scenario(**weak)) == "Earns less"
    assert title(scenario(ALL_THREE), scenario(**weak, **closed)) == "Cannot tell"
    assert title(scenario(ALL_THREE, **weak), scenario(**closed)) == "Earns less"


def test_a_baseline_that_had_no_time_to_settle_shows_nothing():
    hasty, settled = ({"method": "ts", "iterations": count} for count in (10, 200))
    assert title(scenario(**hasty), scenario(tariff=flat(100), **hasty)) == "Cannot tell"
    assert title(scenario(**settled), scenario(tariff=flat(100), **settled)) == "Earns less"


def test_under_one_hard_deadline_luck_is_a_whole_order():
    def until(deadline):
        case = make_case(
            "order,revenue,due,deadline,A\n" + "\n".join(f"{n},100,{deadline},{deadline},1" for n in range(9))
        )
        return Compared("", run(case, Options("ehts"), Monitor()), Options("ehts"))

    assert [title(until(5), until(later)) for later in (6, 7)] == ["Too close to call", "Earns more"]


def test_nothing_is_said_across_currencies():
    base, other = scenario(), scenario(tariff=flat(7), currency="CNY")
    assert (verdict(base, other).difference, same_plan(base, other)) == (None, "")


def test_the_bases_plan_is_priced_in_the_other_case_only_if_it_works_there():
    assert "exactly 0.40 EUR more" in str(same_plan(scenario(), scenario(tariff=flat(0.9))))
    assert same_plan(scenario(), scenario({0: [(0, 2)]}, tariff=flat(2), downtime="machine,from,to\nSaw,3,4")) == ""


def test_a_plan_without_revenues_has_a_margin_too():
    bare = scenario(ALL_THREE, "order,deadline,Saw\nX,9,2\nY,9,2\nZ,9,2")
    assert 0 < luck_margin.spread(bare) < bare.result.tec / 10


@pytest.mark.parametrize("method", ["best", "ehts"])
def test_a_stopped_run_has_no_margin_that_was_measured(method):
    monitor, options = Monitor(), Options(method, iterations=200)
    monitor.stop.set()
    stopped = Compared("", run(random_case(1), options, monitor), options)
    assert luck_margin.spread(stopped) == math.inf
    poorer = replace(scenario(), result=replace(scenario().result, ending=stopped.result.ending))
    assert title(poorer, scenario(tariff=flat(0))) == "Cannot tell"


def test_iterations_that_the_clock_cut_short_count_as_a_short_search():
    options = Options(iterations=10**6, seconds=0.01)
    cut = Compared("", run(random_case(1, orders=40), options, Monitor()), options)
    assert luck_margin.spread(cut) > luck_margin.spread(
        replace(cut, result=replace(cut.result, ending=Ending.FINISHED))
    )


def test_an_orders_name_in_the_notes_does_not_make_a_run_a_stopped_one():
    case = make_case("order,revenue,due,deadline,A\nX,90,4,4,1\nbest plan found until then,9,1,1,5")
    result = run(case, Options("ehts"), Monitor())
    assert "best plan found until then" in str(result.run_notes[0])
    assert luck_margin.spread(Compared("", result, Options("ehts"))) < math.inf


def test_a_stopped_run_stays_one_when_a_quoted_order_is_added():
    monitor = Monitor()
    monitor.stop.set()
    stopped = run(make_case("order,revenue,due,deadline,A\nX,90,9,9,1"), Options("ehts"), monitor)
    given = quote(stopped, Enquiry({"A": 1}))
    assert with_offer(stopped, given, given.earliest, given.case).ending is Ending.UNFINISHED
