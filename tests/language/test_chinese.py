"""Chinese as it is shipped: money, dates, files that go out and come back, and the command line."""

import io
import json
import re
from datetime import datetime

import pytest
from streamlit.testing.v1 import AppTest

import pfsoas
from pfsoas.cli import main
from pfsoas.draft import cell_parsers
from pfsoas.draft.to_case import build_case
from pfsoas.errors import Fault
from pfsoas.export.case_workbook import case_workbook, template
from pfsoas.export.plan_workbook import plan_workbook
from pfsoas.language import capitalised, in_lower_case, phrase, sentences, with_currency
from pfsoas.language.catalogues import LANGUAGE, known_language
from pfsoas.locations import SAMPLE_FOLDER
from pfsoas.readers.progress import read_progress
from pfsoas.report import words
from tests.readers.test_progress import AT_NINE, DRAFT
from tests.spreadsheets import open_workbook
from tests.ui.board import PATIENCE, Dashboard


@pytest.fixture(scope="module")
def result():
    return pfsoas.solve(build_case(DRAFT), iterations=1)


def test_a_browsers_language_is_known_whatever_its_region():
    assert [known_language(tag) for tag in ("zh-CN", "ZH_tw", "en-GB", "de", None)] == ["zh", "zh", "en", "", ""]


def test_cny_reads_as_yuan_and_other_currencies_stay():
    kept = with_currency("0.20", "CNY")
    with LANGUAGE.using("zh"):
        shown = words.money(1200, "CNY"), words.money(5, "EUR"), words.price_unit("CNY"), words.with_unit("A", "CNY")
        assert (*shown, str(kept)) == ("1,200 元", "5.00 EUR", "元/kWh", "A（元）", "0.20 元")
    assert str(kept) == "0.20 CNY"


def test_sentences_are_joined_without_spaces():
    both = sentences(phrase("Already running."), phrase("Pinned."))
    with LANGUAGE.using("zh"):
        assert re.fullmatch(r"\w+。\w+。", str(both))
    assert str(both) == "Already running. Pinned."


def test_days_may_be_typed_as_the_page_names_them():
    found = [cell_parsers.days(text) for text in ("周一至周五", "周六、星期天", "周一 周三-周四")]
    assert found == [{0, 1, 2, 3, 4}, {5, 6}, {0, 2, 3}]
    with pytest.raises(cell_parsers.BadCell):
        cell_parsers.days("周一至")


def test_only_english_words_change_their_case():
    assert (in_lower_case("Energy (TEC)"), in_lower_case("TNR"), capitalised("late")) == ("energy (TEC)", "TNR", "Late")
    with LANGUAGE.using("zh"):
        assert (in_lower_case("A线"), capitalised("kWh电价")) == ("A线", "kWh电价")


@pytest.mark.parametrize(("written", "read"), [("zh", "zh"), ("zh", "en"), ("en", "zh")])
def test_a_dispatch_list_comes_back_in_any_language(result, written, read):
    with LANGUAGE.using(written):
        book = open_workbook(plan_workbook(result))
    first_run, resumed = (
        [row for row in book[sheet].iter_rows() if row[1].value == "007"][at]
        for sheet, at in (("1 Saw", 0), ("2 Oven", -1))
    )
    first_run[-2].value, resumed[-1].value = "完成", 0.5
    book.save(content := io.BytesIO())
    with LANGUAGE.using(read):
        found = read_progress("plan.xlsx", content.getvalue(), AT_NINE)
    assert found.table.rows == (("007", "Saw", "2026-01-05 01:00", ""), ("007", "Oven", "", "0.5"))
    assert found.not_begun == (("Y", "Saw"), ("Y", "Oven"))


def test_a_workbooks_times_are_chinese_and_fit_their_columns(result):
    with LANGUAGE.using("zh"):
        sheet = open_workbook(plan_workbook(result))["计划"]
    cell = next(cell for cell in sheet[2] if isinstance(cell.value, datetime))
    assert cell.number_format == '[$-804]yyyy"年"m"月"d"日" ddd hh:mm'
    assert sheet.column_dimensions[cell.column_letter].width > words.width("2026年12月28日 周一 10:00")


def test_the_template_has_the_same_cells_in_chinese():
    def cells():
        book = open_workbook(case_workbook(template("2026-01-05 06:00", "Asia/Shanghai")))
        return {sheet.title: list(sheet.values) for sheet in book}

    in_english = cells()
    with LANGUAGE.using("zh"):
        assert cells() == in_english


def test_the_command_line(tmp_path, capsys):
    flags = ["--out", str(tmp_path), "--method", "ehts", "--iterations", "2", "--report", "--language", "zh"]
    assert main(["solve", str(SAMPLE_FOLDER / "paper_setting"), *flags]) == 0
    printed = capsys.readouterr()
    assert f"{json.loads((tmp_path / 'summary.json').read_text('utf-8'))['tnr']:,.2f} 元" in printed.out
    assert "延期罚金" in printed.err
    report = (tmp_path / "report.html").read_text("utf-8")
    assert '<html lang="zh">' in report and json.dumps(["周日", "周一"])[:-1] in report
    assert main(["solve", str(tmp_path / "none.csv"), *flags]) == 2
    assert capsys.readouterr().err.endswith("。\n")
    assert LANGUAGE.get() == "en"


def test_the_switch_changes_the_page_and_keeps_the_work():
    board = Dashboard("order,revenue,due,deadline,A\nGears,5,9,9,2")
    draft = board.work.draft
    assert board.click("中文").open("orders").app.title[0].value == "订单"
    assert board.work.draft is draft


def test_two_columns_with_one_translation_are_both_shown():
    def page():
        from pfsoas.report.plan.listings import Listing
        from pfsoas.ui.widgets import result_table

        result_table.show(Listing(["原因", "原因"], [["a", "b"]]), "table")

    assert AppTest.from_function(page, default_timeout=PATIENCE).run().dataframe[0].value.values.tolist() == [
        ["a", "b"]
    ]


def test_a_sheets_place_is_translated_when_it_is_shown():
    fault = Fault("x", "y", "plan.xlsx, sheet 'Week 1'", 2)
    with LANGUAGE.using("zh"):
        assert str(fault).startswith("plan.xlsx的工作表“Week 1”")
    assert str(fault).startswith("plan.xlsx, sheet 'Week 1', row 2")
