"""Using every kernel once, so that none is left to compile inside a run's time limit.

There is a function for each of the parts in `solver_parts.py`. As a program, this compiles the part that is named,
unless its standard input is closed first.
"""

from __future__ import annotations

import math
import os
import sys
import threading
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np

from pfsoas.model.case import Case, Machine, Order
from pfsoas.model.clock import HOUR, Clock
from pfsoas.model.tariff import Series
from pfsoas.solver.ehts.sequence_search import choose_sequence
from pfsoas.solver.ehts.shift_and_slide import avoid_peaks
from pfsoas.solver.exact_timing import best_times
from pfsoas.solver.kernels.fronts import new_fronts
from pfsoas.solver.kernels.jit import cache_folder
from pfsoas.solver.kernels.rng import new_dice
from pfsoas.solver.kernels.sequence.all_sequences import new_tree, search_tree
from pfsoas.solver.kernels.sequence.insertion import place_after_each
from pfsoas.solver.kernels.sequence.makespan import add_order, new_packing, shorten
from pfsoas.solver.kernels.shop import Shop, build_shop
from pfsoas.solver.kernels.single_order import cheapest_completions, new_completions
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.options import Options
from pfsoas.solver.placing import retimed
from pfsoas.solver.proofs.bound.rents import Rents
from pfsoas.solver.rejected.queue_trades import QueueInserter
from pfsoas.solver.rejected.trades import Inserter
from pfsoas.solver.run.budget import Budget
from pfsoas.solver.run.monitor import Monitor, Timer
from pfsoas.solver.search import stage_packer
from pfsoas.solver.search.annealer import Heat
from pfsoas.solver.search.beam_guide import STYLES, guide_of
from pfsoas.solver.search.priced_beam import beam_plan
from pfsoas.solver.search.queue_annealer import cool_queues


def _small(*, overtaking: bool = False, warmup: int | None = None) -> tuple[Case, Shop]:
    orders = tuple(Order(str(size), 100.0, 4 * HOUR, 9 * HOUR, (size * HOUR, HOUR)) for size in (1, 2))
    clock = Clock(datetime(2026, 1, 5, tzinfo=UTC), ZoneInfo("UTC"))
    machines = Machine("A", 10.0), Machine("B", 10.0, warmup=warmup)
    case = replace(Case(clock, orders, machines, Series((0, 2 * HOUR), (0.3, 0.1))), overtaking=overtaking)
    return case, build_shop(case)


def _first_order() -> Timetable:
    """Written out, since placing it would compile a kernel of another part."""
    return Timetable(np.array([0]), np.array([[0, HOUR]]), np.array([[HOUR, 2 * HOUR]]))


def _one_step() -> Budget:
    return Budget(1, False, lambda: False)


def _ehts(shop: Shop) -> None:
    avoid_peaks(shop, choose_sequence(shop, Options(iterations=1), Timer(Monitor(), None)))


def sequence() -> None:
    _ehts(_small()[1])


def annealing() -> None:
    case, shop = _small()
    Inserter(case, shop, _first_order()).weigh(1, 0)
    cheapest_completions(shop, 0, HOUR, new_completions(shop, 1))
    place_after_each(shop, new_fronts(shop, 2), 0, np.zeros(1))


def refining() -> None:
    case, shop = _small()
    rents = Rents(case, shop, HOUR)
    rents.value(np.arange(2), lambda: False)
    rents.aim()
    packing = new_packing(shop.durations, np.array([0]), new_dice(0))
    add_order(packing, 1)
    shorten(packing, 0, 1)
    best_times(shop, _first_order(), lambda: False)


def short_plans() -> None:
    shop = _small()[1]
    search_tree(shop, new_tree(shop, 0.0), 1)


def long_plans() -> None:
    case, shop = _small()
    beam_plan(shop, guide_of(shop, Rents(case, shop, HOUR), STYLES[0]), _one_step())


def queues() -> None:
    case, shop = _small(overtaking=True)
    plan = retimed(shop, _first_order())[1]
    cool_queues(shop, plan, Heat(1.0, 1.0, True), new_dice(0), _one_step(), lambda score: None)
    QueueInserter(case, shop, plan).weigh(1, 0, math.inf)


def stage_packing() -> None:
    stage_packer.rehearse(_small(overtaking=True)[1], new_dice(0))


def site() -> None:
    _ehts(_small(warmup=HOUR)[1])


REHEARSALS = {
    each.__name__: each
    for each in (sequence, annealing, refining, short_plans, long_plans, queues, stage_packing, site)
}


def receipt(part: str) -> Path | None:
    """The file which says that a part is in the cache. None if there is no cache."""
    folder = cache_folder(Path(__file__))
    return folder / part if folder else None


def _end_with_the_input() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


if __name__ == "__main__":
    threading.Thread(target=_end_with_the_input, daemon=True).start()
    REHEARSALS[sys.argv[1]]()
