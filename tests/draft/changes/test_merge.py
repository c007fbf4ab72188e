from datetime import date

import pytest

from pfsoas.draft.changes import edits
from pfsoas.draft.changes.merge import with_flat_price, with_preset, with_upload
from pfsoas.draft.tables import Draft, Table
from pfsoas.draft.tariff_presets import PRESETS
from pfsoas.draft.to_case import build_case
from pfsoas.readers.clean_form import draft_of
from tests.cases import case_files, hours
from tests.draft.changes.test_edits import FILES


@pytest.fixture
def draft():
    return draft_of(FILES.items())


def orders_on(*machines, **settings):
    table = Table.of(("order", "revenue", "due", "deadline", *machines), [("C", 1, 2, 3, *"1" * len(machines))])
    return Draft({"orders": table}, settings)


def test_new_orders_keep_the_plant_and_its_route(draft):
    case = build_case(with_upload(draft, orders_on("Oven", "Saw")))
    assert ([order.name for order in case.orders], case.machines[1].running_kw, len(case.shifts)) == (["C"], 50, 1)
    assert any("The route stays Saw, Oven" in str(note) for note in case.notes)


def test_orders_for_another_plant_bring_their_machines(draft):
    case = build_case(with_upload(draft, orders_on("Press")))
    assert [machine.name for machine in case.machines] == ["Press"]
    assert any("Removed, with their data: Saw, Oven" in str(note) for note in case.notes)


def test_a_new_machine_takes_its_place_in_the_route(draft):
    assert edits.machine_names(with_upload(draft, orders_on("Saw", "Lathe", "Oven"))) == ["Saw", "Lathe", "Oven"]


def test_a_machine_that_new_orders_skip_keeps_its_data(draft):
    case = build_case(with_upload(draft, orders_on("Saw")))
    assert (hours(case.durations), case.machines[1].running_kw) == ([[1, 0]], 50)
    assert any("no times for Oven" in str(note) for note in case.notes)


def test_machines_that_are_only_names_follow_the_orders():
    draft = with_upload(Draft(), orders_on("A", "B", "C"))
    assert edits.machine_names(with_upload(draft, orders_on("C", "A"))) == ["C", "A"]


def test_a_whole_case_leaves_no_old_shift_behind(draft):
    whole = draft_of(case_files("order,revenue,due,deadline,A\nC,1,2,3,1").items())
    assert build_case(with_upload(draft, whole)).shifts == ()


def test_the_currency_of_orders_leaves_the_other_settings(draft):
    merged = with_upload(draft.with_settings(currency="PLN"), orders_on("Saw", "Oven", currency="EUR"))
    assert merged.settings == {**draft.settings, "currency": "EUR"}
    assert any("was PLN" in str(note) for note in merged.notes)


def test_a_preset_is_noted_until_the_tariff_is_replaced(draft):
    draft = with_upload(with_preset(draft, PRESETS["Spain, mainland: 6.1TD"]), orders_on("Saw", "Oven"))
    assert any("January 2022" in str(note) for note in draft.notes)
    flat = with_flat_price(draft, 0.3)
    assert (flat.notes, flat.settings.get("price_currency")) == ((), None)


def test_an_assumed_start_is_noted_until_the_planner_sets_one():
    blank = with_upload(edits.blank_draft(date(2026, 1, 5), "Nowhere"), orders_on("A"))
    assert blank.settings == {"start": "2026-01-06 06:00", "timezone": "UTC"}
    assert edits.ASSUMED["start"] in blank.notes
    assert edits.with_setting(blank, "start", "2026-02-02 08:00").notes == (edits.ASSUMED["timezone"],)
