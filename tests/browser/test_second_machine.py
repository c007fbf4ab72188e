"""From one click on the Plant page to a plan that uses two machines side by side."""

from tests.cases import case_files

ORDERS = "order,revenue,due,deadline,Saw,Oven\nX,100,6,6,1,4\nY,100,6,6,1,4"


def test_a_second_machine_gets_its_own_speed_and_an_order_is_kept_off_it(planner):
    planner.uploads(case_files(ORDERS, "machine,running_kw\nSaw,1\nOven,5")).arrives_at("Orders").goes_to("Plant")
    planner.clicks("Oven").sees_in_cell(1, 2, "Oven 2").settle().types_in_cell(6, 2, "0.8").settle().goes_to("Orders")
    planner.unfolds("More columns").chooses("More columns", "Oven 2 (h, or no)")
    planner.page.keyboard.press("Escape")
    planner.page.locator("th", has_text="Oven 2").wait_for(state="attached")
    rows = planner.settle().types_in_cell(7, 0, "no").settle().plans()
    ovens = [(row["order"], row["machine"], float(row["end_hour"])) for row in rows if row["machine"] != "Saw"]
    assert sorted(ovens) == [("X", "Oven 1", 6), ("Y", "Oven 2", 6)]
