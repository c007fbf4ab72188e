import pytest

import pfsoas
from pfsoas.report.plan import breakdowns, ledger
from tests.cases import DEAR_MORNING, make_case, random_case
from tests.report.plans import result_of


def test_a_gain_is_split_into_energy_and_penalty():
    case = make_case("order,revenue,due,deadline,penalty_per_hour,A\nX,50,5,9,1,2", tariff=DEAR_MORNING)
    gain = breakdowns.gain(case, *result_of(case, search=[(0, 2)], shift=[(4, 6)]).phases)
    assert (gain["tec"], gain["penalty"], sum(gain.values())) == pytest.approx((4, -1, 3))


def test_a_gain_adds_up_when_one_order_gives_way_to_another():
    case = make_case("order,revenue,due,deadline,penalty_per_hour,A\nX,50,5,9,1,2\nY,70,5,9,1,3", tariff=DEAR_MORNING)
    result = result_of(case, slide={0: (0, 2)}, refine={1: (4, 7)})
    gain = breakdowns.gain(case, *result.phases)
    assert (gain["tec"], gain["penalty"], gain["revenue"]) == pytest.approx((3, -2, 20))
    assert sum(gain.values()) == pytest.approx(result.tnr - result.phases[0].money.tnr)
    assert breakdowns.sequence_changes(*(phase.plan for phase in result.phases)) == ([1], [0], False)


def test_an_operation_is_split_over_the_periods_that_it_spans():
    tariff = "from,to,price,period\n00:00,04:00,3,peak\n04:00,24:00,1,valley"
    result = result_of(make_case("order,revenue,due,deadline,A\nX,50,9,9,3", tariff=tariff), search=[(3, 6)])
    assert breakdowns.by_period(result) == [("valley", 2, 2), ("peak", 1, 3)]


def test_a_series_is_split_into_price_bands():
    tariff = "start,price\n" + "\n".join(f"{hour},{hour}" for hour in range(9))
    result = result_of(make_case("order,revenue,due,deadline,A\nX,50,9,9,9", tariff=tariff), search=[(0, 9)])
    shares = breakdowns.by_period(result)
    assert [share.cost for share in shares] == [1, 5, 9, 21]
    assert str(shares[0].name) == "0.000 to 2.000 a kWh"


@pytest.mark.parametrize("seed", range(12))
def test_every_breakdown_adds_up_to_the_plans_figures(seed):
    try:
        result = pfsoas.solve(random_case(seed, plant_rules=seed % 2 == 1), iterations=5)
    except pfsoas.NoPlanError:
        result = pfsoas.solve(random_case(seed), iterations=5)
    for split in (breakdowns.by_machine, breakdowns.by_period, breakdowns.running_and_idle):
        assert sum(share.cost for share in split(result)) == pytest.approx(result.tec, abs=1e-6)
    gained = breakdowns.gain(result.case, result.phases[0], result.phases[-1])
    assert sum(gained.values()) == pytest.approx(result.tnr - result.phases[0].money.tnr, abs=1e-6)
    for lines in ledger.ledgers(result.case, result.phases):
        net = lines.pop(ledger.NET)
        assert sum(lines.values()) == pytest.approx(net, abs=0.0201)
