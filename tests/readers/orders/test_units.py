"""Times, rates and prices for some amount, and the quantities that they are multiplied by."""

import pytest

from pfsoas.errors import InputError
from pfsoas.readers.orders.measures import units
from tests.readers.orders.tables import question, read, read_book, said


def amounts(reading):
    """Each order's money and hours, without its name and texts."""
    assert not reading.faults
    table = reading.table
    names = [name for name in table.columns if name not in ("order", "product", "quantity", "customer", "remarks")]
    rows = zip(*map(table.column, names), strict=True)
    return " | ".join(",".join(f"{float(cell):.6g}" if cell else "" for cell in row) for row in rows)


def read_untold(*texts, **hints):
    return read(*texts, time_unit="", **hints)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("订单,数量,冲压(秒/片),喷涂(分钟/片) | A,200,18,3", "1,10"),
        ("订单,数量(万件),冲压(小时/千件),每百件包装工时(分钟) | A,2,0.5,3", "10,10"),
        ("订单,数量,冲压(件/小时),包装每小时产量 | A,200,50,100", "4,2"),
        ("订单,长度(米),挤出(米/分钟) | A,1200,10", "2"),
        ("订单,数量(吨),搅拌(公斤/小时),烘干(小时/吨) | A,2,500,3", "4,6"),
        ("Order,Length (km),Draw (m/min),Coat (min/m) | A,1.2,10,0.1", "2,2"),
        ("Order,Quantity (t),Melt (h/t),Mix (min/100 kg),Dry (kg/h) | A,2,1.5,6,500", "3,2,4"),
        ("Order,Weight (g),Mix (kg/h) | A,500,0.25", "2"),
        ("Order,Volume (m³),Fill (l/min) | A,6,50", "2"),
        ("Order,Area (m2),Paint (m²/h) | A,60,30", "2"),
        ("Order,Qty (lb),Mix (lbs/hr) | A,60,30", "2"),
        ("Order,Tonnes,Crush TPH,Dry t/h | A,60,30,20", "2,3"),
        ("Order,Qty,Print h per 1000,Fold (min/100) | A,4000,0.5,3", "2,2"),
        ('Order,Qty,"Print (hours per 1,000 sheets)" | A,4000,0.5', "2"),
        ("Order,Qty (000),Print (sheets/h) | A,12,6000", "2"),
        ("Order,Qty (k pcs),Print (1000 pcs/h),Pack (s/pc) | A,12,6,0.3", "2,1"),
        ("Order,Qty,SMT UPH,Test (UPH) | A,600,300,200", "2,3"),
        ("Order,Qty,Filler (jars/h),Labeller jars per minute | A,600,300,5", "2,2"),
        ("Order,Qty,Saw time per widget (s) | A,100,72", "2"),
        ("Order,Qty,Saw (pcs/8 h) | A,100,400", "2"),
        ("Order,Qty,Line 1 pcs/h,Line 2 pcs/h | A,100,50,25", "2,4"),
        ("Order,Qty,Saw capacity (pcs/h),Mill rate (pcs/h) | A,100,50,25", "2,4"),
        ("order,qty,saw_sec_per_unit,MillMinPerPc | A,100,72,3", "2,5"),
        ("Auftrag;Menge;Sägen Stk/Std;Fräsen (min je 100 Stück) | A;200;100;90", "2,3"),
        ("Auftrag;Menge (Tsd. Stk);Stanzen (Stück pro Minute) | A;6;50", "2"),
        ("OF;Quantité;Découpe (pièces/heure);Pliage (min par pièce) | A;20;10;9", "2,3"),
        ("Pedido;Cantidad (kg);Mezcla (kg por hora);Corte (seg/kg) | A;200;100;54", "2,3"),
        ("Zlecenie;Ilość;Cięcie [szt./godz.];Gięcie [min na szt.] | A;20;10;9", "2,3"),
        ("Order,Qty,Saw (min/pc),Oven (min/batch),Pack (min per order) | A,20,6,180,60", "2,3,1"),
        ("Order,Saw (1/100 h) | A,250", "2.5"),
        ("Order,Qty,Saw_pcs_h,Mill_min_pc,Pack pcs an hour,Test (min each) | A,20,10,9,5,3", "2,3,4,1"),
        ("Order,Qty (kg),Mix (kg h-1),Dry hourly output | A,20,10,5", "2,4"),
        ("订单,数量,冲压节拍(秒),焊接CT(s) | A,100,36,72", "1,2"),
        ("Order,Qty x1000,Saw (min for 100 pcs),Mill time 1000 pcs (h) | A,2,6,3", "2,6"),
        ("Auftrag;Menge [T Stk];Sägen (s/Stk) | A;2;36", "20"),
        ("订单,数量,百件单价,千件工时(小时) | A,2000,5,3", "100,6"),
        ("OF;Qté;Découpe p/h;Pliage pcs/mn | A;120;60;2", "2,1"),
        ("Order,Machine,Qty,Prod std,Std format | A,Saw,200,100,Pieces/Hour | A,Mill,200,3,Minutes/Piece", "2,10"),
        # Several amounts
        ("Order,Qty,Cavities,Mould cycle time (s) | A,2000,4,36", "5"),
        ("Order,Machine,Qty,Time (min/pc) | A,Saw,120,1 | A,Mill,240,1 | B,Saw,60,1 | B,Mill,120,2", "2,4 | 1,4"),
        ("Order,Qty (pcs),Qty (kg),Saw (min/pc),Oven (kg/h) | A,20,300,6,100", "2,3"),
        ("Order,Qty (kg),Qty (pcs),Saw (min/pc),Oven (kg/h) | A,300,20,6,100", "2,3"),
        ("Order,Qty,Total weight (t),Saw (min/pc),Oven (kg/h) | A,20,0.3,6,100", "2,3"),
        ("Order,Qty,Weight (g/pc),Saw (min/pc),Oven (kg/h) | A,20,1500,6,10", "2,3"),
        ("Order,Qty,Unit weight (kg),Oven (h/t) | A,200,5,3", "3"),
        ("Order,Qty,Pallets,Saw (min/pc),Wrap (min/pallet) | A,20,4,6,45", "2,3"),
        ("Order,Qty,Pcs per box,Saw (min/pc),Pack (min/box) | A,20,5,6,45", "2,3"),
        ("Order,Qty,Batches,Saw (min/pc),Oven (min/batch) | A,20,3,6,60", "2,3"),
        ("Order,Qty,Batch size,Saw (min/pc),Oven (min/batch) | A,20,8,6,60", "2,3"),
        ("Order,Length (m),Width (mm),Slit (m/min) | A,1200,300,10", "2"),
        # Units in a second row, a title, a column or the cells
        ("Order,Quantity,Mix,Dry | ,t,kg/h,min/100 kg | A,2,1000,9 | B,1,500,6", "2,3 | 2,1"),
        ("Order,Qty,Price,Saw | ,pcs,per 100,s/pc | A,200,25,36 | B,100,10,36", "50,2 | 10,1"),
        ("Output in kg/h | Order,Qty (kg),Mix,Dry | A,200,100,50 | B,100,100,50", "2,4 | 1,2"),
        ("Times in minutes per 100 pieces | Order,Qty,Saw,Mill | A,200,60,30 | B,100,60,30", "2,1 | 1,0.5"),
        ("Order,Qty,UoM,Mix (kg/h) | A,2,t,1000 | B,500,KG,500", "2 | 1"),
        ("Order,Qty,Mix (kg/h) | A,2 t,1000 | B,500 kg,500", "2 | 1"),
        ("Order,Qty,Saw,Mill | A,100,36 s/pc,50 pcs/h | B,10,6 min/pc,2 h", "1,2 | 1,2"),
        ("Order,Qty,Machine,Time,Unit | A,100,Saw,36,s/pc | A,100,Mill,50,pcs/h | A,100,Oven,30,min", "1,2,0.5"),
        ("Order,Qty,Machine,Rate,Unit | A,100,Saw,50,pcs/h | A,100,Mill,5,pcs/min", "2,0.333333"),
        ("Order,Qty (kg),Machine,Output (kg/h) | A,100,Mix,50 | A,100,Dry,25 | B,50,Mix,50", "2,4 | 1,"),
        ("Order,Qty,Machine,UPH | A,100,SMT,50 | A,100,Test,25 | B,50,SMT,50", "2,4 | 1,"),
        ("Order,Qty,Machine,Setup (min),Pcs/h | A,100,Saw,30,50 | A,100,Mill,60,25", "2.5,5"),
        ("Order,Qty,Machine,Speed (m/min),Time (h) | A,100,Saw,30,2 | A,100,Mill,60,3", "2,3"),
        ("Order,Qty,Machine,Time (min),Per | A,200,Saw,60,100 | A,200,Mill,3,1", "2,10"),
        # Prices
        ("Order,Qty,Unit price (100 pcs),Saw (h) | A,500,40,1", "200,1"),
        ("Order,Qty,Price for 100,Saw (h) | A,500,40,1", "200,1"),
        ("Order,Qty (t),Selling price per kg,Saw (h) | A,2,4,1", "8000,1"),
        ("Auftrag;Menge;VK-Preis;Preiseinheit;Sägen (h) | A;500;40;100;1", "200,1"),
        ("Order,Qty,Price (ct/pc),Saw (h) | A,500,40,1", "200,1"),
        ("Order,Qty,Unit price,Price unit,Saw (h) | A,5,40,EUR,1", "200,1"),
        ("Order,Qty,Price per 1000,Saw (h) | A,500,40,1", "20,1"),
        ("Order,Qty,Price per thousand,Saw (h) | A,500,40,1", "20,1"),
        ("Order,Qty,Price/100,Saw (h) | A,500,40,1", "200,1"),
        ("Order,Qty (kg),Price (€/t),Mix (h) | A,500,40,1", "20,1"),
        ("Order,Weight (t),€/kg,Mix (h) | A,2,3,1", "6000,1"),
        ("Order,Qty,Price,Mix (h) | A,500 kg,40 €/t,1 | B,200 pcs,€5 per 100,1", "20,1 | 10,1"),
        ("Order,Qty,Price,Per,Saw (h) | A,500,40,100,1 | B,5,40,1,1", "200,1 | 200,1"),
        ("Order,Qty (kg),Price,Price unit,Mix (h) | A,500,40,t,1 | B,5,40,kg,1", "20,1 | 200,1"),
        (
            "Auftrag;Menge;ME;Nettopreis;Preiseinheit;Sägen (h) | A;500;ST;40;100;1 | B;2000;ST;7;1.000;1",
            "200,1 | 14,1",
        ),
        ("Auftrag;Menge;Preis;PE;Sägen (h) | A;500;40;100;1 | B;2;7;1;1", "200,1 | 14,1"),
        ("Auftrag;Menge;Preis je 100 Stk;Sägen (h) | A;500;40;1", "200,1"),
        ("OF;Quantité;Prix au mille;Découpe (h) | A;500;40;1", "20,1"),
        ("Pedido;Cantidad;Precio por millar;Corte (h) | A;500;40;1", "20,1"),
        ("Zlecenie;Ilość;Cena za 100 szt.;Cięcie (h) | A;500;40;1", "200,1"),
        ("订单,数量,单价(元/千件),切割(小时) | A,500,40,1", "20,1"),
        ("订单,数量,单价(元/万件),切割(小时) | A,5000,40,1", "20,1"),
        ("Order,Qty,Material cost per 100,Saw (h) | A,500,40,1", "200,1"),
    ],
)
def test_a_unit_is_parsed_and_converted_to_that_of_the_quantity(text, expected):
    assert amounts(read_untold(text)) == expected


