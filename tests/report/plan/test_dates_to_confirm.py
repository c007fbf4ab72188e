from dataclasses import replace
from datetime import datetime

import pfsoas
from pfsoas import cli
from pfsoas.export.html_report import html_report
from pfsoas.export.plan_files import decisions_csv
from pfsoas.export.plan_workbook import plan_workbook
from pfsoas.model.result import Phase
from pfsoas.report import offer_listing, words
from pfsoas.report.charts.gantt.plan_gantt import gantt_chart, shared_dates
from pfsoas.report.charts.phase_gains_chart import gains_chart
from pfsoas.report.charts.waterfall import waterfall_chart
from pfsoas.report.comparison.compared_scenario import Compared
from pfsoas.report.comparison.side_by_side import Comparison
from pfsoas.report.plan import dates_to_confirm, dispatch_list, ledger, listings, records
from pfsoas.solver.options import Options
from tests.cases import make_case, write_case
from tests.report.plans import result_of
from tests.spreadsheets import open_workbook

HOUR = 3600


def slid():
    """The promise moves by 2 h. Early has no need of it, Within is 1 h after its due time, and Beyond 3 h."""
    orders = (
        "order,revenue,due,deadline,penalty_per_hour,A\nEarly,100,3,20,10,1\nWithin,100,3,20,10,3\nBeyond,100,3,20,10,2"
    )
    case = make_case(orders, max_slide_hours=2, slide_cost_per_hour=4, currency="EUR")
    result = result_of(case, search=[(0, 1), (1, 4), (4, 6)])
    final = Phase.checked("slide", case, replace(result.plan, slide=2 * HOUR))
    return replace(result, phases=(*result.phases, final), at_once=final)


def until_midnight():
    case = make_case("order,revenue,due,deadline,A\nX,90,2026-01-05,2026-01-05,6", start="2026-01-05 06:00")
    return result_of(case, search=[(12, 18)])


def texts(listing):
    return [dict(zip(listing.header, map(words.cell, row), strict=True)) for row in listing.rows]


def test_only_an_order_that_ends_after_its_due_time_gets_a_later_date():
    rows = texts(listings.accepted(slid()))
    assert [(row["Due"][-5:], row["Date to confirm"][-5:], row["Needs a later date"]) for row in rows] == [
        ("03:00", "03:00", "no"),
        ("03:00", "05:00", "yes"),
        ("03:00", "06:00", "yes"),
    ]
    assert dates_to_confirm.summary(slid()) == "2 of 3 accepted orders need a later date: Within and Beyond."
    assert dates_to_confirm.summary(slid()) in html_report(slid()).decode()
    assert shared_dates(slid().case, slid().plan)["promise"] == {5 * HOUR: 2}


def test_a_date_to_confirm_never_reads_earlier_than_the_completion():
    result = result_of(make_case("order,revenue,due,deadline,A\nX,90,1,9,1"), search=[(0.01, 1.01)])
    assert dates_to_confirm.needing_later(result)[0].to_confirm == HOUR + 60


def test_programs_still_get_the_promise_from_which_penalties_count():
    assert [row.promise.hour for row in records.decisions(slid())] == [5, 5, 5]
    assert records.summary(slid())["need_later_date"] == ["Within", "Beyond"]


def test_a_comparison_lists_only_the_orders_whose_date_to_confirm_moves():
    result = slid()
    both = [Compared("S", each, Options()) for each in (replace(result, phases=result.phases[:1]), result)]
    assert [(change.order, change.moved_hours) for change in Comparison(both).changes[0]] == [("Within", 1)]


def test_a_quote_keeps_an_order_that_is_on_time_to_its_due_time_whatever_the_slide():
    case = make_case("order,revenue,due,deadline,A\nOld,100,2,20,2\nSlid,100,2,20,2", max_slide_hours=2)
    rush, safe = pfsoas.quote(pfsoas.solve(case, "ehts"), {"A": 1}).offers[:2]
    assert (safe.delivery.hour, offer_listing.broken_promises(safe)) == (5, [])
    assert (rush.delivery.hour, sorted(rush.delayed)) == (1, ["Old", "Slid"])


