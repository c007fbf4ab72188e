"""A column is a machine because its header and values say so, and never because it is left over."""

import pytest

from tests.readers.orders.tables import clean, question, read, read_book, said

SAW_AND_MILL = {"Saw": ["1", "1.5"], "Mill": ["0.5", "2"]}
CARRIED = ("order", "product", "quantity", "customer", "remarks")


def figures(reading):
    """The columns that the plan depends on."""
    clean(reading)
    return {name: reading.table.column(name) for name in reading.table.columns if name not in CARRIED}


def codes(reading):
    return {note.code for note in reading.notes}


@pytest.mark.parametrize(
    "header", ["Operators", "Cavities", "Zeta", "Nester", "Obsada", "模穴", "Saw operators", "Cut length"]
)
@pytest.mark.parametrize("layout", ["Order,{},Saw (min),Mill (min) | A,4,60,30 | B,2,90,120",
                                    "Order,Saw (min),{},Mill (min) | A,60,4,30 | B,90,2,120"])  # fmt: skip
def test_beside_times_with_a_unit_a_column_without_one_is_no_machine(layout, header):
    reading = read(layout.format(header), time_unit="")
    assert figures(reading) == SAW_AND_MILL
    assert f"'{header}'" in said(reading)


def test_a_unit_above_the_machines_or_in_their_cells_counts_too():
    assert figures(read("Order,Zeta,Times (min), | ,,Saw,Mill | A,4,60,30 | B,2,90,120")) == SAW_AND_MILL
    assert figures(read("Order,Zeta,Saw,Mill | A,4,1:00,0:30 | B,2,1:30,2:00")) == SAW_AND_MILL


def test_a_machine_without_a_unit_is_asked_about_or_warned_of():
    text = "Order,Saw (min),Mill,Pack (min) | A,60,30,6"
    assert question(text).subject == "Mill"
    assert figures(read(text, time_unit="minutes", column={"Mill": "machine"}))["Mill"] == ["0.5"]
    assert "doubtful_no_unit" in codes(read(text.replace("Mill", "Zeta")))
    assert list(figures(read("Order,M1 (min),M2,M3 | A,60,30,6", time_unit="minutes"))) == ["M1", "M2", "M3"]


@pytest.mark.parametrize(
    "header",
    [
        *("Operators", "No. of holes", "Oven temp", "Oven (°C)", "Cut length", "Bore (mm)", "Net mass", "Drawing"),
        *("Yield", "Ofentemperatur", "Blechdicke", "Schnittlänge", "Anzahl Bohrungen", "Épaisseur", "Nb opérateurs"),
        *("Espesor", "Nº de operarios", "Grubość", "Liczba osób", "人数", "温度", "合格率", "Hardness value", "Scrap"),
    ],
)
def test_counts_and_measures_are_no_machines_where_no_unit_is_stated(header):
    assert figures(read(f"Order,Saw,{header},Mill | A,1,4,0.5 | B,1.5,2,2")) == SAW_AND_MILL


@pytest.mark.parametrize("cells", [("2025", "2026"), ("010", "020"), ("5%", "7%")])
def test_years_codes_and_percentages_are_no_machines(cells):
    assert figures(read("Order,Saw,Zeta,Mill | A,1,{},0.5 | B,1.5,{},2".format(*cells))) == SAW_AND_MILL


@pytest.mark.parametrize(
    ("text", "subject"),
    [
        ("Order,Zeta,Saw,Mill | A,4,1,2 | B,3,5,1", "Zeta"),
        ("Order,Saw,Bottles,Mill | A,4,1,2 | B,3,5,1", "Bottles"),
        ("Order,Saw (h),Mill (h),Duration (h) | A,4,1,9 | B,3,5,11", "Duration (h)"),
        ("Order,Saw (h),Mill (h),Validity (days) | A,4,1,9 | B,3,5,11", "Validity (days)"),
        ("Order,Saw (min),Saw (h),Mill (h) | A,60,1,9 | B,30,0.5,11", "Saw (h)"),
        ("Order,Saw (h),Transfer press (h) | A,4,1 | B,3,5", "Transfer press (h)"),
        ("Order,Saw machine hours,Saw labour hours,Assembly labour hours | A,4,1,2", "Assembly labour hours"),
        ("Order,Saw,Temperature test | A,4,1 | B,3,5", "Temperature test"),
    ],
)
def test_weak_evidence_is_asked_about(text, subject):
    assert question(text).subject == subject
    counts = [len(figures(read(text, column={subject: role}))) for role in ("machine", "ignore")]
    assert counts[0] == counts[1] + 1


