from dataclasses import replace
from datetime import datetime, timedelta

import pytest

from pfsoas.export.plan_workbook import plan_workbook
from tests.cases import make_case
from tests.report.plans import result_of, shift_work
from tests.spreadsheets import open_workbook


def opened(result):
    return open_workbook(plan_workbook(result))


def one_order(name, machines):
    """Named after the case is built, so that the names need no quoting."""
    route = [f"M{index}" for index in range(len(machines))]
    orders = f"order,revenue,due,deadline,{','.join(route)}\nX,9,99,99{',1' * len(route)}"
    case = make_case(orders, "machine,running_kw\n" + "\n".join(f"{machine},1" for machine in route))
    named = tuple(replace(machine, name=new) for machine, new in zip(case.machines, machines, strict=True))
    case = replace(case, machines=named, orders=(replace(case.orders[0], name=name, family=name),), assumptions=(name,))
    return result_of(case, search=[[(hour, hour + 1) for hour in range(len(route))]])


def test_the_summary_has_the_figures_and_the_assumptions():
    result = replace(shift_work(), run_notes=("Stopped early.",), upper_bound=300)
    lines = {row[0]: row[1] for row in opened(result)["Summary"].values}
    money = [lines[title] for title in ("Revenue", "Penalties", "Energy cost (TEC)", "Net revenue (TNR)")]
    assert money == [300, -10, -41, 249]
    assert (lines["Accepted"], lines["Of these, need a later date"], lines["Rejected"]) == (2, 1, 1)
    assert lines["Last completion"] == datetime(2026, 1, 6, 9)
    assert {*result.notes, "Money (EUR)"} <= lines.keys()
    assert any("No plan can earn more than 300.00 EUR" in line for line in lines if line)


def test_schedule_and_decisions_hold_real_numbers_and_the_plants_own_times():
    book = opened(shift_work())
    assert book.sheetnames == [
        "Summary",
        "Worth",
        "Schedule",
        "Decisions",
        "Rejected",
        "Load",
        "Money",
        "1 Saw",
        "2 Oven",
    ]
    monday, tuesday = (datetime(2026, 1, 5, 12), [datetime(2026, 1, 6, hour) for hour in range(24)])
    assert list(book["Schedule"].values)[1:] == [
        (1, "X", "Saw", monday, tuesday[7], 12, 31, 30, 15),
        (1, "X", "Oven", tuesday[7], tuesday[9], 31, 33, 40, 20),
        (2, "Y", "Saw", tuesday[8], tuesday[9], 32, 33, 10, 5),
    ]
    assert list(book["Decisions"].values)[1::2] == [
        ("X", "yes", 1, tuesday[8], tuesday[9], tuesday[9], 1, 100, 10, 35, None, "yes"),
        ("Z", "no", None, datetime(2026, 1, 5, 1), None, None, None, 5, None, None, "Cannot fit", None),
    ]
    assert (book["Schedule"].freeze_panes, book["Decisions"].freeze_panes) == ("C2", "B2")


def test_worth_reasons_and_load_have_their_sheets():
    result = shift_work()
    book = opened(replace(result, usual=result_of(result.case, usual=[]).usual))
    worth = [row[:2] for row in book["Worth"].values]
    assert {
        ("Revenue of orders taken", 300),
        ("Penalties saved", -10),
        ("Energy cost saved", -41),
        ("In all", 249),
    } <= {*worth}
    assert "complete on Tue 6 Jan 2026 07:00" in list(book["Rejected"].values)[1][-1]
    assert list(book["Load"].values)[-2] == ("Saw", 4, 0.5, 11, pytest.approx(100 * 4.5 / 11))


def test_a_dispatch_list_prints_one_page_wide_with_its_heading_on_every_page():
    sheet = opened(shift_work())["1 Saw"]
    assert [(row[0], row[5]) for row in list(sheet.values)[3:]] == [
        ("Run", timedelta(hours=2)),
        ("Pause", timedelta(hours=16)),
        ("Resume", timedelta(hours=1)),
        ("Change over", timedelta(minutes=30)),
        ("Run", timedelta(hours=1)),
    ]
    assert (sheet.print_title_rows, sheet.freeze_panes) == ("$1:$3", "A4")
    assert (sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight) == (True, 0)


def test_any_machine_gets_a_sheet_that_excel_accepts_and_keeps_its_full_name():
    long = "Continuous annealing furnace, hall "
    machines = ["saw", "SAW", "a/b", "a\\b", "[x]:*?", "Summary", "History", "'it's'", "R&D!", "a\nb", "🔥" * 20]
    machines += [f"{long}1", f"{long}2", "x" * 27 + "'s"]
    sheets = opened(one_order("X", machines)).worksheets[6:]
    assert [sheet["A1"].value for sheet in sheets] == [f"Dispatch list: {name}" for name in machines]
    assert len({sheet.title.lower() for sheet in sheets}) == len(machines)
    for sheet in sheets:
        assert len(sheet.title.encode("utf-16-le")) <= 62
        assert not (set(sheet.title) & set("[]:*?/\\\n") or sheet.title.endswith("'"))


@pytest.mark.parametrize("name", ["007", "=1+1", "{=A1}", "+49", "1e3", "2026-01-05", "http://a.invalid", "<r>x</r>"])
def test_a_name_stays_text_on_every_sheet(name):
    for sheet in opened(one_order(name, [name])):
        cells = [cell for row in sheet.rows for cell in row]
        assert name in [cell.value for cell in cells] or sheet.title in ("Worth", "Money")
        assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)


def test_a_plan_without_orders_says_so():
    book = opened(result_of(shift_work().case, search=[]))
    assert (book["Schedule"].max_row, book["Decisions"].max_row) == (1, 4)
    assert book["2 Oven"]["A4"].value == "No work is planned on this machine."


@pytest.mark.parametrize(("name", "lines"), [("Gear shafts for the second batch of the week", 2), ("齿" * 30, 3)])
def test_a_long_name_wraps_in_a_taller_row_of_the_dispatch_list(name, lines):
    sheet = opened(one_order(name, ["A"]))["1 A"]
    assert (sheet["B4"].alignment.wrap_text, sheet.row_dimensions[4].height) == (True, 15 * lines)
