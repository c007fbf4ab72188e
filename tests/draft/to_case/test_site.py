"""The site's tables, warm-ups, shift pay and material cost, from files to a case."""

from dataclasses import replace

import pytest

from pfsoas import read_case
from pfsoas.draft.tables import Table
from pfsoas.draft.to_case import build_case
from pfsoas.errors import InputError
from pfsoas.export.case_workbook import case_workbook
from pfsoas.locations import SAMPLE_FOLDER
from pfsoas.model.clock import HOUR, DailyHours
from pfsoas.model.site import DemandRow
from pfsoas.readers.any_files import read_upload
from pfsoas.readers.clean_form import draft_of, read_draft
from pfsoas.readers.questions import Hints
from tests.cases import case_files, make_case, write_case

ORDERS = "order,revenue,due,deadline,A\nX,100,48,48,2"
WARM = "machine,running_kw,idle_kw,warmup_hours,warmup_kw\n"


def hourly(values):
    return values[::60].tolist()


def codes(case):
    return {note.code for note in case.assumptions}


def test_the_new_columns_and_settings_reach_the_case():
    case = make_case(
        "order,revenue,cost,due,deadline,A,B,C\nX,100,40,9,9,1,1,1\nY,100,,9,9,1,1,1",
        WARM + "A,10,1,,\nB,20,1,0,\nC,30,1,1.5,45",
        shifts="machine,from,to,extra_per_hour\n,06:00,22:00,\n,22:00,06:00,14",
        demand="per_kw,paid_kw,limit_kw,from,to\n8,100,,,\n,,0,17:00,19:00",
        demand_minutes=30,
        feed_in_per_kwh=-0.01,
    )
    assert [order.cost for order in case.orders] == [40, 0]
    assert [(m.warmup, m.warming_kw) for m in case.machines] == [(None, 10), (0, 20), (5400, 45)]
    assert [shift.extra_per_hour for shift in case.shifts] == [0, 14]
    assert case.demand == (DemandRow(DailyHours(0, 1440), 8, 100), DemandRow(DailyHours(1020, 1140), limit_kw=0))
    assert (case.meter.interval, case.feed_in_per_kwh) == (1800, -0.01)


def test_the_winning_row_of_a_pattern_gives_both_powers_and_other_hours_have_none():
    meter = make_case(ORDERS, site="from,to,load_kw,solar_kw,days\n01:00,04:00,5,7,\n02:00,03:00,9,,Mon").meter
    assert (hourly(meter.load_kw)[:5], hourly(meter.solar_kw)[:5]) == ([0, 5, 9, 5, 0], [0, 7, 0, 7, 0])


def test_a_constant_load_stands_beside_a_solar_series():
    meter = make_case(ORDERS, site="load_kw\n30", solar="start,solar_kw\n1,4\n2026-01-05T02:00+00:00,\n3,8").meter
    assert (set(meter.load_kw), hourly(meter.solar_kw)[:4]) == ({30}, [4, 4, 0, 8])


@pytest.mark.parametrize(
    ("given", "place", "code"),
    [
        ({"site": "start,load_kw\n2026-01-05T00:00+00:00,-1"}, ("site.csv", 2, "load_kw"), "negative"),
        ({"solar": "from,to,solar_kw\n08:00,09:00,-1"}, ("solar.csv", 2, "solar_kw"), "negative"),
        ({"site": "start,load_kw\n0,1\n2,1\n2,1"}, ("site.csv", 4, "start"), "not_later"),
        ({"site": "start,load_kw\n0,\n1,"}, ("site.csv", 2, "load_kw"), "no_kw"),
        ({"site": "start,load_kw,solr_kw\n0,1,1"}, ("site.csv", 1, "solr_kw"), "unknown_column"),
        ({"site": "from,to,load_kw\n06:00,12:00,1\n11:00,13:00,2"}, ("site.csv", 3, "load_kw"), "powers_overlap"),
        ({"site": "load_kw,months\n1,8\n2,8-9"}, ("site.csv", 3, "load_kw"), "powers_overlap"),
        ({"site": "solar_kw\n1", "solar": "solar_kw\n2"}, ("site.csv", 1, "solar_kw"), "solar_twice"),
        ({"demand": "per_kw,from,to\n,06:00,08:00"}, ("demand.csv", 2, "per_kw"), "demand_says_nothing"),
        ({"demand": "per_kw,limit_kw\n-3,5"}, ("demand.csv", 2, "per_kw"), "negative"),
        ({"demand": "limit_kw" + "\n5" * 101}, ("demand.csv", None, ""), "over_limit"),
        ({"machines": WARM + "A,1,0,,5"}, ("machines.csv", 2, "warmup_hours"), "warmup_without_hours"),
        *(({"demand_minutes": n}, ("settings.toml", None, "demand_minutes"), "not_part_of_hour") for n in (0, 7, 7.5)),
    ],
)
def test_a_fault_names_its_place(given, place, code):
    with pytest.raises(InputError) as raised:
        make_case(ORDERS, **given)
    assert [((f.file, f.row, f.column), f.problem.code) for f in raised.value.faults] == [(place, code)]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({"machines": WARM + "A,1,0,1,"}, "no_warmup_power"),
        ({"machines": WARM + "A,1,0,0,"}, ""),
        ({"demand": "per_kw\n5"}, "no_paid_peak"),
        ({"demand": "per_kw,paid_kw\n5,0"}, ""),
        ({"demand": "paid_kw\n5"}, "paid_without_charge"),
        ({"demand": "per_kw,paid_kw\n5,10", "site": "load_kw\n11"}, "own_peak_is_paid"),
        ({"demand": "per_kw,paid_kw,limit_kw\n5,10,10", "site": "load_kw\n10"}, ""),
        ({"demand": "limit_kw\n10", "site": "load_kw\n11"}, "limit_passed_by_site"),
        ({"demand": "limit_kw,months\n10,2"}, "demand_row_unused"),
        ({"demand": "per_kw,paid_kw\n5,9", "start": "2026-01-31 00:00"}, "demand_across_months"),
        ({"demand": "per_kw,paid_kw,months\n5,9,1\n5,0,2", "start": "2026-01-31 00:00"}, ""),
        ({"solar": "solar_kw\n5"}, "no_feed_in"),
        ({"solar": "solar_kw\n5", "feed_in_per_kwh": 0}, ""),
        ({"solar": "solar_kw\n5", "site": "load_kw\n5"}, ""),
        ({"site": "start,load_kw\n0,1\n24,1"}, ""),
        ({"site": "start,load_kw\n0,1\n24,"}, "power_left_empty"),
        ({"site": "start,load_kw\n1,1\n25,1"}, "power_starts_late"),
        ({"site": "start,load_kw\n0,1\n12,2"}, "power_estimated"),
        ({"site": "start,load_kw\n-48,1\n-36,2"}, "power_estimated history_includes_line"),
    ],
)
def test_each_assumption_is_noted_and_nothing_else(given, expected):
    assert codes(make_case(ORDERS, **given)) - codes(make_case(ORDERS)) == set(expected.split())