def test_the_question_offers_the_roles_that_the_table_lacks():
    assert (
        " ".join(question("Order,Zeta,Saw | A,4,1").choices) == "machine ignore quantity pieces revenue unit_price due"
    )
    assert list(question("Order,Qty,Due,Zeta,Saw | A,5,9,4,1").choices) == [
        "machine",
        "ignore",
        "revenue",
        "unit_price",
    ]


@pytest.mark.parametrize(
    "header",
    [
        "Saw,Deburring,Lacquering",
        "Saw,Zeta,Mill",
        "Tour,Presse,Kiln",
        "Kesim,Boya,Paket",
        "Sägen,Härten,Beschichtung",
        "下料,折弯,焊接",
    ],
)
def test_ordinary_machines_need_no_question(header):
    assert list(figures(read(f"Order,{header} | A,4,1,2 | B,3,5,1"))) == header.split(",")


@pytest.mark.parametrize(
    "header",
    [
        "Saw planned (h),Saw actual (h),Mill planned (h),Mill actual (h)",
        "Saw (h),Actual saw (h),Mill (h),Actual mill (h)",
        "Saw_plan_h,Saw_act_h,Mill_plan_h,Mill_act_h",
        "Saw Soll [h],Saw Ist [h],Mill Soll [h],Mill Ist [h]",
        "Sollzeit Saw,Istzeit Saw,Sollzeit Mill,Istzeit Mill",
        "Saw prévu (h),Saw réel (h),Mill prévu (h),Mill réel (h)",
        "Saw previsto,Saw real,Mill previsto,Mill real",
        "Saw plan,Saw rzeczywisty,Mill plan,Mill rzeczywisty",
        "Saw计划工时,Saw实际工时,Mill计划工时,Mill实际工时",
        "Saw,,Mill, | ,Plan,Actual,Plan,Actual",
        "Saw (h),,Mill (h), | ,Soll,Ist,Soll,Ist",
        "Saw (h),Queue (h),Mill (h),Move time (h)",
        "Saw (h),Wait before mill (h),Mill (h),Lead time (days)",
        "Saw (h),Saw start,Mill (h),Saw end",
        "Saw (h),Saw OEE,Mill (h),Overtime (h)",
        "Saw,Liegezeit,Mill,Transportzeit",
        "Saw (h),等待时间(小时),Mill (h),人工工时",
        "Saw (h),Labour (h),Mill (h),Man-hours",
        "Saw machine hours,Saw labor hours,Mill machine hours,Mill labor hours",
        "Saw (h),Main-d'œuvre (h),Mill (h),Écart (h)",
        "Saw (h),Horas hombre,Mill (h),Tiempo de espera (h)",
    ],
)
def test_actual_waiting_and_labour_times_are_no_further_machines(header):
    assert figures(read(f"Order,{header} | A,1,7,0.5,8 | B,1.5,6,2,9")) == SAW_AND_MILL


def test_planned_and_actual_under_merged_headers():
    rows = [["Order", "Ist (min)", None, "Soll (min)", None], [None, "Saw", "Mill", "Saw", "Mill"]]
    rows += [["A", 70, 35, 60, 30], ["B", 95, 110, 90, 120]]
    assert figures(read_book({"Plan": rows}, ["B1:C1", "D1:E1", "A1:A2"], time_unit="")) == SAW_AND_MILL


@pytest.mark.parametrize(
    "header",
    [",Planned (h),,Actual (h),, | Order,Saw,Mill,Saw,Mill,Due", "Order,Planned,,Actual,,Due | ,Saw,Mill,Saw,Mill,"],
)
def test_either_header_row_may_name_the_other_columns(header):
    assert figures(read(f"{header} | A,1,0.5,7,7,9 | B,1.5,2,7,7,8")) == {"due": ["9", "8"], **SAW_AND_MILL}


def test_planned_and_actual_with_a_column_for_each_order():
    text = "Machine,Job 1,Job 2 | Saw plan,1,1.5 | Saw actual,3,3 | Mill plan,0.5,2 | Mill actual,4,4"
    assert figures(read(text)) == SAW_AND_MILL


@pytest.mark.parametrize("kind", ["actual", "labour"])
def test_such_times_are_used_if_there_are_no_others(kind):
    reading = read(f"Order,Saw {kind} (h),Mill {kind} (h) | A,1,0.5 | B,1.5,2")
    assert list(figures(reading).values()) == list(SAW_AND_MILL.values())


