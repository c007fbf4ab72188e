"""A catalogue is all that a new language needs: with a made-up one, no English is left in what people read."""

import csv
import html
import io
import json
import re
from dataclasses import replace
from zoneinfo import available_timezones

import openpyxl
import pytest
from streamlit.dataframe_util import convert_arrow_bytes_to_pandas_df

import pfsoas
from pfsoas.draft.to_case import build_case
from pfsoas.errors import InputError
from pfsoas.export.comparison_workbook import comparison_workbook
from pfsoas.export.html_report import html_report
from pfsoas.export.plan_files import plan_files
from pfsoas.export.plan_workbook import plan_workbook
from pfsoas.locations import SAMPLE_FOLDER
from pfsoas.readers.clean_form import draft_of
from pfsoas.report.comparison.compared_scenario import Compared
from pfsoas.report.comparison.side_by_side import Comparison
from pfsoas.scenarios.store import Store
from pfsoas.solver.options import Options
from pfsoas.ui.navigation import PAGES
from tests.cases import case_files
from tests.language.made_up import MARKUP, NARROW, speaking, widened, write_catalogue
from tests.ui.board import Dashboard, plain

SAMPLE = SAMPLE_FOLDER / "heat_treatment"
OPTIONS = Options(iterations=2)
CELLS = {cell for path in SAMPLE.glob("*.csv") for row in csv.reader(path.read_text().splitlines()) for cell in row}
# The user's own text, orders' short names in charts, units, and what is typed the same way in every language.
UNTRANSLATED = sorted(
    {*CELLS, *available_timezones(), "HT", "CNY", "EUR", "kW", "kWh", "Sat Sun", "pfsoas", "English"},
    key=len,
    reverse=True,
)
NAMES = re.compile("|".join(rf"\b{re.escape(name)}\b" for name in UNTRANSLATED if re.search("[A-Za-z]", name)))
MACHINE_READ = re.compile(r"(?<!\S)/\S+|\w+(_\w+)+|\w*\.(csv|toml|xlsx|json)|--[\w-]+")
TEXT_FIELDS = {
    "content",
    "label",
    "body",
    "help",
    "placeholder",
    "options",
    "captions",
    "delta",
    "delta_description",
    "text",
    "title",
}
CHART_FIELDS = {
    "text",
    "name",
    "hovertext",
    "hovertemplate",
    "texttemplate",
    "ticktext",
    "label",
    "labels",
    "customdata",
    "x",
    "y",
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write_catalogue(tmp_path_factory.mktemp("catalogue"))


@pytest.fixture(scope="module")
def result():
    """It is made in English, so text that was finished too early shows up."""
    return pfsoas.solve(pfsoas.read_case(SAMPLE), iterations=OPTIONS.iterations)


def english_in(texts):
    """The texts that have English words. Some of the others must be translated, or nothing was looked at."""
    texts = {plain(str(text)) for text in texts}
    assert any(text != text.translate(NARROW) for text in texts)
    rest = {text: MACHINE_READ.sub("", NAMES.sub("", MARKUP.sub(" ", text))) for text in texts}
    found = {text: re.findall("[A-Za-z]{2,}", rest[text]) for text in texts}
    return sorted(f"{words} in {text.translate(NARROW)[:150]}" for text, words in found.items() if words)


def strings_in(value, fields, wanted=False):
    """In nested lists and dictionaries, the strings under one of `fields`."""
    if isinstance(value, str) and wanted:
        yield value
    elif isinstance(value, list):
        for each in value:
            yield from strings_in(each, fields, wanted)
    elif isinstance(value, dict):
        for name, each in value.items():
            yield from strings_in(each, fields, name in fields) if name != "template" else ()


def texts_of_proto(proto):
    for field, value in proto.ListFields():
        if field.message_type:
            for part in [value] if hasattr(value, "ListFields") else value:
                yield from texts_of_proto(part)
        elif field.name == "spec":
            yield from strings_in(json.loads(value), CHART_FIELDS)
        elif field.name in TEXT_FIELDS:
            yield from [value] if isinstance(value, str) else value


def texts_of_table(proto):
    settings, table = json.loads(proto.columns or "{}"), convert_arrow_bytes_to_pandas_df(proto.arrow_data.data)
    yield from strings_in(settings, TEXT_FIELDS)
    for name, cells in table.items():
        if not settings.get(name, {}).get("hidden"):
            yield settings.get(name, {}).get("label") or name
            yield from (cell for cell in cells if isinstance(cell, str))


def texts_on_page(board):
    for node in board.app.main:
        if node.type == "dataframe":
            yield from texts_of_table(node.proto)
        elif node.type != "html" and getattr(node, "proto", None) is not None:
            yield from texts_of_proto(node.proto)


def texts_in_all_tabs(board, page):
    yield from texts_on_page(board.open(page))
    for label in [tab.label for tab in board.app.tabs][1:]:
        yield from texts_on_page(board.open(page, label))


def cells_of(workbook):
    book = openpyxl.load_workbook(io.BytesIO(workbook))
    return [*book.sheetnames, *(c for sheet in book for row in sheet.values for c in row if isinstance(c, str))]


def test_english_would_be_noticed():
    assert english_in(["Ｐｌａｎ Pre-wash", "Ｐｌａｎ again"]) == ["['again'] in Plan again"]


def test_notes(folder, tmp_path):
    (tmp_path / "times.csv").write_text("order,Pre-wash,Inspection\nA,1,2\nB,3,4\nC,2,2")
    cases = (SAMPLE, ""), (tmp_path / "times.csv", "hours")
    results = [pfsoas.solve(pfsoas.read_case(path, time_unit=unit), iterations=1) for path, unit in cases]
    with speaking("zh", folder):
        assert english_in(note for each in results for note in each.notes) == []


def test_faults(folder):
    files = case_files(
        "order,revenue,due,required,Z\nX,?,?,?,1\nX,-1,,,",
        "machine,running_kw,can_pause\nA,-1,?\nA,,",
        "from,to,price,days\n00:00,12:00,1,Mon-Fri\n06:00,13:00,2,Mon-Fri",
        shifts="machine,from,to,days\nB,?,7,?",
        changeovers="machine,from_family,to_family,hours\nA,x,x,?",
        start="?",
        timezone="?",
    )
    with pytest.raises(InputError) as refused:
        build_case(draft_of(files.items()))
    with speaking("zh", folder):
        assert english_in(text for fault in refused.value.faults for text in (fault.problem, fault.remedy)) == []


def test_workbooks(folder, result):
    other = pfsoas.solve(pfsoas.read_case(SAMPLE, start="2027-01-12 06:00"), iterations=OPTIONS.iterations)
    with speaking("zh", folder):
        comparison = Comparison([Compared("A", result, OPTIONS), Compared("B", other, OPTIONS)])
        assert english_in([*cells_of(plan_workbook(result)), *cells_of(comparison_workbook(comparison))]) == []


def test_the_report(folder, result):
    with speaking("zh", folder):
        report = html_report(result).decode()
    text = re.sub(r"<(script|style)\b.*?</\1>", "", report, flags=re.DOTALL)
    assert english_in(map(html.unescape, re.split(r"<[^<>]*>", text))) == []


def test_columns_and_fields_for_programs_stay_english(folder, result):
    def names():
        files = plan_files(result)
        return [files[name].splitlines()[0] for name in ("schedule.csv", "decisions.csv")], list(
            json.loads(files["summary.json"])
        )

    in_english = names()
    with speaking("zh", folder):
        assert names() == in_english


@pytest.mark.parametrize("page", PAGES)
def test_an_empty_page(folder, page):
    with speaking("zh", folder):
        assert english_in(texts_on_page(Dashboard().open(page))) == []


def planned_sample():
    """With a saved scenario to compare with."""
    board = Dashboard()
    board.app.button(key=SAMPLE.name).click()
    board.run().work.options, board.work.repeatable = OPTIONS, True
    scenario = board.plan().work.scenario("A")
    board.work.note_saved(Store().add(scenario), scenario)
    return board


def texts_on_all_pages(board):
    """In a new session of the same tab, since AppTest looks up the last page's choices by their labels."""
    board.app = Dashboard().app
    board.app.session_state["this tab"] = board.tab
    return [text for page in PAGES for text in texts_in_all_tabs(board, page)]


def test_every_page_and_chart_of_a_sample(folder):
    board = planned_sample()
    with speaking("zh", folder):
        assert english_in(texts_on_all_pages(board)) == []


def test_a_comparison(folder):
    with speaking("zh", folder):
        board = planned_sample()
        board.work.open(replace(board.work.draft, settings={**board.work.draft.settings, "start": "2027-01-12 06:00"}))
        board.work.options, board.work.repeatable = OPTIONS, True
        choice = board.plan().open("compare").app.multiselect[0]
        choice.select(Store().entries()[0].id)
        assert board.run().app.tabs
        assert english_in(texts_in_all_tabs(board, "compare")) == []


def test_a_quote(folder):
    with speaking("zh", folder):
        board = planned_sample().open("quote").choose(widened("Copy from an order"), "HT-4101 Gear shafts")
        assert board.click(widened("Get a quote")).widget("button", widened("Add to the plan"))
        assert english_in(texts_on_page(board)) == []


def test_a_morning(folder):
    with speaking("zh", folder):
        board = planned_sample().click(widened("Confirm"))
        board.app = Dashboard().app
        board.app.session_state["this tab"] = board.tab
        assert board.open("replan").click(widened("Add the stop")).work.morning.breakdowns
        assert english_in(texts_on_page(board)) == []


def test_an_upload(folder):
    with speaking("zh", folder):
        board = Dashboard().upload({"times.csv": "order,due,Pre-wash,Inspection\nA,03/04/2027,1,2\nB,?,3,4\nC,,2,2"})
        assert english_in([*texts_on_page(board), *texts_on_page(board.open("orders"))]) == []


def test_nothing_keeps_the_language_in_which_it_was_made(folder):
    with speaking("zh", folder):
        board = planned_sample()
        texts_on_all_pages(board)
    assert {text for text in texts_on_all_pages(board) if text != text.translate(NARROW)} == set()
