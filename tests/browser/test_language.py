"""The browser's language is the default, and the switch overrides it for one tab."""

import re

from tests.spreadsheets import open_workbook

TIMES = {"times.csv": b"order,due,Saw (h),Oven (h)\nA,20,1,2\nB,30,3,4"}


def test_the_default_and_the_switch(chinese_planner, planner):
    page = chinese_planner.visit("orders").arrives_at("订单").page
    page.locator("html[lang=zh]").wait_for(state="attached")
    planner.visit("orders").arrives_at("Orders")

    chinese_planner.clicks("English").arrives_at("Orders").goes_to("Plant")
    page.wait_for_url(re.compile("plant.*lang=en"))
    chinese_planner.refreshes().arrives_at("Plant")
    planner.visit("orders?lang=zh").arrives_at("订单").goes_to("工厂")
    chinese_planner.goes_to("Tariff")


def test_entries_outlast_the_switch_and_downloads_follow_it(planner):
    planner.sees("50MB per file").clicks("中文").sees("每个文件不超过50MB").clicks("English").sees("50MB per file")
    planner.uploads(TIMES).goes_to("Plant").opens("Shifts").chooses("Working days", "Every day").settle()
    planner.clicks("中文").arrives_at("工厂")
    planner.page.wait_for_function("[...document.querySelectorAll('input')].some(box => box.value === '每天')")
    planner.clicks("立即排产").arrives_at("计划")
    planner.page.get_by_test_id("stPopoverButton").filter(has_text="download").click()  # Its icon's name.
    with planner.page.expect_download() as download:
        planner.page.locator("[class*=st-key-download-plan-xlsx] button").click()
    assert open_workbook(download.value.path().read_bytes()).sheetnames[0] == "汇总"


def test_a_choice_in_a_closed_popover_outlasts_the_switch(planner):
    page = planner.visit("tariff").clicks("Published tariffs").page
    page.get_by_role("radio").last.check(force=True)
    planner.settle().page.keyboard.press("Escape")
    page.get_by_test_id("stPopoverBody").wait_for(state="hidden")
    planner.clicks("中文").arrives_at("电价").clicks("English").arrives_at("Tariff").clicks("中文").arrives_at("电价")
    planner.clicks("已公布的电价").settle()
    page.get_by_role("radio").last.and_(page.locator(":checked")).wait_for(state="attached")
