import pytest

from pfsoas.report.plan.power_profile import metered, peak_kw
from tests.cases import make_case
from tests.report.plans import result_of


def test_a_machine_draws_running_then_idle_power_and_nothing_while_closed():
    case = make_case(
        "order,revenue,due,deadline,energy_factor,A\nX,9,9,9,2,0.25\nY,9,9,9,1,0.25",
        "machine,running_kw,idle_kw\nA,10,3",
        downtime="machine,from,to\nA,0.75,1",
    )
    plan = result_of(case, search=[(0.25, 0.5), (1, 1.25)]).plan
    assert metered(case, plan).kw == pytest.approx([0, 20, 3, 0, 10])


def test_the_peak_is_a_mean_over_the_clocks_quarter_hours():
    case = make_case("order,revenue,due,deadline,A\nX,9,9,9,0.25", "machine,running_kw\nA,90", start="2026-01-05 00:05")
    assert peak_kw(case, result_of(case, search=[(0, 0.25)]).plan) == 60
