"""Set-up and run time of one machine add up, and a material cost is the order's cost."""

import pytest

from tests.readers.orders.tables import question, read, said
from tests.readers.orders.test_evidence import SAW_AND_MILL, codes, figures


@pytest.mark.parametrize(
    "header",
    [
        "Saw setup,Saw run,Mill setup,Mill run",
        "Saw set-up (min),Saw (min),Mill set-up (min),Mill (min)",
        "Setup time Saw,Processing time Saw,Setup time Mill,Processing time Mill",
        "saw_setup_min,Saw_run_min,mill_setup_min,Mill_run_min",
        "SawSetup,SawRun,MillSetup,MillRun",
        "Rüstzeit Saw,Bearbeitungszeit Saw,Rüstzeit Mill,Bearbeitungszeit Mill",
        "Saw Rüsten [min],Saw [min],Mill Rüsten [min],Mill [min]",
        "Réglage Saw,Saw,Réglage Mill,Mill",
        "Preparación Saw,Saw,Preparación Mill,Mill",
        "Saw Tpz,Saw,Mill Tpz,Mill",
        "Saw准备时间,Saw加工时间,Mill准备时间,Mill加工时间",
        "Setup,Saw,Setup,Mill",
        "Saw setup,Saw machining,Mill setup,Mill operation",
        "Saw preparación,Saw proceso,Mill preparación,Mill proceso",
        "Saw,,Mill, | ,Setup,Operation,Setup,Operation",
        "Saw,,Mill, | ,准备,加工,准备,加工",
        "Saw,,Mill, | ,Setup,Run,Setup,Run",
        "Saw (min),,Mill (min), | ,Setup,Time,Setup,Time",
        "Saw,,Mill, | ,Setup (min),Run (min),Setup (min),Run (min)",
    ],
)
def test_a_machine_s_set_up_is_added_to_its_run(header):
    reading = read(f"Order,{header} | A,15,45,10,20 | B,30,60,,120", time_unit="minutes")
    assert figures(reading) == SAW_AND_MILL
    assert "setups_added" in codes(reading)


@pytest.mark.parametrize(
    "text",
    [
        "Order,Setup (min),,Run (h), | ,Saw,Mill,Saw,Mill | A,15,15,0.75,0.25 | B,30,0,1,2",
        ",Saw (min),,Mill (min), | Order,Setup,Run,Setup,Run | A,15,45,10,20 | B,30,60,20,100",
        "Order,Saw (h),Setup (min),Mill (h),Setup (min) | A,0.75,15,0.25,15 | B,1,30,2,0",
        "Order,Qty,Saw setup (min),Saw (min/pc),Mill setup (min),Mill (min/pc) | A,10,20,4,10,2 | B,5,40,10,20,20",
        "Order,Saw setup (h),Saw (h),Saw teardown (h),Mill (h) | A,0.25,0.5,0.25,0.5 | B,0,1,0.5,2",
        "Order,Saw setup cost,Saw (h),Mill (h) | A,80,1,0.5 | B,90,1.5,2",
        "Machine,Job 1,Job 2 | Saw setup (min),15,30 | Saw (min),45,60 | Mill setup (min),10,0 | Mill (min),20,120",
        "Order,Machine,Setup (min),Run (min) | A,Saw,15,45 | A,Mill,10,20 | B,Saw,30,60 | B,Mill,,120",
        "Order,Qty,Machine,Setup (h),Run (min/pc) | A,10,Saw,0.5,3 | A,10,Mill,0,3 | B,5,Saw,1,6 | B,5,Mill,1,12",
        "Auftrag,Menge,Basismenge,Maschine,tr (min),te (min) | A,20,10,Saw,30,15 | A,20,10,Mill,10,10"
        " | B,5,10,Saw,30,120 | B,5,10,Mill,60,120",
        "Order,Machine,Planned setup (h),Actual setup (h),Planned run (h),Actual run (h) | A,Saw,0.5,9,0.5,9"
        " | A,Mill,0,9,0.5,9 | B,Saw,0.5,9,1,9 | B,Mill,1,9,1,9",
        "Order,Machine,Activity,Time (min) | A,Saw,Setup,15 | A,Saw,Run,45 | A,Mill,Run,30 | B,Saw,Setup,30"
        " | B,Saw,Run,60 | B,Saw,Queue,600 | B,Mill,Setup,20 | B,Mill,Run,100",
        "Order,Machine,Type,Hours | A,Saw,Plan,1 | A,Saw,Actual,3 | A,Mill,Plan,0.5 | B,Saw,Plan,1.5 | B,Mill,Plan,2",
        "Order,Machine,Setup (h),Total time (h) | A,Saw,0.5,1 | A,Mill,0,0.5 | B,Saw,1,1.5 | B,Mill,1,2",
        "Order,Machine,Setup (h),Hours incl. setup | A,Saw,0.5,1 | A,Mill,0,0.5 | B,Saw,1,1.5 | B,Mill,1,2",
        "Order,Machine,Machine setup (h),Labor setup (h),Machine run (h) | A,Saw,0.5,9,0.5 | A,Mill,0,9,0.5"
        " | B,Saw,0.5,9,1 | B,Mill,1,9,1",
        "Order,Planned (min),,,,Actual (min),,, | ,Saw,,Mill,,Saw,,Mill, | ,Setup,Run,Setup,Run,Setup,Run,Setup,Run"
        " | A,15,45,10,20,7,7,7,7 | B,30,60,20,100,7,7,7,7",
        "Order,Machine 1,Setup 1 (h),Time 1 (h),Machine 2,Setup 2 (h),Time 2 (h) | A,Saw,0.5,0.5,Mill,0,0.5"
        " | B,Saw,0.5,1,Mill,1,1",
        "Order,Machine 1,Time 1 (h),Setup 1 (h),Machine 2,Time 2 (h),Setup 2 (h) | A,Saw,0.5,0.5,Mill,0.5,0"
        " | B,Saw,1,0.5,Mill,1,1",
    ],
)
def test_set_ups_in_each_layout_count_once_for_the_order(text):
    assert figures(read(text, time_unit="")) == SAW_AND_MILL


