"""Files as planners get them from their business software."""

import pytest

from tests.readers.orders.tables import clean, question, read, said


@pytest.mark.parametrize(
    "text",
    [
        "Work Order,SO Line,Customer PO,Qty Ordered,Ship By,Laser Hrs,Brake Hrs,Ext Price"
        ' | 0071,1,450012,50,3/15/2026,1.5,2,"$1,200.00" | 0085,2,450013,5,3/16/2026,3,1,$800.00',
        "Pos.;FA-Nr;Kd-Nr;PLZ;Menge;Eckendtermin;Sägen [min];Drehen [min];Nettowert"
        " | 10;0071;10023;80331;50;15.03.2026;90;120;1.200,00 | 20;0085;10400;10115;5;16.03.2026;180;60;800,00",
        "N° OF;Client;Qté;Date de livraison;Découpe (h);Pliage (h);Montant HT"
        " | 0071;Roy;5;15/03/2026;1,5;2;1 200,00 € | 0085;Roy;7;16/03/2026;3;1;800,00 €",
        "OP;Cliente;Cantidad;Fecha compromiso;Corte;Costura;Importe neto"
        " | 0071;Paz;50;15/03/2026;1,5;2;1200 | 0085;Paz;20;16/03/2026;3;1;800",
        "Nr ZP;Indeks;Ilość szt.;Termin;Cięcie;Gięcie;Wartość netto (tys. zł)"
        " | 0071;100-2;50;2026-03-15;1,5;2;1,2 | 0085;100-3;5;2026-03-16;3;1;0,8",
        "序号,订单号,客户名称,订单数量,交货日期,下料(分钟),焊接(分钟),订单金额(万元)"
        " | 1,0071,甲,50,2026/3/15,90,120,0.12 | 2,0085,乙,20,2026/3/16,180,60,0.08",
        "製令單號,品號,預計產量,預交日,裁切工時,組裝工時,金額 | 0071,A1,500,2026/3/15,1.5,2,1200"
        " | 0085,A2,200,2026/3/16,3,1,800",
        "Auftrag;Vorgang;Arbeitsplatz;Rüstzeit;Bearbeitungszeit;Einheit;Termin;Wert"
        " | 0071;0010;SÄGE;10;80;MIN;15.03.2026;1200 | 0071;0020;FRÄSE;0,5;1,5;H;15.03.2026;1200"
        " | 0085;0010;SÄGE;1;2;STD;16.03.2026;800 | 0085;0020;FRÄSE;600;3000;S;16.03.2026;800",
        "Zlecenie;Nr operacji;Stanowisko;Tpz [min];Tj [min];Ilość;Termin;Wartość"
        " | 0071;10;Piła;15;2,5;30 szt.;2026-03-15;1200 | ;20;Tokarka;30;3;;;"
        " | 0085;10;Piła;20;8;20 szt.;2026-03-16;800 | ;20;Tokarka;20;2;;;",
    ],
)
def test_exports_in_each_language(text):
    reading = read(text)
    assert clean(reading).startswith("order,revenue,due,")
    assert clean(reading).endswith(" | 0071,1200,2026-03-15,1.5,2 | 0085,800,2026-03-16,3,1")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Order,Due date,Due time,Saw | A,2026-03-15,14:00,3", "order,due,Saw | A,2026-03-15 14:00,3"),
        ("Order,Due (DD/MM/YYYY),Saw | A,02/03/2026,3", "order,due,Saw | A,2026-03-02,3"),
        ("Order,Due (mm/dd/yy),Saw | A,02/03/26,3", "order,due,Saw | A,2026-02-03,3"),
        ("Pedido,Días de entrega,Corte | A,2,3", "order,due,Corte | A,48,3"),
        ("Order,Due week,Penalty (%),Saw | A,12,5,3", "order,Saw | A,3"),
        ("Order,Value (k€),Saw | A,12,3", "order,revenue,Saw | A,12000,3"),
        ("Order,Qty,Saw (min/100 pcs) | A,200,30", "order,Saw | A,1"),
        ("Order,Saw (mm:ss) | A,90:00", "order,Saw | A,1.5"),
        ("Order,Item,Saw | 100,10,3 | 100,20,2", "order,Saw | 100/10,3 | 100/20,2"),
        ("Order,Item,Machine,Time | 1,P,Saw,5 | 1,P,Mill,3 | 1,Q,Saw,4", "order,Saw,Mill | 1/P,5,3 | 1/Q,4,"),
        ("Job,Machine,Time,Unit |  | A,Saw,30,min |  | B,Saw,60,min | C,Saw,2,h", "order,Saw | A,0.5 | B,1 | C,2"),
        ("Product,Order,Machine,Time | P,2,Mill,3 | P,1,Saw,5 | Q,1,Saw,4", "order,Saw,Mill | P,5,3 | Q,4,"),
        ("Order,Saw,Mill | Idle power,1,3 | A,5,3 | B,4,4 | Hourly rate,50,80", "order,Saw,Mill | A,5,3 | B,4,4"),
    ],
)
def test_what_a_header_says_about_its_cells(text, expected):
    assert clean(read(text)) == expected