def test_planned_hours_that_are_the_sum_are_a_total():
    assert figures(read("Order,Saw (h),Mill (h),Planned hours | A,1,0.5,1.5 | B,1.5,2,3.5")) == SAW_AND_MILL


@pytest.mark.parametrize(
    "header",
    [
        *("Actual time,Planned time", "Act. hours,Est. hours", "Istzeit,Sollzeit", "Temps réel,Temps prévu"),
        *(
            "Queue time,Run time",
            "Labor hours,Machine hours",
            "Move (h),Run (h)",
            "实际工时,计划工时",
            "Operators,Hours",
        ),
        *("Personalzeit,Maschinenzeit", "Czas rzeczywisty,Czas planowany", "Hours, | ,,Actual,Planned"),
    ],
)
def test_rows_of_operations_take_the_planned_machine_time(header):
    text = f"Order,Machine,{header} | A,Saw,7,1 | A,Mill,8,0.5 | B,Saw,6,1.5 | B,Mill,9,2"
    assert figures(read(text)) == SAW_AND_MILL


def test_an_operation_with_only_a_labour_time_is_warned_of():
    assert "doubtful_manual_work" in codes(read("Order,Machine,Labor hours,Machine hours | A,Saw,1,2 | A,Bench,3,0"))


@pytest.mark.parametrize(
    "header", ["Qty due", "Amount due", "Release no.", "交货数量", "Revenue share %", "Material cost %"]
)
def test_one_word_makes_no_date_or_money(header):
    assert figures(read(f"Order,{header},Saw,Mill | A,4,1,0.5 | B,2,1.5,2")) == SAW_AND_MILL


def test_actual_times_that_are_still_empty_are_no_machines():
    assert list(figures(read("Order,M1 plan,M1 actual,M2 plan,M2 actual | A,1,,2, | B,2,,3,"))) == ["M1", "M2"]


def test_an_actual_date_is_no_due_date():
    text = "Order,Actual delivery date,Planned delivery date,Saw | A,2026-03-20,2026-03-15,1"
    assert figures(read(text))["due"] == ["2026-03-15"]


@pytest.mark.parametrize(
    "header",
    [
        *("计划数", "订单量", "投产数", "排产数量", "Planned qty", "Planned pcs", "Plan (pcs)", "Ordered", "To make"),
        *("No. of parts", "Pieces ordered", "Soll-Stückzahl", "Anzahl Teile", "Nb pièces", "Qté à produire"),
        *("Piezas pedidas", "Ilość zlecona", "Open qty"),
    ],
)
def test_headers_of_the_quantity(header):
    assert figures(read(f"Order,{header},Saw (min/pc) | A,20,3 | B,10,9")) == {"Saw": ["1", "1.5"]}


@pytest.mark.parametrize(
    "header",
    [
        *("Qty produced,Qty ordered", "Scrap qty,Qty", "Actual qty,Planned qty", "完成数量,计划数量", "合格数,计划数"),
        *("Gutmenge,Auftragsmenge", "Ist-Menge,Soll-Menge", "Qté livrée,Qté commandée", "Qty per box,Qty"),
        *("Cantidad producida,Cantidad", "Ilość wykonana,Ilość", "Pallets,Pieces", "Stock qty,Qty", "Batch size,Pcs"),
        "Quantity, | ,Actual,Planned",
    ],
)
def test_the_ordered_quantity_is_told_from_others(header):
    assert figures(read(f"Order,Saw (min/pc),{header.replace('| ,', '| ,,')} | A,3,7,20 | B,9,4,10")) == {
        "Saw": ["1", "1.5"]
    }


@pytest.mark.parametrize("header", ["Zeta", "Qty produced"])
def test_times_per_piece_ask_for_a_column_that_may_be_the_quantity(header):
    text = f"Order,{header},Saw (min/pc) | A,20,3"
    assert question(text).subject == header
    assert figures(read(text, column={header: "quantity"})) == {"Saw": ["1"]}
    assert figures(read(text.replace("/pc", ""))) == {"Saw": ["0.05"]}


def test_an_open_quantity_beside_the_ordered_one_is_asked_about():
    text = "Order,Order qty,Open qty,Saw (min/pc) | A,40,20,3"
    assert question(text).subject == "Open qty"
    assert [figures(read(text, column={"Open qty": role}))["Saw"] for role in ("quantity", "ignore")] == [["1"], ["2"]]
