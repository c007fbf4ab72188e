"""A case in the clean form stays the same case however it is saved or spelled, or else is refused."""

import csv
import io
import random
import re
import tomllib
from dataclasses import replace
from datetime import datetime, timedelta

import pytest
import xlsxwriter

from pfsoas import InputError, read_case
from pfsoas.draft.to_case import build_case
from pfsoas.locations import SAMPLE_FOLDER
from pfsoas.readers.any_files import read_upload
from pfsoas.readers.questions import Ambiguous, Hints
from tests.cases import make_case, write_case

SAMPLES = ("heat_treatment", "paper_setting")
USUAL_NOTES = (
    "No shifts are given, so the plant is taken to be open day and night, weekends included.",
    "No release times are given, so work on any order may begin when the plan starts.",
)
HEADER = "order,revenue,due,deadline,A\n"
NUMBER, MOMENT = re.compile(r"\d+(\.\d+)?"), re.compile(r"\d{4}-\d\d-\d\d \d\d:\d\d")
DATE_FORMATS = {
    "%Y-%m-%dT%H:%M:%S": "",
    "%Y/%m/%d %H:%M": "",
    "%Y年%m月%d日 %H:%M": "",
    "%d %b %Y %H:%M": "",
    "%d.%m.%Y %H:%M": "day-first",
    "%d/%m/%y %H:%M": "day-first",
    "%m/%d/%Y %I:%M %p": "month-first",
}
TEXT_COLUMNS = ("order", "family", "machine", "period", "days", "months", "from_family", "to_family")


def tables_of(sample):
    folder = SAMPLE_FOLDER / sample
    tables = {path.stem: [*csv.reader(path.read_text("utf-8").splitlines())] for path in sorted(folder.glob("*.csv"))}
    settings = tomllib.loads((folder / "settings.toml").read_text("utf-8"))
    return tables | {"settings": [["setting", "value"], *([name, str(value)] for name, value in settings.items())]}


class Habits:
    """How one planner writes and saves things. `answers` is what they would say if asked."""

    def __init__(self, seed, sign):
        self.rng = rng = random.Random(seed)
        self.answers = {"decimal": rng.choice(["point", "comma"])}
        self.date_format = rng.choice(list(DATE_FORMATS))
        self.answers["dates"] = DATE_FORMATS[self.date_format]
        self.money = rng.choice(["{}", f"{sign}{{}}", f"{{}} {sign}"])
        self.flags = rng.choice([("yes", "no"), ("TRUE", "FALSE"), ("Ja", "Nein"), ("1", "0"), ("是", "否")])

    def number(self, text, grouped=False):
        text = f"{float(text):,}".removesuffix(".0") if grouped else text
        return text.translate(str.maketrans(".,", ",.")) if self.answers["decimal"] == "comma" else text

    def cell(self, text, column, as_clock, stored):
        if column in TEXT_COLUMNS:
            return text
        if MOMENT.fullmatch(text):
            return datetime.fromisoformat(text) if stored else datetime.fromisoformat(text).strftime(self.date_format)
        if re.fullmatch(r"\d\d:00", text):
            return timedelta(hours=int(text[:2])) if stored else self.rng.choice([text, f"{text}:00", f"{text} Uhr"])
        if not NUMBER.fullmatch(text):
            return {"yes": self.flags[0], "no": self.flags[1]}.get(text, text)
        if column in ("revenue", "price", "penalty_per_hour"):
            return float(text) if stored else self.money.format(self.number(text, grouped=True))
        if as_clock and (column == "hours" or column[0].isupper()):
            hours, minutes = divmod(round(float(text) * 60), 60)
            return timedelta(hours=float(text)) if stored else f"{hours}:{minutes:02}"
        return float(text) if stored else self.number(text)

    def table(self, rows, stored=False):
        rng, (header, *body) = self.rng, rows
        as_clock, respell = rng.random() < 0.5, rng.choice([str, str.upper, str.title, lambda h: h.replace("_", " ")])
        body = [[self.cell(*pair, as_clock, stored) for pair in zip(row, header, strict=True)] for row in body]
        body.insert(rng.randrange(len(body) + 1), [])
        titles, notes = [["Plan for week 2"], []][: rng.randrange(3)], [[], ["Checked on Friday"]][: rng.randrange(3)]
        left, right = [""] * rng.randrange(3), [""] * rng.randrange(2)
        return [[*left, *row, *right] for row in (*titles, [*map(respell, header)], *body, *notes)]

    def text_file(self, rows):
        rng, text = self.rng, io.StringIO()
        quoting, ending = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]), rng.choice(["\n", "\r\n"])
        writer = csv.writer(text, delimiter=rng.choice(",;\t|"), quoting=quoting, lineterminator=ending)
        writer.writerows([cell + " " * rng.randrange(2) for cell in row] for row in self.table(rows))
        try:
            return text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]))
        except UnicodeEncodeError:
            return text.getvalue().encode("utf-16-le")

    def workbook(self, tables):
        content = io.BytesIO()
        with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
            formats = {datetime: "dd/mm/yy hh:mm", timedelta: "[h]:mm"}
            styles = {kind: book.add_format({"num_format": code}) for kind, code in formats.items()}
            for name, rows in tables.items():
                sheet = book.add_worksheet(self.rng.choice([name, name.title()]))
                for number, row in enumerate(self.table(rows, stored=self.rng.random() < 0.7)):
                    for column, cell in enumerate(row):
                        sheet.write(number, column, cell, styles.get(type(cell)))
        return content.getvalue()


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("form", ["folder", "workbook"])
@pytest.mark.parametrize("sample", SAMPLES)
def test_a_sample_in_any_spelling_is_the_same_case_after_at_most_a_question(sample, form, seed):
    habits, tables = Habits(seed, "€" if sample == "heat_treatment" else "CNY"), tables_of(sample)
    if form == "folder":
        files = [(f"{name}.csv", habits.text_file(rows)) for name, rows in tables.items()]
    else:
        tables["settings"] += [["format", "1"]] * (seed % 2)  # As in the template.
        files = [("case.xlsx", habits.workbook(tables))]
    try:
        upload = read_upload(files, Hints())
    except Ambiguous:
        upload = read_upload(files, Hints(**habits.answers))
    assert replace(build_case(upload.draft), assumptions=()) == replace(
        read_case(SAMPLE_FOLDER / sample), assumptions=()
    )