def test_the_money_table_and_both_charts_show_the_same_figures_under_the_same_names():
    result = slid()
    table = {line: figures for line, *figures in listings.money_by_phase(result).rows}
    assert table == {
        "Revenue": [300, 0, 300],
        "Penalties from due times": [-40, 0, -40],
        "Avoided by the slide": [0, 30, 30],
        "Cost of later promises": [0, -8, -8],
        "Energy cost (TEC)": [0, 0, 0],
        "Net revenue (TNR)": [260, 22, 282],
    }
    (steps,) = waterfall_chart(result).data
    drawn = {title.replace("<br>", " "): amount for title, amount in zip(steps.x, steps.y, strict=True)}
    assert drawn == {line: figures[-1] for line, figures in table.items()}
    bars = {bar.name: bar.y[0] for bar in gains_chart(result).data}
    assert bars == {"Avoided by the slide": 30, "Cost of later promises": -8, "Energy cost (TEC)": 0}
    assert ledger.slide_summary(result) == (
        "Counted from the due times, penalties would be 40.00 EUR. Promising up to 2 h later avoids 30.00 of that, "
        "which leaves 10.00 to pay. The slide costs 8.00, so after its cost it is worth 22.00."
    )


def test_people_read_an_end_at_midnight_as_the_day_that_ends():
    result, end = until_midnight(), "Mon 5 Jan 2026 24:00"
    (order,) = texts(listings.accepted(result))
    assert order["Due"] == order["Date to confirm"] == order["Complete"] == end
    assert (
        texts(listings.operations(result))[0]["End"]
        == texts(dispatch_list.machine_steps(result, 0).listing)[0]["End"]
        == end
    )
    for shown in (gantt_chart(result, [0], 0, 19 * HOUR).to_json(), html_report(result).decode()):
        assert end in shown and "6 Jan 2026" not in shown
    assert decisions_csv(result).count(b"2026-01-06 00:00:00") == 4


def test_a_start_at_midnight_stays_on_the_day_that_begins():
    result = result_of(make_case("order,revenue,due,deadline,A\nX,90,9,9,1"), search=[(0, 1)])
    assert texts(listings.operations(result))[0]["Start"] == "Mon 5 Jan 2026 00:00"


def test_the_workbook_keeps_an_end_at_midnight_on_its_day():
    book = open_workbook(plan_workbook(until_midnight()))
    for cell in (book["Decisions"]["D2"], book["Schedule"]["E2"], book["1 A"]["D4"]):
        assert cell.value == datetime(2026, 1, 5, 23, 59, 59)
        assert cell.number_format.endswith('"24:00"')


def test_a_reason_and_a_quote_give_midnight_as_the_day_that_ends():
    result = pfsoas.solve(make_case("order,revenue,due,deadline,A\nX,90,24,24,48\nY,90,99,99,1"), iterations=1)
    why = records.decisions(result)[0].explanation
    assert "on Tue 6 Jan 2026 24:00" in why and "deadline of Mon 5 Jan 2026 24:00" in why
    quote = pfsoas.quote(result, {"A": 1}, dates=[datetime(2026, 1, 7).date()])
    assert texts(offer_listing.listing(result, quote))[-1]["Delivery"] == "Wed 7 Jan 2026 24:00"


def test_the_command_line_lists_the_later_dates(tmp_path, capsys):
    write_case(tmp_path / "case", "order,revenue,due,deadline,penalty_per_hour,A\nX,900,24,40,1,26")
    assert cli.main(["solve", str(tmp_path / "case"), "--out", str(tmp_path / "plan"), "--iterations", "1"]) == 0
    assert "X: due Mon 5 Jan 2026 24:00, confirm Tue 6 Jan 2026 02:00" in capsys.readouterr().out
