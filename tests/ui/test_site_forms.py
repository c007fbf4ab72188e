import json
from datetime import date, datetime, timedelta

import pytest

from pfsoas.draft.changes import demand_sentences
from pfsoas.model.tariff import Pattern
from tests.ui.board import Dashboard

ORDERS = "order,revenue,due,deadline,A\nX,50,20,24,2"
TO_FEBRUARY = "order,revenue,due,deadline,A\nX,50,20,800,2"
DEMAND, SITE = "Demand charge and limits", "Rest of the site"


def meter(with_solar=False):
    """Hourly from 15 December to 4 January: 20, 30 and 40 kW in the three weeks, and a peak on 2 January."""
    hours = {datetime(2025, 12, 15) + timedelta(hours=hour): 20 + hour // 168 * 10 for hour in range(3 * 168)}
    hours[datetime(2026, 1, 2, 9)] = 310.2
    rows = (f"{hour:%Y-%m-%d %H:%M},{kw}" + ",5" * with_solar for hour, kw in hours.items())
    return "\n".join(["start,load_kw" + ",solar_kw" * with_solar, *rows])


def opened(tab, orders=ORDERS, **tables):
    return Dashboard(orders, currency="EUR", **tables).open("tariff", tab)


def again(board, tab):
    return board.open("tariff", tab)


def click(board, tab, label):
    board.widget("button", label).click()
    return again(board, tab)


def types(board, key, text):
    board.app.text_input(key).set_value(text)
    return again(board, DEMAND)


def demand(board):
    return [(row.per_kw, row.paid_kw, row.limit_kw) for row in board.work.checked.case.demand]


def test_the_sentences_make_a_charge_and_a_limit_and_emptying_them_removes_both():
    board, typed = opened(DEMAND), {"per_kw 0": "12", "paid_kw 0": "400", "from 0": "16:00", "limit_kw 0": "500"}
    for key, text in typed.items():
        types(board, key, text)
    assert demand(board) == [(12, 400, None), (0, 0, 500)]
    assert [row.hours.first_minute for row in board.work.checked.case.demand] == [0, 16 * 60]
    for key in typed:
        types(board, key, "")
    assert demand(board) == []


def test_a_faulty_entry_stays_in_its_box_and_is_named():
    board = types(opened(DEMAND), "per_kw 0", "twelve")
    assert board.app.text_input("per_kw 0").value == "twelve"
    assert "Charge per kW" in board.text and "1 thing to mend" in board.text


def test_hours_for_the_limit_of_a_joint_row_leave_its_charge_all_day():
    board = types(opened(DEMAND, demand="per_kw,paid_kw,limit_kw\n8,100,150"), "to 0", "06:00")
    assert demand(board) == [(8, 100, None), (0, 0, 150)]
    assert [row.hours.last_minute for row in board.work.checked.case.demand] == [1440, 360]


@pytest.mark.parametrize("table", ["per_kw,from,to\n8,16:00,21:00", "limit_kw,days\n90,Sat", "limit_kw,months\n90,1"])
def test_what_the_sentences_cannot_say_opens_as_a_table(table):
    board = opened(DEMAND, demand=table)
    toggle = board.widget("toggle", "Edit as a table")
    assert toggle.value and toggle.disabled and "We pay" not in board.text and not board.work.history


def test_each_month_gets_its_own_row_and_no_month_loses_the_charge():
    assert "crosses a month's end" not in opened(DEMAND, demand="per_kw\n8").text
    board = opened(DEMAND, TO_FEBRUARY, demand="per_kw,paid_kw,limit_kw\n8,100,150")
    types(click(board, DEMAND, "Give each month a row"), "paid_kw 1", "60")
    assert demand(board) == [(8, 100, None), (8, 60, None), (0, 0, 150)]
    assert board.work.draft.table("demand").column("months") == ["1", "2-12", ""]
    assert "**February**" in board.text and "crosses a month's end" not in board.text


def test_a_seasons_charge_is_split_within_its_season():
    draft = opened(DEMAND, demand="per_kw,from,to,months\n8,16:00,21:00,11-2\n3,,,6-9").work.draft
    table = demand_sentences.with_row_for_each_month(draft, [12, 1]).table("demand")
    assert (table.column("months"), table.column("from")) == (["12", "1-2 11", "6-9"], ["16:00", "16:00", ""])


def test_the_meters_peak_is_suggested_for_the_first_month_only():
    board = opened(DEMAND, TO_FEBRUARY, site=meter(), demand="per_kw,months\n8,1\n8,2")
    assert "highest so far this month" in board.text and "310.2 kW on Fri 2 Jan 2026 09:00" in board.text
    assert "60 minutes apart" in board.text
    assert demand(click(board, DEMAND, "Use 311 kW")) == [(8, 311, None), (8, 0, None)]


def test_a_preset_asks_for_the_demand_charge_and_keeps_the_limit():
    board = opened("Prices", demand="limit_kw\n150")
    board.widget("text_input", "Demand charge on your bill (CNY per kW)").set_value("40")
    board.widget("text_input", "Your highest kW so far this month").set_value("90")
    assert demand(board.click("Use this tariff")) == [(0, 0, 150), (40, 90, None)]
    assert demand(board.click("Undo")) == [(0, 0, 150)]


def test_weeks_and_a_base_load_can_be_tried_in_turn_and_the_peak_is_still_suggested():
    board = opened(SITE, site=meter(with_solar=True))
    assert "counted twice" in board.text
    traces = json.loads(board.app.get("plotly_chart")[0].proto.spec)["data"]
    assert (traces[0]["name"], traces[0]["line"]["dash"]) == ("Other load, repeated", "dot")
    for monday, kw in ((15, 20), (22, 30)):
        board.app.selectbox("past week").set_value(date(2025, 12, monday))
        assert set(click(board, SITE, "Use this week").work.checked.case.meter.load_kw) == {kw}
    board.app.number_input("base kw").set_value(12.5)
    case = click(board, SITE, "Use this load").work.checked.case
    assert isinstance(case.load, Pattern) and (set(case.meter.load_kw), set(case.meter.solar_kw)) == ({12.5}, {5})
    assert "305.2 kW" in again(board, DEMAND).text


def test_the_load_and_the_solar_power_are_removed_one_by_one():
    board = opened(SITE, site=meter(with_solar=True))
    case = click(board, SITE, "Remove the load").work.checked.case
    assert case.load is None and case.solar
    assert click(board, SITE, "Remove the solar power").work.checked.case.solar is None


def test_the_sites_columns_are_offered_but_not_shown_until_used():
    board = Dashboard(ORDERS)
    assert "Material cost" in board.open("orders").app.multiselect[0].options
    assert not any(each.proto.expanded for each in board.app.expander)
    assert {"Warm-up (h)", "Warm-up power (kW)"} <= set(board.open("plant").app.multiselect[0].options)
    assert board.open("plant", "Shifts").app.multiselect[0].options == ["Extra pay per hour"]


def test_a_meter_file_opens_the_tab_that_shows_it():
    board = opened("Prices").upload({"meter.csv": meter()})
    assert "Are this plan's machines in these readings?" in board.text and board.work.checked.case.load
