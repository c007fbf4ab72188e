from dataclasses import replace

import pytest

from pfsoas.draft.changes.order_decisions import with_order, with_required
from pfsoas.draft.tables import Draft, Table
from pfsoas.draft.to_case import build_case
from pfsoas.model.case import Order

HOUR = 3600
# The clocks go back after 26 hours, so that 02:30 happens at 26.5 hours and again at 27.5.
SETTINGS = {"start": "2026-10-24 00:00", "timezone": "Europe/Berlin"}


def draft_with(settings=None, **texts):
    rows = {name: [line.split(",") for line in text.split("\n")] for name, text in texts.items()}
    return Draft({name: Table.of(head, body) for name, (head, *body) in rows.items()}, SETTINGS | (settings or {}))


@pytest.mark.parametrize("deadline", [27 * HOUR + 1800, 26 * HOUR + 1800, 48 * HOUR + HOUR, 100 * HOUR + 60])
@pytest.mark.parametrize(
    "draft",
    [
        draft_with(orders="order,revenue,due,deadline,A,B\nX,9,5,6,1,1\n,,,,,"),
        draft_with(orders="order,revenue,due,deadline,A,B\nX,9,2026-10-25,2026-10-26 08:00,1,1"),
        draft_with(orders="order,revenue,deadline,A,B\nX,9,2026-10-26,1,1"),
        draft_with(orders="order,revenue,due,A,B\nX,9,1,1,1\nY,9,9.0003,1,1"),
        draft_with(orders="order,due,A,B\n X ,2026-10-24 01:00,1,1"),
        draft_with(orders="order,A,B\nX,1,1\nY,2,"),
        draft_with(orders="order,A,B\nX,9,1", shifts="machine,from,to\n,06:00,14:00"),
        draft_with({"price_currency": "EUR"}, orders="order,A,B\nX,1,1", tariff="from,to,price\n00:00,24:00,1"),
    ],
)
def test_an_added_order_reads_back_exactly_and_changes_nothing_else(draft, deadline):
    case = build_case(draft)
    order = Order("007", 1234567.89, deadline, deadline, (0, 1201), 61, None, 1.25, "oak", True)
    longer = build_case(with_order(draft, case, order))
    assert longer.orders == (*case.orders, order)
    assert replace(longer, orders=case.orders, assumptions=case.assumptions, known_sequence=case.known_sequence) == case


@pytest.mark.parametrize(("given", "written"), [("6", "7.5"), ("2026-10-26", "2026-10-24 07:30")])
def test_dates_are_written_in_the_form_of_the_others(given, written):
    draft = draft_with(orders=f"order,revenue,due,deadline,A\nX,9,{given},{given},1")
    longer = with_order(draft, build_case(draft), Order("Y", 1, 0, 27000, (HOUR,)))
    assert longer.table("orders").rows[-1] == ("Y", "1", written, written, "1", "yes")


def test_defaults_that_had_to_be_written_are_noted():
    draft = draft_with(orders="order,A\nX,1")
    notes = build_case(with_order(draft, build_case(draft), Order("Y", 1, 0, 9 * HOUR, (HOUR,)))).notes
    assert "Adding Y gave the other orders the default deadline." in notes


def test_one_order_is_marked_required():
    draft = with_required(draft_with(orders="order,revenue,deadline,A\nX,9,9,1\nY ,9,9,1"), "Y")
    assert [order.required for order in build_case(draft).orders] == [False, True]