@pytest.mark.parametrize(
    ("headers", "names"),
    [
        ("冲压工时min,喷涂工时h", ("冲压工时", "喷涂工时")),
        ("Saw_min,Mill_h", ("Saw", "Mill")),
        ("Saw mins,Mill in hours", ("Saw", "Mill")),
        ("SawMin,MillHrs", ("Saw", "Mill")),
        ("Saw/min,M2/h", ("Saw", "M2")),
        ("切片/分钟,插件/小时", ("切片", "插件")),
        ("Sägen Min.,Fräsen Std.", ("Sägen", "Fräsen")),
        ("Cut/Weld (min),Press (200 t) (h)", ("Cut/Weld", "Press (200 t)")),
        ("Czas na pile (min),Laser Pro (h)", ("Czas na pile", "Laser Pro")),
    ],
)
def test_a_plain_unit_needs_no_brackets_and_multiplies_nothing(headers, names):
    reading = read_untold(f"Order,Qty,{headers} | A,7,90,2")
    assert (reading.table.columns[1:3], amounts(reading)) == (names, "1.5,2")


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Order,Qty,Saw (pcs/shift) | A,100,400", "span_unknown"),
        ("Order,Qty,Saw pcs per day | A,100,400", "span_unknown"),
        ("订单,数量,冲压(件/班) | A,100,400", "span_unknown"),
        ("Order,Qty,Pack (pcs/h/person) | A,100,400", "span_unknown"),
        ("Order,Qty (pcs),Mix (kg/h) | A,100,50", "units_disagree"),
        ("Order,Qty (kg),Saw (min/pc) | A,100,50", "units_disagree"),
        ("Order,Qty (l),Price (€/kg),Mix (h) | A,100,5,1", "units_disagree"),
        ("Order,Qty,Unit,Mix (kg/h) | A,100,kg,50 | B,3,pcs,50", "units_disagree"),
        ("Order,Qty,Mix (kg/h),Dry (h/t) | A,100,50,2", "quantity_without_unit"),
        ("Order,Qty,Mix (kg/h),Pack (s/pc) | A,100,50,2", "quantity_without_unit"),
        ("Order,Qty,Price/M,Print (h) | A,5000,40,2", "unclear_unit"),
        ("Order,Mix (kg/h) | A,50", "rate_without_quantity"),
        ("Order,Saw (s/pc) | A,50", "rate_without_quantity"),
        ("Order,Price per 100,Saw (h) | A,50,1", "rate_without_quantity"),
        ("Order,Qty,Price,Price unit,Saw (h) | A,5,50,?,1", "not_a_price_unit"),
    ],
)
def test_units_that_cannot_be_converted_are_refused(text, code):
    assert [fault.problem.code for fault in read_untold(text).faults] == [code]


