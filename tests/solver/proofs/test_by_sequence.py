import math
from dataclasses import replace

import pytest

import pfsoas
from pfsoas.solver.kernels.shop import build_shop
from pfsoas.solver.proofs.bound.by_sequence import bound_by_sequence
from pfsoas.solver.run.budget import Budget
from tests import brute_force
from tests.cases import make_case, random_case, random_line, random_site
from tests.solver.proofs.bounding import bounds


def bound(case, known, work=1e7):
    return bound_by_sequence(case, build_shop(case), known - 30, Budget(work, False, lambda: False))


@pytest.mark.parametrize("seed", range(40))
def test_it_never_lies_below_the_optimum(seed):
    case = random_case(seed, orders=4, machines=2, plant_rules=seed % 2, odd_seconds=False, span=15)
    best = brute_force.optimum(case)
    assert best - 1e-6 <= bound(case, best) < math.inf


@pytest.mark.parametrize("seed", range(40))
def test_it_never_lies_below_a_plan_with_waits_or_the_sites_costs(seed):
    drawn = {"orders": 5, "plant_rules": seed % 4 > 1}
    case = random_site(seed, **drawn) if seed % 2 else random_line(seed, parallel=False, **drawn)
    machines = tuple(replace(machine, stage=machine.name) for machine in case.machines)
    case = replace(
        case, machines=machines, overtaking=False, orders=tuple(replace(o, required=False) for o in case.orders)
    )
    tnr = pfsoas.solve(case, iterations=5).tnr
    assert bound(case, tnr) >= tnr - 1e-6


def in_turns(count):
    """Each change of family takes an hour, which the rents do not see. So one of the orders does not fit."""
    rows = (f"O{index},100,{count},{count},{'xy'[index % 2]},1" for index in range(count))
    changeovers = "machine,from_family,to_family,hours\nA,x,y,1\nA,y,x,1"
    return make_case("order,revenue,due,deadline,family,A\n" + "\n".join(rows), changeovers=changeovers)


def test_it_sees_what_the_rents_do_not_and_a_run_reports_it():
    case = in_turns(9)
    assert bounds(case, 800)[-1] == pytest.approx(900)
    assert pfsoas.solve(case, iterations=5_000, neighbours=1).upper_bound < 830


def test_an_unfinished_search_proves_nothing():
    assert bound(in_turns(14), 1300, 2e6) == math.inf
