"""Material, demand, shift pay, warm-ups and solar power in what people see. The figures can be checked by hand."""

import csv
import io
import json
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from pfsoas.draft.changes.order_decisions import with_order
from pfsoas.draft.to_case import build_case
from pfsoas.export.html_report import html_report
from pfsoas.export.plan_files import plan_files
from pfsoas.export.plan_workbook import plan_workbook
from pfsoas.model.enquiry import Enquiry
from pfsoas.model.plan import Plan
from pfsoas.model.quote import Offer, Quote
from pfsoas.model.rejection import CANNOT_FIT, OverLimit, Rejection
from pfsoas.model.result import Phase, Result
from pfsoas.readers.clean_form import draft_of
from pfsoas.report import offer_listing
from pfsoas.report.charts.gantt.plan_gantt import gantt_chart
from pfsoas.report.comparison import luck_margin
from pfsoas.report.comparison.compared_scenario import Compared
from pfsoas.report.comparison.side_by_side import Comparison
from pfsoas.report.plan import breakdowns, dispatch_list, gain_over_usual, ledger, listings, overview, reason_sentences
from pfsoas.report.plan.power_profile import metered, peak_sentences
from pfsoas.solver.options import Options
from tests.cases import case_files, make_case
from tests.report.plans import shift_work

TABLES = {
    "orders": "order,revenue,cost,due,deadline,Saw,Oven\nX,1000,300,9,9,1,1\nY,500,100,9,9,1,1\nZ,200,,9,9,1,1",
    "machines": "machine,running_kw,idle_kw,warmup_hours,warmup_kw\nSaw,10,0,,\nOven,100,20,1,60",
    "tariff": "from,to,price\n00:00,24:00,1",
    "site": "from,to,load_kw,solar_kw\n00:00,06:00,50,0\n06:00,08:00,50,90\n08:00,24:00,50,0",
    "demand": "per_kw,paid_kw,limit_kw\n2,120,200",
    "shifts": "machine,from,to,extra_per_hour\n,00:00,02:00,5\n,02:00,24:00,0",
}


def site_result(**tables):
    """The oven warms up at 0, is kept warm from 2 to 3, is off from 4, and warms up again at 6, in the sun."""
    case = replace(make_case(**TABLES | tables, currency="EUR"), feed_in_per_kwh=0.25)

    def phase(starts, warm_ups):
        seconds, flags = 3600 * np.array(starts), np.isin(range(6), warm_ups)
        plan = Plan(np.repeat([0, 1, 2], 2), np.tile([0, 1], 3), seconds, seconds + 3600, 0, flags)
        return Phase.checked("search", case, plan)

    early = phase([0, 1, 1, 2, 2, 3], [1])
    return Result(case, (phase([0, 1, 1, 3, 6, 7], [1, 5]),), "best", 1, 0.0, (), early, early)


def traces(result):
    return {trace.name: trace for trace in gantt_chart(result, [0], 0, 9 * 3600).data}


def test_the_ledger_has_every_cost_and_adds_up():
    result = site_result()
    (lines,) = ledger.ledgers(result.case, result.phases)
    costs = {"order_cost": -400, "penalty": 0, "tec": -410, "demand_cost": -80, "shift_cost": -15}
    assert lines == {"revenue": 1700, **costs, "tnr": 795}


def test_every_split_of_the_energy_adds_up_with_warm_ups_and_spare_solar_power():
    result = site_result()
    splits = [{str(s.name): (s.kwh, s.cost) for s in split.shares(result)} for split in breakdowns.SPLITS]
    for shares in splits:
        assert np.sum(list(shares.values()), axis=0) == pytest.approx([470, 410])
    assert splits[1]["Spare solar power"] == pytest.approx((80, 20))
    assert splits[2]["Warm-up"][0] == pytest.approx(120)


def test_the_peak_is_the_meters_and_its_cost_is_explained():
    result = site_result()
    assert metered(result.case, result.plan).kw[::4] == pytest.approx([120, 160, 70, 150, 50, 50, 30, 60])
    (said,) = peak_sentences(result)
    assert said.startswith("The highest demand is 160.0 kW, on Mon 5 Jan") and "01:00" in said
    assert "You pay for 120.0 kW anyway, so the 40.0 kW above that cost 80.00 EUR. The limit is 200.0 kW." in said
    assert said in overview.remarks(result)


def test_each_demand_charge_has_its_own_peak():
    rows = "per_kw,paid_kw,from,to,months\n2,155,02:00,05:00,\n3,0,04:00,06:00,\n9,0,,,7"
    morning, while_off = peak_sentences(site_result(demand=rows))
    assert morning.startswith("Daily 02:00 to 05:00: The highest demand is 150.0 kW") and "adds no demand" in morning
    assert while_off == "Daily 04:00 to 06:00: The line draws no power."


def test_the_worth_of_timing_counts_the_demand_charge_and_shift_pay():
    result = site_result()
    waiting = replace(result.plan, starts=result.at_once.plan.starts + 7200, ends=result.at_once.plan.ends + 7200)
    later = Phase.checked("search", result.case, replace(waiting, warm_ups=result.at_once.plan.warm_ups))
    assert "It saves 15.00 EUR of extra shift pay." in gain_over_usual.timing(replace(result, phases=(later,)))
    morning = site_result(demand="per_kw,paid_kw,from,to\n2,120,02:00,05:00")
    assert "It saves 20.00 EUR of demand charge." in gain_over_usual.timing(morning)
    assert dict(gain_over_usual.labelled_parts(morning))["Demand charge saved"] == 20


