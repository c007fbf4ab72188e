"""Editing a product, quantity, customer or remark leaves the plan current, and the plan shows the new text."""

from dataclasses import replace

import pytest

from pfsoas import solve
from pfsoas.draft.morning import order_list
from pfsoas.draft.to_case import build_case
from pfsoas.readers.clean_form import draft_of
from pfsoas.scenarios.formats.scenario_format import read_scenario, write_scenario
from pfsoas.scenarios.scenario import Planned
from pfsoas.solver.options import Options
from pfsoas.ui.session.confirmed import Confirmed
from pfsoas.ui.session.workspace import Workspace
from tests.cases import case_files

ORDERS = "order,revenue,due,deadline,A\nW,90,9,9,1\nX,90,9,9,2\nY,90,9,9,3\nZ,90,1,1,4"
CUSTOMERS = ["=A1", "<b>B</b>\n**C**", "", ""]


def with_plan(is_confirmed=False):
    draft = draft_of(case_files(ORDERS).items())
    plan = Planned(draft, Options(), solve(build_case(draft), iterations=1))
    work = Workspace(plan.draft, _planned=plan)
    if is_confirmed:
        work.confirm(Confirmed(plan, plan.case.clock.origin), lambda: None)
    return work


def edit(work, column, cells):
    """An editor also adds the empty columns that it shows."""
    table = work.draft.table("orders").with_column(column, cells).with_column("release", [""] * len(cells))
    work.change(work.draft.with_table("orders", table))


def customers(case):
    return [order.customer for order in case.orders]


@pytest.mark.parametrize("is_confirmed", [False, True])
def test_the_plan_stays_current_and_is_saved_with_the_new_text(is_confirmed):
    work = with_plan(is_confirmed)
    edit(work, "customer", CUSTOMERS)
    assert customers(work.planned.case) == CUSTOMERS and work.is_confirmed == is_confirmed
    assert work.is_current(work.planned.result) and "inputs" not in work.changed_since(work.planned)
    again = read_scenario(write_scenario(work.scenario("Week")), "week")
    assert customers(again.result.case) == CUSTOMERS and not again.is_out_of_date
    work.undo()
    assert customers(work.planned.case) == [""] * 4


def test_any_other_edit_still_makes_the_plan_stale():
    work = with_plan()
    edit(work, "revenue", ["1", "2", "3", "4"])
    assert not work.is_current(work.planned.result) and work.scenario("Week").is_out_of_date


def test_a_running_line_keeps_them_through_a_new_list_and_a_new_order():
    work = with_plan(is_confirmed=True)
    bare = work.draft
    edit(work, "customer", CUSTOMERS)
    draft, _match = order_list.with_line_kept(bare, work.draft, ["orders"])
    case = build_case(draft)
    draft = order_list.with_new_order(draft, case, replace(case.orders[0], name="Rush", customer="Customer D"))
    assert customers(build_case(draft)) == [*CUSTOMERS, "Customer D"]
