"""Phase 1: choose the orders and their sequence, with no deliberate waits and no slide."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from pfsoas.model.clock import Ints
from pfsoas.solver.empty_line import values_alone
from pfsoas.solver.first_sequences import by_due_time
from pfsoas.solver.kernels.rng import new_dice
from pfsoas.solver.kernels.sequence import neh, tabu
from pfsoas.solver.kernels.sequence.decoder import Walk, decode, plan_of
from pfsoas.solver.kernels.shop import Shop
from pfsoas.solver.kernels.timetable import Timetable
from pfsoas.solver.options import BASELINES, DEFAULT_ITERATIONS, Options, default_neighbours, default_tabu_length
from pfsoas.solver.overdue import shown_tnr
from pfsoas.solver.placing import cost_of_placing, placed, walk_for
from pfsoas.solver.run.budget import WORK_A_SECOND
from pfsoas.solver.run.monitor import Timer

OPERATIONS_A_SLICE = 2_000_000
SHORT_WORK = 1_000_000  # this little work is done even if time is short


def choose_sequence(shop: Shop, options: Options, timer: Timer, starts: Sequence[Ints] = ()) -> Timetable:
    """The best plan found, which may lack required orders. The best of `starts` replaces the method's own start."""
    count, operations = len(shop.revenue), shop.durations.size * cost_of_placing(shop)
    walk = walk_for(shop, oar=options.method != "ts")
    neighbours = int(options.neighbours or default_neighbours(count))
    # A neighbour is priced from its first change on, which on average is two thirds of the orders.
    neh_work, iteration_work = count**2 * operations / 6, neighbours * operations * 2 / 3
    iterations = _affordable_iterations(options, timer, operations, iteration_work)
    draws, neh_share = neighbours * iterations, 0.0
    if not starts and options.method in BASELINES:
        starts = [np.random.default_rng(options.seed).permutation(count)]
    elif not starts:
        starts = [by_due_time(shop), np.lexsort((shop.deadline, -shop.required))]
        if _can_afford(options, timer, operations, neh_work):
            neh_share = neh_work / (neh_work + iterations * iteration_work)
            starts = [*_neh(shop, walk, timer, neh_share), *starts]
    score = decode(shop, walk, max(starts, key=lambda permutation: decode(shop, walk, permutation)))
    length = default_tabu_length(count) if options.tabu_length is None else int(options.tabu_length)
    search = tabu.new_tabu(walk, score, neighbours, length, new_dice(options.seed))
    a_slice = max(1, OPERATIONS_A_SLICE // operations)
    for drawn in range(0, draws if count > 1 else 0, a_slice):
        if timer.expired():
            break
        tabu.search(shop, walk, search, min(a_slice, draws - drawn))
        tnr = shown_tnr(shop, float(search.state["best_score"][0]))
        timer.report(neh_share + (1 - neh_share) * (drawn + a_slice) / draws, tnr)
    if walk.oar:
        return _worth_its_peak(shop, walk, search.best_orders[search.best_accepted == 1])
    decode(shop, walk, search.best_orders)
    return plan_of(shop, walk)


def _worth_its_peak(shop: Shop, walk: Walk, accepted: Ints) -> Timetable:
    """The plan of the accepted orders or, if that earns more, of those that also pay for the peak that they add."""
    tnr, plan = placed(shop, accepted)
    if walk.line is None or not len(shop.site.per_kw):
        return plan
    walk.line.state["blames_peak"] = True
    return plan_of(shop, walk) if decode(shop, walk, accepted) > tnr else plan


def _can_afford(options: Options, timer: Timer, operations: int, work: float) -> bool:
    """Whether there is time for `work`. An unfinished NEH or iteration is useless, so it is better not begun."""
    if work > options.most_work(operations):
        timer.left_out_work = True
        return False
    in_time = work <= max(SHORT_WORK, timer.seconds_left * WORK_A_SECOND)
    timer.cut_short |= not in_time
    return in_time


def _affordable_iterations(options: Options, timer: Timer, operations: int, iteration_work: float) -> int:
    wanted = int(DEFAULT_ITERATIONS if options.iterations is None else options.iterations)
    if not wanted or not _can_afford(options, timer, operations, iteration_work):
        return 0
    allowed = int(min(wanted, options.most_work(operations) / iteration_work))
    timer.left_out_work |= allowed < wanted
    return allowed


def _neh(shop: Shop, walk: Walk, timer: Timer, share: float) -> Iterator[Ints]:
    """NEH's permutation, unless time runs out."""
    ranked = np.lexsort((-values_alone(shop), -shop.required))
    for count in range(len(ranked)):
        if timer.expired():
            return
        score = neh.insert_best(shop, walk, ranked, count)
        complete = count + 1 >= shop.required.sum()
        timer.report(share * ((count + 1) / len(ranked)) ** 3, shown_tnr(shop, score) if complete else None)
    yield walk.orders.copy()