def test_a_weight_beside_a_count_may_be_that_of_one_piece():
    text = "Order,Qty,Weight (kg),Oven (kg/h) | A,10,30,15"
    assert question(text).subject == "Weight (kg)"
    answers = [amounts(read(text, column={"Weight (kg)": role})) for role in ("amount", "piece_amount")]
    assert answers == ["2", "20"]


@pytest.mark.parametrize(
    "text", ["Order,Qty,Wrap (min/pallet) | A,4,30", "Order,Qty,Unit,Cut (min/sheet) | A,4,pcs,30"]
)
def test_a_quantity_that_may_count_something_else_is_asked_about(text):
    assert question(text).subject == "Qty"
    assert amounts(read(text, column={"Qty": "quantity"})) == "2"


def test_a_rate_beside_plain_times_may_be_no_machine():
    assert question("Order,Qty,Saw (min),Air (m3/h) | A,4,30,12").subject == "Air (m3/h)"


def test_a_quantity_without_a_unit_takes_that_of_the_rate_with_a_warning():
    reading = read_untold("Order,Qty,Mix (kg/h) | A,100,50")
    assert amounts(reading) == "2"
    assert "doubtful_quantity_unit" in [note.code for note in reading.notes]


def test_a_rate_without_a_unit_is_not_read_as_a_time():
    with pytest.raises(InputError, match="'Saw rate' seems to be a rate"):
        read("Order,Qty,Saw rate,Mill rate | A,20,10,2")


