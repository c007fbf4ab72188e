"""Products, quantities, customers and remarks are kept as they are written, and change no number."""

import pytest

from pfsoas import read_case
from pfsoas.draft.columns import ORDER_TEXTS
from tests.cases import write_case
from tests.readers.orders.tables import clean, read, read_book, said


def texts(reading):
    assert not reading.faults
    return list(reading.table.cells(*ORDER_TEXTS))


@pytest.mark.parametrize("case", [str, str.upper])
@pytest.mark.parametrize(
    "header",
    [
        "Item no.;Description;Qty;Customer no.;Customer name;Notes",
        "Part number;Part name;Pieces;Sold-to party;Client;Planner comments",
        "SKU;Item description;Quantity;CustomerID;CustomerName;Memo",
        "Artikel-Nr.;Bezeichnung;Menge;Kd.-Nr.;Kunde;Bemerkung",
        "Material;Materialkurztext;Auftragsmenge;Debitor;Auftraggeber;Hinweis Fertigung",
        "Référence;Désignation;Quantité;Code client;Raison sociale;Observations",
        "Artículo;Descripción;Cantidad;Código de cliente;Cliente;Observaciones",
        "Indeks;Nazwa wyrobu;Ilość;Nr klienta;Kontrahent;Uwagi",
        "物料编码;品名;数量;客户编号;客户名称;备注",
        "品號;規格;數量;客戶代號;客戶簡稱;備註",
    ],
)
def test_headers_in_every_language(header, case):
    reading = read(f"Order;{case(header)};Saw;Mill | A;0471;Hub;200;1007;Customer A;Deburr;4;2 | B;0472;;5;1008;;;3;1")
    assert clean(reading) == "order,Saw,Mill | A,4,2 | B,3,1"
    assert texts(reading) == [("0471 Hub", "200", "1007 Customer A", "Deburr"), ("0472", "5", "1008", "")]
    assert "not used" not in said(reading)


def test_a_file_without_them_gets_no_column():
    assert read("Order,Customer,Notes,Saw | A,,-,4 | B,,,3").table.columns == ("order", "Saw")


@pytest.mark.parametrize("header", ["Customer PO", "Customer priority", "Delivery note", "Operator"])
def test_other_columns_are_not_taken(header):
    assert read(f"Order,{header},Saw,Mill | A,x1,4,2 | B,y2,3,1").table.columns == ("order", "Saw", "Mill")


def test_a_quantity_stays_as_written_and_still_multiplies():
    reading = read("Order;Qty;Saw (min/pc) | A;1.200 pcs;0,5 | B;60;1,5", decimal="comma")
    assert clean(reading) == "order,Saw | A,10 | B,1.5"
    assert reading.table.column("quantity") == ["1.200 pcs", "60"]


def test_a_quantity_in_words_is_a_fault_only_where_it_must_multiply():
    assert read("Order,Qty,Saw (min/pc) | A,2 pallets and a box,4 | B,5,3").faults
    assert texts(read("Order,Qty,Saw | A,2 pallets and a box,4 | B,5,3"))[0][1] == "2 pallets and a box"


def test_a_row_for_each_operation():
    reading = read(
        "Order,Part,Description,Customer,Machine,Time,Remarks"
        " | A,P1,Cut to length,Customer A,Saw,1,Rush | A,P1,Mill the slot,,Mill,2,"
        " | B,P2,Cut to length,Customer B,Saw,3,New blade | B,P2,Face,Customer B,Mill,4,Jig 7"
    )
    assert texts(reading) == [("P1", "", "Customer A", "Rush"), ("P2", "", "Customer B", "Saw: New blade; Mill: Jig 7")]
    assert "'Description'" in said(reading)


def test_a_column_for_each_order():
    reading = read("Job,J1,J2,J3 | Customer,Customer A,Customer B,Customer A | Qty,5,6,7 | M1,4,2,1 | M2,3,5,2")
    assert texts(reading) == [("", "5", "Customer A", ""), ("", "6", "Customer B", ""), ("", "7", "Customer A", "")]


@pytest.mark.parametrize("header", ["Machine,J1,J2,J3", "Order,A-101,A-102,A-103", ",Job 1,Job 2,Job 3"])
def test_rows_of_text_above_and_below_the_times(header):
    reading = read(f"{header} | Product,Hub,Gear,Hub | M1,4,2,1 | M2,3,5,2 | Kunde,Ab,Cd,Ab | Notes,,Rush,")
    assert reading.table.column("order") == header.split(",")[1:]
    assert texts(reading) == [("Hub", "", "Ab", ""), ("Gear", "", "Cd", "Rush"), ("Hub", "", "Ab", "")]


def test_orders_take_the_description_and_remarks_of_their_product():
    reading = read(
        "Order,Product,Qty,Customer,Notes | A,P1,2,Customer A,Rush | B,P1,3,Customer B,",
        "Product,Description,Saw,Mill,Notes | P1,Hub,1,2,Jig 7 | P2,Gear,3,4,",
    )
    assert clean(reading) == "order,Saw,Mill | A,2,4 | B,3,6"
    assert texts(reading) == [("P1 Hub", "2", "Customer A", "Rush; Jig 7"), ("P1 Hub", "3", "Customer B", "Jig 7")]


def test_a_product_that_names_the_order_is_not_said_twice():
    assert read("Part,Description,Saw | P1,Hub,1 | P2,Gear,2").table.column("product") == ["Hub", "Gear"]


def test_the_planner_may_give_and_refuse_the_roles():
    roles = {"For": "customer", "What": "description", "Notes": "ignore"}
    reading = read("Order,For,What,Notes,Saw | A,Customer A,Hub,private,1", column=roles)
    assert texts(reading) == [("Hub", "", "Customer A", "")]


def test_a_workbooks_text_stays_text():
    rows = [["Order", "Customer", "Notes", "Saw"], ["A", "<b>x</b>", "first\nsecond", 1], ["B", "007", "**y**", 2]]
    assert texts(read_book({"Week": rows})) == [("", "", "<b>x</b>", "first\nsecond"), ("", "", "007", "**y**")]


@pytest.mark.parametrize("name", [*ORDER_TEXTS, "Product"])
def test_an_older_case_may_have_a_machine_of_such_a_name(name, tmp_path):
    orders, machines = f"order,revenue,due,deadline,{name}\nX,90,8,9,1", f"machine,running_kw\n{name},1"
    case = read_case(write_case(tmp_path, orders, machines, shifts=f"machine,from,to\n{name},06:00,14:00"))
    assert (case.machines[0].name, case.shifts[0].machine) == (f"{name} (1)",) * 2
    assert (case.orders[0].durations, getattr(case.orders[0], name.lower())) == ((3600,), "")
