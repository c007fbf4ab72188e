import pytest

from pfsoas.draft.changes.pin_edits import Pin, pins_of, with_pin, without_pins
from pfsoas.draft.to_case import build_case
from pfsoas.model.clock import HOUR
from pfsoas.model.running_line import Planned
from pfsoas.readers.clean_form import draft_of
from tests.cases import case_files

ORDERS = "order,revenue,due,deadline,Saw,Oven\nGear,100,20,20,1,2\nAxle,100,20,20,1,2"
MACHINES = "machine,stage,running_kw\nSaw,,1\nOld,Oven,1\nNew,Oven,1"
GEAR, AXLE = range(2)
SAW, OLD, NEW = range(3)


def pinning(*pins, **more):
    draft = draft_of(case_files(ORDERS, MACHINES, **more).items())
    for pin in pins:
        draft = with_pin(draft, build_case(draft), pin)
    return draft, build_case(draft)


def test_pins_are_read_back_to_the_second_and_listed_by_start():
    pins = [Pin(AXLE, SAW, 61), Pin(GEAR, NEW, 5 * HOUR), Pin(AXLE, OLD, None)]
    assert pins_of(pinning(*reversed(pins))[1]) == pins


def test_a_pin_replaces_the_row_of_its_stage_and_no_other():
    planned = "order,machine,start\nGear,Saw,0\nGear,Old,1\nAxle,Old,3"
    draft, case = pinning(Pin(GEAR, NEW, 2 * HOUR), planned=planned)
    assert len(draft.table("planned").rows) == 3
    assert case.orders[GEAR].planned == (Planned(SAW, 0), Planned(NEW, 2 * HOUR, pinned=True))
    assert case.orders[AXLE].planned == (Planned(OLD, 3 * HOUR),)


@pytest.mark.parametrize("start", ["2026-10-25 00:00", "2026-03-29 00:00"])
def test_a_pin_keeps_its_moment_across_a_clock_change(start):
    for second in range(HOUR, 5 * HOUR, HOUR // 2):
        pin = Pin(GEAR, SAW, second)
        assert pins_of(pinning(pin, start=start, timezone="Europe/Berlin")[1]) == [pin]


def test_a_pin_stays_at_its_time_of_day_when_the_start_moves():
    draft = pinning(Pin(GEAR, SAW, 5 * HOUR))[0].with_settings(start="2026-01-05 02:00")
    assert pins_of(build_case(draft)) == [Pin(GEAR, SAW, 3 * HOUR)]


def test_freeing_every_pin_of_an_unconfirmed_plan_gives_the_case_as_it_was():
    draft, case = pinning(Pin(GEAR, SAW, 0), Pin(AXLE, NEW, None))
    assert pins_of(build_case(without_pins(draft, case, pins_of(case)[:1]))) == [Pin(AXLE, NEW, None)]
    assert build_case(without_pins(draft, case, pins_of(case))) == pinning()[1]


def test_freeing_a_pin_of_a_confirmed_plan_leaves_its_known_place():
    draft, case = pinning(Pin(GEAR, SAW, HOUR), planned="order,machine,start\nAxle,Saw,0")
    assert build_case(without_pins(draft, case, pins_of(case))).orders[GEAR].planned == (Planned(SAW, HOUR),)