def test_a_product_s_batch_size_gives_whole_batches():
    orders = "Order,Product,Qty (t) | 1,P,0.2 | 2,Q,0.5"
    assert amounts(read_untold(orders, "Product,Batch size (kg),Mix (min/batch) | P,100,60 | Q,200,60")) == "2 | 3"


def test_a_product_s_weight_converts_the_pieces_of_its_orders():
    orders = "Order,Product,Qty | 1,Hub,10 | 2,Gear,40"
    assert amounts(read_untold(orders, "Product,kg/pc,Oven (kg/h) | Hub,3,15 | Gear,0.5,5")) == "2 | 4"


@pytest.mark.parametrize(
    "header",
    ["Weight (kg)", "Width mm", "Oven (°C)", "Power [kW]", "Scrap %", "重量(吨)", "Spindle (U/min)", "Hours/day"],
)
def test_other_units_are_no_times(header):
    assert units.is_no_time(header)


@pytest.mark.parametrize("header", ["Mix (kg/h)", "Saw (m)", "M2", "Line L", "Press (200 t)", "Press 200 t", "Roll"])
def test_a_machine_s_name_is_not_taken_for_another_unit(header):
    assert not units.is_no_time(header)


ORDERS = "Order,Qty | A,100 | B,50"


@pytest.mark.parametrize(
    "texts",
    [
        (ORDERS, "Machine,Time (s/pc) | Saw,72 | Mill,144"),
        ("Step,Machine,Pcs/h,Power (kW) | 20,Mill,25,9 | 10,Saw,50,4", ORDERS),
        (ORDERS, "Operation,Cycle time (s) | Saw,72 | Mill,144 | Total,216"),
        (ORDERS, "No.,Work centre,Time,Unit | 1,Saw,1.2,min/pc | 2,Mill,4,h/100"),
        (ORDERS, "Machine,Base quantity,Time (h) | Saw,100,2 | Mill,50,2"),
        (ORDERS, "Saw (s/pc),Mill (s/pc) | 72,144"),
        (f"{ORDERS} |  | Machine,min/pc | Saw,1.2 | Mill,2.4",),
        ("Order,Qty,,Machine,Time (s/pc) | A,100,,Saw,72 | B,50,,Mill,144",),
        ("Order,Product,Weight (t) | A,Hub,1 | B,Hub,0.5", "Machine,Output (kg/h) | Saw,500 | Mill,250"),
        ("订单号,数量 | A,100 | B,50", "工序,单件工时(秒) | Saw,72 | Mill,144"),
        ("Auftrag;Menge | A;100 | B;50", "Arbeitsplatz;Stk/Std | Saw;50 | Mill;25"),
    ],
)
def test_one_route_serves_all_orders(texts):
    reading = read_untold(*texts)
    assert (reading.table.columns[:3], reading.table.column("order")) == (("order", "Saw", "Mill"), ["A", "B"])
    assert amounts(reading) == "2,4 | 1,2"
    assert "takes the route in" in said(reading)


