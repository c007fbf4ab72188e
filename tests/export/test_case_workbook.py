import io
import random
import zipfile
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from pfsoas import InputError
from pfsoas.draft.tables import CASE_FORMAT, COLUMNS, ORDER_FIELDS, Draft, Table
from pfsoas.draft.to_case import build_case
from pfsoas.export.case_workbook import case_workbook, template
from pfsoas.locations import SAMPLE_FOLDER
from pfsoas.readers.any_files import read_upload
from pfsoas.readers.clean_form import draft_of, read_draft
from pfsoas.readers.questions import Hints
from tests.spreadsheets import open_workbook

AWKWARD = ["007", "=1+1", "@A1", "1e3", "7-8", "齿轮", "<r>x</r>", "_x000D_", "http://a.invalid", "TRUE", "-0"]
AWKWARD += ["12345678901234567890", "0.12345678901234568", "2026-02-30", "1899-12-31", "two\nlines", "#N/A"]
BERLIN = ZoneInfo("Europe/Berlin")


def read_back(draft):
    return draft_of([("case.xlsx", case_workbook(draft))])


def awkward_draft():
    return Draft({"orders": Table.of(("order", "revenue"), [(text, text) for text in AWKWARD])}, {"currency": "=A1"})


def opened(draft):
    return open_workbook(case_workbook(draft))


def random_draft(seed, loosely):
    """Every table and setting, odd seconds, and a clock change. `loosely` adds other spellings of the same values."""
    rng = random.Random(seed)
    start = rng.choice([datetime(2026, 3, 27, 23, tzinfo=UTC), datetime(2026, 10, 23, 22, tzinfo=UTC)])

    def hours():
        value = rng.randint(1, 9000) / 3600
        return rng.choice([f"{value:.6f}", repr(value)]) if loosely else f"{value:.{rng.choice([6, 15])}g}"

    def amount():
        return format(rng.randint(0, 9999) / 100, ".3f" if loosely else "g")

    def time(day):
        moment = start.astimezone(BERLIN) + timedelta(day, rng.randrange(4 * 60, 22 * 60) * 60 + rng.randint(1, 59))
        local = moment.isoformat("T" if loosely else " ")[:19]
        elapsed = f"{24 * day + 12}.25"
        return rng.choice([local, local[:16], local[:10], f"{local[:10]} 00:00", moment.isoformat(), elapsed])

    route, families = rng.sample(["007", "=A1", "days", "炉", "2026-01-05", "1.50"], 3), ["01", "7-8", "1.0"]
    orders = [
        (name, amount(), time(0), time(2), time(4), amount(), amount(), rng.choice(families), rng.choice(["yes", "no"]))
        for name in rng.sample([*AWKWARD, "2.50", "06:00"], 8)
    ]
    rows = {
        "machines": [(name, amount(), amount(), rng.choice(["yes", "no"])) for name in route],
        "tariff": [("00:00", "24:00", amount(), "1", "", ""), ("22:00", "06:15", "-0.02", "02", "Mon-Fri", "3-10")],
        "shifts": [("", "06:00", "24:00", "Mon-Sat"), (route[0], "22:30", "00:00", "")],
        "downtime": [(rng.choice(["", *route]), time(0), time(2))],
        "changeovers": [(name, *rng.sample(families, 2), hours()) for name in route],
    }
    tables = {name: Table.of(COLUMNS[name], rows[name]) for name in rows}
    tables["orders"] = Table.of(
        (*ORDER_FIELDS, *route), [(*row, hours(), "", *rng.sample(AWKWARD, 4), hours()) for row in orders]
    )
    if seed % 3:
        starts = ((start + timedelta(minutes=15 * step)).astimezone(BERLIN) for step in range(300))
        prices = [(at.isoformat(timespec="minutes"), f"{rng.randint(-500, 5000) / 10_000:g}") for at in starts]
        tables["tariff"] = Table.of(("start", "price"), prices)
    settings = {
        "start": f"{start.astimezone(BERLIN):%Y-%m-%d} {rng.choice(['00:00', '03:07'])}",
        "timezone": BERLIN.key,
    }
    settings |= {"currency": "EUR", "price_currency": "DKK", "max_slide_hours": hours()}
    return Draft(tables, settings | {"slide_cost_per_hour": amount(), "surcharge_per_kwh": amount()})


@pytest.mark.parametrize("sample", ["paper_setting", "heat_treatment"])
def test_a_sample_reads_back_as_the_same_case(sample):
    draft = read_draft(SAMPLE_FOLDER / sample)
    assert build_case(read_back(draft)) == build_case(draft)


@pytest.mark.parametrize("seed", range(12))
def test_every_cell_reads_back_unchanged(seed):
    draft = random_draft(seed, loosely=False)
    assert read_back(draft) == draft
    assert read_upload([("case.xlsx", case_workbook(draft))], Hints()).draft == draft


@pytest.mark.parametrize("seed", range(12))
def test_other_spellings_read_back_as_the_same_case(seed):
    draft = random_draft(seed, loosely=True)
    assert replace(build_case(read_back(draft)), assumptions=()) == replace(build_case(draft), assumptions=())


@pytest.mark.parametrize(
    ("cell", "stored"),
    [
        ("2.50", 2.5),
        ("2026-03-02T14:30:07", datetime(2026, 3, 2, 14, 30, 7)),
        ("2026-03-02", datetime(2026, 3, 2)),
        ("24:00", timedelta(days=1)),
        ("2026-03-02 00:00", "2026-03-02 00:00"),
        ("2026-10-25T02:30+01:00", "2026-10-25T02:30+01:00"),
    ],
)
def test_cells_are_real_values_where_that_loses_nothing(cell, stored):
    sheet = opened(Draft({"downtime": Table.of(("machine", "to"), [(cell, cell)])}))["downtime"]
    assert (sheet["A2"].value, sheet["B2"].value) == (cell, stored)


def test_a_workbook_of_a_newer_format_is_refused():
    book, content = opened(template("2026-01-05 06:00", "UTC")), io.BytesIO()
    (version,) = (value for name, value in book["settings"].rows if name.value == "format")
    assert version.value == CASE_FORMAT
    version.value += 1
    book["orders"]["A1"] = "a column of the future"
    book.save(content)
    with pytest.raises(InputError, match="newer pfsoas"):
        read_upload([("case.xlsx", content.getvalue())], Hints())


def test_text_that_excel_would_cut_is_refused():
    with pytest.raises(InputError, match="too large for a workbook"):
        case_workbook(Draft({"orders": Table.of(("order",), [("x" * 40_000,)])}))


def test_awkward_and_faulty_text_reads_back_unchanged():
    assert read_back(awkward_draft()) == awkward_draft()


def test_no_text_becomes_a_formula_or_a_link():
    sheet = zipfile.ZipFile(io.BytesIO(case_workbook(awkward_draft()))).read("xl/worksheets/sheet1.xml")
    assert b"<f>" not in sheet
    assert b"hyperlink" not in sheet


def test_the_template_is_a_case_that_assumes_only_what_its_empty_sheets_mean():
    case = build_case(read_back(template("2026-01-05 06:00", "Europe/Berlin")))
    assert len(case.orders) == 3
    assert [note.partition(" are given")[0] for note in case.notes] == ["No shifts", "No changeovers"]
