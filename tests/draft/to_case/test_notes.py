"""A note is true of every order that it speaks of, and no default goes unsaid."""

import pytest

from pfsoas.draft.changes import merge, what_ifs
from pfsoas.draft.tariff_presets import PRESETS
from pfsoas.draft.to_case import build_case
from pfsoas.readers.clean_form import draft_of
from tests.cases import case_files, make_case

ONE = "order,revenue,due,deadline,A,B\nX,1,90,90,1,1"
PLANT = "machine,running_kw,idle_kw\nA,1,0\nB,1,0"


def note(case, words):
    """The one note with these words; empty if there is none."""
    (found,) = [each for each in case.notes if words in each] or [""]
    return found


def without_deadlines(*dues):
    return make_case("order,revenue,due,A\n" + "\n".join(f"J{n},100,{due},2" for n, due in enumerate(dues, 1)))


def test_the_default_deadline_is_only_said_of_the_orders_that_have_it():
    case = without_deadlines(5, 10, 23, 24, *[100] * 8)
    assert [order.deadline // 3600 for order in case.orders] == [24] * 4 + [100] * 8
    said = note(case, "No deadlines")
    assert "For 9 of the 12 orders the due time is taken as the deadline" in said
    assert "(J1, J2, J3), due sooner, may be late, at a penalty, until Mon 5 Jan 2026 24:00" in said


def test_no_latest_time_is_given_if_it_holds_for_no_order():
    assert note(without_deadlines(50, 60), "No deadlines").endswith("is its deadline, and none may be late.")


def test_one_latest_time_is_given_if_it_holds_for_all():
    assert "an order may be late, at a penalty, until Mon 5 Jan 2026 04:00" in note(without_deadlines(1, 3), "No dead")


def test_all_orders_without_a_penalty_are_named_and_then_those_that_it_affects():
    said = note(without_deadlines(5, 10, 23, *[100] * 9), "penalty per hour")
    assert "missing for every order:" in said
    assert "only affects J1, J2, J3," in said
    some = make_case("order,revenue,due,deadline,penalty_per_hour,A\nX,1,1,2,5,1\nY,1,2,2,,1\nZ,1,1,2,,1")
    assert "missing for Y, Z:" in note(some, "only affects Z,")


@pytest.mark.parametrize(
    ("plant", "said"),
    [
        ({}, "No shifts are given, so the plant is taken to be open day and night, weekends included."),
        (
            {"shifts": "machine,from,to\nA,06:00,14:00", "downtime": "machine,from,to\nB,1,2"},
            "No shifts are given for B: taken to be open day and night, weekends included, "
            "except for the stops that are listed.",
        ),
        ({"shifts": "from,to\n06:00,14:00"}, ""),
    ],
)
def test_machines_without_shifts_are_said_to_be_always_open(plant, said):
    assert note(make_case(ONE, PLANT, **plant), "No shifts") == said


def test_not_pausing_is_said_where_it_is_assumed_and_the_machine_closes():
    plant = "machine,running_kw,can_pause\nA,1,\nB,1,no"
    assert "pausing for A, so" in note(make_case(ONE, plant, shifts="from,to\n06:00,14:00"), "pausing")
    assert not note(make_case(ONE, plant), "pausing")


def test_missing_changeovers_and_families_are_said():
    orders = "order,revenue,due,deadline,family,A\nX,1,9,9,red,1\nY,1,9,9,blue,1\nZ,1,9,9,,1"
    assert note(make_case(orders), "No changeovers")
    case = make_case(orders, changeovers="machine,from_family,to_family,hours\nA,red,blue,1")
    assert note(case, "No family is given for Z,")
    assert not note(case, "No changeovers")


def test_missing_releases_are_said():
    assert note(make_case(ONE, PLANT), "No release")
    assert not note(make_case("order,revenue,release,due,deadline,A\nX,1,0,9,9,1"), "No release")


@pytest.mark.parametrize(
    ("revenue", "price", "settings", "currency"),
    [
        ("£10", "1", {}, "GBP"),
        ("10", "€1", {}, "EUR"),
        ("£10", "€1", {}, "GBP"),
        ("10", "€1", {"currency": "CHF"}, "CHF"),
    ],
)
def test_a_currency_in_the_cells_is_the_cases_unless_it_has_one(revenue, price, settings, currency):
    orders = f"order,revenue,due,deadline,A\nX,{revenue},9,9,1"
    assert make_case(orders, tariff=f"from,to,price\n00:00,24:00,{price}", **settings).currency == currency


def test_amounts_in_notes_have_the_currency():
    case = make_case("order,due,A\nX,1,2", tariff="", currency="EUR")
    assert note(case, "cost 0.20 EUR a kWh")
    assert note(case, "counted as 10 EUR.")


def test_the_currency_that_a_note_takes_from_the_prices_is_the_cases():
    case = build_case(draft_of(case_files(ONE, PLANT).items()).with_settings(price_currency="DKK"))
    assert (case.currency, bool(note(case, "taken to be in DKK"))) == ("DKK", True)


def test_a_what_if_with_other_prices_stays_in_the_bases_currency():
    plain, preset = draft_of(case_files(ONE, PLANT).items()), next(iter(PRESETS.values()))
    varied = build_case(what_ifs.with_preset(plain, build_case(plain), preset))
    assert (varied.currency, bool(note(varied, f"prices are in {preset.currency}"))) == ("", True)
    priced = merge.with_preset(plain, preset)
    assert build_case(what_ifs.with_tariff_of(priced, build_case(priced), plain)).currency == preset.currency
