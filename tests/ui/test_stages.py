from pfsoas.draft.tables import Table
from pfsoas.solver.options import Options
from pfsoas.ui.compare.what_if_batch import Batch, Job, Variation
from tests.draft.to_case.test_stages import MACHINES, ORDERS
from tests.ui.board import Dashboard


def planned():
    board = Dashboard(ORDERS, MACHINES)
    board.work.options = Options(method="ehts", iterations=0)
    return board.plan()


def test_overtaking_is_ticked_on_the_plant_page():
    board = Dashboard("order,revenue,due,deadline,A\nX,1,9,9,1").open("plant")
    board.widget("checkbox", "Orders may overtake each other").check()
    assert board.run().work.checked.case.overtaking


def test_a_quote_asks_by_stage_and_adds_an_order_with_its_barred_machine():
    board = planned().open("quote").choose("Copy from an order", "Y")
    boxes = {box.label: box.value for box in board.app.number_input[:5]}
    assert boxes == {"Mixer": 1, "Baking": 3, "Packer": None, "New": None, "Old": 0}
    board.click("Get a quote").widget("number_input", "Agreed price").set_value(50)
    orders = board.click("Add to the plan").work.checked.case.orders
    assert (len(orders), orders[-1].durations) == (4, orders[1].durations)


def test_a_variations_fault_names_the_table_as_on_screen():
    base = planned().work.planned
    faulty = base.draft.with_table("downtime", Table.of(("machine", "from", "to"), [("", "2", "1")]))
    outcome = Batch(None)._outcome(Job(None, "Base", base, Variation("stop", lambda: faulty, base.options)))
    assert [(fault.file, fault.column) for fault in outcome.error.faults] == [("Holidays and maintenance", "To")]
