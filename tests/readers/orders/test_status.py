import pytest

from pfsoas.readers.orders.headers.status_words import state_of
from tests.readers.orders.tables import clean, question, read, said

CANCELLED = (
    "Cancelled|CANCELED|Cancelled by customer|Customer cancelled|90 - Cancelled|Void|"
    "storniert|Storno|vom Kunden storniert|Annulée|Anulado|Cancelada|Anulowane|已取消|作废|客户取消|"
    "REL DLFL"
)
FINISHED = (
    "Finished|Done|Completed late|C - Closed|100% complete|Shipped|erledigt|Fertig|"
    "technisch abgeschlossen|Terminé|Soldée|Finalizado|Cerrada|Zakończone|Zrealizowane|已完成|"
    "已完工|已結案|REL CNF TECO|Done ✓|erledigt am 3.3."
)
OPEN = (
    "Open|Released|Ready|Confirmed|On hold|not finished|Not yet done|Unfinished|Incomplete|"
    "partly finished|50% complete|Finishing|Cutting done|To be shipped|"
    "Cancellation requested|Not cancelled|cancelled?|nicht fertig|teilweise erledigt|"
    "in Fertigung|fast fertig|non terminé|pas fini|No terminado|sin terminar|niezakończone|"
    "nie wykonane|częściowo wykonane|未完成|部分完成|未完工|待发货|生产中|即将完成|REL PCNF|Hold cancelled|"
    "Material delivered"
)


@pytest.mark.parametrize(
    ("cells", "states"), [(CANCELLED, {"cancelled"}), (FINISHED, {"finished"}), (OPEN, {"", "partly"})]
)
def test_what_a_status_says(cells, states):
    assert [cell for cell in cells.split("|") if state_of(cell) not in states] == []


@pytest.mark.parametrize(
    "column",
    [
        "Status;Open;Cancelled", "Order Status;;Closed", "Auftragsstatus;frei;storniert",
        "Statut de l'OF;En cours;Terminé", "État;Lancé;Annulé", "Estado del pedido;Abierto;Anulado",
        "Status zlecenia;W toku;Zakończone", "订单状态;未完成;已完成", "Cancelled;no;yes", "Cancelled?;0;1",
        "IsCancelled;FALSE;TRUE", "Storniert;;x", "Erledigt;nein;ja", "Done;;✓", "Annulé;non;oui",
        "Terminado;no;sí", "Anulowane;nie;tak", "是否取消;否;是", "是否完成;否;是", "Open;yes;no",
        "Cancelled on;;2026-03-01", "Erledigt am;;01.03.2026", "% complete;1;100",
        "Progress;40%;100%", "Fertig;;x",
    ],
)  # fmt: skip
def test_a_closed_order_is_left_out_and_named(column):
    header, first, second = column.split(";")
    text = f"Order;{header};Saw;Mill | A1;{first};1;2 | A2;{second};3;4"
    reading = read(text)
    assert clean(reading) == "order,Saw,Mill | A1,1,2"
    assert "left out as" in said(reading) and ": A2." in said(reading) and list(reading.closed) == ["A2"]
    assert clean(read(text, closed_orders="take")) == "order,Saw,Mill | A1,1,2 | A2,3,4"


@pytest.mark.parametrize(
    "column",
    ["Material status;Ordered;Delivered", "Payment status;Open;Completed", "Status;0;1"],
)
def test_other_columns_leave_no_order_out(column):
    header, first, second = column.split(";")
    reading = read(f"Order;{header};Saw (h);Mill (h) | A1;{first};1;2 | A2;{second};3;4")
    assert reading.table.column("order") == ["A1", "A2"]


def test_cancelled_in_a_remark_is_a_warning_until_the_column_is_called_a_status():
    text = "Order,Saw,Mill,Remarks | A1,1,2,rush | A2,3,4,cancelled"
    assert "'Remarks' says 'cancelled', but these are planned: A2." in said(read(text))
    assert read(text, column={"Remarks": "status"}).table.column("order") == ["A1"]


def test_the_cells_of_a_closed_order_need_not_be_readable():
    assert clean(read("Order,Status,Saw,Mill | A1,Open,1,2 | A2,Cancelled,, | A3,Open,1,1")).endswith("A1,1,2 | A3,1,1")


def operations(*states, header="Status", names="AABB"):
    rows = zip(names, ("Saw", "Mill") * 2, "1234", states, strict=True)
    return read(" | ".join([f"Order,Machine,Time,{header}", *(",".join(row).strip() for row in rows)]))


def test_one_finished_operation_does_not_close_its_order():
    for reading in (operations("Done", "Open", "Open", "Open"), operations("Done", "", "", "")):
        assert clean(reading) == "order,Saw,Mill | A,1,2 | B,3,4"
        assert "planned in full: A (row 2)" in said(reading)


def test_an_order_is_closed_by_all_its_operations_or_by_a_status_of_its_own():
    for reading in (
        operations("Done", "Done", "Open", "Open"),
        operations("Done", "Cancelled", "", ""),
        operations("Done", "", "Open", "", names="A B "),
        operations("Done", "", "", "", header="Order status"),
        operations("Cancelled", "", "", ""),
    ):
        assert clean(reading) == "order,Saw,Mill | B,3,4"


def test_a_cancelled_operation_is_skipped():
    reading = operations("Open", "Open", "Cancelled", "Open", names="A B ")
    assert reading.table.rows[1][::2] == ("B", "4") and not float(reading.table.rows[1][1] or 0) and not reading.closed


@pytest.mark.parametrize(
    "files",
    [
        ("Order,Status,Revenue | 7,Open,5 | 8,Cancelled,6", "Order,Saw,Mill | 007,1,2 | 008,3,4"),
        ("Order,Revenue | 7,5 | 8,6", "Order,Status,Saw,Mill | 7,Open,1,2 | 8,Done,3,4"),
        ("Order,Product,Status,Revenue | 7,P,Open,5 | 8,P,Done,6", "Product,Saw,Mill | P,1,2 | Q,3,4"),
    ],
)
def test_a_closed_order_leaves_both_joined_tables(files):
    reading = read(*files)
    assert not reading.faults and reading.table.column("order") == ["7"] and reading.table.column("Mill") == ["2"]


def test_orders_without_names_keep_their_numbers():
    assert clean(read("Status,Saw,Mill | Done,1,2 | Open,3,4 | Open,5,6")) == "order,Saw,Mill | 2,3,4 | 3,5,6"


def test_a_column_for_each_order_has_a_row_of_status():
    assert (
        clean(read("Machine,Job 1,Job 2 | Saw,1,2 | Mill,3,4 | Status,Open,Cancelled")) == "order,Saw,Mill | Job 1,1,3"
    )


def test_if_no_order_is_open_the_planner_is_asked():
    assert question("Order,Status,Saw,Mill | A1,Done,1,2 | A2,Done,3,4").hint == "closed_orders"


def test_with_a_status_beside_each_machine_all_must_be_finished():
    reading = read("Order,Saw,Done,Mill,Done | A,1,x,2, | B,3,x,4,x | C,5,,6,")
    assert clean(reading) == "order,Saw,Mill | A,1,2 | C,5,6" and "planned in full: A." in said(reading)


def test_a_heading_or_a_name_that_says_so_is_a_warning():
    reading = read("Order,Saw,Mill | A1,1,2 | A2 (cancelled),1,2 | Finished orders,, | A3,3,4")
    assert "it says 'Finished orders', 'A2 (cancelled)', but no order is left out" in said(reading)