def test_the_power_panel_stacks_the_stages_on_the_load_and_shares_the_time_axis():
    drawn = traces(site_result())
    assert [max(drawn[name].y) for name in ("Rest of the site", "Saw", "Oven")] == [50, 60, 160]
    assert [min(drawn[name].y) for name in ("Solar power", "Rest of the site", "Oven")] == [-90, -40, 30]
    assert min(traces(site_result(site="from,to,solar_kw\n04:00,06:00,25"))["Spare solar power"].y) == -25
    assert {"Limit: 200 kW", "Paid for anyway: 120 kW"} < set(drawn)
    peak = drawn["The plan's peak"]
    assert peak.y == (160,) and peak.x[0].startswith("2026-01-05T01:07")
    assert peak.xaxis == drawn["Operations"].xaxis and peak.yaxis != drawn["Operations"].yaxis


def test_a_series_that_is_repeated_is_marked():
    drawn = traces(site_result(site="start,load_kw\n0,50\n1,40\n2,30"))
    assert drawn["Repeated load"].x[0].startswith("2026-01-05T03:00") and "Repeated solar" not in drawn


def test_the_gantt_chart_shows_when_a_machine_is_off_warming_and_warm():
    drawn = traces(site_result())
    hours = {
        name: [(int(start[11:13]), length / 3.6e6) for start, length in zip(bars.base, bars.x, strict=True)]
        for name in ("Switched off", "Warm-up", "Kept warm")
        for bars in [drawn[name]]
    }
    assert hours == {"Switched off": [(4, 2), (8, 1)], "Warm-up": [(0, 1), (6, 1)], "Kept warm": [(2, 1)]}


def test_the_dispatch_list_says_when_to_switch_on_and_off():
    rows = dispatch_list.machine_steps(site_result(), 1).listing.rows
    assert [f"{row[0]} {row[3].hour}" for row in rows] == [
        *("Switch on 0", "Run 1", "Run 3", "Switch off 4"),
        *("Switch on 6", "Run 7", "Switch off 8"),
    ]


def test_the_files_hold_the_new_terms():
    result = site_result()
    files = plan_files(result)
    schedule, decisions = (
        list(csv.DictReader(io.StringIO(files[name].decode("utf-8-sig")))) for name in ("schedule.csv", "decisions.csv")
    )
    summary = json.loads(files["summary.json"])
    assert [row["warm_up"] for row in schedule] == ["no", "yes", "no", "no", "no", "yes"]
    assert [summary[name] for name in ("order_cost", "demand_cost", "shift_cost")] == [400, 80, 15]
    for name in ("order_cost", "shift_cost"):
        assert sum(float(row[name]) for row in decisions) == summary[name]
    book = openpyxl.load_workbook(io.BytesIO(plan_workbook(result)))
    assert ("Demand charge", -80) in [row[:2] for row in book["Summary"].values]
    assert "the 40.0 kW above that cost 80.00 EUR" in html_report(result).decode()


def test_a_case_that_uses_none_of_it_shows_none_of_it():
    result = shift_work()
    tables = listings.decisions, listings.operations, listings.phases, listings.worth_parts, listings.beside_usual
    shown = str([*(table(result) for table in tables), overview.figures(result), list(traces(result))]).lower()
    assert not [word for word in ("material", "demand c", "shift pay", "warm-up", "plan's peak") if word in shown]


def test_a_comparison_names_the_sites_inputs_and_adds_up():
    other = {
        "demand": "per_kw,paid_kw\n2,150",
        "shifts": "machine,from,to\n,00:00,24:00",
        "site": "from,to,load_kw\n00:00,24:00,50",
    }
    comparison = Comparison([Compared("S", site_result(**tables), Options()) for tables in ({}, other)])
    topics = {row.key for row in comparison.differences}
    assert {"paid_peak", "power_limit", "extra_pay", "solar"} <= topics and "demand_charge" not in topics
    gains = {str(name): row[1] for name, row in comparison.splits[0].rows.items()}
    parts = {"Energy cost saved": -60, "Demand charge saved": 60, "Extra shift pay saved": 15, "Net revenue": 15}
    assert gains == pytest.approx(parts)
    assert any("What it costs is not counted" in caveat for caveat in comparison.caveats())


def test_the_luck_margin_is_a_share_of_the_revenue_less_material():
    assert luck_margin.stake(site_result()) == 1300


def test_an_order_over_the_limit_is_told_the_machine_and_the_kw():
    said = reason_sentences.explanation(site_result(), Rejection(2, CANNOT_FIT, over_limit=OverLimit(1, 250, 200)))
    assert "Z on Oven takes the meter to at least 250.0 kW, and the power limit is 200.0 kW. Raise the limit" in said


def test_a_quote_lists_what_its_price_covers_and_the_order_keeps_its_material():
    result = site_result()
    case = result.case
    order = replace(Enquiry({"Saw": 1}, cost=70).order_in(case), deadline=9 * 3600)
    offer = Offer(case.clock.local(9 * 3600), 105, 10, (), (), result.plan, 20, 5)
    listing = offer_listing.listing(result, Quote(offer, (offer,), (), replace(case, orders=(*case.orders, order))))
    assert listing.rows[0][1:] == [105, 10, "keeps all promises", 20, 5, 70]
    assert "covers electricity, material, any new peak, extra shift pay and" in offer_listing.price_covers(case, 70)
    assert offer_listing.price_covers(shift_work().case).endswith("does not cover material, labour or your margin.")
    assert build_case(with_order(draft_of(case_files(**TABLES).items()), case, order)).orders[-1].cost == 70