def test_a_doubtful_amount_is_asked_about():
    with pytest.raises(Ambiguous, match=r"orders\.csv: Is '1\.500'"):
        make_case("order;revenue;due;deadline;A\nX;1.500;4;8;1")


def test_titles_notes_and_a_sum_are_left_out_by_name():
    case = make_case(f"Week 2\n{HEADER}X,10,4,8,1\nY,20,4,8,2\nTotal,30,8,16,3\n\nPrices are net")
    assert [order.name for order in case.orders] == ["X", "Y"]
    assert "row 1 ('Week 2'), row 7 ('Prices are net')" in case.notes[0]
    assert "row 5, 'Total', is left out" in case.notes[1]


def test_a_column_of_comments_and_an_empty_file_are_noted():
    case = make_case("order,revenue,due,deadline,A,Comments\nX,1,4,4,1,call first", shifts="")
    assert case.notes == ("shifts.csv is empty.", "orders.csv: the column 'Comments' is not used.", *USUAL_NOTES)


def test_no_default_covers_for_a_folders_emptied_table(tmp_path):
    with pytest.raises(InputError, match="It has no tariff"):
        read_case(write_case(tmp_path, f"{HEADER}X,1,4,4,1", tariff="from,to,price"))


def test_an_order_called_total_is_an_order():
    assert len(make_case(f"{HEADER}X,10,4,8,1\nY,20,4,8,2\nTotal,25,4,8,1").orders) == 3


def test_an_unfinished_row_is_not_taken_for_a_note():
    with pytest.raises(InputError, match="row 3, column 'revenue'"):
        make_case(f"{HEADER}X,10,4,8,1\nY")


def test_excels_number_for_a_date_is_a_date_but_a_round_number_is_hours():
    case = make_case(f"{HEADER}X,10,46027.5,50000,1")
    assert (case.orders[0].due, case.orders[0].deadline) == (12 * 3600, 50000 * 3600)
    assert "46027.5 are read as dates" in case.notes[0]


def test_money_in_another_currency_is_noted():
    assert "has money in GBP" in make_case(f"{HEADER}X,£10,4,8,1", currency="EUR").notes[0]


def test_a_family_spelled_otherwise_than_in_the_changeovers_is_noted():
    orders = "order,revenue,due,deadline,family,A\nX,1,4,4,Steel,1\nY,1,4,4,steel,1\nZ,1,4,4,tin,1"
    case = make_case(orders, changeovers="machine,from_family,to_family,hours\nA,steel,tin,1")
    assert case.notes == ("The family 'Steel' has no changeovers, but 'steel' has. Check the spelling.", *USUAL_NOTES)


def test_changeovers_find_their_families_in_any_case():
    orders = "order,revenue,due,deadline,family,A\nX,1,4,4,Steel,1\nZ,1,4,4,tin,1"
    case = make_case(orders, changeovers="machine,from_family,to_family,hours\nA,STEEL,ｔｉｎ,1")
    assert case.changeover(0, 0, 1) == 3600


def test_a_merged_machine_does_not_pass_for_all_machines():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet("downtime")
        for number, row in enumerate([("machine", "from", "to"), ("", 1, 2), ("", 5, 6)]):
            sheet.write_row(number, 0, row)
        sheet.merge_range("A2:A3", "Saw")
    draft = read_upload([("stops.xlsx", content.getvalue())], Hints()).draft
    assert draft.table("downtime").column("machine") == ["Saw", "Saw"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("format = 3", "newer pfsoas"),
        ('format = "next"', "newer pfsoas"),
        ("max_slide = 2", "not known"),
        ("x", "cannot be read"),
    ],
)
def test_settings_that_cannot_be_honoured_are_refused(tmp_path, line, message):
    with (write_case(tmp_path, f"{HEADER}X,1,4,8,1") / "settings.toml").open("a") as settings:
        settings.write(f"{line}\n")
    with pytest.raises(InputError, match=message):
        read_case(tmp_path)


def test_a_folder_may_mix_formats_and_names_what_it_leaves_unread(tmp_path):
    (write_case(tmp_path, f"{HEADER}X,1,4,4,1") / "orders.csv").rename(tmp_path / "Orders.TSV")
    (tmp_path / "shift.csv").write_text("from,to\n06:00,14:00")
    assert read_case(tmp_path).notes == ("shift.csv is not part of a case and was not read.", *USUAL_NOTES)


def test_a_dash_in_a_machines_own_column_rules_the_machine_out():
    machines = "machine,stage,running_kw\nNew,Heat,1\nOld,Heat,1"
    case = make_case("order,revenue,due,deadline,Heat,Old\nX,9,9,9,1,-\nY,9,9,9,1,", machines)
    assert case.durations.tolist() == [[3600, 0], [3600, 3600]]
    assert any("dash under Old" in note for note in case.notes)