def test_a_route_in_another_sheet_may_have_set_ups_and_several_machines():
    route = [["Machine", "No. of machines", "Setup (min)", "Run (s/pc)"], ["Saw", 2, 30, 72], ["Mill", 1, 60, 144]]
    reading = read_book({"Orders": [["Order", "Qty"], ["A", 100], ["B", 50]], "Route": route}, time_unit="")
    assert amounts(reading) == "2.5,5 | 1.5,3"
    assert reading.machines.column("machine") == ["Saw 1", "Saw 2", "Mill"]


def test_further_tables_add_to_the_orders_of_a_route():
    orders, route = "Order,Product,Qty | A,P,100 | B,Q,50", "Machine,Time (s/pc) | Saw,72 | Mill,144"
    assert amounts(read_untold("Product,Unit price | P,1 | Q,3", orders, route)) == "100,2,4 | 150,1,2"


def test_a_route_that_does_not_say_what_its_times_are_for_is_asked_about():
    route = "Machine,Time (h) | Saw,2 | Mill,3"
    subject = question(ORDERS, route).subject
    assert amounts(read(ORDERS, route, column={subject: "quantity"})) == "200,300 | 100,150"
    assert amounts(read(ORDERS, route, column={subject: "pieces"})) == "2,3 | 2,3"
    assert amounts(read("Order,Value | A,5 | B,6", route)) == "5,2,3 | 6,2,3"


def test_a_table_of_machines_is_no_route_if_the_orders_have_times():
    reading = read("Order,Saw,Mill | A,1,2 | B,3,4", "Machine,Count,Time (h) | Saw,1,8 | Mill,1,8")
    assert amounts(reading) == "1,2 | 3,4"
