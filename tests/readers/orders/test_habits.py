"""Habits of planners' sheets that cut across the reader's parts."""

import pytest

from tests.readers.orders.tables import clean, question, read, said


@pytest.mark.parametrize("code", ["ZP/12", "ZP/12/2027", "A/100"])
def test_an_order_number_with_a_slash_is_no_unit_of_the_price(code):
    reading = read(f"No.,Order,Qty,Unit price,Saw (h) | 1,{code},10,5,1 | 2,{code}0,20,5,2")
    assert clean(reading) == f"order,revenue,Saw | {code},50,1 | {code}0,100,2"


@pytest.mark.parametrize("word", ["none", "Not needed", "entfällt", "néant", "no aplica", "nie dotyczy", "不需要"])
def test_a_word_for_not_needed_skips_the_machine(word):
    reading = read(f"Order,Saw (h),Prime (h) | A,1,{word} | B,2,3")
    assert clean(reading) == "order,Saw,Prime | A,1, | B,2,3"


def test_not_applicable_skips_the_machine_with_a_warning():
    reading = read("Order,Saw (h),Prime (h) | A,1,n/a | B,2,3")
    assert clean(reading) == "order,Saw,Prime | A,1, | B,2,3"
    assert "doubtful_skip" in [note.code for note in reading.notes]


def test_a_table_that_repeats_machines_is_no_route_for_all_orders():
    reading = read(
        "Traveller no.,Machine,Time (h) | T1,Saw,1 | T1,Mill,2 | T2,Saw,3", "Traveller no.,Revenue | T1,5 | T2,6"
    )
    assert clean(reading) == "order,revenue,Saw,Mill | T1,5,1,2 | T2,6,3,"


def test_totals_are_the_machines_if_nothing_else_is():
    assert clean(read("Order,Saw total (h),Mill total (h) | A,1,2 | B,4,3")).endswith(" | A,1,2 | B,4,3")


def test_required_may_head_the_due_dates():
    assert clean(read("Order,Required,Saw | A,14.01.2027 r.,1")) == "order,due,Saw | A,2027-01-14,1"


def test_a_time_column_may_repeat_the_header_of_its_operation():
    reading = read("Order,Op 1,Op 1 min,Op 2,Op 2 min | A,Cut,30,Sew,90 | B,Sew,15,,", time_unit="")
    assert clean(reading) == "order,Cut,Sew | A,0.5,1.5 | B,,0.25"


def test_an_area_is_no_machine():
    assert clean(read("Order,Area m²,Cutting,Edging | A,50,1,2 | B,40,3,4")) == "order,Cutting,Edging | A,1,2 | B,3,4"


@pytest.mark.parametrize("header", ["Despatch", "À livrer le", "计划完工日期"])
def test_more_names_of_the_due_date(header):
    assert clean(read(f"Order,{header},Saw | A,2027-01-05,1")) == "order,due,Saw | A,2027-01-05,1"


@pytest.mark.parametrize(("header", "warns"), [("LT", True), ("Order date", False)])
def test_unused_dates_get_a_warning_if_there_are_no_due_dates(header, warns):
    assert ("holds dates" in said(read(f"Order,{header},Saw | A,2027-01-05,1 | B,2027-01-06,2"))) == warns


def test_an_abbreviated_article_number_joins_the_times():
    reading = read("Auftr.-Nr.,Art.-Nr.,Auflage | 27015,F1,2000", "Art.-Nr.,Drucken [h/1000 Stk] | F2,9 | F1,0.25")
    assert clean(reading) == "order,Drucken | 27015,0.5"


ROUTE = "Machine,Speed (pcs/h) | Printer,100 | Die cutter,50 | Gluer,200"


@pytest.mark.parametrize("route", ["Printer > Gluer", "printer->gluer", "Printer-Gluer", "Printer + Gluer"])
def test_an_order_visits_only_the_machines_that_its_route_names(route):
    reading = read(f"Order,Qty,Route | A,100,{route} | B,200,Die cutter | C,100,", ROUTE)
    assert clean(reading) == "order,Printer,Die cutter,Gluer | A,1,,0.5 | B,,4, | C,1,2,0.5"


@pytest.mark.parametrize("route", ["Gluer > Printer", "Printer > Oven"])
def test_a_named_route_must_follow_the_common_one(route):
    (fault,) = read(f"Order,Qty,Route | A,100,{route} | B,200,Gluer", ROUTE).faults
    assert (fault.row, fault.column) == (2, "Route")


@pytest.mark.parametrize("header", ["Remaining", "Pozostało do wykonania", "Offen", "未完成"])
def test_a_remaining_quantity_is_asked_about(header):
    text = f"Order,Qty,{header},Saw (min/pc) | A,60,30,1 | B,120,120,1"
    assert question(text).subject == header
    assert clean(read(text, column={header: "quantity"})) == "order,Saw | A,0.5 | B,2"


@pytest.mark.parametrize(("made", "warns"), [(30, True), (0, False)])
def test_pieces_already_made_get_a_warning(made, warns):
    assert ("pieces are made" in said(read(f"Order,Qty,Made,Saw (min/pc) | A,60,{made},1 | B,120,0,1"))) == warns


def test_large_whole_numbers_beside_small_fractions_are_asked_about():
    assert question("Order,Shore A,Mischer,Kalander | A,60,1.5,2.25 | B,65,2,3").subject == "Shore A"


def test_a_total_time_of_each_operation_is_its_time():
    reading = read("Auftrag,Arbeitsplatz,Rüstzeit,Bearbeitungszeit gesamt | A,Säge,1,1 | ,Fräse,0,2 | B,Säge,2,3")
    assert clean(reading) == "order,Säge,Fräse | A,2,2 | B,5,"
