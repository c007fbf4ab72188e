import random
import threading
from dataclasses import replace

import pytest

import pfsoas
from pfsoas.locations import SAMPLE_FOLDER
from pfsoas.model.money import price
from pfsoas.solver.kernels.rng import new_dice
from pfsoas.solver.kernels.shop import build_shop
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.options import Options
from pfsoas.solver.proofs.no_plan import missing_required
from pfsoas.solver.run.budget import Budget
from pfsoas.solver.run.monitor import Monitor
from pfsoas.solver.search.annealer import Heat, cool
from pfsoas.solver.solve import run
from tests.cases import DEAR_MORNING, hours, make_case, random_case


def test_best_is_the_default_and_begins_with_the_three_phases_of_ehts():
    case = pfsoas.read_case(SAMPLE_FOLDER / "heat_treatment")
    best, ehts = pfsoas.solve(case, iterations=20), pfsoas.solve(case, "ehts", iterations=20)
    assert [phase.name for phase in best.phases] == ["search", "shift", "slide", "refine"]
    assert [phase.money.tnr for phase in best.phases[:3]] == [phase.money.tnr for phase in ehts.phases]
    assert ehts.tnr * 1.005 < best.tnr < best.upper_bound


def test_it_takes_an_order_that_pays_only_if_it_waits():
    case = make_case("order,revenue,due,deadline,A\nX,4,9,9,2", tariff=DEAR_MORNING)
    result = pfsoas.solve(case)
    assert (result.phases[2].money.tnr, result.tnr, hours(result.plan.starts)) == (0, pytest.approx(2), [4])


def test_a_proven_plan_ends_the_run_however_long_the_limit():
    case = random_case(2, orders=5, odd_seconds=False)
    result = pfsoas.solve(case, iterations=10**6, neighbours=1)
    assert result.upper_bound == result.tnr


@pytest.mark.parametrize("seed", range(30))
def test_the_annealers_running_score_equals_the_reports(seed):
    case, scores = random_case(seed, orders=25, machines=4, plant_rules=seed % 2, span=60), []
    shop, start = build_shop(case), Timetable.of(case, pfsoas.solve(case, "ts", iterations=0).plan)
    plan = cool(
        shop, start, Heat(0.3, 0.01, seed % 3 == 0), new_dice(seed), Budget(1e6, False, lambda: False), scores.append
    )
    assert len(missing_required(shop, plan)) == 0
    assert scores[-1] == pytest.approx(price(case, plan.as_plan()).tnr, abs=1e-4)


def test_stop_during_refining_keeps_the_best_plan_and_a_bound():
    stop, seen = threading.Event(), []

    def stop_once_it_has_gained(progress):
        if progress.phase == "refine":
            seen.append(progress.best_tnr)
            if seen[-1] > seen[0] + 1 and len(seen) > 3:
                stop.set()

    case = pfsoas.read_case(SAMPLE_FOLDER / "heat_treatment")
    result = run(case, Options(seconds=3600), Monitor(stop_once_it_has_gained, stop))
    assert max(seen) - 1e-4 <= result.tnr <= result.upper_bound


def jigsaw(required):
    """Twenty orders that in one sequence keep five machines busy without a gap, and a deadline just above that."""
    rng = random.Random(1)
    pieces = [rng.randint(1, 30) for _ in range(24)]
    deadline = int(sum(pieces) * 1.02)
    rows = [f"O{i},1,{deadline},{deadline},{required}," + ",".join(map(str, pieces[i : i + 5])) for i in range(20)]
    rng.shuffle(rows)
    machines = "machine,running_kw\n" + "\n".join(f"{name},0" for name in "ABCDE")
    return make_case("order,revenue,due,deadline,required,A,B,C,D,E\n" + "\n".join(rows), machines)


def test_with_one_common_deadline_it_packs_in_orders_that_ehts_leaves_out():
    result = pfsoas.solve(jigsaw("no"), iterations=100, neighbours=1)
    assert len(result.phases[2].plan.sequence) < 20
    assert (result.tnr, result.upper_bound) == (20, 20)


def test_it_fits_required_orders_for_which_ehts_finds_no_plan():
    with pytest.raises(pfsoas.NoPlanError):
        pfsoas.solve(jigsaw("yes"), "ehts", iterations=100, neighbours=1)
    assert pfsoas.solve(jigsaw("yes"), iterations=100, neighbours=1).rejected == []


def test_it_fits_required_orders_whose_deadlines_differ_and_leave_almost_no_room():
    case = jigsaw("yes")
    last = case.orders[0].deadline + 40 * 3600
    case = replace(case, orders=(*case.orders, replace(case.orders[0], name="Later", due=last, deadline=last)))
    case = replace(case, orders=(*case.orders[:-1], replace(case.orders[-1], durations=(3600,) * 5)))
    assert pfsoas.solve(case, iterations=200, neighbours=1).rejected == []