@pytest.mark.parametrize(
    "header", ["Setup 1,M1,Setup 2,M2", "Rüsten Säge,Sägen,Rüsten Fräse,Fräsen", "Cut setup,Cutting,Mill setup,Milling"]
)
def test_a_set_up_may_spell_its_machine_otherwise(header):
    assert list(figures(read(f"Order,{header} | A,1,2,3,4")).values()) == [["3"], ["7"]]


def test_only_its_own_header_makes_a_set_up_one_per_piece():
    assert figures(read("Order,Qty,Saw setup (min/pc),Saw (min/pc) | A,10,3,3")) == {"Saw": ["1"]}
    assert figures(read("Order,Qty,Saw (min/pc), | ,,Setup,Run | A,10,30,3")) == {"Saw": ["1"]}


def test_a_product_s_set_up_is_not_multiplied():
    reading = read("Order,Product,Qty | 1,Hub,10 | 2,Gear,5", "Product,Saw setup,Saw | Hub,1,0.5 | Gear,2,1")
    assert figures(reading) == {"Saw": ["6", "7"]}


def test_a_set_up_of_no_one_machine_is_warned_of_and_can_be_placed():
    text = "Order,Setup (h),Saw (h),Mill (h) | A,1,2,3"
    assert figures(read(text)) == {"Saw": ["2"], "Mill": ["3"]}
    assert "doubtful_setup" in codes(read(text))
    assert figures(read(text, column={"Setup (h)": "setup"})) == {"Saw": ["3"], "Mill": ["3"]}


def test_a_preparation_beside_a_plain_machine_is_asked_about():
    text = "Order,Paint prep,Paint | A,1,2"
    assert list(question(text).choices) == ["setup", "machine"]
    assert figures(read(text, column={"Paint prep": "setup"})) == {"Paint": ["3"]}


def test_a_set_up_without_a_run_is_warned_of():
    assert "doubtful_setup_alone" in codes(read("Order,Saw setup,Saw,Mill | A,1,,2 | B,1,3,2"))


def test_a_queue_among_the_operations_is_warned_of():
    assert "doubtful_machine" in codes(read("Order,Machine,Time | A,Saw,1 | A,Queue,8 | A,Mill,2"))


def test_a_set_up_can_be_left_out_and_a_preparation_alone_is_a_machine():
    assert figures(read("Order,Saw setup,Saw | A,1,2", column={"Saw setup": "ignore"})) == {"Saw": ["2"]}
    assert list(figures(read("Order,Surface prep (h),Paint (h) | A,1,2"))) == ["Surface prep", "Paint"]


@pytest.mark.parametrize(
    "header",
    [
        *("Material cost", "Total material cost (€)", "Material (€)", "Raw material cost", "Materialkosten gesamt"),
        *("Materialeinsatz", "Coût matière", "Coste de materiales", "Koszt materiału", "材料成本(元)"),
    ],
)
def test_a_material_cost_is_the_order_s_cost(header):
    assert figures(read(f"Order,Qty,{header},Saw | A,10,40,1")) == {"cost": ["40"], "Saw": ["1"]}


@pytest.mark.parametrize(
    "header",
    [
        *("Material cost per piece", "Material cost (€/pc)", "Unit material cost", "Materialkosten je Stück"),
        *("Coût matière unitaire", "Koszt materiału/szt", "单件材料成本", "材料单价"),
    ],
)
def test_a_material_cost_per_piece_is_multiplied(header):
    reading = read(f"Order,Qty,Revenue,{header},Saw | A,10,90,4,1")
    assert figures(reading) == {"revenue": ["90"], "cost": ["40"], "Saw": ["1"]}
    assert f"material cost is '{header}', taken as per" in said(reading)


def test_a_cost_that_may_be_per_piece_is_asked_about():
    text = "Order,Qty,Unit price,Material cost,Saw | A,10,9,4,1"
    assert list(question(text).choices) == ["cost", "unit_cost"]
    assert figures(read(text, column={"Material cost": "unit_cost"}))["cost"] == ["40"]
    assert "Material cost" in question("Order,Product,Qty | 1,Hub,10", "Product,Material cost,Saw | Hub,4,1").subject
