"""From a Chinese planner's own workbook to a plan with the plant's real power, hours and tariff."""

import csv
import io
from datetime import date, datetime, time, timedelta

import pytest
from openpyxl import Workbook

from pfsoas.draft.tariff_presets import PRESETS
from pfsoas.language import _
from pfsoas.language.catalogues import LANGUAGE

KW = {"车床": 30, "淬火炉": 200}
GUANGDONG = next(preset for name, preset in PRESETS.items() if "Guangdong" in name)


def workbook():
    book, due = Workbook(), date.today() + timedelta(days=12)
    sheet = book.active
    sheet.title = "生产计划"
    sheet.append(["本周生产计划"])
    sheet.merge_cells("A1:G1")
    sheet.append(["订单号", "客户", "产品名称", "金额(元)", "交期", "车床(小时)", "淬火炉(小时)"])
    sheet.append(["SO-001", "客户甲", "齿轮", 5000, due, 2, 2])
    sheet.append(["SO-002", "客户乙", "传动轴", 8000, due, 1, 2])
    sheet.append(["合计", None, None, 13000, None, 3, 4])
    book.save(content := io.BytesIO())
    return content.getvalue()


@pytest.fixture(params=["en", "zh"])
def language(request):
    """The tab's language. The test looks up its labels in the same one."""
    with LANGUAGE.using(request.param):
        yield request.param


def test_power_hours_and_tariff_are_entered_in_the_list_and_shape_the_plan(planner, language):
    page = planner.page
    planner.visit(f"?lang={language}").uploads({"生产计划.xlsx": workbook()}, then=_("Still made up"))
    planner.arrives_at(_("Orders")).sees_in_cell(1, 1, "SO-002")
    table, made_up = page.get_by_test_id("stDataFrame").first, page.locator(".st-key-made-up")
    assert table.bounding_box()["y"] < (box := made_up.bounding_box())["y"] and box["y"] + box["height"] < 768
    assert not page.get_by_role("combobox", name="金额").is_visible()

    for machine, kw in KW.items():
        made_up.get_by_role("textbox", name=machine).fill(str(kw))
    for label, kind in ((_("Use this power"), "power"), (_("Two shifts"), "hours")):
        planner.clicks(label).page.locator(f".st-key-made-up-{kind}").wait_for(state="detached")
        planner.settle()
    planner.clicks(_("Published tariffs")).page.get_by_text(str(GUANGDONG.title)).click()
    planner.sees(str(GUANGDONG.month)).settle().clicks(_("Use this tariff"))
    made_up.wait_for(state="detached")
    planner.refreshes().sees(_("Assumptions and notes"))
    assert made_up.count() == 0

    planner.clicks(_("Plan now")).arrives_at(_("Schedule"))
    page.get_by_test_id("stPopoverButton").filter(has_text=_("Download")).click()
    rows = list(csv.DictReader(io.StringIO(planner.downloads(_("Schedule (CSV)")).decode("utf-8-sig"))))
    assert len(rows) == 4
    for row in rows:
        start, end = datetime.fromisoformat(row["start"]), datetime.fromisoformat(row["end"])
        assert start.weekday() < 5 and start.date() == end.date() and time(6) <= start.time() < end.time() <= time(22)
        assert float(row["energy_kwh"]) == pytest.approx(KW[row["machine"]] * (end - start) / timedelta(hours=1))
    # The first shift's first two hours are its only ones at the valley price, and there are enough days for all work.
    assert sum(float(row["energy_cost"]) for row in rows) == pytest.approx((3 * 30 + 4 * 200) * 0.294469, abs=0.01)


def test_folded_inputs_show_their_values_when_they_are_opened_later(planner):
    def value(role, label):
        return planner.page.get_by_role(role, name=label).input_value()

    planner.uploads({"week.csv": b"Job;Saw;Oven\nA;30;90\nB;60;15"}, then="hours, minutes or seconds?")
    planner.clicks("minutes").arrives_at("Orders").clicks("We work around the clock")
    planner.page.locator(".st-key-made-up-hours").wait_for(state="detached")
    planner.settle().unfolds("was read")
    assert value("combobox", "Unit of the times") == "Minutes"
    assert value("combobox", "Oven") == "Time on this machine"
    planner.clicks("Settings").sees("Time zone of the plant").settle()
    assert value("combobox", "Time zone of the plant") == "America/Denver"