@pytest.mark.parametrize(
    ("text", "subject"),
    [
        ("Order,Cutting,Zeta,Welding | A,3,88213,4 | B,2,77100,1", "Zeta"),
        ("J1,5,3,1200 | J2,4,4,1500", "column D"),
        ("Order,Cut,Paint,Finish | A,5,3,1 | B,4,4,2", "Finish"),
        ("Order,Cut,Colour,Dry | A,5,3,1 | B,4,4,2", "Colour"),
        ("Order,Saw,Mill,FA | A,5,3,1 | B,4,4,2", "FA"),
        ("Order,A,B,W | J1,5,3,1 | J2,4,4,2", "W"),
    ],
)
def test_a_column_that_may_or_may_not_be_a_machine_is_asked_about(text, subject):
    assert question(text).subject == subject
    counts = [len(read(text, column={subject: role}).table.columns) for role in ("machine", "ignore")]
    assert counts == [4, 3]


def test_a_colon_under_minutes_is_asked_about():
    text = "Order,Saw (min) | A,1:30"
    assert question(text, time_unit="").hint == "time_unit"
    assert [read(text, time_unit=unit).table.column("Saw") for unit in ("hours", "minutes")] == [["1.5"], ["0.025"]]


def test_an_amount_may_be_a_quantity():
    text = "Order,Amount,Saw (min/pc) | A,20,3"
    assert question(text).subject == "Amount"
    assert clean(read(text, column={"Amount": "quantity"})) == "order,Saw | A,1"


def test_a_product_s_times_may_be_for_a_batch():
    orders, times = "Order,Product,Qty | 1,Hub,50 | 2,Gear,10", "Product,Batch size,Saw | Hub,100,3 | Gear,5,4"
    subject = question(orders, times).subject
    assert read(orders, times, column={subject: "base_quantity"}).table.column("Saw") == ["1.5", "8"]
    assert read(orders, times, column={subject: "ignore"}).table.column("Saw") == ["150", "40"]


@pytest.mark.parametrize("cell", ["#N/A", "ca. 3", "3-4"])
def test_a_machine_whose_every_time_is_faulty_does_not_vanish(cell):
    faults = read(f"Order,Saw,Bonder,Pack | A,4,{cell},1 | B,3,{cell},2").faults
    assert [fault.column for fault in faults] == ["Bonder", "Bonder"]


def test_unnamed_dates_and_corrections_that_fit_no_column_are_mentioned():
    notes = said(read("Order,Wanted,Saw | A,2026-03-15,3", column={"Lathe": "machine"}))
    assert "'Wanted' (dates, but not named as due dates)" in notes
    assert "'Lathe', but the orders have no such column" in notes
