"""Input is taken up to each limit. Past it the refusal is clear, and takes little memory and processor time."""

import io
import json
import os
import subprocess
import sys
import zipfile

import pytest
import xlsxwriter

from pfsoas import InputError, limits
from pfsoas.draft.tables import COLUMNS, Table
from pfsoas.draft.to_case import build_case
from pfsoas.locations import APP_FOLDER
from pfsoas.readers.clean_form import draft_of
from pfsoas.ui.inputs.price_preview import price_preview
from tests.cases import case_files
from tests.readers.orders.tables import read
from tests.scenarios.samples import document, opened

SMALL = "order,revenue,due,deadline,A\nX,1,9,9,1"
CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (1_000_000_000,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
from pfsoas.cli import main
sys.exit(main(sys.argv[1:]))
"""


def shop(orders, machines):
    route = [f"M{number}" for number in range(machines)]
    rows = ([f"O{number}", 5, 9, 9, *[1] * machines] for number in range(orders))
    return {
        "orders": Table.of(["order", "revenue", "due", "deadline", *route], rows),
        "machines": Table.of(["machine", "running_kw"], ([name, 1] for name in route)),
    }


def repeated(kind, row, count):
    return {kind: Table.of(COLUMNS[kind], [row] * count)}


def families(count):
    return {"changeovers": Table.of(COLUMNS["changeovers"], (["A", f"F{n}", f"F{n}", 1] for n in range(count)))}


SIZES = {  # the limit, and tables of a size
    "orders": (limits.MOST_ORDERS, lambda size: shop(size, 1)),
    "machines": (limits.MOST_MACHINES, lambda size: shop(1, size)),
    "operations": (limits.MOST_OPERATIONS, lambda size: shop(-(-size // 100), 100)),
    "families": (limits.MOST_FAMILIES, families),
    "tariff": (limits.MOST_ROWS["tariff"], lambda size: repeated("tariff", ["00:00", "24:00", 1, "", "", ""], size)),
    "shifts": (limits.MOST_ROWS["shifts"], lambda size: repeated("shifts", ["", "06:00", "14:00", ""], size)),
    "downtime": (limits.MOST_ROWS["downtime"], lambda size: repeated("downtime", ["", 1, 2], size)),
    "changeovers": (limits.MOST_ROWS["changeovers"], lambda size: repeated("changeovers", ["A", "x", "y", 1], size)),
}


def edited(tables):
    draft = draft_of(case_files(SMALL).items())
    for kind, table in tables.items():
        draft = draft.with_table(kind, table)
    return draft


@pytest.mark.parametrize("name", SIZES)
def test_a_case_is_built_up_to_each_limit_and_refused_past_it(name):
    limit, tables = SIZES[name]
    assert build_case(edited(tables(limit))).orders
    with pytest.raises(InputError, match=f"The limit is {limit:,}"):
        build_case(edited(tables(limit + 1)))


def test_the_tariff_page_draws_no_pattern_past_the_limit():
    limit, tables = SIZES["tariff"]
    assert price_preview(edited(tables(limit + 1)), None).curve is None


def test_an_imported_scenario_is_held_to_the_limits(monkeypatch):
    monkeypatch.setattr(limits, "MOST_ORDERS", 1)
    scenario = opened(document())
    assert scenario.planned is None
    with pytest.raises(InputError, match="The limit is 1"):
        build_case(scenario.draft)


def test_orders_may_take_their_times_from_a_catalogue_that_is_past_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "MOST_ORDERS", 2)
    catalogue, orders = "Product,Saw,Mill | Hub,1,2 | Gear,2,1 | Pin,3,3", "Order,Product,Revenue | X,Hub,5 | Y,Pin,6"
    assert read(catalogue, orders).table.column("order") == ["X", "Y"]
    with pytest.raises(InputError, match=r"b\.csv: This has 3 orders"):
        read(catalogue, f"{orders} | Z,Hub,7")


def test_a_row_of_totals_does_not_count_as_an_order(monkeypatch):
    monkeypatch.setattr(limits, "MOST_ORDERS", 2)
    assert len(build_case(draft_of(case_files(f"{SMALL}\nY,2,9,9,1\nTotal,3,,,2").items())).orders) == 2


def lines(header, row, count):
    return "\n".join([header, *(row.format(number) for number in range(count))]).encode()


def far_cell():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, "Order")
        sheet.write(1_048_575, 16_383, 1)
    return content.getvalue()


def swelling():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for number in range(251):
            archive.writestr(f"xl/worksheets/sheet{number}.xml", b" " * limits.MEGABYTE)
    return content.getvalue()


def one_text_in_many_cells():
    content, row = io.BytesIO(), ["x" * 32_000] * 100
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        for number in range(500):
            sheet.write_row(number, 0, row)
    return content.getvalue()


def one_cell_repeated():
    cell = f'<table:table-cell office:value-type="string"><text:p>{"x" * 32_000}</text:p></table:table-cell>'
    row = f'<table:table-row table:number-rows-repeated="500000">{cell}</table:table-row>'
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("content.xml", f"<table:table>{row}</table:table>")
    return content.getvalue()


def centuries_of_prices():
    period = "<start>2000-01-01T00:00Z</start><end>9000-01-01T00:00Z</end><resolution>PT1M</resolution>"
    return (
        f"<Publication_MarketDocument><TimeSeries><Period>{period}</Period></TimeSeries></Publication_MarketDocument>"
    )


TOO_LARGE = {  # files, and what is said of them
    "bytes": (lambda: {"a.csv": bytes(51 * limits.MEGABYTE)}, "The limit is 50 MB"),
    "unpacked": (lambda: {"a.xlsx": swelling()}, "The limit is 250 MB"),
    "shared text": (lambda: {"a.xlsx": one_text_in_many_cells()}, "The limit is 250 MB"),
    "repeated text": (lambda: {"a.ods": one_cell_repeated()}, "The limit is 250 MB"),
    "used range": (lambda: {"a.xlsx": far_cell()}, "5,000,000 cells"),
    "rows": (lambda: {"a.csv": b"1\n" * 4_900_000}, "the limit of 1,048,576"),
    "rows of orders": (lambda: {"a.csv": b"Job,Saw\n" + b"J,1\n" * 700_000}, "The limit is 600,000"),
    "columns": (lambda: {"a.csv": b"1," * 1_000_000 + b"1"}, "1,000,001 columns"),
    "tables": (
        lambda: {"a.csv": lines("", "Order,Saw,Mill\nA{0},1,2\nB{0},2,3\n\nDue,Order\n", 1000)},
        "separate tables",
    ),
    "clean orders": (
        lambda: case_files(SMALL) | {"orders.csv": lines("order,revenue,due,deadline,A", "O{},5,9,9,1", 100_000)},
        "100,000 orders. The limit is 10,000",
    ),
    "own orders": (lambda: {"a.csv": lines("Job,Saw (h),Mill (h)", "J{},1,2", 50_000)}, "50,000 orders"),
    "own machines": (
        lambda: {"a.csv": lines("Order,Machine,Time (h)", "J1,M{0},1\nJ2,M{0},1", 20_000)},
        "20,000 machines",
    ),
    "json": (lambda: {"a.json": json.dumps([{f"k{n}": 1} for n in range(100_000)]).encode()}, "5,000,000 cells"),
    "html": (lambda: {"a.xls": b"<table>" + b"<tr>" * 50_000 + b"<td>" * 50_000}, "5,000,000 cells"),
    "xml": (lambda: {"a.xml": centuries_of_prices().encode()}, "5,000,000 cells"),
}


def refusal(*arguments):
    pytest.importorskip("resource", reason="this system cannot cap a process")
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}  # It would reserve memory for every core.
    command = [sys.executable, "-c", CAPPED, "solve", *arguments]
    ended = subprocess.run(command, cwd=APP_FOLDER, env=environment, capture_output=True, text=True, check=False)
    assert ended.returncode == 2 and len(ended.stderr.splitlines()) == 1, ended
    return ended.stderr


@pytest.mark.parametrize("name", TOO_LARGE)
def test_a_file_far_past_a_limit_is_refused_under_a_cap_on_memory_and_time(tmp_path, name):
    files, message = TOO_LARGE[name]
    for file_name, content in files().items():
        (tmp_path / file_name).write_bytes(content)
    assert message in refusal(*sorted(tmp_path.iterdir()), "--out", tmp_path / "plan")
