"""The best times for a fixed sequence, and the best slide with them, by minimum cuts.

If all of a case's times are multiples of one grid, some best plan lies on that grid, and one cut over it is exact.
If that network would be too large, only starts near the present ones are tried, first in coarse steps and then in
fine ones. A long plan is timed one part at a time.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from pfsoas.model.clock import MINUTE, Flags, Floats, Ints
from pfsoas.solver.ehts.shift_and_slide import WORTHWHILE, avoid_peaks, with_best_slide
from pfsoas.solver.kernels.shop import FOREVER, NO_WARMUP, Shop, as_estimate, grid_of
from pfsoas.solver.kernels.timetable import SKIPPED, Timetable
from pfsoas.solver.kernels.timing import min_cut
from pfsoas.solver.kernels.timing.candidate_starts import (
    Candidates,
    link_candidates,
    list_candidates,
    push_to_deadlines,
)
from pfsoas.solver.kernels.timing.linked_operations import NONE, Operations, operations_of, with_times
from pfsoas.solver.overdue import overdue_in
from pfsoas.solver.placing import retimed

MOST_CANDIDATES = 30_000
WINDOW_OPERATIONS = 1_500
LONGEST_CHAIN = 3_000  # candidates of one operation; the minimum cut is slow with more
FEWEST_STEPS, MOST_STEPS = 3, 100
LONGEST_STEP_PER_REACH = 10 * MINUTE
CERTAIN = 2**58  # more than all costs together
Expired = Callable[[], bool]


def best_times(
    shop: Shop, plan: Timetable, expired: Expired, most_candidates: int = MOST_CANDIDATES
) -> tuple[float, Timetable, bool]:
    """The TNR, the plan, and whether no timing of its sequence earns more. It is never worse than the plan given."""
    if shop.needs_queues:
        return *_better_times(shop, plan, expired), False
    earliest = retimed(shop, plan)[1]
    if not shop.priced or not len(plan.sequence):
        return *with_best_slide(shop, earliest), True
    if overdue_in(shop, plan) > overdue_in(shop, earliest):  # No start may be later than the least overdue time allows.
        plan = earliest
    lows, highs = earliest.starts, latest_starts(shop, earliest)
    steps = (highs - lows)[lows != SKIPPED] // (grid := grid_of(shop)) + 1
    slides = shop.max_slide // grid if shop.slide_rate else 0
    if steps.sum() + slides <= most_candidates and max(steps.max(), slides) <= LONGEST_CHAIN:
        exact = _cut_once(shop, earliest, lows, highs, grid, FOREVER, expired)
        # To shorten the wait after it, work that can pause may best leave a single second for the next opening.
        is_on_grid = not (shop.has_max_waits and shop.has_closures and shop.can_pause.any())
        tnr, found = with_best_slide(shop, exact or plan)
        if is_on_grid:
            return tnr, found, exact is not None
        return *max((tnr, found), with_best_slide(shop, plan), key=lambda pair: pair[0]), False
    improve = _coarse_to_fine if len(lows) * shop.shortest.shape[1] <= 2 * WINDOW_OPERATIONS else _window_by_window
    return *with_best_slide(shop, improve(shop, plan, lows, highs, grid, expired)), False


def _better_times(shop: Shop, plan: Timetable, expired: Expired) -> tuple[float, Timetable]:
    """A cut knows shift pay and moves. It cannot know costs that join several machines, or the two ends of a gap."""
    if shop.site.is_metered or (shop.warmup != NO_WARMUP).any():
        moved = plan if expired() else avoid_peaks(shop, plan)
    else:
        moved = best_times(as_estimate(shop)._replace(overtaking=True), plan, expired)[1]
    return max(with_best_slide(shop, plan), with_best_slide(shop, moved), key=lambda pair: pair[0])


def latest_starts(shop: Shop, earliest: Timetable) -> Ints:
    """Each operation's latest start that meets all deadlines, as (positions, m). `earliest` must have no waits."""
    latest = operations_of(shop, earliest)
    push_to_deadlines(shop, latest)
    return with_times(earliest, latest).starts


