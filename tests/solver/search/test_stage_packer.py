"""Packing a line with parallel machines before one common deadline."""

import random
from dataclasses import replace

import numpy as np
import pytest

import pfsoas
from pfsoas.solver.kernels.place_order import timed
from pfsoas.solver.kernels.rng import new_dice
from pfsoas.solver.kernels.shop import build_shop
from pfsoas.solver.run.budget import Budget
from pfsoas.solver.search import workers
from pfsoas.solver.search.packer import suits_packing
from pfsoas.solver.search.stage_packer import pack_stages
from tests.cases import make_case, random_line

HOUR = 3600


def packed(case, seed=0, work=2e6):
    """The plan has passed the rules."""
    shop = build_shop(case)
    plan = pack_stages(shop, timed(shop, np.zeros(0, np.int64))[1], new_dice(seed), Budget(work, False, lambda: False))
    return plan.checked("packed", case).plan


def line_case(times, deadline, twins, revenues=None, required=()):
    stages = [f"S{index}" for index in range(len(times[0]))]
    rows = ["order,revenue,required,due,deadline," + ",".join(stages)]
    for index, own in enumerate(times):
        fields = [f"O{index}", revenues[index] if revenues else 1, "yes" if index in required else "no"]
        rows.append(",".join(map(str, [*fields, deadline, deadline, *own])))
    machines = [f"{stage}-{twin},{stage},0" for stage in stages for twin in range(twins)]
    return make_case("\n".join(rows), "\n".join(["machine,stage,running_kw", *machines]))


def jigsaws(required=()):
    """Three lines' worth of orders. In each, an order's time in a stage is the next one's in the stage before.

    So nothing waits, and each line ends exactly at the deadline.
    """
    rng, times = random.Random(1), []
    pieces = [rng.randint(1, 30) for _ in range(27)]
    for _ in range(3):
        rng.shuffle(pieces)
        times += [pieces[first : first + 8] for first in range(20)]
    rng.shuffle(times)
    return line_case(times, sum(pieces), 3, required=required)


@pytest.mark.parametrize("seed", range(25))
def test_plans_obey_the_rules_with_skipped_stages_and_unlike_or_barred_machines(seed):
    case = random_line(seed, orders=20, machines=4)
    dates = {"release": HOUR, "due": 16 * HOUR, "deadline": 16 * HOUR, "required": False}
    orders = tuple(replace(order, revenue=order.revenue + 1, **dates) for order in case.orders)
    machines = tuple(replace(machine, min_wait=0, max_wait=None) for machine in case.machines)
    case = replace(case, orders=orders, machines=machines, overtaking=True)
    assert suits_packing(build_shop(case))
    assert len(packed(case, seed).sequence) > 0


@pytest.mark.parametrize("wait", [{"min_wait": 60}, {"max_wait": 60}])
def test_a_rule_on_waiting_does_not_suit_packing(wait):
    case = line_case([[1, 1]], 9, 2)
    assert not suits_packing(build_shop(replace(case, machines=tuple(replace(m, **wait) for m in case.machines))))


def test_it_finds_a_planted_packing_that_the_other_searches_miss(monkeypatch):
    assert pfsoas.solve(jigsaws(), iterations=5, neighbours=1).rejected == []
    monkeypatch.setattr(workers, "suits_packing", lambda shop: False)
    assert pfsoas.solve(jigsaws(), iterations=5, neighbours=1).rejected != []


def test_it_fits_required_orders_that_leave_almost_no_room():
    assert pfsoas.solve(jigsaws(required=range(60)), iterations=5, neighbours=1).rejected == []


def test_when_not_all_fit_it_keeps_the_required_and_the_best_paying():
    # The bound admits five orders, but each machine has room for only two.
    case = line_case([[3]] * 7, 8, 2, revenues=[5, 1, 7, 2, 6, 3, 4], required=[1])
    assert sorted(packed(case).sequence) == [0, 1, 2, 4]


def test_orders_that_are_too_long_even_alone_are_left_out():
    assert packed(line_case([[5, 5], [2, 2]], 8, 2)).sequence.tolist() == [1]
    assert packed(line_case([[5, 5]], 8, 2)).sequence.tolist() == []


def test_a_budget_too_small_for_one_beam_is_left_unspent():
    shop, budget = build_shop(jigsaws()), Budget(100_000, False, lambda: False)
    plan = timed(shop, np.array([0]))[1]
    assert pack_stages(shop, plan, new_dice(0), budget) is plan
    assert budget.done() == 0


def test_a_seed_gives_the_same_plan_again():
    first, again, other = (packed(jigsaws(), seed, 2e7) for seed in (1, 1, 2))
    assert first.starts.tolist() == again.starts.tolist() != other.starts.tolist()
