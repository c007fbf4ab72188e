"""Using every kernel once, so that none is left to compile inside a run's time limit."""

from __future__ import annotations

import math
from dataclasses import replace
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import numpy as np

from pfsoas.model.case import Case, Machine, Order
from pfsoas.model.clock import HOUR, Clock
from pfsoas.model.tariff import Series
from pfsoas.solver.ehts.sequence_search import choose_sequence
from pfsoas.solver.ehts.shift_and_slide import avoid_peaks
from pfsoas.solver.exact_timing import best_times
from pfsoas.solver.kernels.fronts import new_fronts
from pfsoas.solver.kernels.place_order import timed
from pfsoas.solver.kernels.rng import new_dice
from pfsoas.solver.kernels.sequence.insertion import place_after_each
from pfsoas.solver.kernels.sequence.makespan import add_order, new_packing, shorten
from pfsoas.solver.kernels.shop import Shop, build_shop
from pfsoas.solver.kernels.single_order import cheapest_completions, new_completions
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.options import Options
from pfsoas.solver.placing import placed, retimed
from pfsoas.solver.proofs.upper_bound import falling_bounds
from pfsoas.solver.rejected.queue_trades import QueueInserter
from pfsoas.solver.rejected.trades import Inserter
from pfsoas.solver.run.budget import Budget
from pfsoas.solver.run.monitor import Monitor, Timer
from pfsoas.solver.search import stage_packer
from pfsoas.solver.search.annealer import Heat, cool
from pfsoas.solver.search.queue_annealer import cool_queues


def _small_case() -> Case:
    orders = tuple(Order(str(size), 100.0, 4 * HOUR, 9 * HOUR, (size * HOUR, HOUR)) for size in (1, 2))
    clock = Clock(datetime(2026, 1, 5, tzinfo=UTC), ZoneInfo("UTC"))
    return Case(clock, orders, (Machine("A", 10.0), Machine("B", 10.0)), Series((0, 2 * HOUR), (0.3, 0.1)))


def _rehearse_queues(case: Case, shop: Shop) -> Timetable:
    plan = retimed(shop, placed(shop, np.array([0]))[1])[1]
    cool_queues(shop, plan, Heat(1.0, 1.0, True), new_dice(0), Budget(1, False, lambda: False), lambda score: None)
    QueueInserter(case, shop, plan).weigh(1, 0, math.inf)
    return plan


def rehearse_overtaking() -> None:
    case = replace(_small_case(), overtaking=True)
    _rehearse_queues(case, shop := build_shop(case))
    stage_packer.rehearse(shop, new_dice(0))


def rehearse_site() -> None:
    case = replace(_small_case(), machines=(Machine("A", 10.0), Machine("B", 10.0, warmup=HOUR)))
    avoid_peaks(shop := build_shop(case), _rehearse_queues(case, shop))
    choose_sequence(shop, Options(iterations=1), Timer(Monitor(), None))


def rehearse() -> None:
    case = _small_case()
    shop, dice = build_shop(case), new_dice(0)
    plan = avoid_peaks(shop, choose_sequence(shop, Options(iterations=1), Timer(Monitor(), None)))
    best_times(shop, plan, lambda: False)
    cool(shop, plan, Heat(1.0, 1.0, True), dice, Budget(1, False, lambda: False), lambda score: None)
    list(falling_bounds(case, shop, 0.0, 1e6, lambda: 0.0))
    Inserter(case, shop, timed(shop, np.array([0]))[1]).weigh(1, 0)
    cheapest_completions(shop, 0, HOUR, new_completions(shop, 1))
    place_after_each(shop, new_fronts(shop, 2), 0, np.zeros(1))
    packing = new_packing(shop.durations, np.array([0]), dice)
    add_order(packing, 1)
    shorten(packing, 0, 1)
