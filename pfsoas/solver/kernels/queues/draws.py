"""What each operation in the queues draws: its own power, and that of the idle gap or the warm-up before it."""

from __future__ import annotations

from typing import NamedTuple

from pfsoas.solver.kernels.jit import helper
from pfsoas.solver.kernels.machine_time import changed_over, is_open, meter
from pfsoas.solver.kernels.queues.intervals import book, count_step
from pfsoas.solver.kernels.queues.queue_plan import CHEAPER, NONE, STAY_ON, SWITCH_OFF, Queues, last_begun, touch
from pfsoas.solver.kernels.running_rules import is_fixed
from pfsoas.solver.kernels.shop import FOREVER, NO_WARMUP, Shop

GAP, WORK, PAUSES = 0, 1, 2
TIE = 1e-9


class _Booking(NamedTuple):
    machine: int
    warms: bool
    gap_start: int
    start: int
    end: int


@helper
def _switches_off(shop: Shop, queues: Queues, index: int, free: int) -> bool:
    """Whether a machine that is on until `free` is switched off, and warmed up again for this operation."""
    operation = queues.operations[index]
    machine, start = operation["machine"], operation["start"]
    if start - shop.warmup[machine] < free:
        operation["choice"] = CHEAPER
        return False
    at_start = meter(shop, shop.always_open, start)
    warming = shop.warmup_kw[machine] * (at_start - meter(shop, shop.always_open, start - shop.warmup[machine]))
    pays = warming < shop.idle_kw[machine] * (at_start - meter(shop, shop.always_open, free)) - TIE
    if operation["choice"] == (SWITCH_OFF if pays else STAY_ON):
        operation["choice"] = CHEAPER  # It then follows the price again when the gap changes.
    return pays if operation["choice"] == CHEAPER else not pays


@helper
def _booking(shop: Shop, queues: Queues, index: int) -> _Booking:
    operation = queues.operations[index]
    machine, start = operation["machine"], operation["start"]
    if machine == NONE:
        return _Booking(machine, False, 0, 0, 0)
    is_first, free = operation["ahead"] < len(shop.running_kw), queues.operations[operation["ahead"]]["end"]
    if shop.warmup[machine] == NO_WARMUP:
        return _Booking(machine, False, start if is_first else free, start, operation["end"])
    warms = (is_first and shop.machine_states[machine]["is_cold"] == 1) or _switches_off(shop, queues, index, free)
    return _Booking(machine, warms, start - shop.warmup[machine] if warms else free, start, operation["end"])


@helper
def _part(shop: Shop, order: int, booking: _Booking, part: int) -> tuple[float, int, int, bool]:
    """The kW, start and end of one part of a booking, and whether it is drawn in open time only."""
    machine = booking.machine
    if machine == NONE:
        return 0.0, 0, 0, False
    stays_hot = shop.warmup[machine] != NO_WARMUP
    if part == GAP:
        kw = shop.warmup_kw[machine] if booking.warms else shop.idle_kw[machine]
        return kw, booking.gap_start, booking.start, shop.has_closures and not stays_hot
    pauses = booking.end - booking.start != shop.durations[order, machine]
    paused_kw = shop.idle_kw[machine] if stays_hot and pauses else 0.0
    if part == PAUSES:
        return paused_kw, booking.start, booking.end, False
    return shop.running_kw[machine] * shop.energy_factor[order] - paused_kw, booking.start, booking.end, pauses


@helper
def _rebook(shop: Shop, queues: Queues, order: int, old: _Booking, new: _Booking) -> None:
    for part in range(3 if shop.has_closures else 2):
        old_kw, old_start, old_end, old_open = _part(shop, order, old, part)
        kw, start, end, only_open = _part(shop, order, new, part)
        # If the same draw has only moved a little, it is enough to book the difference at each end.
        is_same = old.machine == new.machine and old_kw == kw and old_open == only_open
        is_near = is_same and start < old_end and old_start < end
        for turn in range(2):
            if turn:
                draw = kw, old_end if is_near else start, end, new.machine, only_open
            else:
                draw = old_kw, start if is_near else old_end, old_start, old.machine, old_open
            if draw[0] and draw[1] != draw[2]:
                book(shop, queues.intervals, draw[0], draw[1], draw[2], draw[3], draw[4])
    if shop.site.has_spare_solar:
        for then, now in ((old.gap_start, new.gap_start), (old.start, new.start), (old.end, new.end)):
            if then != now:
                count_step(shop, queues.intervals, then, -1)
                count_step(shop, queues.intervals, now, 1)


@helper
def _is_set_up(shop: Shop, queues: Queues, index: int) -> bool:
    """Whether there is time for a changeover that no push can make room for: the first, or one before fixed work."""
    operation = queues.operations[index]
    machine, ahead = operation["machine"], queues.operations[operation["ahead"]]
    if not shop.is_running or machine == NONE:
        return True
    if operation["ahead"] >= len(shop.running_kw) and not is_fixed(shop, operation["order"], machine):
        return True
    return changed_over(shop, machine, ahead["end"], ahead["family"], operation["family"]) <= operation["start"]


@helper
def book_changes(shop: Shop, queues: Queues) -> bool:
    """Bring warm-ups and intervals up to date with a settled trial. False if a machine is not ready in time."""
    at = 0
    while shop.needs_queues and at < queues.state[0]["touched"]:
        index, at = queues.touched[at], at + 1
        if index < len(shop.running_kw):
            continue
        operation, new = queues.operations[index], _booking(shop, queues, index)
        times = operation["gap_start"], operation["booked_start"], operation["booked_end"]
        old = _Booking(operation["booked_machine"], operation["warms"], times[0], times[1], times[2])
        if new.gap_start < 0 or not _is_set_up(shop, queues, index):
            return False
        if new.machine != NONE and new.end != old.end:
            touch(queues, operation["behind"])
        if shop.site.is_metered:
            _rebook(shop, queues, operation["order"], old, new)
        operation["booked_machine"], operation["warms"], operation["gap_start"] = new.machine, new.warms, new.gap_start
        operation["booked_start"], operation["booked_end"] = new.start, new.end
    return True


@helper
def draw_at(shop: Shop, queues: Queues, machine: int, time: int) -> tuple[float, int]:
    """A machine's power at a time, and until when that holds unless the machine opens or closes."""
    machines, index = len(shop.running_kw), last_begun(queues, machine, time)
    operation = queues.operations[index]
    works = not shop.has_closures or is_open(shop, machine, max(0, time))
    idle_kw = shop.idle_kw[machine] if works or shop.warmup[machine] != NO_WARMUP else 0.0
    if index >= machines and time < operation["end"]:
        return shop.running_kw[machine] * shop.energy_factor[operation["order"]] if works else idle_kw, operation["end"]
    if operation["behind"] < machines:
        return 0.0, FOREVER
    following = queues.operations[operation["behind"]]
    if time < following["gap_start"]:
        return 0.0, following["gap_start"]
    return shop.warmup_kw[machine] if following["warms"] else idle_kw, following["start"]
