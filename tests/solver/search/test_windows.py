import contextlib
import itertools

import pytest

import pfsoas
from pfsoas.model.money import price
from pfsoas.solver.ehts.shift_and_slide import with_best_slide
from pfsoas.solver.kernels.rng import new_dice
from pfsoas.solver.kernels.shop import build_shop, uses_queues
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.run.budget import Budget
from pfsoas.solver.search import windows
from pfsoas.solver.search.annealer import Heat
from tests.cases import random_case, random_line, random_site
from tests.running_cases import random_running
from tests.solver.search.long_cases import overloaded

SIZE = {"orders": 40, "machines": 4, "span": 150}
KINDS = {
    "list": lambda seed: random_case(seed, plant_rules=seed % 2, **SIZE),
    "line": lambda seed: random_line(seed, parallel=seed % 3 > 0, plant_rules=seed % 2, **SIZE),
    "site": lambda seed: random_site(seed, **SIZE),
    "running": lambda seed: random_running(seed, **SIZE),
}


def first_plan(case):
    return Timetable.of(case, pfsoas.solve(case, "ehts", iterations=0).plan)


def annealed(shop, plan, heat, seed, work=1e5):
    parts = windows.cut(shop, plan, 3, new_dice(seed))
    return [part.cooled(heat, new_dice(seed), Budget(work, False, lambda: False)) for part in parts]


def plans_to_cut(make):
    for seed in itertools.count():
        shop = build_shop(case := make(seed))
        with contextlib.suppress(pfsoas.NoPlanError):
            if not shop.site.is_metered and windows.window_count(shop, plan := first_plan(case), 3) == 3:
                yield case, shop, plan


@pytest.mark.parametrize("kind", KINDS)
def test_windows_that_change_a_lot_still_join_into_a_plan_that_obeys_the_rules(kind, monkeypatch):
    monkeypatch.setattr(windows, "FEWEST_ORDERS", 4)
    for case, shop, plan in itertools.islice(plans_to_cut(KINDS[kind]), 4 if kind == "site" else 10):
        parts = annealed(shop, plan, Heat(0.03, 0.03, True), 1)
        tnr, whole = with_best_slide(shop, windows.joined(shop, plan, parts))
        money = whole.checked("refine", case).money
        assert money.overdue or money.tnr == pytest.approx(tnr)
        assert uses_queues(shop) or len(whole.sequence) == sum(len(part.sequence) for part in parts)


@pytest.mark.parametrize("overtaking", ["false", "true"])
def test_without_any_change_the_windows_join_into_the_same_plan(overtaking):
    case = overloaded(overtaking=overtaking)
    shop, plan = build_shop(case), first_plan(case)
    again = windows.joined(shop, plan, annealed(shop, plan, Heat(1.0, 1.0, True), 1, work=0))
    assert price(case, again.as_plan()).tnr == pytest.approx(price(case, plan.as_plan()).tnr)


@pytest.mark.parametrize("overtaking", ["false", "true"])
def test_every_window_is_improved(overtaking):
    case = overloaded(overtaking=overtaking)
    shop, plan = build_shop(case), first_plan(case)
    same, better = (annealed(shop, plan, Heat(0.01, 0.001, True), 1, work) for work in (0, 2e6))
    for index in range(3):
        one = windows.joined(shop, plan, [*same[:index], better[index], *same[index + 1 :]])
        assert one.checked("refine", case).money.tnr > 1.005 * price(case, plan.as_plan()).tnr


def test_a_plan_under_a_demand_charge_is_not_cut():
    plain, charged = overloaded(), overloaded(demand="per_kw\n5")
    counts = [windows.window_count(build_shop(case), first_plan(plain), 2) for case in (plain, charged)]
    assert counts == [2, 1]