@pytest.mark.parametrize(
    ("machines", "more", "hours"),
    [
        ("A,10,0,,\nB,10,0,,", {}, 6),
        ("A,10,0,3,\nB,10,0,,", {}, 9),
        ("A,10,0,,\nB,10,0,3,", {}, 7),
        ("A,10,0,,\nB,10,0,,", {"demand": "limit_kw\n20"}, 6),
        ("A,10,0,,\nB,10,0,,", {"demand": "limit_kw\n15"}, 8),
        ("A,10,0,,\nB,10,0,,", {"demand": "limit_kw\n20", "site": "load_kw\n5"}, 8),
        ("A,10,0,1,\nB,10,0,1,", {"demand": "limit_kw\n15"}, 12),
        ("A,10,0,,\nB,10,0,,", {"demand": "limit_kw,from,to\n5,01:00,10:00"}, 18),
        ("A,10,0,,\nB,10,0,,", {"demand": "limit_kw\n5"}, 8),
    ],
)
def test_default_deadlines_leave_room_for_warm_ups_and_limits(machines, more, hours):
    case = make_case("order,revenue,A,B\nX,9,2,2\nY,9,2,2", WARM + machines, **more)
    assert case.horizon == hours * HOUR
    assert any("one after another" in note for note in case.notes) == bool(more and hours > 6)


@pytest.mark.parametrize(("name", "header"), [("cost", "cost"), ("Cost", "Cost"), ("Cost", "COST")])
def test_a_machine_called_cost_keeps_its_meaning(name, header):
    shifts = f"machine,from,to\n{name},06:00,22:00"
    case = make_case(
        f"order,revenue,due,deadline,{header}\nX,9,9,9,1:30", f"machine,running_kw\n{name},1", shifts=shifts
    )
    assert (case.orders[0].durations, case.orders[0].cost) == ((5400,), 0)
    assert case.machines[0].name == case.shifts[0].machine == f"{name} (1)"
    assert "machine_renamed" in codes(case)


def test_a_folder_may_hold_other_files_of_these_names(tmp_path):
    write_case(tmp_path, ORDERS, demand="product,week,pieces\nBolt,1,500", solar="")
    (tmp_path / "site.json").write_text("{}")
    case = read_case(tmp_path)
    assert (len(case.orders), case.demand, case.solar) == (1, (), None)
    assert "demand.csv was not read, as it has none of the columns per_kw, paid_kw, limit_kw." in case.notes


@pytest.mark.parametrize(
    ("header", "cost"),
    [("Material cost", ["40", "50"]), ("Cost", ["", ""]), ("Material cost (per piece)", ["40", "50"])],
)
def test_in_the_planners_own_sheet_only_a_material_cost_is_one(header, cost):
    text = f"Job,Value,{header},Saw (h),Oven (h)\nX,100,40,1,2\nY,120,50,2,3"
    orders = read_upload([("demand.csv", text.encode())], Hints()).draft.table("orders")
    assert (orders.column("cost"), orders.columns[-2:]) == (cost, ("Saw", "Oven"))


def test_the_sample_comes_back_from_a_workbook_of_format_2():
    draft = read_draft(SAMPLE_FOLDER / "enamel_works")
    case, again = build_case(draft), build_case(draft_of([("case.xlsx", case_workbook(draft))]))
    assert case.load and case.solar and case.demand
    assert replace(again, assumptions=()) == replace(case, assumptions=())


def test_a_workbook_of_format_1_has_no_sheet_for_the_site():
    draft = draft_of(case_files(ORDERS).items()).with_table("demand", Table(("per_kw",)))
    assert "demand" not in draft_of([("case.xlsx", case_workbook(draft))]).tables