def _coarse_to_fine(shop: Shop, plan: Timetable, lows: Ints, highs: Ints, grid: int, expired: Expired) -> Timetable:
    tnr, plan = with_best_slide(shop, plan)
    movable = max(1, int(np.count_nonzero(highs > lows)))
    reach = max(FEWEST_STEPS, min(MOST_STEPS, MOST_CANDIDATES // (2 * movable)))
    # If only a few steps are affordable, keep them short: the search has already put each operation about right.
    multiple = max(1, -(-min(int((highs - lows).max()) // reach, reach * LONGEST_STEP_PER_REACH) // grid))
    while not expired():
        moved = _cut_once(shop, plan, lows, highs, multiple * grid, reach, expired)
        moved_tnr, moved = with_best_slide(shop, moved or plan)
        gained = moved_tnr > tnr + WORTHWHILE
        if moved_tnr > tnr - WORTHWHILE:
            tnr, plan = moved_tnr, moved
        if multiple == 1 and not (gained and grid >= MINUTE):
            break
        multiple, reach = -(-multiple // 3), min(reach, 2 * FEWEST_STEPS)
    return plan


def _window_by_window(shop: Shop, plan: Timetable, lows: Ints, highs: Ints, grid: int, expired: Expired) -> Timetable:
    """Time overlapping runs of the sequence in turn, with the slide and all other orders held still."""
    slide = with_best_slide(shop, plan)[1].slide if shop.slide_rate else shop.max_slide
    shop, starts, ends = shop._replace(max_slide=slide, slide_rate=0.0), plan.starts.copy(), plan.ends.copy()
    size, visits = max(8, WINDOW_OPERATIONS // shop.shortest.shape[1]), starts != SKIPPED
    for first in range(0, len(starts), size * 3 // 4):
        if expired():
            break
        end = min(len(starts), first + size)
        # Include each machine's operations just before and after the window, held still, so that none is overlapped.
        before = (visits[first - 1 :: -1].argmax(axis=0).max() + 1) if first else 0
        part = slice(first - before, end + (visits[end:].argmax(axis=0).max() + 1 if end < len(starts) else 0))
        part = slice(0, len(starts)) if shop.overtaking else part  # With overtaking, any order may be a neighbour.
        free = (np.arange(part.start, part.stop) >= first) & (np.arange(part.start, part.stop) < end)
        low, high = (np.where(free[:, None], limit[part], starts[part]) for limit in (lows, highs))
        moved = _coarse_to_fine(
            shop, Timetable(plan.sequence[part], starts[part], ends[part]), low, high, grid, expired
        )
        starts[part], ends[part] = moved.starts, moved.ends
    return Timetable(plan.sequence, starts, ends)


def _cut_once(
    shop: Shop, plan: Timetable, lows: Ints, highs: Ints, step: int, reach: int, expired: Expired
) -> Timetable | None:
    """The best plan whose starts lie whole steps from this one's, or None if time ran out."""
    operations, lows, highs = operations_of(shop, plan), lows[lows != SKIPPED], highs[highs != SKIPPED]
    back = np.maximum(-reach, (lows - operations.start) // step)
    on = np.minimum(reach, -((operations.start - highs) // step))
    size = int((on - back + 1).sum())
    start, end, *links = np.full((5, size), NONE, np.int64)
    candidates = Candidates(np.empty(len(lows) + 1, np.int64), start, end, np.zeros(size), *links)
    list_candidates(shop, operations, np.column_stack([lows, back, on, highs]), step, candidates)
    usable = np.diff(candidates.first)
    link_candidates(shop, operations, candidates, usable)
    network = _network(shop, operations, candidates, usable, _slides(shop, plan.slide, step, reach))
    while not min_cut.push_flow(network):
        if expired():
            return None
    firsts = candidates.first[:-1]
    picks = firsts + np.add.reduceat(min_cut.chosen(network)[: candidates.first[-1]].astype(np.int64), firsts) - 1
    return with_times(plan, operations._replace(start=start[picks], end=end[picks]))


def _slides(shop: Shop, slide: int, step: int, reach: int) -> Ints:
    """The slides to try. If sliding costs nothing, try only the longest: `with_best_slide` reduces it later."""
    if not shop.slide_rate:
        return np.array([shop.max_slide])
    steps = np.arange(max(-reach, -slide // step), min(reach, -((slide - shop.max_slide) // step)) + 1)
    return np.unique(np.clip(slide + steps * step, 0, shop.max_slide))


def _network(shop: Shop, operations: Operations, candidates: Candidates, usable: Ints, slides: Ints) -> min_cut.Network:
    """A node for each candidate, then one for each slide. The first of each kind is always chosen."""
    count = candidates.first[-1]
    owner = np.repeat(np.arange(len(usable)), np.diff(candidates.first))
    rank = np.arange(count) - candidates.first[owner]
    order, is_usable = operations.order[owner], rank < usable[owner]
    rate, lateness = shop.penalty_rate[order] * operations.is_last[owner], candidates.end[:count] - shop.due[order]
    may_slide = shop.order_states["slides"][order]
    penalties = rate * np.maximum(0, lateness - slides[-1] * may_slide)
    costs = np.append(candidates.cost[:count] + penalties, slides * shop.slide_rate)
    is_first = np.append(rank == 0, slides == slides[0])
    steps = np.where(is_first, 0, np.diff(costs, prepend=0))
    unit = max(1e-9, (np.abs(steps).sum() + shop.penalty_rate.sum() * shop.max_slide) / 2**56)
    # A tiny extra cost for each step breaks ties in favour of the earliest plan, despite rounding.
    excess = np.round(steps / unit).astype(np.int64) + 2
    excess[:count][~is_usable] = 0

    later = np.flatnonzero(np.append(is_usable, slides >= 0) & ~is_first)
    tails, heads = [later - 1], [later]
    for every in (candidates.on_route, candidates.on_machine, candidates.backwards):
        links = every[:count]
        implied = np.flatnonzero(is_usable & (links != NONE) & ((rank == 0) | (np.diff(links, prepend=NONE) != 0)))
        tails.append(links[implied])
        heads.append(implied)
    capacities = [np.full(sum(map(len, tails)), min_cut.UNCUTTABLE)]
    slide, late, saving = _penalty_savings(np.where(is_usable, rate * may_slide, 0), lateness, rank, slides)
    tails.append(count + slide)
    heads.append(late)
    capacities.append(np.round(saving / unit).astype(np.int64))
    return _without_certain_nodes(excess, is_first, *(np.concatenate(parts) for parts in (tails, heads, capacities)))


def _without_certain_nodes(excess: Ints, certain: Flags, tails: Ints, heads: Ints, capacities: Ints) -> min_cut.Network:
    """Remove the arcs of nodes that are always chosen. An arc into one becomes a cost for not choosing its tail."""
    into = certain[heads] & ~certain[tails]
    np.subtract.at(excess, tails[into], np.minimum(capacities[into], CERTAIN))
    excess[certain] = -1
    kept = ~certain[heads] & ~certain[tails]
    return min_cut.new_network(excess, tails[kept], heads[kept], capacities[kept])


def _penalty_savings(rate: Floats, lateness: Ints, rank: Ints, slides: Ints) -> tuple[Ints, Ints, Floats]:
    """The pairs (step of the slide, candidate) in which that step lowers the candidate's penalty, and the savings."""
    priced = np.flatnonzero(rate > 0)
    before, after = np.where(rank[priced] == 0, 0, lateness[priced - 1]), lateness[priced]
    firsts = np.maximum(1, np.searchsorted(slides, before, side="right"))
    counts = np.maximum(0, np.minimum(len(slides) - 1, np.searchsorted(slides, after)) - firsts + 1)
    pair = np.repeat(np.arange(len(priced)), counts)
    slide = firsts[pair] + np.arange(len(pair)) - (np.cumsum(counts) - counts)[pair]
    overlap = np.minimum(after[pair], slides[slide]) - np.maximum(before[pair], slides[slide - 1])
    return slide, priced[pair], rate[priced[pair]] * np.maximum(0, overlap)
